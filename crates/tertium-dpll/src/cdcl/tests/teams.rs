//! A leader and its followers take turns on one thread, so that each run repeats.

use tertium_cnf::{Assignment, Cnf, Lit};
use tertium_common::Random;
use tertium_limits::{Budget, Stop};

use super::formulas::{Formulas, has_model, pigeonhole};
use super::sequences::run_seeds;
use super::shrunk_options;
use crate::cdcl::{Cdcl, Effort, Follower, Statistics, Status};

const UNLIMITED: Budget = Budget::unlimited();
const PAUSED: Status = Status::Unknown(Stop::StepLimit);

/// Runs until every engine has an answer, so that each has its own checked. Returns the followers' work.
fn solve_together(
    leader: &mut Cdcl,
    cnf: &Cnf,
    assumed: &[Lit],
    random: &mut Random,
) -> Vec<Statistics> {
    let expected = if has_model(cnf, assumed) { Status::Sat } else { Status::Unsat };
    let has_answered = |status: Status, model: &Assignment| {
        assert!(status == PAUSED || status == expected);
        if status == Status::Sat {
            assert!(cnf.is_satisfied_by(model) && assumed.iter().all(|&lit| model.satisfies(lit)));
        }
        status == expected
    };
    let mut followers = leader.followers(assumed, 1 + random.below(4));
    let mut is_done = vec![false; followers.len() + 1];
    while is_done.contains(&false) {
        let (place, slice) = (random.below(is_done.len()), 1 << random.below(10));
        let slice = Effort::unlimited().ticks(slice);
        is_done[place] |= match followers.get_mut(place) {
            Some(one) => has_answered(one.solve_within(&UNLIMITED, slice), one.model()),
            None => has_answered(leader.solve_within(assumed, &UNLIMITED, slice), leader.model()),
        };
    }
    let failed = leader.failed_assumptions();
    assert!(expected == Status::Sat || !has_model(cnf, failed));
    followers.iter().map(Follower::statistics).collect()
}

/// Some questions on growing clauses. Returns the leader's work.
fn team_run(seed: u64) -> Statistics {
    let mut random = <Random>::seeded(seed);
    let mut formulas = Formulas { var_count: 10 + random.below(30), random };
    let mut cnf = match seed % 7 {
        0 => pigeonhole(3 + formulas.random.below(3)),
        1 | 2 => formulas.miter(),
        _ => Cnf::new(),
    };
    let mut pieces = if cnf.is_empty() { 2 * formulas.var_count } else { 0 };
    let mut leader = Cdcl::with_options(shrunk_options(seed));
    leader.add_cnf(&cnf);
    for round in 0..4 {
        let mut added = Cnf::new();
        (0..pieces).for_each(|_| formulas.add_piece(&mut added));
        cnf.extend(added.clauses());
        leader.add_cnf(&added);
        let assumed = formulas.literals((seed as usize + round) % 3);
        solve_together(&mut leader, &cnf, &assumed, &mut formulas.random);
        (pieces, formulas.var_count) = (formulas.random.below(12), formulas.var_count + 1);
    }
    leader.statistics()
}

#[test]
fn teams_agree_with_brute_force_while_variables_come_and_go() {
    let runs = run_seeds(team_run);
    let shared_with = |count: fn(&Statistics) -> u64| {
        runs.iter().filter(|stats| stats.adopted > 0 && count(stats) > 0).count()
    };
    assert!(shared_with(|stats| stats.eliminated) > runs.len() / 10);
    assert!(shared_with(|stats| stats.substituted) > runs.len() / 10);
    assert!(shared_with(|stats| stats.restored) > runs.len() / 50);
    assert!(shared_with(|stats| stats.factored) > runs.len() / 50);
}

#[test]
fn clauses_go_both_ways() {
    let (cnf, mut leader) = (pigeonhole(6), Cdcl::new());
    leader.add_cnf(&cnf);
    let followers = solve_together(&mut leader, &cnf, &[], &mut Random::seeded(1));
    assert!(followers.iter().chain([&leader.statistics()]).all(|stats| stats.adopted > 20));
}

#[test]
fn followers_hear_nothing_of_later_clauses_or_of_a_copy() {
    let pigeons = pigeonhole(5);
    let (first_pigeon, others): (Cnf, Cnf) =
        (pigeons.clauses().take(1).collect(), pigeons.clauses().skip(1).collect());
    let mut leader = Cdcl::with_options(shrunk_options(1));
    leader.add_cnf(&others);
    let mut follower = leader.followers(&[], 1).remove(0);
    for engine in [&mut leader.clone(), &mut leader] {
        engine.add_cnf(&first_pigeon);
        assert_eq!(engine.solve(&[], &UNLIMITED), Status::Unsat);
    }
    assert_eq!(follower.solve_within(&UNLIMITED, Effort::unlimited()), Status::Sat);
    assert!(others.is_satisfied_by(follower.model()));
    assert_eq!(follower.statistics().adopted, 0);
}
