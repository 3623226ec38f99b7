use crate::{Expression, Formula, Sum, Vocabulary, all_of};

/// All that a file in the text form says.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Problem {
    /// The variables.
    pub vocabulary: Vocabulary,
    /// What must hold.
    pub rules: Vec<Rule>,
    /// What should hold.
    pub preferences: Vec<Preference>,
    /// The first objective, if it is a plain sum.
    pub objective: Option<Objective>,
    /// The objectives that `objective` does not hold, the most important first.
    further_aims: Vec<Aim>,
}

impl Problem {
    /// A problem with these variables and nothing else.
    pub fn new(vocabulary: Vocabulary) -> Self {
        Self { vocabulary, ..Self::default() }
    }

    /// The conjunction of the rules.
    pub fn conjunction(&self) -> Formula {
        all_of(self.rules.iter().map(|rule| &rule.formula))
    }

    /// All the objectives, the most important first.
    #[doc(hidden)]
    pub fn aims(&self) -> Vec<Aim> {
        let first = self.objective.iter().map(|Objective { direction, sum, constant }| Aim {
            direction: *direction,
            expression: Expression::linear(sum, *constant),
        });
        first.chain(self.further_aims.iter().cloned()).collect()
    }

    /// Adds an objective that matters less than those so far.
    #[doc(hidden)]
    pub fn add_aim(&mut self, aim: Aim) {
        let is_first = self.objective.is_none() && self.further_aims.is_empty();
        match aim.expression.as_linear().filter(|_| is_first) {
            Some((sum, constant)) => {
                self.objective = Some(Objective { direction: aim.direction, sum, constant });
            }
            None => self.further_aims.push(aim),
        }
    }
}

/// A formula that must hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rule {
    /// Its name, if it has one.
    pub name: Option<String>,
    /// The line on which it starts, counted from 1; 0 if it did not come from text.
    pub line: usize,
    /// The formula.
    pub formula: Formula,
}

/// A rule with no name.
impl From<Formula> for Rule {
    fn from(formula: Formula) -> Self {
        Self { name: None, line: 0, formula }
    }
}

/// A formula that should hold.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Preference {
    /// The cost of breaking it.
    pub weight: u64,
    /// Its name, if it has one.
    pub name: Option<String>,
    /// The line on which it starts, counted from 1; 0 if it did not come from text.
    pub line: usize,
    /// The formula.
    pub formula: Formula,
}

impl Preference {
    /// A preference with no name.
    pub fn new(weight: u64, formula: Formula) -> Self {
        Self { weight, name: None, line: 0, formula }
    }
}

/// A sum and a constant, whose total is to be made small or large.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Objective {
    /// Which of the two.
    pub direction: Direction,
    /// The terms with variables.
    pub sum: Sum,
    /// What is added to them.
    pub constant: i64,
}

impl Objective {
    /// An objective whose constant is 0.
    pub fn new(direction: Direction, sum: Sum) -> Self {
        Self { direction, sum, constant: 0 }
    }
}

/// Any number that is to be made small or large.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub struct Aim {
    /// Which of the two.
    pub direction: Direction,
    /// The number. States in which it has no value are left out.
    pub expression: Expression,
}

/// Which end of an objective is best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// The least value.
    Minimize,
    /// The greatest value.
    Maximize,
}
