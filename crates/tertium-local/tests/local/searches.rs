use std::time::Duration;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_cnf::{Answer, Assignment, ClauseSink, Cnf, Lit, Var};
use tertium_limits::{Budget, Stop};
use tertium_local::*;

use crate::{all_assignments, falsified};

const FREE: Budget = Budget::unlimited();
const VARS: usize = 6;

fn methods(tries: u64, flips: u64) -> [LocalSearch; 6] {
    [
        Chaos::new().max_tries(tries * flips).into(),
        Gsat::new().max_tries(tries).max_flips(flips).into(),
        GsatWalk::new().max_tries(tries).max_flips(flips).into(),
        Wsat::new().max_tries(tries).max_flips(flips).into(),
        ProbSat::new().max_tries(tries).max_flips(flips).into(),
        Ddfw::new().max_tries(tries).max_flips(flips).into(),
    ]
}

/// Clauses with repeats, tautologies, units and now and then an empty one, and some assumptions.
fn untidy(seed: u64) -> (Cnf, Vec<Lit>) {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let literals = |rng: &mut ChaCha8Rng, len| -> Vec<Lit> {
        (0..len).map(|_| Lit::from_code(rng.random_range(0..2 * VARS as u32))).collect()
    };
    let mut cnf = Cnf::new();
    let longest = rng.random_range(2..6);
    for _ in 0..rng.random_range(0..4 << longest) {
        let len = if rng.random_bool(0.03) {
            rng.random_range(0..5).min(1)
        } else {
            rng.random_range(2..=longest)
        };
        cnf.add_clause(&literals(&mut rng, len));
    }
    (cnf, literals(&mut rng, seed % 3))
}

#[test]
fn every_method_agrees_with_brute_force() {
    for seed in 0..120 {
        let (cnf, assumptions) = untidy(seed);
        let is_model = |model: &Assignment| {
            cnf.is_satisfied_by(model) && assumptions.iter().all(|&lit| model.satisfies(lit))
        };
        let satisfiable = all_assignments(VARS).any(|model| is_model(&model));
        for method in methods(if satisfiable { 500 } else { 3 }, 30) {
            let report = Walk::new(&cnf, method).seed(seed).assuming(&assumptions).run(&FREE);
            assert_eq!(report.falsified(), falsified(&cnf, report.best()), "{seed} {method:?}");
            match report.answer() {
                Answer::Sat(model) => assert!(is_model(&model), "{seed} {method:?}"),
                other => assert_eq!(
                    (other, satisfiable),
                    (Answer::Unknown(Stop::StepLimit), false),
                    "{seed} {method:?}"
                ),
            }
        }
    }
}

#[test]
fn every_flip_is_one_that_the_definition_allows_and_the_best_is_kept() {
    for seed in 0..60 {
        let (cnf, assumptions) = untidy(seed);
        for method in methods(2, 12) {
            let walk = Walk::new(&cnf, method).seed(seed).assuming(&assumptions);
            let trace = walk.trace(&FREE).unwrap();
            assert_eq!(trace.report(), &walk.run(&FREE));
            let fewest = trace.steps().iter().map(|step| step.falsified().len()).min();
            assert_eq!(fewest, Some(trace.report().falsified()));
            assert_eq!(
                trace.steps().iter().filter_map(Step::flipped).count() as u64,
                trace.report().flips()
            );
            for step in trace.steps() {
                assert!(
                    step.flipped().is_none_or(|var| step.candidates().contains(&var)),
                    "{seed} {method:?}"
                );
                for lit in step.interpretation().literals() {
                    let mut flipped = step.interpretation().clone();
                    flipped.set(!lit);
                    assert_eq!(
                        step.satisfied_after_flip()[lit.var().index()],
                        cnf.len() - falsified(&cnf, &flipped)
                    );
                }
            }
        }
    }
}

#[test]
fn a_random_walk_draws_among_variables_and_wsat_among_clauses() {
    // Variable 1 is one of four variables in false clauses, but half of each clause.
    let cnf = Cnf::from_numbers(&[&[1, 2], &[1, 3], &[1, 4]]).unwrap();
    let start = Assignment::all_false(4);
    let times_first = |method: LocalSearch| {
        let first_flip = |seed| {
            Walk::new(&cnf, method).seed(seed).start_from(&start).trace(&FREE).unwrap().steps()[0]
                .flipped()
        };
        (0..600).filter(|&seed| first_flip(seed) == Some(Var::new(0))).count()
    };
    assert!(
        (110..190).contains(&times_first(GsatWalk::new().greedy_probability(0.0).unwrap().into()))
    );
    assert!((255..345).contains(&times_first(Wsat::new().into())));
    assert_eq!(times_first(GsatWalk::new().greedy_probability(1.0).unwrap().into()), 600);
}

fn contradiction() -> Cnf {
    Cnf::from_numbers(&[&[1, 2], &[1, -2], &[-1, 2], &[-1, -2]]).unwrap()
}

#[test]
fn tries_and_flips_are_used_to_the_last() {
    for method in methods(3, 7) {
        let report = Walk::new(&contradiction(), method).run(&FREE);
        let expected = if matches!(method, LocalSearch::Chaos(_)) { (21, 0) } else { (3, 21) };
        assert_eq!((report.tries(), report.flips()), expected);
    }
    let report = Walk::new(&contradiction(), Wsat::new().max_tries(0)).run(&FREE);
    assert_eq!(
        (report.answer(), report.tries(), report.falsified()),
        (Answer::Unknown(Stop::StepLimit), 0, 1)
    );
}

#[test]
fn a_budget_ends_an_endless_search_and_a_limit_its_trace() {
    let cnf = contradiction();
    for method in methods(1, u64::MAX) {
        let mut search = Walk::new(&cnf, method).begin(&FREE).unwrap();
        assert_eq!(search.run(100, &FREE), Answer::Unknown(Stop::StepLimit));
        assert_eq!(
            search.run(u64::MAX, &FREE.with_timeout(Duration::ZERO)),
            Answer::Unknown(Stop::Timeout)
        );
        assert_eq!(
            Walk::new(&cnf, method).run(&FREE.with_memory_limit(8)).answer(),
            Answer::Unknown(Stop::MemoryLimit)
        );
    }
    let mut wide = cnf;
    wide.ensure_vars(100_000);
    let trace = Walk::new(&wide, Wsat::new()).trace(&FREE).unwrap();
    assert!(matches!(trace.report().answer(), Answer::Unknown(Stop::TooLarge(_))));
}

#[test]
fn the_tuned_searches_solve_near_the_threshold() {
    for (width, vars, clauses) in [(3, 300, 1180), (5, 60, 1080), (7, 30, 2100)] {
        let cnf = RandomCnf::new(ClauseModel::Distinct, width, vars, clauses).unwrap().generate();
        for method in &methods(1, 50_000)[4..] {
            let report = Walk::new(&cnf, *method).run(&FREE);
            assert!(cnf.is_satisfied_by(report.best()), "{width} {method:?}");
        }
    }
}

#[test]
fn improved_phases_are_counted_rightly_and_never_worse() {
    let mut improved = 0;
    for seed in 0..200 {
        let (cnf, _) = untidy(seed);
        let mut phases = Assignment::default();
        let before = falsified(&cnf, &phases);
        let after = improve_phases(&cnf, &mut phases, seed, 500, &FREE);
        assert_eq!(after, falsified(&cnf, &phases));
        assert!(after <= before);
        improved += usize::from(after < before);
    }
    assert!(improved > 100);
}

#[test]
fn a_probability_outside_0_to_1_is_refused() {
    for bad in [-0.1, 1.5, f64::NAN] {
        let message = GsatWalk::new().greedy_probability(bad).unwrap_err().to_string();
        assert_eq!(message, format!("a probability must be from 0 to 1, but {bad} was given"));
    }
}
