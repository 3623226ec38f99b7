use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_cnf::{ClauseSink, Cnf, Lit, Var};
use tertium_limits::Budget;

use super::formulas::has_model;
use super::shrunk_options;
use crate::{Cdcl, Effort, Status};

/// Some clauses are kept from the engine, and shown to it only when they tell something, or later still.
#[test]
fn hidden_clauses_give_the_answers_of_brute_force() {
    let mut answers = [0; 2];
    for seed in 0..400 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut random = |vars: u32, count: usize| -> Cnf {
            let clause = |_| -> Vec<Lit> {
                let length = if rng.random_bool(0.04) {
                    rng.random_range(1..3)
                } else {
                    rng.random_range(3..6)
                };
                (0..length).map(|_| Lit::from_code(rng.random_range(0..2 * vars))).collect()
            };
            (0..count).map(clause).collect()
        };
        let (mut all, hidden) = (random(20, 50), random(14, 55));
        let shared: Vec<Var> = Var::first(14).collect();
        let most_open = [0, 1, 1, 2][seed as usize % 4];
        let propagate = |values: &[Option<bool>], reasons: &mut Cnf| {
            for clause in hidden.clauses() {
                let not_false = clause
                    .iter()
                    .filter(|lit| values[lit.var().index()] != Some(lit.is_negative()));
                if not_false.count() <= most_open {
                    reasons.add_clause(clause);
                }
            }
            1
        };
        let mut engine = Cdcl::with_options(shrunk_options(seed));
        engine.add_cnf(&all);
        all.extend(hidden.clauses());
        let slice = Effort::unlimited().ticks(1 + seed % 5 * 100);
        let is_sat = loop {
            match engine.solve_with(&shared, propagate, &Budget::unlimited(), slice) {
                Status::Unknown(_) => {}
                status => break status == Status::Sat,
            }
        };
        assert_eq!(is_sat, has_model(&all, &[]), "seed {seed}");
        assert!(!is_sat || all.is_satisfied_by(engine.model()), "seed {seed}");
        answers[usize::from(is_sat)] += 1;
    }
    assert!(answers.iter().all(|&count| count >= 50), "{answers:?}");
}
