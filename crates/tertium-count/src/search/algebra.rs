use tertium_cnf::{Lit, Var};
use tertium_limits::Stop;

use crate::natural::Natural;

/// What the search makes of the sets of models that it finds. None of them is empty.
pub(crate) trait Algebra {
    type Value: Clone;

    /// The models with `fixed` true, any values for `free`, and a model of each of `parts`.
    fn product(
        &mut self,
        fixed: impl Iterator<Item = Lit>,
        free: &[Var],
        parts: &[Self::Value],
    ) -> Result<Self::Value, Stop>;

    /// The union of two disjoint sets over the same variables.
    fn sum(&mut self, first: Self::Value, second: &Self::Value) -> Self::Value;

    /// The value of a set with as many models as `count` says, if that is all there is to know of it.
    fn of_size(_count: impl FnOnce() -> Option<u64>) -> Option<Self::Value> {
        None
    }

    fn heap_bytes(_: &Self::Value) -> usize {
        0
    }
}

/// Keeps just the size of each set.
pub(crate) struct Counting;

impl Algebra for Counting {
    type Value = Natural;

    fn product(
        &mut self,
        _: impl Iterator<Item = Lit>,
        free: &[Var],
        parts: &[Natural],
    ) -> Result<Natural, Stop> {
        Ok(parts.iter().fold(Natural::power_of_two(free.len()), Natural::times))
    }

    fn sum(&mut self, first: Natural, second: &Natural) -> Natural {
        first.plus(second)
    }

    fn of_size(count: impl FnOnce() -> Option<u64>) -> Option<Natural> {
        count().map(Natural::Small)
    }

    fn heap_bytes(count: &Natural) -> usize {
        count.heap_bytes()
    }
}
