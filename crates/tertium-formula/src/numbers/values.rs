//! What expressions and constraints mean, where every variable has a value.

use std::convert::Infallible;

use super::{Algebra, DeepFolder, Expression, Operation, Relation};
use crate::evaluate::combine;
use crate::{Formula, Top, Variable};

impl Operation {
    /// The value, if there is one, given those of the conditions and the operands.
    pub fn apply(
        &self,
        truths: &[bool],
        numbers: &[Option<i64>],
        index_of: impl FnOnce(&Variable) -> u64,
    ) -> Option<i64> {
        match self {
            Self::Constant(number) => Some(*number),
            Self::Variable(variable) => variable.domain().number(index_of(variable)),
            Self::Sum { coefficients, constant } => {
                let mut total = i128::from(*constant);
                for (&coefficient, &number) in coefficients.iter().zip(numbers) {
                    total = total.checked_add(i128::from(coefficient) * i128::from(number?))?;
                }
                total.try_into().ok()
            }
            Self::Product => numbers[0]?.checked_mul(numbers[1]?),
            Self::Quotient => numbers[0]?.checked_div(numbers[1]?),
            // `i64::MIN % -1` is 0, although the quotient overflows.
            Self::Remainder => Some(numbers[0]?.wrapping_rem(numbers[1].filter(|&n| n != 0)?)),
            Self::Min => numbers.iter().copied().reduce(|a, b| Some(a?.min(b?)))?,
            Self::Max => numbers.iter().copied().reduce(|a, b| Some(a?.max(b?)))?,
            Self::Abs => numbers[0]?.checked_abs(),
            Self::If => numbers[usize::from(!truths[0])],
            Self::Count => Some(truths.iter().filter(|&&truth| truth).count() as i64),
            Self::Element => *numbers[1..].get(usize::try_from(numbers[0]?).ok()?)?,
            Self::Match { variable, keys } => {
                numbers[keys.binary_search(&index_of(variable)).unwrap_or(keys.len())]
            }
        }
    }
}

impl Relation {
    /// Whether it holds, given the values of the conditions and the operands.
    pub fn holds(self, truths: &[bool], numbers: &[Option<i64>]) -> bool {
        let truth = || match self {
            Self::Compare(comparison) => Some(comparison.holds(numbers[0]?, numbers[1]?)),
            Self::NoOverlap => Some(are_apart(self.runs(truths, numbers)?)),
            Self::Cumulative => Some(peak(&self.runs(truths, numbers)?) <= numbers[0]?.into()),
            Self::Circuit => is_round_trip(numbers),
        };
        truth() == Some(true)
    }

    fn runs(self, truths: &[bool], numbers: &[Option<i64>]) -> Option<Vec<Run>> {
        let present = self.tasks(numbers, truths).filter(|(task, _)| *task.is_present);
        let runs = present.map(|(task, demand)| {
            let start = i128::from((*task.start)?);
            let demand = demand.map_or(Some(1), |demand| *demand)?.into();
            Some(Run { start, end: start + i128::from((*task.length)?), demand })
        });
        runs.collect()
    }
}

/// A task that takes place.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Run {
    pub(super) start: i128,
    pub(super) end: i128,
    pub(super) demand: i128,
}

pub(super) fn are_apart(mut runs: Vec<Run>) -> bool {
    runs.sort_unstable();
    runs.windows(2).all(|pair| pair[0].end <= pair[1].start)
}

/// The most that the runs need at any one time.
pub(super) fn peak(runs: &[Run]) -> i128 {
    let lasting = runs.iter().filter(|run| run.start < run.end);
    let mut changes: Vec<_> =
        lasting.flat_map(|run| [(run.start, run.demand), (run.end, -run.demand)]).collect();
    changes.sort_unstable();
    let loads = changes.iter().scan(0, |load, (_, change)| {
        *load += change;
        Some(*load)
    });
    loads.max().unwrap_or(0)
}

fn is_round_trip(successors: &[Option<i64>]) -> Option<bool> {
    let mut place = 0;
    for steps in 1..=successors.len() {
        place = usize::try_from((*successors.get(place)?)?).ok()?;
        if place == 0 {
            return Some(steps == successors.len());
        }
    }
    Some(successors.is_empty())
}

/// Evaluates, given the index of each variable's value.
pub(crate) struct Evaluation<F>(pub(crate) F);

impl<F: FnMut(&Variable) -> u64> Algebra<'_> for Evaluation<F> {
    type Truth = bool;
    type Number = Option<i64>;
    type Error = Infallible;

    fn formula(
        &mut self,
        formula: &Formula,
        truths: &[bool],
        numbers: &[Option<i64>],
    ) -> Result<bool, Infallible> {
        Ok(match formula.top() {
            Top::Atom(atom) => atom.evaluate_with(&mut self.0),
            Top::Constraint(constraint) => constraint.relation().holds(truths, numbers),
            top => combine(top, truths.iter().copied()),
        })
    }

    fn expression(
        &mut self,
        expression: &Expression,
        truths: &[bool],
        numbers: &[Option<i64>],
    ) -> Result<Option<i64>, Infallible> {
        let value = expression.operation().apply(truths, numbers, &mut self.0);
        Ok(value.filter(|_| !expression.is_faulty()))
    }
}

impl Expression {
    /// The value, if there is one, given the index of each variable's value.
    pub fn evaluate_with(&self, index_of: impl FnMut(&Variable) -> u64) -> Option<i64> {
        let Ok(value) = DeepFolder::new().expression(self, &mut Evaluation(index_of));
        value
    }
}
