//! Small tools that Tertium's engines and encodings share. This interface may change in any version.

#![deny(unsafe_code)]
#![doc(hidden)]

mod adder;
mod clique;
mod machine;
mod random;

pub use adder::binary_sum;
pub use clique::{CliqueFinder, Harvest};
pub use machine::{prefetch, with_vectors};
pub use random::{Random, SplitMix64, Xoshiro256PlusPlus, scramble};

#[cfg(test)]
fn seeded_cases() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(0);
    proptest::test_runner::Config { rng_seed, failure_persistence: None, ..Default::default() }
}
