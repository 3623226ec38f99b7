//! Runs searches on threads until the first ends.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::thread;

use tertium_cnf::{Assignment, Lit};
use tertium_engine::Step;
use tertium_limits::{Budget, Interrupter, SizeLimit, Stop};

pub(super) const FAILED: Stop = Stop::Fault("one of the search's threads failed");

#[derive(Debug, PartialEq)]
pub(super) enum Finish {
    Leader(Step),
    /// A worker's model.
    Model(Assignment),
    /// A worker's failed assumptions.
    Refuted(Vec<Lit>),
}

/// Runs `lead` here and each job on a thread. Whichever ends first, also by a panic, interrupts the others.
/// Only the leader's work goes into the budget's ledger.
pub(super) fn race(
    budget: Budget,
    lead: impl FnOnce(&Budget) -> Result<Finish, Stop>,
    jobs: impl Iterator<Item = impl FnOnce(&Budget) -> Result<Finish, Stop> + Send>,
) -> Result<Finish, Stop> {
    let end = &Interrupter::new();
    let budget = budget.with_interrupter(end);
    let uncounted = &*budget.uncounted();
    thread::scope(|scope| {
        let mut threads = Vec::new();
        for job in jobs {
            let Ok(thread) =
                thread::Builder::new().spawn_scoped(scope, || run(job, uncounted, end))
            else {
                end.interrupt();
                let started = threads.len() as u64 + 1;
                return Err(SizeLimit::new(started, "threads", "the system gives no more").into());
            };
            threads.push(thread);
        }
        let own = run(lead, &budget, end);
        let others = threads.into_iter().map(|thread| thread.join().unwrap_or(Err(FAILED)));
        others.fold(own, |best, other| if weight(&other) > weight(&best) { other } else { best })
    })
}

fn run(
    job: impl FnOnce(&Budget) -> Result<Finish, Stop>,
    budget: &Budget,
    end: &Interrupter,
) -> Result<Finish, Stop> {
    let finish = catch_unwind(AssertUnwindSafe(|| job(budget))).unwrap_or(Err(FAILED));
    end.interrupt();
    finish
}

/// A failure outweighs even an answer, which may rest on the failed thread's clauses.
fn weight(finish: &Result<Finish, Stop>) -> u8 {
    match finish {
        Err(Stop::Interrupted) => 0,
        Ok(Finish::Leader(Step::Paused)) => 1,
        Err(FAILED) => 4,
        Err(_) => 2,
        Ok(_) => 3,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    type Job = fn(&Budget) -> Result<Finish, Stop>;

    fn work_until_stopped(budget: &Budget) -> Result<Finish, Stop> {
        loop {
            budget.check()?;
            thread::yield_now();
        }
    }

    fn race_with(lead: Job, job: Job) -> Result<Finish, Stop> {
        race(Budget::unlimited(), lead, [work_until_stopped, job, work_until_stopped].into_iter())
    }

    #[test]
    fn an_answer_a_pause_or_a_stop_ends_the_race() {
        let refute: Job = |_| Ok(Finish::Refuted(Vec::new()));
        let pause: Job = |_| Ok(Finish::Leader(Step::Paused));
        assert_eq!(race_with(work_until_stopped, refute), Ok(Finish::Refuted(Vec::new())));
        assert_eq!(race_with(pause, refute), Ok(Finish::Refuted(Vec::new())));
        assert_eq!(race_with(pause, work_until_stopped), Ok(Finish::Leader(Step::Paused)));
        assert_eq!(
            race_with(work_until_stopped, |_| Err(Stop::MemoryLimit)),
            Err(Stop::MemoryLimit)
        );
    }

    #[test]
    fn a_failed_worker_is_a_fault_whatever_the_others_say() {
        assert_eq!(race_with(work_until_stopped, |_| panic!("out of order")), Err(FAILED));
        assert_eq!(
            race_with(|_| Ok(Finish::Leader(Step::Unsat)), |_| panic!("out of order")),
            Err(FAILED)
        );
    }
}
