//! The normal forms, on the textbook examples and against truth tables.

mod examples;
mod random;
mod size;

use tertium_formula::{Domain, Formula, Vocabulary};
use tertium_limits::Budget;

static FREE: Budget = Budget::unlimited();

fn atoms(count: usize) -> (Vocabulary, Vec<Formula>) {
    let mut vocabulary = Vocabulary::new();
    let mut declare =
        |number| vocabulary.declare(&format!("p{number}"), Domain::boolean()).unwrap();
    let atoms = (1..=count).map(|number| declare(number).is(true).unwrap()).collect();
    (vocabulary, atoms)
}
