//! Every question has the whole engine behind it, and obeys the same settings.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use tertium::prelude::*;
use tertium::states::Cover;
use tertium::{Error, Interrupter, SolverBuilder};
use tertium_local::{ClauseModel, RandomCnf};

use crate::pigeons;

/// Whether it found that there is no model.
type Question = fn(&mut Solver) -> Result<bool, Error>;

fn is_no_model<T>(result: Result<T, Error>) -> Result<bool, Error> {
    match result {
        Err(Error::NoModel) => Ok(true),
        other => other.map(|_| false),
    }
}

const QUESTIONS: [(&str, Question); 11] = [
    ("check", |solver| match solver.check() {
        Outcome::Unknown(stop) => Err(stop.into()),
        outcome => Ok(outcome.is_unsat()),
    }),
    ("options", |solver| Ok(!solver.options([])?.is_sat())),
    ("optimize", |solver| match solver.optimize()? {
        Optimum::Unknown(stop) => Err(stop.into()),
        optimum => Ok(optimum == Optimum::Unsat),
    }),
    ("health", |solver| is_no_model(solver.health())),
    ("count", |solver| Ok(solver.count()? == 0_u8.into())),
    ("models", |solver| Ok(solver.models().next().transpose()?.is_none())),
    ("samples", |solver| is_no_model(solver.states().samples())),
    ("scattered samples", |solver| is_no_model(solver.states().scattered_samples())),
    ("cover", |solver| is_no_model(solver.states().cover(Cover::new(1)))),
    ("explain", |solver| Ok(solver.explain()?.is_some())),
    ("repair", |solver| {
        let repair = solver.repair([])?;
        repair.stop().map_or(Ok(repair.rules().len() > 0), |stop| Err(stop.into()))
    }),
];

/// Random clauses that no engine refutes in a test's time.
fn hard(builder: SolverBuilder) -> Solver {
    builder.load(RandomCnf::new(ClauseModel::Distinct, 3, 700, 3100).unwrap().generate().into())
}

fn stop_of(result: Result<bool, Error>) -> Option<Stop> {
    match result {
        Err(Error::Stopped(stop)) => Some(stop),
        _ => None,
    }
}

#[test]
fn the_specialists_serve_every_question() {
    let load = |builder: SolverBuilder| {
        builder.work_limit(4_000_000).read_dimacs(pigeons(11).as_bytes()).unwrap()
    };
    assert_eq!(
        load(Solver::builder().engine(Engine::Cdcl)).check(),
        Outcome::Unknown(Stop::WorkLimit)
    );
    let solver = load(Solver::builder());
    for (name, ask) in QUESTIONS {
        assert_eq!(ask(&mut solver.clone()).ok(), Some(true), "{name}");
    }
}

#[test]
fn counting_sees_through_the_exact_encoding_of_at_most_one() {
    let mut solver = Solver::builder().work_limit(4_000_000).build();
    let pigeons: Vec<_> =
        (0..25).map(|at| solver.int(&format!("p{at}"), 1..=24).unwrap()).collect();
    for hole in 1..=24 {
        solver.require(at_most(1, pigeons.iter().map(|pigeon| pigeon.is(hole).unwrap()))).unwrap();
    }
    assert_eq!(solver.count().unwrap(), 0_u8.into());
}

#[test]
fn the_engine_and_the_conflict_limit_are_for_check_and_prove_alone() {
    let builder = Solver::builder().engine(Engine::Cdcl).conflict_limit(5).work_limit(20_000_000);
    let mut solver = builder.read_dimacs(pigeons(14).as_bytes()).unwrap();
    assert_eq!(solver.check(), Outcome::Unknown(Stop::ConflictLimit));
    assert!(!solver.options([]).unwrap().is_sat());
}

#[test]
fn a_work_limit_stops_every_question_at_the_same_place() {
    for (name, ask) in QUESTIONS {
        let [first, second] = [(); 2].map(|()| {
            let mut solver = hard(Solver::builder().work_limit(150_000));
            (stop_of(ask(&mut solver)), solver.statistics())
        });
        assert!(
            first.0 == Some(Stop::WorkLimit) && first == second,
            "{name}: {first:?} {second:?}"
        );
    }
    for engine in [
        Engine::Dpll,
        Engine::Lookahead,
        Engine::Tableau,
        ProbSat::new().max_flips(u64::MAX).into(),
    ] {
        let mut solver = hard(Solver::builder().engine(engine).work_limit(150_000));
        assert_eq!(solver.check(), Outcome::Unknown(Stop::WorkLimit), "{engine:?}");
    }
}

#[test]
fn a_work_limit_stops_questions_of_many_easy_steps() {
    let sparse = RandomCnf::new(ClauseModel::Distinct, 3, 300, 600).unwrap().generate();
    let solver = Solver::builder().work_limit(300_000).load(sparse.into());
    assert!(matches!(solver.count(), Err(Error::Stopped(Stop::WorkLimit))));
    assert!(matches!(
        solver.models().take(100_000).last(),
        Some(Err(Error::Stopped(Stop::WorkLimit)))
    ));
}

#[test]
fn every_question_reports_progress_and_hears_an_interrupt() {
    for (place, (name, ask)) in QUESTIONS.into_iter().enumerate() {
        let handle = Interrupter::new();
        let builder = Solver::builder().threads(1 + place % 2).interrupter(handle.clone());
        let builder = builder.on_progress(move |statistics| {
            assert!(statistics.ticks > 0);
            handle.interrupt();
        });
        let stop = stop_of(ask(&mut hard(builder.work_limit(5_000_000))));
        assert_eq!(stop, Some(Stop::Interrupted), "{name}");
    }
}

fn panicking_once() -> SolverBuilder {
    let reports = AtomicUsize::new(0);
    Solver::builder().on_progress(move |_| assert_ne!(reports.fetch_add(1, Ordering::Relaxed), 0))
}

#[test]
fn a_solver_answers_rightly_after_its_progress_report_has_panicked() {
    let mut solver =
        panicking_once().engine(Engine::Cdcl).read_dimacs(pigeons(14).as_bytes()).unwrap();
    solver.push();
    solver.require(solver.formula("1").unwrap()).unwrap();
    assert!(catch_unwind(AssertUnwindSafe(|| solver.check())).is_err());
    solver.pop().unwrap();
    assert!(solver.check_assuming([solver.formula("1 15").unwrap()]).unwrap().is_unsat());
    assert!(!solver.options([]).unwrap().is_sat());
}

#[test]
fn a_panic_in_the_middle_of_encoding_loses_no_rule() {
    let mut solver = panicking_once().build();
    let places: Vec<_> =
        (0..110).map(|at| solver.int(&format!("x{at}"), 1..=110).unwrap()).collect();
    for (at, place) in places.iter().enumerate() {
        places[..at].iter().for_each(|other| solver.require(place.differs_from(other)).unwrap());
    }
    assert!(catch_unwind(AssertUnwindSafe(|| solver.check())).is_err());
    assert_eq!(solver.statistics().decisions, 0, "the panic came after the encoding");
    let same = [places[0].is(1).unwrap(), places[109].is(1).unwrap()];
    assert!(solver.check_assuming(same).unwrap().is_unsat());
}

#[test]
fn a_stream_of_states_refuses_to_go_on_after_a_panic() {
    let solver = panicking_once()
        .load(RandomCnf::new(ClauseModel::Distinct, 3, 3000, 10).unwrap().generate().into());
    let mut models = solver.models();
    assert!(catch_unwind(AssertUnwindSafe(|| models.by_ref().take(10_000).count())).is_err());
    assert!(matches!(models.next(), Some(Err(Error::Stopped(Stop::Fault(_))))));
    assert!(models.next().is_none());
}

#[test]
fn threads_share_one_solver_and_clone_it_for_each_request() {
    let mut solver = Solver::parse("var x, y: 0..=9; x + y = 9").unwrap();
    assert!(solver.check().is_sat());
    let shared = Arc::new(solver);
    let requests = [2, 7].map(|x| {
        let shared = shared.clone();
        std::thread::spawn(move || {
            let wish = shared.formula(&format!("x = {x}")).unwrap();
            Solver::clone(&shared).check_assuming([wish]).unwrap().model().unwrap().value("y")
        })
    });
    assert_eq!(requests.map(|request| request.join().unwrap()), [Some(7.into()), Some(2.into())]);
}
