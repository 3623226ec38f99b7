//! Parity rules reach the elimination, wherever they stand.

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium::Engine;
use tertium::prelude::*;

const CONFLICTS: u64 = 5000;

fn solver(engine: Engine, length: usize) -> Solver {
    let declarations: String = (0..length).map(|index| format!("var x{index}: bool\n")).collect();
    Solver::builder().engine(engine).conflict_limit(CONFLICTS).parse(&declarations).unwrap()
}

/// The same terms in a new order each time, so that two chains share no link.
fn chain(length: usize, operator: &str, rng: &mut ChaCha8Rng) -> String {
    let mut terms: Vec<String> = (0..length).map(|index| format!("x{index}")).collect();
    terms[0] = "(x0 & x1)".into();
    terms.shuffle(rng);
    terms.join(operator)
}

#[test]
fn chains_contradict_each_other_as_rules_in_scopes_and_as_assumptions() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    for length in [100, 500] {
        let mut solver = solver(Engine::Auto, length);
        // An even number of terms joined by `<->` says that an even number are true.
        let [odd, even, even_again] = [" ^ ", " <-> ", " <-> "]
            .map(|operator| solver.formula(&chain(length, operator, rng)).unwrap());
        let mut assuming = solver.clone();
        assert!(assuming.check_assuming([odd.clone(), even.clone()]).unwrap().is_unsat());

        solver.require(odd).unwrap();
        solver.push();
        solver.require(even.clone()).unwrap();
        assert!(solver.check().is_unsat());
        solver.pop().unwrap();
        assert!(solver.check().is_sat());
        assert!(solver.prove(!even_again).unwrap().holds());
        solver.require(even).unwrap();
        assert!(solver.check().is_unsat());
    }
}

#[test]
fn clause_learning_alone_does_not_see_it() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let mut solver = solver(Engine::Cdcl, 100);
    let both = [" ^ ", " <-> "].map(|operator| solver.formula(&chain(100, operator, rng)).unwrap());
    assert!(matches!(solver.check_assuming(both).unwrap(), Outcome::Unknown(_)));
}

/// Decoding: the checks leave 4,096 words, and just one of them has so few errors.
#[test]
fn long_xors_and_a_count_are_searched_together() {
    const LENGTH: usize = 60;
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let mut solver = solver(Engine::Auto, LENGTH);
    let bits: Vec<Formula> =
        (0..LENGTH).map(|index| solver.formula(&format!("x{index}")).unwrap()).collect();
    let is_error = |index: usize| index % 13 == 5;
    for _ in 0..LENGTH - 12 {
        let mut places: Vec<usize> = (0..LENGTH).filter(|_| rng.random()).collect();
        places.shuffle(rng);
        let is_odd = places.iter().filter(|&&index| is_error(index)).count() % 2 == 1;
        let check =
            places.iter().fold(Formula::from(!is_odd), |sum, &index| sum ^ bits[index].clone());
        solver.require(check).unwrap();
    }
    solver.require(at_most(5, bits.clone())).unwrap();
    let model = solver.check().into_model().unwrap();
    assert!((0..LENGTH).all(|index| model.satisfies(&bits[index]).unwrap() == is_error(index)));
}
