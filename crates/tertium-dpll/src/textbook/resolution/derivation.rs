use std::fmt;

use tertium_cnf::{Assignment, Lit, Var};

/// Where a line of a [`Derivation`] comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// It is the given clause with this index.
    Given(usize),
    /// It is the resolvent of two earlier lines.
    Resolvent {
        /// The index of the line that holds the pivot.
        positive: usize,
        /// The index of the line that holds its negation.
        negative: usize,
        /// The variable resolved upon.
        pivot: Var,
    },
}

/// A clause with its origin.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    clause: Box<[Lit]>,
    origin: Origin,
}

impl Line {
    pub(super) fn new(clause: &[Lit], origin: Origin) -> Self {
        Self { clause: clause.into(), origin }
    }

    /// The literals, by variable.
    pub fn clause(&self) -> &[Lit] {
        &self.clause
    }

    /// Where it comes from.
    pub fn origin(&self) -> Origin {
        self.origin
    }
}

/// The work of [`Resolution`](super::Resolution). It prints as numbered lines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Derivation {
    lines: Vec<Line>,
    model: Option<Assignment>,
}

impl Derivation {
    pub(super) fn new(lines: Vec<Line>, model: Option<Assignment>) -> Self {
        Self { lines: if model.is_some() { lines } else { ancestors_of_last(lines) }, model }
    }

    /// With a model, every clause that was ever kept. Without, the empty clause and just what it rests on.
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// The model that the saturated clauses give; none if the lines are a refutation.
    pub fn model(&self) -> Option<&Assignment> {
        self.model.as_ref()
    }
}

fn ancestors_of_last(lines: Vec<Line>) -> Vec<Line> {
    let mut is_needed: Vec<bool> = (1..=lines.len()).map(|number| number == lines.len()).collect();
    for (index, line) in lines.iter().enumerate().rev() {
        if let (true, Origin::Resolvent { positive, negative, .. }) =
            (is_needed[index], line.origin)
        {
            (is_needed[positive], is_needed[negative]) = (true, true);
        }
    }
    let (mut kept, mut new_index): (Vec<Line>, Vec<usize>) = (Vec::new(), Vec::new());
    for (mut line, is_needed) in lines.into_iter().zip(is_needed) {
        new_index.push(kept.len());
        if let Origin::Resolvent { positive, negative, .. } = &mut line.origin {
            (*positive, *negative) = (new_index[*positive], new_index[*negative]);
        }
        kept.extend(is_needed.then_some(line));
    }
    kept
}

impl fmt::Display for Derivation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, line) in (1..).zip(&self.lines) {
            write!(f, "{number}. {:?}: ", line.clause)?;
            match line.origin {
                Origin::Given(index) => writeln!(f, "clause {}", index + 1)?,
                Origin::Resolvent { positive, negative, pivot } => {
                    writeln!(f, "from {} and {} on {pivot}", positive + 1, negative + 1)?;
                }
            }
        }
        Ok(())
    }
}
