// The glob brings in the random-number traits under whatever names `proptest`'s own `rand` gives them.
use proptest::prelude::*;
use proptest::test_runner::TestRng;

/// A test runner's random numbers, for a `rand` whose version need not be `proptest`'s.
pub(super) struct Randomness<'a>(pub(super) &'a mut TestRng);

impl rand::RngCore for Randomness<'_> {
    fn next_u32(&mut self) -> u32 {
        self.0.next_u32()
    }

    fn next_u64(&mut self) -> u64 {
        self.0.next_u64()
    }

    fn fill_bytes(&mut self, bytes: &mut [u8]) {
        self.0.fill_bytes(bytes);
    }
}
