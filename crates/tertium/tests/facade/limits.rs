//! Limits, interrupts, progress and threads.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use tertium::prelude::*;
use tertium::{Error, Interrupter, SolverBuilder};
use tertium_cnf::Lit;
use tertium_local::{ClauseModel, RandomCnf};

use crate::pigeons;

fn with_pigeons(builder: SolverBuilder, holes: usize) -> Solver {
    builder.engine(Engine::Cdcl).read_dimacs(pigeons(holes).as_bytes()).unwrap()
}

#[test]
fn a_time_limit_stops_reading_and_every_query() {
    let out_of_time =
        |result: Result<(), Error>| assert!(matches!(result, Err(Error::Stopped(Stop::Timeout))));
    let builder = Solver::builder().timeout(Duration::ZERO);
    out_of_time(builder.clone().parse("p | q").map(drop));
    out_of_time(builder.clone().read_dimacs(pigeons(3).as_bytes()).map(drop));
    for builder in [builder, Solver::builder().deadline(Instant::now())] {
        let mut solver = builder.build();
        let x = solver.int("x", 0..=9).unwrap();
        solver.require(x.at_least(3)).unwrap();
        assert_eq!(solver.clone().check(), Outcome::Unknown(Stop::Timeout));
        assert_eq!(solver.minimize(&x).unwrap(), Optimum::Unknown(Stop::Timeout));
        out_of_time(solver.options([]).map(drop));
        out_of_time(solver.explain().map(drop));
        out_of_time(solver.repair([]).map(drop));
        out_of_time(solver.health().map(drop));
    }
}

#[test]
fn a_time_limit_can_be_set_and_lifted() {
    let mut solver = with_pigeons(Solver::builder(), 3);
    solver.set_timeout(Duration::ZERO);
    assert_eq!(solver.check(), Outcome::Unknown(Stop::Timeout));
    solver.set_timeout(None);
    assert!(solver.check().is_unsat());
}

#[test]
fn a_conflict_limit_holds_for_each_call_and_the_search_goes_on() {
    let mut solver = with_pigeons(Solver::builder().conflict_limit(10), 6);
    assert_eq!(solver.check(), Outcome::Unknown(Stop::ConflictLimit));
    assert!((10..20).contains(&solver.statistics().conflicts));
    assert!((0..1000).any(|_| solver.check().is_unsat()));
}

#[test]
fn a_memory_limit_ends_a_search_that_outgrows_it() {
    let mut solver = with_pigeons(Solver::builder().memory_limit(100_000), 10);
    assert_eq!(solver.check(), Outcome::Unknown(Stop::MemoryLimit));
    assert!(solver.statistics().conflicts > 0);
    assert!(with_pigeons(Solver::builder().memory_limit(100_000), 4).check().is_unsat());
}

#[test]
fn an_interrupt_ends_the_running_query_alone() {
    for threads in [1, 2] {
        let interrupter = Interrupter::new();
        let builder = Solver::builder().threads(threads).interrupter(interrupter.clone());
        let mut solver = with_pigeons(builder.on_progress(move |_| interrupter.interrupt()), 14);
        assert_eq!(solver.check(), Outcome::Unknown(Stop::Interrupted));
        assert!(solver.statistics().conflicts > 0);
        assert!(solver.check_assuming([solver.formula("1 15").unwrap()]).unwrap().is_unsat());
    }
}

#[test]
fn an_interrupt_counts_from_the_first_step_of_a_query() {
    let mut solver = with_pigeons(Solver::builder(), 5);
    let handle = solver.interrupter();
    let early = || {
        std::iter::once_with(|| {
            handle.interrupt();
            Formula::from(true)
        })
    };
    let stopped = |error: Error| assert!(matches!(error, Error::Stopped(Stop::Interrupted)));
    assert_eq!(solver.check_assuming(early()).unwrap(), Outcome::Unknown(Stop::Interrupted));
    stopped(solver.explain_assuming(early()).unwrap_err());
    stopped(solver.why_not(true, early()).unwrap_err());
    stopped(solver.repair(early()).unwrap_err());
    stopped(solver.options(early()).unwrap_err());
    stopped(solver.options_for(solver.variables().to_vec(), early()).unwrap_err());
}

#[test]
fn the_solvers_own_handle_works_from_another_thread() {
    let mut solver = with_pigeons(Solver::builder(), 14);
    let (handle, is_over) = (solver.interrupter(), Arc::new(AtomicBool::new(false)));
    std::thread::scope(|scope| {
        scope.spawn(|| {
            while !is_over.load(Ordering::Relaxed) {
                handle.interrupt();
                std::thread::sleep(Duration::from_millis(1));
            }
        });
        let outcome = solver.check();
        is_over.store(true, Ordering::Relaxed);
        assert_eq!(outcome, Outcome::Unknown(Stop::Interrupted));
    });
}

#[test]
fn a_stopped_optimisation_gives_its_best_and_changes_nothing() {
    let mut solver =
        Solver::parse("var x, y: 0..=30; x + y >= 20; x + y <= 50; x != y; minimize 2 * x + 3 * y")
            .unwrap();
    let handle = solver.interrupter();
    let Ok(Optimum::Stopped(best, Stop::Interrupted)) =
        solver.optimize_for(Goal::Stated, [], |_| handle.interrupt())
    else {
        panic!("the search was not stopped")
    };
    assert!(best.lower_bound() <= 40 && 40 <= best.cost() && best.lower_bound() < best.cost());
    assert_eq!(solver.optimize().unwrap().best().unwrap().cost(), 40);
    assert!(solver.check_assuming([solver.formula("x = 30 & y = 20").unwrap()]).unwrap().is_sat());
}

#[test]
fn the_same_seed_gives_the_same_run() {
    let run = || {
        let mut solver = with_pigeons(Solver::builder().seed(5), 6);
        (solver.check(), solver.statistics())
    };
    assert_eq!(run(), run());
}

#[test]
fn a_stopped_explanation_is_a_clash_that_may_not_be_minimal() {
    let mut solver = Solver::builder().work_limit(1_000_000).build();
    let lamp = solver.var::<bool>("lamp").unwrap();
    let flags: Vec<_> =
        (0..700).map(|number| solver.var::<bool>(&format!("p{number}")).unwrap()).collect();
    let clauses = RandomCnf::new(ClauseModel::Distinct, 3, flags.len(), 3100).unwrap().generate();
    let formula = |clause: &[Lit]| {
        any_of(clause.iter().map(|lit| flags[lit.var().index()].is(lit.is_positive())))
    };
    // That the first rule clashes alone would take the engine years to find out.
    solver.rule("tangled", lamp.is(true) & all_of(clauses.clauses().map(formula))).unwrap();
    solver.rule("dark", lamp.is(false)).unwrap();
    let conflict = solver.explain().unwrap().unwrap();
    assert_eq!(conflict.rules().collect::<Vec<&str>>(), ["tangled", "dark"]);
    assert_eq!(conflict.stop(), Some(Stop::WorkLimit));
    assert!(!conflict.is_minimal() && conflict.to_string().contains("may not be minimal"));
}

#[test]
fn a_hundred_thousand_scopes_leave_nothing_behind() {
    let mut solver = Solver::new();
    let heat = solver.int("heat", 0..=250).unwrap();
    let mut largest = 0;
    for round in 0..100_000 {
        solver.push();
        let lamp = solver.var::<bool>("lamp").unwrap();
        solver.rule("wish", lamp.is(true) & heat.at_least(round % 300)).unwrap();
        assert_eq!(solver.check().is_sat(), round % 300 <= 250);
        solver.pop().unwrap();
        largest = largest.max(solver.statistics().variables + solver.statistics().clauses);
    }
    assert!(largest < 10_000, "{largest}");
}
