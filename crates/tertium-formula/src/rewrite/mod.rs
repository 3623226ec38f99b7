//! Substitution, and rewriting one step at a time.

mod evaluation;
mod simplification;

use std::convert::Infallible;

use tertium_limits::{Budget, Meter, SizeLimit, Stop};

pub use evaluation::EvaluationRule;
pub use simplification::SimplificationRule;
pub(crate) use simplification::simplified_with;

use crate::position::Walk;
use crate::{Atom, Folder, Formula, PartialInterpretation, Position, Step, Top, Variable};

/// A formula, and the steps that rewrite it until no rule applies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rewriting<R> {
    start: Formula,
    steps: Vec<Step<R>>,
}

impl<R> Rewriting<R> {
    /// The formula before the first step.
    pub fn start(&self) -> &Formula {
        &self.start
    }

    /// The steps. Each is at the leftmost of the outermost positions where a rule applies.
    pub fn steps(&self) -> &[Step<R>] {
        &self.steps
    }

    /// The formula after the last step.
    pub fn result(&self) -> &Formula {
        self.steps.last().map_or(&self.start, |step| &step.result)
    }

    fn run(
        start: Formula,
        budget: &Budget,
        rule_at: fn(&Formula) -> Option<(R, Formula)>,
    ) -> Result<Self, Stop> {
        let mut rewriting: Self = Self { start, steps: Vec::new() };
        let mut meter: Meter<'_> = budget.meter();
        let mut symbols: u64 = 0;
        loop {
            let formula: &Formula = rewriting.result();
            symbols = symbols.saturating_add(formula.size());
            Formula::REWRITING_LIMIT.admit(symbols)?;
            meter.spend(formula.size())?;
            let Some(step) = first_step(formula, rule_at) else { return Ok(rewriting) };
            rewriting.steps.push(step);
        }
    }
}

fn first_step<R>(
    formula: &Formula,
    rule_at: fn(&Formula) -> Option<(R, Formula)>,
) -> Option<Step<R>> {
    let mut walk: Walk<'_> = Walk::new(formula);
    loop {
        if let Some((rule, replacement)) = rule_at(walk.node()?) {
            let position: Position = walk.position();
            return Some(Step {
                rule,
                result: formula.replace_at(&position, replacement)?,
                position,
            });
        }
        walk.advance();
    }
}

fn constant_of(formula: &Formula) -> Option<bool> {
    if let Top::Constant(truth) = formula.top() { Some(truth) } else { None }
}

impl Formula {
    /// The most that the formulas of a [`Rewriting`] may add up to, by [`Formula::size`].
    pub const REWRITING_LIMIT: SizeLimit = SizeLimit::new(
        1 << 22,
        "symbols in a list of rewrite steps",
        "evaluate or simplify without the steps",
    );

    /// Replaces, all at once, the atoms for which `replacement` gives a formula. Those in the conditions
    /// of number expressions are among them.
    pub fn substitute_with(&self, mut replacement: impl FnMut(&Atom) -> Option<Self>) -> Self {
        self.replaced(
            |node| if let Top::Atom(atom) = node.top() { replacement(atom) } else { None },
        )
    }

    /// Replaces every occurrence of the subformula `old` by `new`.
    pub fn substitute(&self, old: &Self, new: &Self) -> Self {
        self.replaced(|node| (node == old).then(|| new.clone()))
    }

    fn replaced(&self, mut replacement: impl FnMut(&Self) -> Option<Self>) -> Self {
        let Ok(result) = self.restate::<Infallible>(Variable::clone, |node| Ok(replacement(node)));
        result
    }

    /// Replaces by ⊤ or ⊥ the atoms that `partial` settles, in the sense of [`Atom::truth_within`].
    pub fn under(&self, partial: &PartialInterpretation) -> Self {
        Folder::new().fold(self, |node, operands: &[Self]| {
            let truth = node.is_atom().then(|| node.truth_within(|own| partial.possible(own)));
            match truth.flatten() {
                Some(truth) => truth.into(),
                None => node.map_stated_operands(|place, _| operands[place].clone()),
            }
        })
    }
}
