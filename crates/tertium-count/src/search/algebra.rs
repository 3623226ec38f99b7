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
    fn of_size(_count: impl FnOnce() -> Option<Natural>) -> Option<Self::Value> {
        None
    }

    /// Appends the form in which the cache keeps `value`.
    fn write(value: &Self::Value, bytes: &mut Vec<u8>);

    fn read(bytes: &[u8]) -> Self::Value;

    /// Gives up all the values made so far.
    fn clear(&mut self) {}

    /// The memory that it holds itself.
    fn bytes(&self) -> usize {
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
        Ok(Natural::product(parts, &|part| part).times(&Natural::power_of_two(free.len())))
    }

    fn sum(&mut self, first: Natural, second: &Natural) -> Natural {
        first.plus(second)
    }

    fn of_size(count: impl FnOnce() -> Option<Natural>) -> Option<Natural> {
        count()
    }

    fn write(count: &Natural, bytes: &mut Vec<u8>) {
        count.write(bytes);
    }

    fn read(bytes: &[u8]) -> Natural {
        Natural::read(bytes)
    }
}
