//! What every engine must do. A specialist that joins the list is tested here with no more ado.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use tertium_cnf::{Assignment, Cnf, Lit, Var};
use tertium_dpll::{Cdcl, CdclOptions};
use tertium_engine::{Engine, Step};
use tertium_limits::{Interrupter, Ledger, Stop};

use super::{FREE, pigeonhole, random, table};
use crate::scheduler::Pace;
use crate::specialists::{SPECIALISTS, TWO_SAT};
use crate::{Auto, Portfolio, Standalone};

const VARS: usize = 9;

struct Subject {
    name: String,
    /// It always comes to an answer.
    is_complete: bool,
    is_threaded: bool,
    make: Box<dyn Fn(u64) -> Box<dyn Engine>>,
}

fn subjects() -> Vec<Subject> {
    let options = |seed| CdclOptions::new().seed(seed);
    let subject =
        |name, is_complete, is_threaded, make| Subject { name, is_complete, is_threaded, make };
    let mut all = vec![subject(
        "cdcl".into(),
        true,
        false,
        Box::new(move |seed| Box::new(Cdcl::with_options(options(seed)))),
    )];
    for threads in [1, 2, 5] {
        let leader = move |seed| Auto::with_pace(options(seed), Pace::tiny(seed));
        let make = Box::new(move |seed| -> Box<dyn Engine> {
            Box::new(Portfolio::led_by(leader(seed), Arc::default(), threads))
        });
        all.push(subject(format!("auto on {threads} threads"), true, threads > 1, make));
    }
    for (place, &entry) in SPECIALISTS.iter().chain([&TWO_SAT]).enumerate() {
        let make = Box::new(move |seed| -> Box<dyn Engine> {
            Box::new(Standalone::new(entry, options(seed)))
        });
        all.push(subject(format!("specialist {place}"), false, false, make));
    }
    all
}

#[derive(Clone, Debug)]
enum Call {
    Add(Vec<Lit>),
    Load(Cnf),
    NewVar,
    Solve {
        assumptions: Vec<Lit>,
        slice: u64,
    },
    /// A search that is left open.
    Begin(Vec<Lit>),
    Hint(Vec<Lit>),
    Imply(Vec<Lit>),
    Fork,
}

fn literals(lengths: std::ops::Range<usize>) -> impl Strategy<Value = Vec<Lit>> {
    vec((0..2 * VARS as u32).prop_map(Lit::from_code), lengths)
}

/// Clauses of each kind that a specialist looks for.
fn structured() -> impl Strategy<Value = Cnf> {
    let xor = |(vars, is_odd): (Vec<Var>, bool)| {
        let mut cnf = Cnf::new();
        table(&mut cnf, &vars, |row| row.iter().fold(is_odd, |sum, bit| sum ^ bit));
        cnf
    };
    let xors = vec(
        (proptest::sample::subsequence(Vec::from_iter(Var::first(VARS)), 2..4), any::<bool>())
            .prop_map(xor),
        1..9,
    );
    prop_oneof![
        (2..5_usize, 2..4_usize)
            .prop_filter_map("too large", |(pigeons, holes)| (pigeons * holes <= VARS)
                .then(|| pigeonhole(pigeons, holes))),
        xors.prop_map(|xors| xors.iter().flat_map(Cnf::clauses).collect()),
        (2..4_usize, 0..40_usize, any::<u64>())
            .prop_map(|(width, count, seed)| random(width, VARS, count, seed)),
    ]
}

fn calls() -> impl Strategy<Value = Vec<Call>> {
    let solve = |assumptions| {
        (assumptions, prop_oneof![1..200_u64, Just(20_000)])
            .prop_map(|(assumptions, slice)| Call::Solve { assumptions, slice })
    };
    let call = prop_oneof![
        4 => literals(1..5).prop_map(Call::Add),
        1 => structured().prop_map(Call::Load),
        1 => Just(Call::NewVar),
        6 => solve(literals(0..4)),
        1 => literals(0..3).prop_map(Call::Begin),
        1 => literals(1..4).prop_map(Call::Hint),
        1 => literals(0..3).prop_map(Call::Imply),
        1 => Just(Call::Fork),
    ];
    (structured(), solve(literals(0..1)), vec(call, 0..12)).prop_map(|(first, solve, rest)| {
        [Call::Load(first), solve].into_iter().chain(rest).collect()
    })
}

fn holds(literals: &[Lit], model: &Assignment) -> bool {
    literals.iter().all(|&lit| model.satisfies(lit))
}

/// Makes the calls, and compares each answer with the models that are left. Returns how many answers there were.
fn run(subject: &Subject, seed: u64, calls: Vec<Call>) -> Result<usize, TestCaseError> {
    let (mut engine, mut cnf, mut answers) = ((subject.make)(seed), Cnf::new(), 0);
    engine.ensure_vars(VARS);
    let row = |bits: u32| Assignment::from(Vec::from_iter((0..VARS).map(|at| bits >> at & 1 == 1)));
    let mut models: Vec<_> = (0..1 << VARS).map(row).collect();
    for call in calls {
        match call {
            Call::Add(clause) => {
                engine.add_clause(&clause);
                cnf.extend([clause]);
            }
            Call::Load(more) => {
                engine.add_cnf(&more);
                cnf.append(&more);
            }
            Call::NewVar => prop_assert_eq!(engine.var_count(), engine.new_var().index()),
            Call::Begin(assumptions) => _ = engine.search(&assumptions, 30, &FREE),
            Call::Hint(literals) => {
                engine.freeze(literals[0].var());
                engine.set_phase(literals[0]);
                engine.prefer(&literals);
            }
            Call::Imply(assumptions) => {
                models.retain(|model| cnf.is_satisfied_by(model));
                let mut implied = engine.implied_by(&assumptions, &FREE).unwrap();
                implied.extend(
                    Var::first(VARS).filter_map(|var| Some(var.lit(engine.fixed(var.positive())?))),
                );
                prop_assert!(
                    models
                        .iter()
                        .all(|model| !holds(&assumptions, model) || holds(&implied, model))
                );
            }
            Call::Fork => {
                let copy = engine.fork();
                std::mem::replace(&mut engine, copy).add_clause(&[]);
            }
            Call::Solve { assumptions, slice } => {
                let end = engine.work().ticks + if subject.is_complete { 10_000_000 } else { 3000 };
                let mut step = Ok(Step::Paused);
                while step == Ok(Step::Paused) && engine.work().ticks < end {
                    let before = engine.work().ticks;
                    step = engine.search(&assumptions, slice.min(end - before), &FREE);
                    prop_assert!(
                        step != Ok(Step::Paused) || engine.work().ticks > before,
                        "a pause with no work"
                    );
                }
                match step {
                    Ok(Step::Sat) => {
                        prop_assert_eq!(engine.model().var_count(), engine.var_count());
                        prop_assert!(
                            cnf.is_satisfied_by(engine.model())
                                && holds(&assumptions, engine.model())
                        );
                    }
                    Ok(Step::Unsat) => {
                        let failed = engine.failed_assumptions();
                        models.retain(|model| cnf.is_satisfied_by(model));
                        prop_assert!(failed.iter().all(|lit| assumptions.contains(lit)));
                        prop_assert!(!models.iter().any(|model| holds(failed, model)));
                    }
                    Ok(Step::Paused) | Err(Stop::StepLimit) if !subject.is_complete => continue,
                    other => prop_assert!(false, "{other:?}"),
                }
                answers += 1;
            }
        }
    }
    Ok(answers)
}

#[test]
fn every_engine_agrees_with_brute_force() {
    for subject in subjects() {
        let config = ProptestConfig {
            cases: 120,
            rng_seed: RngSeed::Fixed(0),
            failure_persistence: None,
            ..Default::default()
        };
        let answers = Cell::new(0);
        let outcome = TestRunner::new(config).run(&(0..100_u64, calls()), |(seed, calls)| {
            run(&subject, seed, calls).map(|count| answers.set(answers.get() + count))
        });
        outcome.unwrap_or_else(|failure| panic!("{}: {failure}", subject.name));
        assert!(answers.get() >= 5, "{} gave {} answers", subject.name, answers.get());
    }
}

fn loaded(subject: &Subject, cnf: &Cnf) -> Box<dyn Engine> {
    let mut engine = (subject.make)(1);
    engine.add_cnf(cnf);
    engine
}

#[test]
fn a_pause_does_not_change_the_search() {
    let cnf = random(3, 60, 220, 1);
    for subject in subjects().iter().filter(|subject| !subject.is_threaded) {
        let [whole, sliced] = [1_000_000, 97].map(|slice| {
            let mut engine = loaded(subject, &cnf);
            let mut steps = (0..1_000_000 / slice).map(|_| engine.search(&[], slice, &FREE));
            let ending = steps.find(|&step| step != Ok(Step::Paused));
            (ending, (ending == Some(Ok(Step::Sat))).then(|| engine.model().clone()))
        });
        assert!(whole.0.is_some() && whole == sliced, "{}", subject.name);
    }
}

#[test]
fn a_budget_that_has_ended_stops_every_engine_and_does_no_harm() {
    let interrupter = Interrupter::new();
    let ended = [
        (FREE.with_timeout(Duration::ZERO), Stop::Timeout),
        (FREE.with_interrupter(&interrupter), Stop::Interrupted),
        (FREE.with_ledger(Ledger::new().tick_limit(0)), Stop::WorkLimit),
    ];
    interrupter.interrupt();
    let cnf = random(2, 40, 30, 1);
    for subject in subjects() {
        let mut engine = loaded(&subject, &cnf);
        for (budget, stop) in &ended {
            assert_eq!(engine.has_model(&[], budget), Err(*stop), "{}", subject.name);
        }
        match engine.has_model(&[], &FREE) {
            Ok(has_model) => assert!(has_model && cnf.is_satisfied_by(engine.model())),
            Err(stop) => assert!(stop == Stop::StepLimit && !subject.is_complete),
        }
    }
}

#[test]
fn work_is_entered_in_the_ledger_and_ends_at_its_limit() {
    const LIMIT: u64 = 200_000;
    let cnf = random(3, 400, 1800, 1);
    for subject in subjects() {
        let (mut engine, reported) = (loaded(&subject, &cnf), Arc::new(AtomicU64::new(0)));
        let sink = reported.clone();
        // It starts just before a report is due.
        let start = Ledger::TICKS_BETWEEN_REPORTS - 1;
        let ledger = Ledger::new().tick_limit(start + LIMIT);
        let budget = FREE.with_ledger(
            ledger.report(move |progress| sink.store(progress.work.ticks, Ordering::Relaxed)),
        );
        budget.spend(start).unwrap();
        let (stop, ticks) = (engine.has_model(&[], &budget).unwrap_err(), engine.work().ticks);
        assert!(stop == Stop::WorkLimit || stop == Stop::StepLimit && !subject.is_complete);
        assert_eq!(
            budget.ledger().unwrap().ticks_left(),
            LIMIT.saturating_sub(ticks),
            "{}",
            subject.name
        );
        assert!(
            ticks < 4 * LIMIT && reported.load(Ordering::Relaxed) > start,
            "{} {ticks}",
            subject.name
        );
    }
}
