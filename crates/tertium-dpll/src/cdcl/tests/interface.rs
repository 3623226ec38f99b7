use std::io::{self, Write};
use std::time::Duration;

use tertium_cnf::{ClauseSink, Cnf, Lit, Var};
use tertium_limits::{Budget, Interrupter, Stop};

use super::formulas::pigeonhole;
use crate::cdcl::{Cdcl, CdclOptions, Effort, ProofFormat, Status};

const UNLIMITED: Budget = Budget::unlimited();

fn engine_with(cnf: &Cnf) -> Cdcl {
    let mut engine = Cdcl::new();
    engine.add_cnf(cnf);
    engine
}

#[test]
fn no_clauses_have_a_model_and_the_empty_clause_has_none() {
    let mut engine = Cdcl::new();
    assert_eq!(engine.solve(&[], &UNLIMITED), Status::Sat);
    engine.add_clause(&[]);
    for _ in 0..2 {
        assert_eq!(engine.solve(&[Var::new(3).positive()], &UNLIMITED), Status::Unsat);
        assert!(engine.failed_assumptions().is_empty());
    }
}

#[test]
fn each_limit_stops_with_its_reason_and_the_search_goes_on() {
    let mut engine = engine_with(&pigeonhole(6));
    let interrupter = Interrupter::new();
    let interrupted = UNLIMITED.with_interrupter(&interrupter);
    interrupter.interrupt();
    for (budget, effort, stop) in [
        (UNLIMITED.with_timeout(Duration::ZERO), Effort::unlimited(), Stop::Timeout),
        (interrupted, Effort::unlimited(), Stop::Interrupted),
        (UNLIMITED.with_memory_limit(100), Effort::unlimited(), Stop::MemoryLimit),
        (UNLIMITED, Effort::unlimited().conflicts(5), Stop::ConflictLimit),
        (UNLIMITED, Effort::unlimited().ticks(500), Stop::StepLimit),
    ] {
        assert_eq!(engine.solve_within(&[], &budget, effort), Status::Unknown(stop));
    }
    assert_eq!(engine.solve(&[], &UNLIMITED), Status::Unsat);
}

#[test]
fn preferred_literals_and_phases_steer_the_model() {
    let [p, q, r] = [0, 1, 2].map(|index| Var::new(index).positive());
    let mut engine = engine_with(&Cnf::from_iter([[p, q, r]]));
    engine.prefer(&[!r, !p, !q]);
    assert_eq!(engine.solve(&[], &UNLIMITED), Status::Sat);
    assert_eq!(engine.model().literals().collect::<Vec<Lit>>(), [!p, q, !r]);
    [p, !q, r].into_iter().for_each(|lit| engine.set_phase(lit));
    assert_eq!(engine.solve(&[], &UNLIMITED), Status::Sat);
    assert_eq!(engine.model().literals().collect::<Vec<Lit>>(), [p, !q, r]);
}

#[test]
fn retired_variables_and_their_clauses_do_not_pile_up() {
    let mut engine = Cdcl::new();
    let [p, q] = [(); 2].map(|()| engine.new_var().positive());
    for _ in 0..3000 {
        let guard = engine.new_var().positive();
        engine.add_clause(&[!guard, p, q]);
        assert_eq!(engine.solve(&[guard, !p], &UNLIMITED), Status::Sat);
        engine.add_clause(&[!guard]);
    }
    assert!(engine.store.var_count() < 300 && engine.store.essential_count() < 300);
}

#[test]
fn a_disk_that_fills_is_an_error_from_then_on() {
    struct Disk(usize);
    impl Write for Disk {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0 = self.0.checked_sub(bytes.len()).ok_or(io::ErrorKind::StorageFull)?;
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    // Without the failure, this search would not end in a lifetime.
    let mut search = Cdcl::certify(
        &pigeonhole(40),
        CdclOptions::new().simplify(false),
        Box::new(Disk(100)),
        ProofFormat::Drat,
    );
    for _ in 0..2 {
        let failure = search.solve_within(&UNLIMITED, Effort::unlimited()).unwrap_err();
        assert_eq!(failure.kind(), io::ErrorKind::StorageFull);
    }
}
