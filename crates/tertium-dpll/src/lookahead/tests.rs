use std::time::Duration;

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_cnf::{Assignment, ClauseSink, Var};
use tertium_local::{ClauseModel, RandomCnf};

use super::*;

const FREE: Budget = Budget::unlimited();

/// Plain backtracking, which gives up a prefix of the variables once it falsifies a clause.
fn has_model(cnf: &Cnf) -> bool {
    fn extend(by_last_var: &[Vec<&[Lit]>], values: &mut Assignment, next: usize) -> bool {
        let Some(clauses) = by_last_var.get(next) else { return true };
        [false, true].into_iter().any(|value| {
            values.set(Var::new(next).lit(value));
            clauses.iter().all(|clause| clause.iter().any(|&lit| values.satisfies(lit)))
                && extend(by_last_var, values, next + 1)
        })
    }
    let mut by_last_var = vec![Vec::new(); cnf.var_count() + 1];
    cnf.clauses().for_each(|clause| {
        by_last_var[clause.iter().max().map_or(0, |lit| lit.var().index())].push(clause)
    });
    extend(&by_last_var, &mut Assignment::default(), 0)
}

fn random(model: ClauseModel, width: usize, vars: usize, clauses: usize, seed: u64) -> Cnf {
    RandomCnf::new(model, width, vars, clauses).unwrap().seed(seed).generate()
}

fn is_sat(answer: Answer, cnf: &Cnf) -> bool {
    match answer {
        Answer::Sat(model) => {
            assert!(cnf.is_satisfied_by(&model) && model.var_count() == cnf.var_count());
            true
        }
        Answer::Unsat => false,
        Answer::Unknown(stop) => panic!("{stop}"),
    }
}

#[test]
fn untidy_clauses_and_assumptions_agree_with_backtracking() {
    let mut satisfiable = 0;
    for seed in 0..400 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let vars = rng.random_range(1..14);
        let mut cnf = Cnf::new();
        for (width, most) in
            [(1, 2), (2, vars), (3, 3 * vars), (4, 6 * vars), (7, 12 * vars), (15, 9)]
        {
            let count = rng.random_range(0..most);
            cnf.extend(
                random(ClauseModel::Independent, width, vars, count, rng.random()).clauses(),
            );
        }
        let assumptions: Vec<_> =
            (0..seed % 3).map(|_| Lit::from_code(rng.random_range(0..=2 * vars as u32))).collect();
        let answer = solve(&cnf, &assumptions, &FREE);
        cnf.extend(assumptions.chunks(1));
        assert_eq!(is_sat(answer, &cnf), has_model(&cnf), "seed {seed}");
        satisfiable += usize::from(has_model(&cnf));
    }
    assert!((100..300).contains(&satisfiable), "{satisfiable}");
    assert_eq!(solve(&Cnf::from_numbers(&[&[1], &[]]).unwrap(), &[], &FREE), Answer::Unsat);
    assert!(is_sat(solve(&Cnf::new(), &[], &FREE), &Cnf::new()));
}

#[test]
fn deep_searches_agree_with_backtracking() {
    for seed in 0..24 {
        let (width, vars, clauses) = [(4, 20, 200), (5, 16, 345), (6, 13, 570)][seed as usize % 3];
        let cnf = random(ClauseModel::Distinct, width, vars, clauses, seed);
        assert_eq!(is_sat(solve(&cnf, &[], &FREE), &cnf), has_model(&cnf), "seed {seed}");
    }
}

#[test]
fn a_planted_model_is_never_lost_among_more_variables_than_lanes() {
    for seed in 0..12 {
        let recipe = RandomCnf::new(ClauseModel::Planted, 3, 100, 900).unwrap().seed(seed);
        let hidden = recipe.planted().unwrap();
        // The complement satisfies these too, so the signs do not give the model away.
        let cnf: Cnf = recipe
            .clauses()
            .filter(|clause| clause.iter().any(|&lit| !hidden.satisfies(lit)))
            .take(470)
            .collect();
        assert!(is_sat(solve(&cnf, &[], &FREE), &cnf), "seed {seed}");
    }
}

#[test]
fn slices_and_stops_do_not_change_the_search() {
    let cnf = random(ClauseModel::Distinct, 3, 120, 600, 1);
    let mut whole = Lookahead::new(&cnf, &[], &FREE).unwrap();
    let mut sliced = whole.clone();
    assert_eq!(whole.run(u64::MAX, &FREE), Answer::Unsat);
    let mut progress = vec![];
    while sliced.run(1, &FREE) != Answer::Unsat {
        assert_eq!(
            sliced.run(1, &FREE.with_timeout(Duration::ZERO)),
            Answer::Unknown(Stop::Timeout)
        );
        progress.push(sliced.progress());
    }
    assert!(whole.branches() > 1 && sliced.branches() == whole.branches());
    assert!(progress.is_sorted() && (0.5..1.0).contains(progress.last().unwrap()));
    assert_eq!(solve(&cnf, &[], &FREE.with_memory_limit(100)), Answer::Unknown(Stop::MemoryLimit));
}

#[test]
fn a_long_shuffled_chain_takes_linear_work() {
    let len = 5000;
    let mut links: Vec<_> =
        (1..len).map(|next| [Var::new(next - 1).negative(), Var::new(next).positive()]).collect();
    links.shuffle(&mut ChaCha8Rng::seed_from_u64(0));
    let mut cnf: Cnf = links.into_iter().collect();
    cnf.add_clause(&[Var::new(0).positive()]);
    let mut search = Lookahead::new(&cnf, &[], &FREE).unwrap();
    assert!(is_sat(search.run(u64::MAX, &FREE), &cnf));
    assert!(search.ticks() < 20 * len as u64);
    assert_eq!(solve(&cnf, &[Var::new(len - 1).negative()], &FREE), Answer::Unsat);
}

#[test]
fn every_assignment_is_in_exactly_one_of_as_many_cubes_as_were_asked_for() {
    for seed in 0..300 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (vars, count) = (rng.random_range(1..11), rng.random_range(0..40));
        let mut cnf = Cnf::new();
        cnf.ensure_vars(vars);
        for (width, most) in [(1, 2), (2, vars), (3, 3 * vars), (5, 20 * vars)] {
            let clauses = rng.random_range(0..most);
            cnf.extend(
                random(ClauseModel::Independent, width, vars, clauses, rng.random()).clauses(),
            );
        }
        let cubes = cubes(&cnf, count, &FREE).unwrap();
        assert_eq!(cubes.len(), count.clamp(1, 1 << vars), "seed {seed}");
        for row in 0..1u32 << vars {
            let holds = |lit: &Lit| (row >> lit.var().index() & 1 == 1) == lit.is_positive();
            assert_eq!(
                cubes.iter().filter(|cube| cube.iter().all(holds)).count(),
                1,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn cubes_divide_the_work_of_a_refutation() {
    let cnf = random(ClauseModel::Independent, 3, 150, 720, 1);
    let branches = |cube: &[Lit]| {
        let mut search = Lookahead::new(&cnf, cube, &FREE).unwrap();
        assert_eq!(search.run(u64::MAX, &FREE), Answer::Unsat);
        search.branches()
    };
    let parts: Vec<u64> =
        cubes(&cnf, 8, &FREE).unwrap().iter().map(|cube| branches(cube)).collect();
    let whole = branches(&[]);
    assert!(parts.iter().all(|part| 3 * part < whole), "{parts:?} of {whole}");
    assert!(2 * parts.iter().sum::<u64>() < 3 * whole, "{parts:?} of {whole}");
    assert_eq!(cubes(&cnf, 8, &FREE.with_timeout(Duration::ZERO)), Err(Stop::Timeout));
}
