//! Number expressions and their constraints, as users write them.

mod bad_input;
mod goals;
mod oracle;
mod random;
mod structure;
mod whole;
mod writing;

use proptest::test_runner::{Config, RngSeed};
use tertium::Solver;

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

#[track_caller]
fn count(text: &str) -> u128 {
    Solver::parse(text).unwrap().count().unwrap().try_into().unwrap()
}
