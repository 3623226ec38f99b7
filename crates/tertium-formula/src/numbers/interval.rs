//! What expressions and constraints can be, where variables have several values left.
//!
//! The answers are never too narrow, and are exact where each variable has one value.

use std::convert::Infallible;

use super::values::{Run, are_apart, peak};
use super::{Algebra, DeepFolder, Expression, Operation, Relation};
use crate::partial_truth::{combine_known, number_bounds, settled};
use crate::{Formula, Top, ValueSet, Variable};

/// The values of an expression. There is none if `low` is above `high`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Interval {
    low: i128,
    high: i128,
    /// Whether there certainly is a value.
    is_total: bool,
}

impl Interval {
    pub(super) const NOWHERE: Self = Self { low: 1, high: 0, is_total: false };
    /// A term of a sum is kept within this, so that no number of them overflows an `i128`.
    const LARGEST_TERM: u128 = 1 << 64;

    fn new(low: impl Into<i128>, high: impl Into<i128>) -> Self {
        Self { low: low.into(), high: high.into(), is_total: true }
    }

    /// For a new node, over all states. There is none if the node cannot be computed.
    pub(super) fn of_new(
        operation: &Operation,
        operands: &[Expression],
        condition_count: usize,
    ) -> Option<Self> {
        let interval = match (operation, operands) {
            (Operation::Variable(variable), _) => {
                variable.domain().bounds().map(|(low, high)| Self::new(low, high))?
            }
            (Operation::Product, [left, right]) if left == right => {
                left.interval().abs().times(left.interval().abs())
            }
            _ => {
                let numbers: Vec<_> = operands.iter().map(Expression::interval).collect();
                let all_values = |variable: &Variable| ValueSet::full(variable.domain());
                operation.interval(&vec![None; condition_count], &numbers, all_values)?
            }
        };
        (interval.is_empty() || interval.bounds().is_some()).then_some(interval)
    }

    pub(super) fn bounds(self) -> Option<(i64, i64)> {
        let ends = self.low.try_into().ok().zip(self.high.try_into().ok());
        ends.filter(|_| !self.is_empty())
    }

    pub(super) fn is_total(self) -> bool {
        self.is_total
    }

    fn is_empty(self) -> bool {
        self.low > self.high
    }

    /// The value or the lack of one, if that is settled.
    fn only(self) -> Option<Option<i64>> {
        match self.bounds() {
            Some((low, high)) => (low == high && self.is_total).then_some(Some(low)),
            None => Some(None),
        }
    }

    fn total_if(self, is_total: bool) -> Self {
        Self { is_total: self.is_total && is_total, ..self }
    }

    fn within(self, low: i128, high: i128) -> Self {
        Self { low: self.low.max(low), high: self.high.min(high), ..self }
    }

    /// The values of any of them.
    fn hull(intervals: impl IntoIterator<Item = Self>) -> Self {
        let join = |one: Self, other: Self| match (one.is_empty(), other.is_empty()) {
            (true, _) => other.total_if(false),
            (_, true) => one.total_if(false),
            _ => Self::new(one.low.min(other.low), one.high.max(other.high))
                .total_if(one.is_total && other.is_total),
        };
        intervals.into_iter().reduce(join).unwrap_or(Self::NOWHERE)
    }

    /// For an operation that is monotone in each operand while the other stays.
    fn corners(self, other: Self, operation: fn(i128, i128) -> i128) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::NOWHERE;
        }
        let values = [self.low, self.high]
            .into_iter()
            .flat_map(|left| [other.low, other.high].map(|right| operation(left, right)));
        Self::hull(values.map(|value| Self::new(value, value)))
            .total_if(self.is_total && other.is_total)
    }

    fn times(self, other: Self) -> Self {
        self.corners(other, |left, right| left * right)
    }

    fn abs(self) -> Self {
        if self.is_empty() {
            return self;
        }
        Self { low: self.low.max(-self.high).max(0), high: self.high.max(-self.low), ..self }
    }

    fn has_zero(self) -> bool {
        (self.low..=self.high).contains(&0)
    }

    fn quotient(self, divisor: Self) -> Self {
        let signs = [divisor.within(i128::MIN, -1), divisor.within(1, i128::MAX)];
        let quotients = signs.into_iter().filter(|part| !part.is_empty());
        Self::hull(quotients.map(|part| self.corners(part, |left, right| left / right)))
            .total_if(!divisor.has_zero())
    }

    fn remainder(self, divisor: Self) -> Self {
        let quotient = self.quotient(divisor);
        if quotient.is_empty() {
            return Self::NOWHERE;
        }
        let largest = divisor.abs().high - 1;
        let any = Self::new(self.low.clamp(-largest, 0), self.high.clamp(0, largest));
        let remainders = if quotient.low == quotient.high {
            let taken = quotient.times(divisor);
            any.within(self.low - taken.high, self.high - taken.low)
        } else {
            any
        };
        remainders.total_if(quotient.is_total)
    }
}

impl Operation {
    fn interval(
        &self,
        truths: &[Option<bool>],
        numbers: &[Interval],
        possible: impl FnOnce(&Variable) -> ValueSet,
    ) -> Option<Interval> {
        let tally = |truth| truths.iter().filter(|&&own| own == truth).count() as i64;
        let all = || numbers.iter().copied();
        Some(match self {
            Self::Constant(number) => Interval::new(*number, *number),
            Self::Variable(variable) => {
                let (low, high) = number_bounds(variable, &possible(variable))?;
                Interval::new(low, high)
            }
            Self::Sum { coefficients, constant } => {
                let mut total = Interval::new(*constant, *constant);
                for (&coefficient, number) in coefficients.iter().zip(all()) {
                    let term = number.times(Interval::new(coefficient, coefficient));
                    if term.abs().high.unsigned_abs() > Interval::LARGEST_TERM {
                        return None;
                    }
                    total = total.corners(term, |left, right| left + right);
                }
                total
            }
            Self::Product => numbers[0].times(numbers[1]),
            Self::Quotient => numbers[0].quotient(numbers[1]),
            Self::Remainder => numbers[0].remainder(numbers[1]),
            Self::Min => all().reduce(|one, other| one.corners(other, i128::min))?,
            Self::Max => all().reduce(|one, other| one.corners(other, i128::max))?,
            Self::Abs => numbers[0].abs(),
            Self::If => match truths[0] {
                Some(truth) => numbers[usize::from(!truth)],
                None => Interval::hull(all()),
            },
            Self::Count => Interval::new(tally(Some(true)), tally(Some(true)) + tally(None)),
            Self::Element => {
                let index = numbers[0];
                let inside = index.within(0, numbers.len() as i128 - 2);
                Interval::hull((inside.low..=inside.high).map(|place| numbers[place as usize + 1]))
                    .total_if(
                        index.is_total && (inside.low, inside.high) == (index.low, index.high),
                    )
            }
            Self::Match { variable, keys } => {
                let set = possible(variable);
                let listed = keys.iter().zip(all()).filter(|&(&key, _)| set.contains(key));
                let has_others = (listed.clone().count() as u128) < set.len();
                let otherwise = has_others.then_some(numbers[keys.len()]);
                Interval::hull(listed.map(|(_, arm)| arm).chain(otherwise))
            }
        })
    }
}

impl Relation {
    fn truth_within(self, truths: &[Option<bool>], numbers: &[Interval]) -> Option<bool> {
        let known_truths: Option<Vec<_>> = truths.iter().copied().collect();
        let known_numbers: Option<Vec<_>> = numbers.iter().map(|number| number.only()).collect();
        if let Some((truths, numbers)) = known_truths.zip(known_numbers) {
            return Some(self.holds(&truths, &numbers));
        }
        let has_values = numbers.iter().all(|number| number.is_total);
        let is_broken = match self {
            Self::NoOverlap if has_values && are_apart(self.possible_runs(truths, numbers)) => {
                return Some(true);
            }
            Self::Cumulative
                if has_values && peak(&self.possible_runs(truths, numbers)) <= numbers[0].low =>
            {
                return Some(true);
            }
            Self::Compare(_) if numbers.iter().any(|number| number.is_empty()) => true,
            Self::Compare(comparison) => {
                let difference = numbers[0].corners(numbers[1], |left, right| left - right);
                return settled(comparison, [difference.low, difference.high], 0)
                    .filter(|&truth| !truth || difference.is_total);
            }
            Self::NoOverlap => peak(&self.certain_runs(truths, numbers)) > 1,
            Self::Cumulative => peak(&self.certain_runs(truths, numbers)) > numbers[0].high,
            Self::Circuit => {
                let mut taken: Vec<_> = numbers.iter().filter_map(|next| next.only()).collect();
                taken.sort_unstable();
                taken.windows(2).any(|pair| pair[0] == pair[1])
                    || numbers
                        .iter()
                        .any(|next| next.within(0, numbers.len() as i128 - 1).is_empty())
            }
        };
        is_broken.then_some(false)
    }

    /// When the tasks that may be present can run.
    fn possible_runs(self, truths: &[Option<bool>], numbers: &[Interval]) -> Vec<Run> {
        let open = self.tasks(numbers, truths).filter(|(task, _)| *task.is_present != Some(false));
        let runs = open.map(|(task, demand)| Run {
            start: task.start.low,
            end: task.start.high + task.length.high,
            demand: demand.map_or(1, |demand| demand.high),
        });
        runs.collect()
    }

    /// When the present tasks run, wherever they start.
    fn certain_runs(self, truths: &[Option<bool>], numbers: &[Interval]) -> Vec<Run> {
        let present =
            self.tasks(numbers, truths).filter(|(task, _)| *task.is_present == Some(true));
        let runs = present.map(|(task, demand)| Run {
            start: task.start.high,
            end: task.start.low + task.length.low,
            demand: demand.map_or(1, |demand| demand.low),
        });
        runs.collect()
    }
}

/// Estimates, given the indices of each variable's possible values.
struct Estimation<F>(F);

impl<F: FnMut(&Variable) -> ValueSet> Algebra<'_> for Estimation<F> {
    type Truth = Option<bool>;
    type Number = Interval;
    type Error = Infallible;

    fn formula(
        &mut self,
        formula: &Formula,
        truths: &[Option<bool>],
        numbers: &[Interval],
    ) -> Result<Option<bool>, Infallible> {
        Ok(match formula.top() {
            Top::Atom(atom) => atom.truth_within(&mut self.0),
            Top::Constraint(constraint) => constraint.relation().truth_within(truths, numbers),
            top => combine_known(top, truths.iter().copied()),
        })
    }

    fn expression(
        &mut self,
        expression: &Expression,
        truths: &[Option<bool>],
        numbers: &[Interval],
    ) -> Result<Interval, Infallible> {
        let widest = expression.interval();
        let own = expression.operation().interval(truths, numbers, &mut self.0);
        let narrowed = own.map(|own| own.within(widest.low, widest.high));
        Ok(narrowed.filter(|own| !own.is_empty()).unwrap_or(Interval::NOWHERE))
    }
}

impl Formula {
    /// As [`Atom::truth_within`](crate::Atom::truth_within). It is `None` also where only operands
    /// taken together settle it.
    #[doc(hidden)]
    pub fn truth_within(&self, possible: impl FnMut(&Variable) -> ValueSet) -> Option<bool> {
        if let Top::Atom(atom) = self.top() {
            return atom.truth_within(possible);
        }
        let Ok(truth) = DeepFolder::new().formula(self, &mut Estimation(possible));
        truth
    }
}
