//! Threads that race the caller's search with other seeds and settings. The first answer wins.

use std::sync::atomic::{AtomicBool, Ordering};
use std::{iter, panic, thread};

use tertium_auto::Auto;
use tertium_cnf::{Assignment, Cnf, Lit};
use tertium_dpll::{CdclOptions, Effort, Status};
use tertium_limits::{Budget, SizeLimit, Stop};

use super::Slices;
use crate::builder::Settings;

/// The helpers' engines, which keep what they learn from one query to the next.
#[derive(Clone, Default)]
pub(super) struct Portfolio {
    helpers: Vec<Auto>,
}

const THREAD_LIMIT: SizeLimit = SizeLimit::new(1024, "threads", "ask for fewer");

/// Ends the race when it is dropped, also by a panic.
struct Finish<'a>(&'a AtomicBool);

impl Drop for Finish<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

impl Portfolio {
    /// Calls `advance` until it or a helper has a status. A helper's model comes with it. A helper's
    /// panic stops the others and goes on in the caller.
    pub(super) fn race(
        &mut self,
        cnf: &Cnf,
        assumptions: &[Lit],
        settings: &Settings,
        budget: &Budget,
        advance: impl FnMut() -> Option<Status>,
    ) -> (Status, Option<&Assignment>) {
        if let Err(stop) = THREAD_LIMIT.admit(settings.helpers as u64 + 1) {
            return (Status::Unknown(stop), None);
        }
        for place in self.helpers.len()..settings.helpers {
            let options = CdclOptions::new().seed(settings.seed.wrapping_add(place as u64 + 1));
            self.helpers.push(Auto::with_options(options.simplify(place % 2 == 1)));
        }
        let helpers = self.helpers.iter_mut().map(|helper| {
            move || {
                let slice: Effort = Effort::unlimited().ticks(Slices::TICKS);
                let status: Status = helper.cdcl(cnf).solve_within(assumptions, budget, slice);
                (status != Status::Unknown(Stop::StepLimit)).then_some(status)
            }
        });
        let (status, winner): (Status, Option<usize>) = first_answer(advance, helpers);
        (status, winner.map(|place| self.helpers[place].cdcl(cnf).model()))
    }
}

/// Runs `own` here and each helper on a thread, slice by slice, until one of them has a status.
fn first_answer(
    own: impl FnMut() -> Option<Status>,
    helpers: impl ExactSizeIterator<Item = impl FnMut() -> Option<Status> + Send>,
) -> (Status, Option<usize>) {
    let is_over = AtomicBool::new(false);
    let mut statuses: Vec<(Option<Status>, Option<usize>)> = Vec::new();
    if helpers.len() == 0 {
        // A scope needs the threads of a platform that may have none.
        statuses.push((run(own, &is_over), None));
    } else {
        thread::scope(|scope| {
            let mut threads = Vec::new();
            for helper in helpers {
                let Ok(thread) =
                    thread::Builder::new().spawn_scoped(scope, || run(helper, &is_over))
                else {
                    let started = SizeLimit::new(
                        threads.len() as u64 + 1,
                        "threads",
                        "the system gives no more",
                    );
                    statuses.push((Some(Status::Unknown(started.into())), None));
                    drop(Finish(&is_over));
                    break;
                };
                threads.push(thread);
            }
            statuses.push((run(own, &is_over), None));
            for (place, thread) in threads.into_iter().enumerate() {
                let status = thread.join().unwrap_or_else(|fault| panic::resume_unwind(fault));
                statuses.push((status, Some(place)));
            }
        });
    }
    let ended = statuses.into_iter().filter_map(|(status, place)| Some((status?, place)));
    ended
        .min_by_key(|(status, _)| matches!(status, Status::Unknown(_)))
        .expect("someone ended the race")
}

fn run(mut advance: impl FnMut() -> Option<Status>, is_over: &AtomicBool) -> Option<Status> {
    let _finish = Finish(is_over);
    iter::from_fn(|| (!is_over.load(Ordering::Relaxed)).then(&mut advance)).flatten().next()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_helper_with_an_answer_wins() {
        let helpers = [None, Some(Status::Unsat)].into_iter().map(|status| move || status);
        assert_eq!(first_answer(|| None, helpers), (Status::Unsat, Some(1)));
    }

    #[test]
    #[should_panic = "out of order"]
    fn a_failed_helper_ends_the_race() {
        first_answer(|| None, iter::once(|| panic!("out of order")));
    }
}
