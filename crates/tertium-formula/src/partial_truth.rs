//! Truth where only some values are known.

use std::convert::Infallible;

use tertium_limits::{Budget, Stop};

use crate::numbers::Part;
use crate::{
    Atom, Comparison, CountBound, Formula, Linear, PartialInterpretation, Splitting, Table, Top,
    Value, ValueSet, Variable,
};

impl Atom {
    /// The truth value that the atom has whichever of their possible values its variables take.
    ///
    /// The answer is exact for an atom about one variable, and when each variable has one value left.
    /// Otherwise it may be `None` although the truth value is settled.
    pub fn truth_within(&self, mut possible: impl FnMut(&Variable) -> ValueSet) -> Option<bool> {
        if let Some((variable, set)) = self.as_membership() {
            let own: ValueSet = possible(variable);
            return if own.is_subset(&set) {
                Some(true)
            } else {
                own.intersection(&set).is_empty().then_some(false)
            };
        }
        let sets: Vec<ValueSet> = self.variables().map(possible).collect();
        match self {
            Self::Same(left, right) => same_within([left, right], [&sets[0], &sets[1]]),
            Self::Table(table) => table_within(table, &sets),
            Self::Linear(linear) => linear_within(linear, &sets),
            Self::AllDifferent(variables) => different_within(variables, &sets),
            Self::Is(..) | Self::In(..) => None,
        }
    }

    /// Roughly the steps that finding the truth value takes.
    pub(crate) fn cost(&self) -> u64 {
        match self {
            Self::Table(table) => table.rows().len() as u64 + 1,
            _ => self.variables().count() as u64,
        }
    }
}

fn only_value(variable: &Variable, set: &ValueSet) -> Option<Value> {
    variable.domain().value(set.only()?).map(Value::comparable)
}

/// The least and the greatest possible value, if all are numbers.
pub(crate) fn number_bounds(variable: &Variable, set: &ValueSet) -> Option<(i64, i64)> {
    let number = |index: u64| variable.domain().number(index);
    if variable.domain().as_list().is_none() {
        return number(set.first()?).zip(number(set.last()?));
    }
    let first: i64 = number(set.first()?)?;
    set.iter().try_fold((first, first), |(low, high), index| {
        number(index).map(|own| (low.min(own), high.max(own)))
    })
}

fn same_within(variables: [&Variable; 2], sets: [&ValueSet; 2]) -> Option<bool> {
    if variables[0] == variables[1] {
        return Some(true);
    }
    for (known, other) in [(0, 1), (1, 0)] {
        if let Some(value) = only_value(variables[known], sets[known]) {
            let index: Option<u64> = variables[other].domain().index_of_equal(&value);
            let is_possible: bool = index.is_some_and(|index| sets[other].contains(index));
            return if is_possible { sets[other].only().map(|_| true) } else { Some(false) };
        }
    }
    let (left, right): ((i64, i64), (i64, i64)) =
        number_bounds(variables[0], sets[0]).zip(number_bounds(variables[1], sets[1]))?;
    (left.1 < right.0 || right.1 < left.0).then_some(false)
}

fn table_within(table: &Table, sets: &[ValueSet]) -> Option<bool> {
    let has_row: bool =
        table.rows().any(|row| row.iter().zip(sets).all(|(&index, set)| set.contains(index)));
    (!has_row || sets.iter().all(|set| set.only().is_some())).then_some(has_row)
}

fn linear_within(linear: &Linear, sets: &[ValueSet]) -> Option<bool> {
    let (mut least, mut greatest): (i64, i64) = (0, 0);
    for ((coefficient, variable), set) in linear.sum().terms().iter().zip(sets) {
        let (low, high): (i64, i64) = number_bounds(variable, set)?;
        least += (coefficient * low).min(coefficient * high);
        greatest += (coefficient * low).max(coefficient * high);
    }
    settled(linear.comparison(), [least, greatest], linear.bound())
}

/// How every number between two ends compares to a bound, if all do alike.
pub(crate) fn settled<T: Ord + Copy>(
    comparison: Comparison,
    [least, greatest]: [T; 2],
    bound: T,
) -> Option<bool> {
    let truth: bool = comparison.holds(least, bound);
    [greatest, bound.clamp(least, greatest)]
        .iter()
        .all(|&n| comparison.holds(n, bound) == truth)
        .then_some(truth)
}

fn different_within(variables: &[Variable], sets: &[ValueSet]) -> Option<bool> {
    let mut values: Vec<Value> =
        variables.iter().zip(sets).filter_map(|(own, set)| only_value(own, set)).collect();
    values.sort_unstable();
    let are_distinct: bool = values.windows(2).all(|pair| pair[0] != pair[1]);
    if !are_distinct || values.len() + 1 < variables.len() {
        return (!are_distinct).then_some(false);
    }
    let Some((open, set)) = variables.iter().zip(sets).find(|(_, set)| set.only().is_none()) else {
        return Some(true);
    };
    let mut taken = values.iter().filter_map(|value| open.domain().index_of_equal(value));
    taken.all(|index| !set.contains(index)).then_some(true)
}

impl CountBound {
    /// The truth value of the constraint, if it is settled when `holding` operands hold and `open` more may.
    pub fn truth_within(self, holding: usize, open: usize) -> Option<bool> {
        let (comparison, bound): (Comparison, usize) = match self {
            Self::AtMost(bound) => (Comparison::AtMost, bound),
            Self::AtLeast(bound) => (Comparison::AtLeast, bound),
            Self::Exactly(bound) => (Comparison::Equal, bound),
        };
        settled(comparison, [holding, holding.saturating_add(open)], bound)
    }
}

/// The truth value of anything but an atom, if the operands whose values are known settle it.
#[inline]
pub(crate) fn combine_known(
    top: Top<'_>,
    operands: impl Iterator<Item = Option<bool>> + Clone,
) -> Option<bool> {
    let tally = |wanted: Option<bool>| operands.clone().filter(|&truth| truth == wanted).count();
    let nth = |place: usize| operands.clone().nth(place).flatten();
    match top {
        Top::And(_) if operands.clone().any(|truth| truth == Some(false)) => Some(false),
        Top::Or(_) if operands.clone().any(|truth| truth == Some(true)) => Some(true),
        Top::Implies(..) if nth(0) == Some(false) || nth(1) == Some(true) => Some(true),
        Top::Count(bound, _) => bound.truth_within(tally(Some(true)), tally(None)),
        _ if operands.clone().any(|truth| truth.is_none()) => None,
        _ => Some(crate::evaluate::combine(top, operands.flatten())),
    }
}

impl Formula {
    /// Roughly the steps that finding the truth value of the top node takes, given those of its operands.
    #[doc(hidden)]
    pub fn cost(&self) -> u64 {
        match self.top() {
            Top::Atom(atom) => atom.cost(),
            Top::Constraint(_) => {
                let mut steps = 0;
                let Ok(()) = Part::Formula(self).try_for_each::<Infallible>(|part| {
                    steps += 4 + part.each_child().count() as u64;
                    Ok(())
                });
                steps
            }
            _ => 1,
        }
    }
}

/// These questions are answered by [`Splitting`], within its limits.
impl Formula {
    /// Whether the formula holds in some extension of `partial`.
    ///
    /// # Errors
    /// As [`Splitting::solve`].
    pub fn is_satisfiable_in(
        &self,
        partial: &PartialInterpretation,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        Ok(Splitting::new().solve_in(partial, self, budget)?.is_some())
    }

    /// Whether the formula holds in every extension of `partial`.
    ///
    /// # Errors
    /// As [`Splitting::solve`].
    pub fn is_valid_in(
        &self,
        partial: &PartialInterpretation,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        Ok(!(!self).is_satisfiable_in(partial, budget)?)
    }

    /// Whether two formulas have the same truth value in every extension of `partial`.
    ///
    /// # Errors
    /// As [`Splitting::solve`].
    pub fn is_equivalent_in(
        &self,
        other: &Self,
        partial: &PartialInterpretation,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        self.iff(other).is_valid_in(partial, budget)
    }

    /// Whether every model of the formula is a model of `conclusion`.
    ///
    /// # Errors
    /// As [`Splitting::solve`].
    pub fn entails(&self, conclusion: &Self, budget: &Budget) -> Result<bool, Stop> {
        self.implies(conclusion).is_valid_in(&PartialInterpretation::new(), budget)
    }
}
