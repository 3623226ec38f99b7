use std::collections::BTreeMap;

use crate::effort::Failure;

/// No number in a total is larger, so that they can be added up.
const LARGEST: u128 = 1 << 90;

/// A constant plus what some choices add.
#[derive(Clone, Default)]
pub(super) struct Total {
    constant: i128,
    terms: BTreeMap<usize, Vec<i128>>,
}

impl Total {
    pub(super) fn constant(constant: impl Into<i128>) -> Self {
        Self { constant: constant.into(), terms: BTreeMap::new() }
    }

    pub(super) fn new(constant: i128, terms: impl IntoIterator<Item = (usize, Vec<i128>)>) -> Self {
        Self { constant, terms: terms.into_iter().collect() }
    }

    pub(super) fn as_constant(&self) -> Option<i128> {
        self.terms.is_empty().then_some(self.constant)
    }

    /// How many numbers it has.
    pub(super) fn size(&self) -> usize {
        self.terms.values().map(Vec::len).sum()
    }

    /// `self + factor * other`.
    pub(super) fn plus(mut self, factor: i128, other: &Self) -> Result<Self, Failure> {
        let add_to = |sum: &mut i128, add: i128| {
            let scaled = add.checked_mul(factor).and_then(|scaled| scaled.checked_add(*sum));
            *sum = scaled.filter(|sum| sum.unsigned_abs() <= LARGEST).ok_or(Failure::Unsuited)?;
            Ok::<(), Failure>(())
        };
        add_to(&mut self.constant, other.constant)?;
        for (&choice, adds) in &other.terms {
            let own = self.terms.entry(choice).or_insert_with(|| vec![0; adds.len()]);
            own.iter_mut().zip(adds).try_for_each(|(sum, &add)| add_to(sum, add))?;
            if own.iter().all(|&add| add == 0) {
                self.terms.remove(&choice);
            }
        }
        Ok(self)
    }

    pub(super) fn shifted(self, amount: i128) -> Self {
        Self { constant: self.constant + amount, ..self }
    }

    /// The least and the greatest value over all alternatives.
    pub(super) fn reach(&self) -> (i128, i128) {
        let ends = |end: fn(&[i128]) -> Option<&i128>| {
            self.constant + self.terms.values().filter_map(|adds| end(adds)).sum::<i128>()
        };
        (ends(|adds| adds.iter().min()), ends(|adds| adds.iter().max()))
    }

    pub(super) fn into_parts(self) -> (Vec<(usize, Vec<i128>)>, i128) {
        (self.terms.into_iter().collect(), self.constant)
    }
}
