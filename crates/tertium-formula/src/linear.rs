use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{Atom, Domain, Error, Formula, ValueSet, Variable};

/// How two numbers compare.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// `=`
    Equal,
    /// `!=`
    NotEqual,
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `>`
    Greater,
    /// `>=`
    AtLeast,
}

impl Comparison {
    /// Whether `left` compares to `right` in this way.
    #[inline]
    pub fn holds<T: Ord>(self, left: T, right: T) -> bool {
        match self {
            Self::Equal => left == right,
            Self::NotEqual => left != right,
            Self::Less => left < right,
            Self::AtMost => left <= right,
            Self::Greater => left > right,
            Self::AtLeast => left >= right,
        }
    }

    /// The comparison that holds exactly when this one does not.
    #[must_use]
    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::AtLeast,
            Self::AtMost => Self::Greater,
            Self::Greater => Self::AtMost,
            Self::AtLeast => Self::Less,
        }
    }
}

/// Variables times coefficients, added up. A Boolean counts as 0 or 1.
///
/// No variable is there twice, no coefficient is 0, and the sum of any of the terms fits in an `i64`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Sum {
    terms: SmallVec<[(i64, Variable); 1]>,
}

impl Sum {
    /// Adds up terms, merging those of one variable.
    ///
    /// # Errors
    /// [`Error::NotNumeric`] or [`Error::Overflow`].
    pub fn new(terms: impl IntoIterator<Item = (i64, Variable)>) -> Result<Self, Error> {
        let mut sum: Self = Self { terms: terms.into_iter().collect() };
        if sum.terms.len() > 1 {
            sum.merge_terms()?;
        }
        let (mut negative, mut positive): (i64, i64) = (0, 0);
        for (coefficient, variable) in &sum.terms {
            let (low, high): (i64, i64) = term_bounds(*coefficient, variable)?;
            negative = negative.checked_add(low.min(0)).ok_or(Error::Overflow)?;
            positive = positive.checked_add(high.max(0)).ok_or(Error::Overflow)?;
        }
        sum.terms.retain(|(coefficient, _)| *coefficient != 0);
        Ok(sum)
    }

    fn merge_terms(&mut self) -> Result<(), Error> {
        if self.terms.is_sorted_by(|(_, earlier), (_, later)| earlier.index() < later.index()) {
            return Ok(());
        }
        let mut places: FxHashMap<Variable, usize> = FxHashMap::default();
        for (coefficient, variable) in std::mem::take(&mut self.terms) {
            match places.entry(variable) {
                Entry::Occupied(place) => {
                    let merged: &mut i64 = &mut self.terms[*place.get()].0;
                    *merged = merged.checked_add(coefficient).ok_or(Error::Overflow)?;
                }
                Entry::Vacant(place) => {
                    self.terms.push((coefficient, place.key().clone()));
                    place.insert(self.terms.len() - 1);
                }
            }
        }
        Ok(())
    }

    /// The coefficients with their variables, in the order written.
    #[inline]
    pub fn terms(&self) -> &[(i64, Variable)] {
        &self.terms
    }

    /// The least and the greatest value of the sum.
    pub fn bounds(&self) -> (i64, i64) {
        let terms = self
            .terms
            .iter()
            .filter_map(|(coefficient, variable)| term_bounds(*coefficient, variable).ok());
        terms.fold((0, 0), |(least, greatest), (low, high)| (least + low, greatest + high))
    }

    /// The value of the sum, given the index of each variable's value.
    #[inline]
    pub fn evaluate_with(&self, mut index_of: impl FnMut(&Variable) -> u64) -> i64 {
        let term = |(coefficient, variable): &(i64, Variable)| {
            coefficient * variable.domain().number(index_of(variable)).unwrap_or(0)
        };
        self.terms.iter().map(term).sum()
    }

    /// The atom that compares this sum to a number; a constant if the sum has no term.
    pub fn compare(self, comparison: Comparison, bound: i64) -> Formula {
        if self.terms.is_empty() {
            Formula::from(comparison.holds(0, bound))
        } else {
            Formula::atom(Atom::Linear(Linear { sum: self, comparison, bound }))
        }
    }
}

fn term_bounds(coefficient: i64, variable: &Variable) -> Result<(i64, i64), Error> {
    let not_numeric = || Error::NotNumeric { variable: variable.name().to_owned() };
    let (low, high): (i64, i64) = variable.domain().bounds().ok_or_else(not_numeric)?;
    match (low.checked_mul(coefficient), high.checked_mul(coefficient)) {
        (Some(one), Some(other)) => Ok((one.min(other), one.max(other))),
        _ => Err(Error::Overflow),
    }
}

/// A sum of at least one term, compared to a number.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Linear {
    sum: Sum,
    comparison: Comparison,
    bound: i64,
}

impl Linear {
    /// The left side.
    pub fn sum(&self) -> &Sum {
        &self.sum
    }

    /// How the left side compares to the right.
    pub fn comparison(&self) -> Comparison {
        self.comparison
    }

    /// The right side.
    pub fn bound(&self) -> i64 {
        self.bound
    }

    pub(crate) fn as_membership(&self) -> Option<(&Variable, ValueSet)> {
        let [(coefficient, variable)] = self.sum.terms() else { return None };
        let domain: &Domain = variable.domain();
        let holds =
            |index: u64| self.comparison.holds(self.sum.evaluate_with(|_| index), self.bound);
        let Some(range) = domain.as_range() else {
            return Some((
                variable,
                (0..=domain.last_index()).filter(|&index| holds(index)).collect(),
            ));
        };
        // The comparison can change its truth only at the rounded quotient.
        let quotient: i128 =
            i128::from(self.bound) / i128::from(*coefficient) - i128::from(*range.start());
        let pivot: u64 = quotient.clamp(0, domain.last_index().into()) as u64;
        let below = (pivot > 0).then(|| 0..=pivot - 1);
        let above = (pivot < domain.last_index()).then(|| pivot + 1..=domain.last_index());
        let runs = [below, Some(pivot..=pivot), above].into_iter().flatten();
        Some((variable, ValueSet::from_runs(runs.filter(|run| holds(*run.start())))))
    }
}
