//! Tests of the public interface.

mod deciding;
mod large;
mod parse_errors;
mod parsing;
mod random;
mod rewriting;
mod structure;
mod variables;

use tertium_formula::{Formula, Problem, Vocabulary};
use tertium_limits::Budget;

static FREE: Budget = Budget::unlimited();

fn problem(text: &str) -> Problem {
    Problem::parse(text, &FREE).unwrap_or_else(|error| panic!("{text}: {error}"))
}

fn booleans() -> Vocabulary {
    problem("var p, q, r, s: bool").vocabulary
}

/// The formulas, over one vocabulary of `p`, `q`, `r` and `s`.
fn formulas<const N: usize>(texts: [&str; N]) -> [Formula; N] {
    let vocabulary = booleans();
    texts.map(|text| vocabulary.parse_formula(text).unwrap())
}
