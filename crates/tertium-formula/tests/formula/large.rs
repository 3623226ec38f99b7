//! Deep and heavily shared formulas.

use std::hash::{BuildHasher, RandomState};

use tertium_formula::*;
use tertium_limits::Stop;

use crate::{FREE, booleans, formulas};

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn a_hundred_thousand_terms_folded_to_the_left() {
    on_a_small_stack(|| {
        let vocabulary = booleans();
        let atom = |n: usize| vocabulary.variables()[n % 4].is(true).unwrap();
        let formula = (1..100_000).fold(atom(0), |formula, n| formula | atom(n));
        let again = vocabulary.parse_formula(&format!("{formula:?}")).unwrap();
        let hasher = RandomState::new();
        assert!(formula == again && hasher.hash_one(&formula) == hasher.hash_one(&again));
        assert_eq!(formula.evaluate(&Interpretation::first(&vocabulary)), Ok(false));
        assert_eq!(formula.simplified().id(), formula.id());
        assert_eq!(formula.as_clause().map(|literals| literals.len()), Some(100_000));
    });
}

#[test]
fn every_kind_of_nesting_is_read_printed_and_dropped() {
    on_a_small_stack(|| {
        for (before, after) in
            [("!", ""), ("(", ")"), ("p -> ", ""), ("", " ^ q"), ("at_least(1, ", ")")]
        {
            let (text, vocabulary) =
                (format!("{}p{}", before.repeat(10_000), after.repeat(10_000)), booleans());
            let formula = vocabulary.parse_formula(&text).unwrap();
            assert!(vocabulary.parse_formula(&formula.to_string()).unwrap() == formula);
            assert!(TruthTable::solve(&formula, &FREE).unwrap().is_some());
            assert!(vocabulary.parse_formula(&format!("({text}")).is_err());
        }
    });
}

#[test]
fn work_on_a_shared_formula_follows_its_shared_size() {
    let [p, q] = formulas(["p", "q"]);
    let tower =
        |base: &Formula| (0..500).fold(base.clone(), |formula, _| (&formula | &q) ^ !&formula);
    let formula = tower(&p);
    assert_eq!((formula.size(), formula.variables().len()), (u64::MAX, 2));
    assert!(
        formula == tower(&p) && formula != tower(&q) && formula.substitute(&p, &q) == tower(&q)
    );
    assert!(
        formula.evaluate_with(|_| 1) && Splitting::new().solve(&formula, &FREE).unwrap().is_some()
    );
    assert_eq!(TruthTable::count(&formula, &FREE), Ok(3));
    assert_eq!(formula.to_text(Notation::Ascii), Err(Stop::TooLarge(Formula::PRINT_LIMIT)));
    assert!(formula.to_string().ends_with('…') && formula.to_string().len() < 2000);
}
