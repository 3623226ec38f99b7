use rand::{RngCore, SeedableRng};
pub use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

/// Cheap randomness, the same from the same seed on every platform. SplitMix64 has one word of state, so a new
/// engine pays nothing to seed it. Xoshiro256++ is for loops that do little but draw.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Random<Generator = SplitMix64>(Generator);

impl<Generator: RngCore + SeedableRng> Random<Generator> {
    /// The stream for `seed`.
    pub fn seeded(seed: u64) -> Self {
        Self(Generator::seed_from_u64(seed))
    }

    /// Any 64 bits.
    #[inline]
    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A number below `bound`, which is positive.
    #[inline]
    pub fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.word()) * bound as u128) >> 64) as usize
    }

    /// One of `items`, of which there are some.
    #[inline]
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }

    /// A number from 0 up to, but without, 1.
    #[inline]
    pub fn fraction(&mut self) -> f64 {
        f64::from(self.0.next_u32()) / 2f64.powi(32)
    }

    /// True with this probability.
    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.fraction() < probability
    }
}

/// A bijection that spreads each bit over the whole word, so that sums of results rarely collide. It is
/// Stafford's thirteenth mixer, after a step that moves 0.
#[inline]
pub fn scramble(word: u64) -> u64 {
    let word = word.wrapping_add(1);
    let word = (word ^ word >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ word >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ word >> 31
}
