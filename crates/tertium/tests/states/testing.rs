use std::cell::RefCell;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::{RngSeed, TestError, TestRunner};
use tertium::prelude::*;
use tertium::states::clause_sets;
use tertium::{Error, Vars};

#[derive(Domain, Clone, Copy, Debug, PartialEq)]
enum Mode {
    Idle,
    Micro,
    Grill,
}

#[derive(State, Clone, Debug, PartialEq)]
struct Oven {
    mode: Mode,
    open: bool,
    #[tertium(range = 0..=250)]
    heat: u8,
}

fn oven() -> (Solver, Vars<Oven>) {
    let mut solver = Solver::new();
    let oven = solver.state::<Oven>("oven").unwrap();
    solver.rule("safety", oven.open.is(true).implies(oven.mode.is(Mode::Idle))).unwrap();
    solver.rule("hot", oven.mode.is(Mode::Grill).iff(oven.heat.at_least(150))).unwrap();
    (solver, oven)
}

fn is_safe(oven: &Oven) -> bool {
    !oven.open || oven.mode == Mode::Idle
}

fn is_legal(oven: &Oven) -> bool {
    is_safe(oven) && (oven.mode == Mode::Grill) == (oven.heat >= 150)
}

fn runner(seed: u64) -> TestRunner {
    TestRunner::new(ProptestConfig {
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..Default::default()
    })
}

fn draws<S: Strategy>(strategy: &S, seed: u64, count: usize) -> Vec<S::Value> {
    let mut runner = runner(seed);
    (0..count).map(|_| strategy.new_tree(&mut runner).unwrap().current()).collect()
}

#[test]
fn draws_are_legal_uniform_and_follow_the_seed() {
    let (mut solver, oven) = oven();
    // Many ways to complete a state must not make it likelier.
    let spare = solver.int("spare", 0..=99).unwrap();
    solver.require(oven.open.is(true) | spare.at_most(0)).unwrap();
    let (uniform, scattered) =
        (solver.strategy(&oven).unwrap(), solver.scattered_strategy(&oven).unwrap());
    for strategy in [&uniform, &scattered] {
        assert!(draws(strategy, 1, 50).iter().all(is_legal));
        assert_eq!(draws(strategy, 1, 20), draws(strategy, 1, 20));
        assert_ne!(draws(strategy, 1, 20), draws(strategy, 2, 20));
    }
    // 150 of the 551 legal states are open; the standard deviation is 33.
    let open = draws(&uniform, 3, 5510).iter().filter(|oven| oven.open).count();
    assert!(open.abs_diff(1500) < 130, "{open}");
}

#[test]
fn shrinking_passes_through_legal_states_to_the_lowest_failure() {
    let (solver, oven) = oven();
    type Fails = fn(&Oven) -> bool;
    let failures: [(Fails, Oven); 3] = [
        (|oven| oven.heat >= 177, Oven { mode: Mode::Grill, open: false, heat: 177 }),
        (|oven| oven.heat >= 31 && oven.open, Oven { mode: Mode::Idle, open: true, heat: 31 }),
        (|oven| oven.mode != Mode::Idle, Oven { mode: Mode::Micro, open: false, heat: 0 }),
    ];
    for (seed, (fails, lowest)) in (0..12).zip(failures.iter().cycle()) {
        let tried = RefCell::new(Vec::new());
        let result = runner(seed).run(&solver.strategy(&oven).unwrap(), |oven| {
            tried.borrow_mut().push(oven.clone());
            prop_assert!(!fails(&oven));
            Ok(())
        });
        assert!(matches!(&result, Err(TestError::Fail(_, found)) if found == lowest), "{result:?}");
        assert!(tried.borrow().iter().all(is_legal));
    }
}

#[test]
fn a_signed_number_shrinks_toward_zero() {
    #[derive(State, Clone, Debug, PartialEq)]
    struct Probe {
        #[tertium(range = -500..=500)]
        offset: i16,
        #[tertium(range = -90..=-10)]
        floor: i8,
    }
    let mut solver = Solver::new();
    let probe = solver.state::<Probe>("probe").unwrap();
    solver.require(!probe.offset.is(-37).unwrap()).unwrap();
    for (range, offset) in [(-500..=-37, -38), (37..=500, 37), (-500..=500, 0)] {
        let result = runner(1).run(&solver.strategy(&probe).unwrap(), |probe| {
            prop_assert!(!range.contains(&probe.offset));
            Ok(())
        });
        let lowest = Probe { offset, floor: -10 };
        assert!(
            matches!(&result, Err(TestError::Fail(_, found)) if *found == lowest),
            "{result:?}"
        );
    }
}

#[test]
fn a_state_that_other_variables_can_make_legal_is_not_passed_off_as_broken() {
    let (mut solver, oven) = oven();
    let fan = solver.var::<bool>("fan").unwrap();
    solver.rule("cooled", oven.heat.at_least(200).implies(fan.is(true))).unwrap();
    let error = solver.strategy_breaking(&oven, "cooled").unwrap_err();
    assert!(matches!(error, Error::RuleBeyondState { variable, .. } if variable == "fan"));

    solver.require(fan.is(true).iff(oven.heat.at_least(220))).unwrap();
    let broken = draws(&solver.strategy_breaking(&oven, "cooled").unwrap(), 1, 30);
    assert!(broken.iter().all(|oven| (200..220).contains(&oven.heat)));
}

#[test]
fn one_rule_is_broken_on_request() {
    let (mut solver, oven) = oven();
    for state in draws(&solver.strategy_breaking(&oven, "safety").unwrap(), 1, 50) {
        let broken = solver.rules_broken_by(&oven, &state).unwrap();
        assert!(!is_safe(&state) && broken.len() == 1);
    }
    assert!(matches!(solver.strategy_breaking(&oven, "safty"), Err(Error::UnknownRule { .. })));
    solver.rule("implied", oven.open.is(true).implies(oven.heat.at_most(149))).unwrap();
    assert!(matches!(
        solver.strategy_breaking(&oven, "implied"),
        Err(Error::UnbreakableRule { .. })
    ));
    solver.require(false).unwrap();
    assert!(matches!(solver.strategy(&oven), Err(Error::NoModel)));
    assert!(matches!(solver.scattered_strategy(&oven), Err(Error::NoModel)));
    assert!(matches!(solver.cover(&oven, 2), Err(Error::NoModel)));
}

#[test]
fn a_wrong_predicate_is_caught_either_way() {
    let (mut solver, oven) = oven();
    assert!(solver.find_disagreement(&oven, is_legal).unwrap().is_none());
    let lax = solver.find_disagreement(&oven, is_safe).unwrap().unwrap();
    assert_eq!(
        lax.to_string(),
        "the predicate accepts Oven { mode: Idle, open: false, heat: 150 }, which breaks `hot`"
    );
    let strict =
        solver.find_disagreement(&oven, |oven| is_legal(oven) && oven.heat < 200).unwrap().unwrap();
    assert_eq!((strict.state().heat, strict.broken_rules().len()), (200, 0));
}

#[test]
fn clause_sets_keep_their_shape() {
    for cnf in draws(&clause_sets(5, 2..=4, 3), 1, 30) {
        assert!(
            cnf.var_count() == 5
                && (2..=4).contains(&cnf.len())
                && cnf.clauses().all(|clause| clause.len() == 3)
        );
    }
}
