//! Deciding by truth table at 24 variables, against evaluating one row at a time.
//!
//! Both formulas are unsatisfiable, so that both ways go through all the rows.

use std::hint::black_box;

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium::Budget;
use tertium::methods::formula::{Domain, Formula, TruthTable, Vocabulary, all_of, any_of};

const VARIABLES: usize = 24;

fn atoms() -> Vec<Formula> {
    let mut vocabulary = Vocabulary::new();
    let mut atom = |name: String| vocabulary.declare(&name, Domain::boolean())?.is(true);
    (0..VARIABLES).map(|number| atom(format!("p{number}")).expect("the names differ")).collect()
}

/// Most rows fail one of the first few clauses, which favours evaluating row by row.
fn random_clauses(atoms: &[Formula]) -> Vec<Formula> {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut clause = |_| {
        let chosen: Vec<&Formula> = atoms.choose_multiple(&mut rng, 3).collect();
        any_of(chosen.into_iter().map(|atom| if rng.random() { atom.clone() } else { !atom }))
    };
    (0..7 * VARIABLES).map(&mut clause).collect()
}

/// The parity of the atoms differs from their parity in reverse. Every row needs every atom.
fn parities(atoms: &[Formula]) -> Vec<Formula> {
    let parity = |odd: Formula, atom: &Formula| odd ^ atom;
    vec![atoms.iter().fold(false.into(), parity) ^ atoms.iter().rfold(false.into(), parity)]
}

/// Leaves each row at the first rule that fails, and each rule as soon as its value is known.
fn row_by_row(rules: &[Formula]) -> Option<u64> {
    let holds =
        |row: u64, rule: &Formula| rule.evaluate_with(|variable| row >> variable.index() & 1);
    (0..1 << VARIABLES).find(|&row| rules.iter().all(|rule| holds(row, rule)))
}

fn truth_table(criterion: &mut Criterion) {
    let atoms: Vec<Formula> = atoms();
    for (name, rules) in [("clauses", random_clauses(&atoms)), ("parities", parities(&atoms))] {
        let formula: Formula = all_of(&rules);
        let mut group = criterion.benchmark_group(format!("truth_table/{name}"));
        group.sample_size(10).sampling_mode(SamplingMode::Flat);
        group.bench_function("blocks", |bencher| {
            bencher.iter(|| {
                assert_eq!(TruthTable::solve(black_box(&formula), &Budget::unlimited()), Ok(None))
            });
        });
        group.bench_function("row_by_row", |bencher| {
            bencher.iter(|| assert_eq!(row_by_row(black_box(&rules)), None));
        });
        group.finish();
    }
}

criterion_group!(benches, truth_table);
criterion_main!(benches);
