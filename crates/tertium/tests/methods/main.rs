//! The textbook methods, through the facade.

mod conformance;
#[expect(dead_code, reason = "the generator also serves tests of partial interpretations")]
#[path = "../../../tertium-formula/tests/formula/random.rs"]
mod random;
mod worked;
