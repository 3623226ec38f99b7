use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use tertium_cnf::{ClauseSink, Lit};
use tertium_dpll::{Cdcl, Effort, Status};
use tertium_limits::{Budget, Interrupter, Stop};

use crate::numbering::Numbering;

/// The work between two deliveries of learned clauses: a few milliseconds.
const SLICE_TICKS: u64 = 1 << 17;

pub(crate) type Terminate = Arc<dyn Fn() -> bool + Send + Sync + RefUnwindSafe>;
pub(crate) type Learn = Box<dyn FnMut(&mut [i32])>;

/// The state machine of IPASIR, in safe Rust.
#[derive(Default)]
pub(crate) struct Solver {
    engine: Cdcl,
    numbering: Numbering,
    clause: Vec<Lit>,
    assumptions: Vec<Lit>,
    /// The status of the last search.
    status: Option<Status>,
    /// The assumptions that the last refutation used, in order.
    failed: Vec<Lit>,
    pub(crate) terminate: Option<Terminate>,
    learn: Option<Learn>,
    /// After a misuse or a panic, no answer could be trusted.
    pub(crate) is_broken: bool,
}

impl Solver {
    pub(crate) fn add(&mut self, number: i32) {
        if number == 0 {
            self.engine.add_clause(&self.clause);
            self.clause.clear();
        } else if let Some(lit) = self.name(number) {
            self.clause.push(lit);
        }
    }

    pub(crate) fn assume(&mut self, number: i32) {
        if let Some(lit) = self.name(number) {
            self.assumptions.push(lit);
        }
    }

    fn name(&mut self, number: i32) -> Option<Lit> {
        let lit: Option<Lit> = self.numbering.name(number);
        self.is_broken |= lit.is_none();
        lit
    }

    pub(crate) fn solve(&mut self) -> Status {
        self.engine.ensure_vars(self.numbering.var_count());
        let budget = self.budget();
        let status: Status = loop {
            if let Err(stop) = budget.check() {
                break Status::Unknown(stop);
            }
            let slice: Effort = Effort::unlimited().ticks(SLICE_TICKS);
            let status: Status = self.engine.solve_within(&self.assumptions, &budget, slice);
            self.pass_on_learned();
            if status != Status::Unknown(Stop::StepLimit) {
                break status;
            }
        };
        self.assumptions.clear();
        self.failed.clear();
        if status == Status::Unsat {
            self.failed.extend(self.engine.failed_assumptions());
            self.failed.sort_unstable();
        }
        *self.status.insert(status)
    }

    /// Asks the callback at each of its checks, which simplification makes too. One yes ends the search.
    fn budget(&self) -> Budget {
        let Some(terminate) = self.terminate.clone() else { return Budget::unlimited() };
        let is_ended = AtomicBool::new(false);
        Budget::unlimited().with_interrupter(&Interrupter::polling(move || {
            is_ended.store(is_ended.load(Ordering::Relaxed) || terminate(), Ordering::Relaxed);
            is_ended.load(Ordering::Relaxed)
        }))
    }

    /// Whether `number` is true in the model. A variable that was never named is false.
    pub(crate) fn value(&self, number: i32) -> Option<bool> {
        let in_model = |lit: Lit| self.engine.model().satisfies(lit);
        (self.status == Some(Status::Sat))
            .then(|| self.numbering.get(number).map_or(number < 0, in_model))
    }

    pub(crate) fn has_failed(&self, number: i32) -> bool {
        self.numbering.get(number).is_some_and(|lit| self.failed.binary_search(&lit).is_ok())
    }

    pub(crate) fn set_learn(&mut self, max_length: usize, learn: Option<Learn>) {
        self.engine.export_learned(if learn.is_some() { max_length } else { 0 });
        self.learn = learn;
    }

    fn pass_on_learned(&mut self) {
        let Some(learn) = &mut self.learn else { return };
        for clause in self.engine.take_learned().clauses() {
            learn(
                &mut clause
                    .iter()
                    .map(|&lit| self.numbering.number(lit))
                    .chain([0])
                    .collect::<Vec<i32>>(),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicUsize;

    use super::*;

    #[test]
    fn one_yes_at_any_call_ends_that_search_and_no_later_one() {
        const HOLES: i32 = 6;
        let sits = |pigeon: i32, hole: i32| 1 + pigeon * HOLES + hole;
        for yes_at in 0..4 {
            let mut solver = Solver::default();
            for pigeon in 0..=HOLES {
                (0..HOLES).map(|hole| sits(pigeon, hole)).chain([0]).for_each(|it| solver.add(it));
                for (other, hole) in (0..pigeon * HOLES).map(|pair| (pair / HOLES, pair % HOLES)) {
                    let clause = [-sits(pigeon, hole), -sits(other, hole), 0];
                    clause.into_iter().for_each(|number| solver.add(number));
                }
            }
            let calls = Arc::new(AtomicUsize::new(0));
            let counter = calls.clone();
            solver.terminate =
                Some(Arc::new(move || counter.fetch_add(1, Ordering::Relaxed) == yes_at));
            assert_eq!(solver.solve(), Status::Unknown(Stop::Interrupted));
            assert_eq!(calls.load(Ordering::Relaxed), yes_at + 1);
            assert_eq!(solver.solve(), Status::Unsat);
        }
    }
}
