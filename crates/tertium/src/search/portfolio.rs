//! Threads that help the caller's search. The first answer ends the work of all.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{iter, thread};

use tertium_auto::Auto;
use tertium_cnf::{Assignment, Cnf, Lit};
use tertium_dpll::{Cdcl, Effort, Follower, Status};
use tertium_limits::{Budget, Interrupter, SizeLimit, Stop};

use super::Slices;
use crate::Engine;
use crate::builder::Settings;

const THREAD_LIMIT: SizeLimit = SizeLimit::new(1024, "threads", "ask for fewer");
const THREADS_PER_RIVAL: usize = 4;
const FAILED: Stop = Stop::Fault("one of the search's threads failed");

/// How a search ended, with the model if a helper found it.
pub(super) type Ending = (Status, Option<Assignment>);

/// A question that the caller's engine has not settled in its first slice.
pub(super) struct Portfolio<'a> {
    pub(super) cnf: &'a Cnf,
    pub(super) assumptions: &'a [Lit],
    pub(super) settings: &'a Settings,
    /// The ticks of that slice that went to conflict-driven search, and not to specialists.
    pub(super) searched: u64,
}

enum Helper {
    /// Shares what it learns with the caller's engine.
    Follower(Box<Follower>),
    /// Works alone, with its own simplification and specialists.
    Rival(Box<Auto>),
}

impl Portfolio<'_> {
    /// Calls `advance` until it or a helper has a status.
    pub(super) fn race(
        &self,
        engine: &mut Auto,
        budget: &Budget,
        mut advance: impl FnMut(&mut Auto, &Budget) -> Option<Status>,
    ) -> Ending {
        let mut lead = |engine: &mut Auto, budget: &Budget| loop {
            if let Some(status) = advance(engine, budget) {
                return (status, None);
            }
        };
        if self.settings.helpers == 0 {
            return lead(engine, budget);
        }
        let threads: usize = self.settings.helpers + 1;
        if let Err(stop) = THREAD_LIMIT.admit(threads as u64) {
            return (Status::Unknown(stop), None);
        }
        let share: Budget = match budget.memory_limit() {
            Some(bytes) => budget.clone().with_memory_limit(bytes / threads),
            None => budget.clone(),
        };
        let helpers = match self.helpers(engine, budget) {
            Ok(helpers) => helpers.into_iter(),
            Err(stop) => return (Status::Unknown(stop), None),
        };
        let helpers = helpers.map(|helper| |budget: &Budget| self.help(helper, budget));
        let ending: Ending = first_ending(share, |budget| lead(engine, budget), helpers);
        match ending.0 {
            // A failure may have left the engine halfway through a change.
            Status::Unknown(FAILED) => *engine = Auto::with_options(self.settings.cdcl_options()),
            // The next query need not refute it again.
            Status::Unsat => {
                let denial: Vec<Lit> = self.assumptions.iter().map(|&lit| !lit).collect();
                if let Ok(cdcl) = engine.cdcl(self.cnf, budget) {
                    cdcl.add_cnf(&iter::once(denial).collect());
                }
            }
            _ => {}
        }
        ending
    }

    fn helpers(&self, engine: &mut Auto, budget: &Budget) -> Result<Vec<Helper>, Stop> {
        let count: usize = self.settings.helpers;
        // Followers would only speed up the engine that `auto` expects the least of.
        let do_specialists_lead: bool = self.searched < Slices::TICKS / 3;
        let rivals: usize =
            if do_specialists_lead { count } else { (count + 1) / THREADS_PER_RIVAL };
        let mut helpers: Vec<Helper> = (1..=rivals as u64).map(|place| self.rival(place)).collect();
        if rivals < count {
            let followers =
                engine.cdcl(self.cnf, budget)?.followers(self.assumptions, count - rivals);
            helpers.extend(followers.into_iter().map(Box::new).map(Helper::Follower));
        }
        Ok(helpers)
    }

    fn rival(&self, place: u64) -> Helper {
        let options = self.settings.cdcl_options().seed(self.settings.seed.wrapping_add(place));
        Helper::Rival(Box::new(Auto::with_options(options.simplify(place % 2 == 1))))
    }

    fn help(&self, helper: Helper, budget: &Budget) -> Ending {
        let ending = |status: Status, model: &Assignment| {
            (status, (status == Status::Sat).then(|| model.clone()))
        };
        match helper {
            Helper::Follower(mut follower) => {
                ending(follower.solve_within(budget, Effort::unlimited()), follower.model())
            }
            Helper::Rival(mut rival) if self.settings.engine == Engine::Cdcl => {
                let solve = |cdcl: &mut Cdcl| cdcl.solve(self.assumptions, budget);
                ending(
                    rival.cdcl(self.cnf, budget).map_or_else(Status::Unknown, solve),
                    rival.model(),
                )
            }
            Helper::Rival(mut rival) => {
                ending(rival.solve(self.cnf, self.assumptions, budget), rival.model())
            }
        }
    }
}

/// Runs `own` here and each helper on a thread. Whichever ends first, also by a panic, interrupts the others.
fn first_ending(
    budget: Budget,
    own: impl FnOnce(&Budget) -> Ending,
    helpers: impl Iterator<Item = impl FnOnce(&Budget) -> Ending + Send>,
) -> Ending {
    let finish = Interrupter::new();
    let budget: Budget = budget.with_interrupter(&finish);
    let (finish, budget): (&Interrupter, &Budget) = (&finish, &budget);
    thread::scope(|scope| {
        let mut threads = Vec::new();
        for helper in helpers {
            let work = move || run(helper, budget, finish);
            let Ok(thread) = thread::Builder::new().spawn_scoped(scope, work) else {
                finish.interrupt();
                let started: u64 = threads.len() as u64 + 1;
                let limit = SizeLimit::new(started, "threads", "the system gives no more");
                return (Status::Unknown(limit.into()), None);
            };
            threads.push(thread);
        }
        let own: Ending = run(own, budget, finish);
        let others = threads.into_iter().map(|thread| thread.join().unwrap_or_else(failure));
        others.fold(own, |best, other| if weight(other.0) > weight(best.0) { other } else { best })
    })
}

fn run(work: impl FnOnce(&Budget) -> Ending, budget: &Budget, finish: &Interrupter) -> Ending {
    let ending: Ending = catch_unwind(AssertUnwindSafe(|| work(budget))).unwrap_or_else(failure);
    finish.interrupt();
    ending
}

fn failure<Payload>(_: Payload) -> Ending {
    (Status::Unknown(FAILED), None)
}

/// A failure outweighs even an answer, which may rest on the failed thread's clauses.
fn weight(status: Status) -> u8 {
    match status {
        Status::Unknown(FAILED) => 3,
        Status::Sat | Status::Unsat => 2,
        Status::Unknown(Stop::Interrupted) => 0,
        Status::Unknown(_) => 1,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn work_until_stopped(budget: &Budget) -> Ending {
        loop {
            if let Err(stop) = budget.check() {
                return (Status::Unknown(stop), None);
            }
            thread::yield_now();
        }
    }

    fn race_with(helper: fn(&Budget) -> Ending) -> Ending {
        let helpers = [work_until_stopped, helper, work_until_stopped];
        first_ending(Budget::unlimited(), work_until_stopped, helpers.into_iter())
    }

    #[test]
    fn a_helpers_answer_or_stop_ends_the_race() {
        assert_eq!(race_with(|_| (Status::Unsat, None)).0, Status::Unsat);
        let full = race_with(|_| (Status::Unknown(Stop::MemoryLimit), None));
        assert_eq!(full.0, Status::Unknown(Stop::MemoryLimit));
    }

    #[test]
    fn a_failed_helper_is_a_fault_whatever_the_others_say() {
        assert_eq!(race_with(|_| panic!("out of order")).0, Status::Unknown(FAILED));
        let helper = iter::once(|_: &Budget| panic!("out of order"));
        let ending = first_ending(Budget::unlimited(), |_| (Status::Unsat, None), helper);
        assert_eq!(ending.0, Status::Unknown(FAILED));
    }
}
