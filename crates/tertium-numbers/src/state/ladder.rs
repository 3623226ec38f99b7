//! The literals that stand for bounds. One exists only where a clause or a decision has needed it.

use std::collections::BTreeMap;

use tertium_cnf::Lit;

use super::View;

/// For some values of one variable, the literal that says that it has that one or a greater one.
#[derive(Clone, Debug, Default)]
pub(super) struct Ladder(BTreeMap<i128, Lit>);

impl Ladder {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn insert(&mut self, view: View, value: i128, lit: Lit) {
        let (value, lit) = if view.is_negated() { (1 - value, !lit) } else { (value, lit) };
        self.0.insert(value, lit);
    }

    /// The literals for `view >= value`, for values from `first` up to `last`, which is not less.
    #[inline]
    pub(super) fn rungs(
        &self,
        view: View,
        first: i128,
        last: i128,
    ) -> impl Iterator<Item = (i128, Lit)> {
        let is_negated = view.is_negated();
        let mut rungs = self.0.range(if is_negated { 1 - last..=1 - first } else { first..=last });
        std::iter::from_fn(move || match is_negated {
            true => rungs.next_back().map(|(&value, &lit)| (1 - value, !lit)),
            false => rungs.next().map(|(&value, &lit)| (value, lit)),
        })
    }
}
