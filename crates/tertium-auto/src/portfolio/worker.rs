//! The portfolio's workers: what runs on the threads besides the caller's.

use tertium_cnf::{Cnf, Lit};
use tertium_dpll::{Effort, Follower};
use tertium_engine::Step;
use tertium_limits::{Budget, Stop};

use super::race::Finish;
use crate::Auto;

/// While the main engine does most of the work, one thread in so many is independent.
const THREADS_PER_INDEPENDENT: usize = 4;

#[derive(Debug)]
enum Worker {
    /// Shares learned clauses with the leader's main engine.
    Sharing(Box<Follower>),
    /// Has its own seed, simplification and specialists.
    Independent(Box<Auto>),
}

#[derive(Debug, Default)]
pub(super) struct Workers(Vec<Worker>);

impl Workers {
    /// Makes `count` workers for the leader's open query, unless it has them.
    pub(super) fn hire(
        &mut self,
        count: usize,
        leader: &mut Auto,
        cnf: &Cnf,
        assumptions: &[Lit],
        budget: &Budget,
    ) -> Result<(), Stop> {
        if !self.0.is_empty() {
            return Ok(());
        }
        // Sharing would only speed up the engine that the scheduler expects the least of.
        let do_specialists_lead = leader
            .open_query(cnf, assumptions)
            .is_some_and(|scheduler| scheduler.specialist_ticks > 2 * scheduler.main_ticks);
        let independent =
            if do_specialists_lead { count } else { (count + 1) / THREADS_PER_INDEPENDENT };
        if independent < count {
            let followers =
                leader.loaded_main(cnf, budget)?.followers(assumptions, count - independent);
            self.0.extend(followers.into_iter().map(Box::new).map(Worker::Sharing));
        }
        let variants = (1..=independent as u64).map(|place| leader.variant(place));
        self.0.extend(variants.map(Box::new).map(Worker::Independent));
        Ok(())
    }

    /// For each worker, its search until it has an answer or the budget ends.
    pub(super) fn jobs(
        &mut self,
        cnf: &Cnf,
        assumptions: &[Lit],
    ) -> impl Iterator<Item = impl FnOnce(&Budget) -> Result<Finish, Stop> + Send> {
        self.0
            .iter_mut()
            .map(move |worker| move |budget: &Budget| worker.solve(cnf, assumptions, budget))
    }
}

impl Worker {
    fn solve(&mut self, cnf: &Cnf, assumptions: &[Lit], budget: &Budget) -> Result<Finish, Stop> {
        let (step, model, failed) = match self {
            Self::Sharing(follower) => {
                let step = follower.solve_within(budget, Effort::unlimited()).into_step()?;
                (step, follower.model(), follower.failed_assumptions())
            }
            Self::Independent(auto) => (
                auto.search(cnf, assumptions, u64::MAX, budget)?,
                auto.model(),
                auto.failed_assumptions(),
            ),
        };
        match step {
            Step::Sat => Ok(Finish::Model(model.clone())),
            Step::Unsat => Ok(Finish::Refuted(failed.to_vec())),
            Step::Paused => Err(Stop::StepLimit),
        }
    }
}

/// A copy of an engine hires its own.
impl Clone for Workers {
    fn clone(&self) -> Self {
        Self::default()
    }
}
