//! Look-ahead DPLL: the engine for refuting random clauses.
//!
//! It learns nothing, and instead works hard at each node: it tries both values of the most promising
//! variables, fixes what fails, and branches where both sides shrink the clauses most. A node costs a
//! few passes over all the remaining clauses, so it suits hard problems of up to a few thousand variables.
//!
//! ```
//! use tertium_cnf::{Answer, Cnf};
//! use tertium_dpll::lookahead;
//! use tertium_limits::Budget;
//!
//! let cnf = Cnf::from_numbers(&[&[1, 2], &[1, -2], &[-1, 2], &[-1, -2]]).unwrap();
//! assert_eq!(lookahead::solve(&cnf, &[], &Budget::unlimited()), Answer::Unsat);
//! ```

mod cubes;
mod lanes;
mod node;
mod probes;
mod residual;
#[cfg(test)]
mod tests;
mod trail;
mod weights;
mod work;

use tertium_cnf::{Answer, Cnf, Lit};
use tertium_limits::{Budget, Stop};

pub use cubes::cubes;
#[doc(hidden)]
pub use cubes::cubes_over;
use lanes::Lane;
use node::{Examiner, Finding};
use residual::Residual;
use trail::Trail;
use work::{Halt, Work};

/// After so many new assignments, the weights and candidates are worth working out again.
const STALE_AFTER: usize = 10;

/// Decides whether `cnf` has a model in which the `assumptions` are true.
pub fn solve(cnf: &Cnf, assumptions: &[Lit], budget: &Budget) -> Answer {
    match Lookahead::new(cnf, assumptions, budget) {
        Ok(mut search) => search.run(u64::MAX, budget),
        Err(stop) => Answer::Unknown(stop),
    }
}

/// A look-ahead search, which runs in slices of counted work. The slicing does not change it.
#[derive(Clone, Debug)]
pub struct Lookahead {
    trail: Trail,
    residual: Residual,
    examiner: Examiner,
    /// The second sides of the branches above this node, outermost first.
    open: Vec<OpenBranch>,
    /// Their literals, end to end.
    postponed: Vec<Lit>,
    /// Earlier states of `residual`, each with the length that the trail had. Their sizes fall
    /// geometrically, so that they take little room however deep the search goes.
    checkpoints: Vec<(usize, Residual)>,
    /// How many branches are above this node.
    depth: i32,
    progress: f64,
    answer: Option<Answer>,
    branches: u64,
    /// How many literals the passes have visited.
    visits: u64,
}

#[derive(Clone, Copy, Debug)]
struct OpenBranch {
    trail_len: usize,
    postponed_start: usize,
    depth: i32,
}

impl Lookahead {
    /// A visit to a literal in a pass is so much cheaper than a tick of the other engines.
    const VISITS_PER_TICK: u64 = 8;

    /// Prepares a search for a model of `cnf` in which the `assumptions` are true.
    ///
    /// # Errors
    /// The budget's reason, if it has run out or allows too little memory.
    pub fn new(cnf: &Cnf, assumptions: &[Lit], budget: &Budget) -> Result<Self, Stop> {
        const BYTES_PER_VAR: usize = 160;
        const BYTES_PER_LITERAL: usize = 48;
        let var_count =
            assumptions.iter().map(|lit| lit.var().index() + 1).fold(cnf.var_count(), usize::max);
        budget.check()?;
        budget.check_memory(
            var_count
                .saturating_mul(BYTES_PER_VAR)
                .saturating_add(cnf.literal_count().saturating_mul(BYTES_PER_LITERAL)),
        )?;
        let mut trail = Trail::new(var_count);
        let assumed = assumptions.iter().try_for_each(|&lit| trail.assign(lit));
        let residual = assumed.and_then(|()| Residual::new(cnf, &mut trail));
        Ok(Self {
            trail,
            answer: residual.is_err().then_some(Answer::Unsat),
            residual: residual.unwrap_or_default(),
            examiner: Examiner::new(var_count),
            open: Vec::new(),
            postponed: Vec::new(),
            checkpoints: Vec::new(),
            depth: 0,
            progress: 0.0,
            branches: 0,
            visits: 0,
        })
    }

    /// Searches on for about `ticks` ticks, after which the answer is unknown for [`Stop::StepLimit`].
    pub fn run(&mut self, ticks: u64, budget: &Budget) -> Answer {
        let limit = self.ticks().saturating_add(ticks);
        let mut work = Work { visits: self.visits, meter: budget.meter() };
        loop {
            if let Some(answer) = &self.answer {
                return answer.clone();
            } else if self.ticks() >= limit {
                return Answer::Unknown(Stop::StepLimit);
            }
            let outcome = self.visit(&mut work);
            self.visits = work.visits;
            match outcome {
                Ok(()) => {}
                Err(Halt::Refuted) => self.backtrack(),
                Err(Halt::Stopped(stop)) => return Answer::Unknown(stop),
            }
        }
    }

    /// How many times it has split the problem in two.
    pub fn branches(&self) -> u64 {
        self.branches
    }

    /// How much work it has done.
    pub fn ticks(&self) -> u64 {
        self.visits / Self::VISITS_PER_TICK
    }

    /// The share of the search tree that is refuted, from 0 to 1, if both sides of a branch are as large.
    pub fn progress(&self) -> f64 {
        if self.answer == Some(Answer::Unsat) { 1.0 } else { self.progress }
    }

    fn visit(&mut self, work: &mut Work<'_>) -> Result<(), Halt> {
        self.residual.simplify(&mut self.trail, work)?;
        if self.residual.literal_count() == 0 {
            self.answer = Some(Answer::Sat(self.trail.to_model()));
            return Ok(());
        }
        match self.examiner.examine(&self.residual, &mut self.trail, STALE_AFTER, work)? {
            Finding::Progress => Ok(()),
            Finding::Branch(lane) => self.branch(lane),
        }
    }

    fn branch(&mut self, first: Lane) -> Result<(), Halt> {
        let size = self.residual.literal_count();
        if self.checkpoints.last().is_none_or(|(_, last)| size < last.literal_count() / 10 * 9) {
            self.checkpoints.push((self.trail.len(), self.residual.clone()));
        }
        self.branches += 1;
        self.depth += 1;
        self.open.push(OpenBranch {
            trail_len: self.trail.len(),
            postponed_start: self.postponed.len(),
            depth: self.depth,
        });
        let is_new = |lit: &Lit| self.trail.is_free(lit.var());
        self.postponed
            .extend(self.examiner.implied_by(&self.residual, first.opposite()).filter(is_new));
        self.examiner.implied_by(&self.residual, first).try_for_each(|lit| self.trail.assign(lit))
    }

    /// Goes to the second side of the innermost open branch.
    fn backtrack(&mut self) {
        loop {
            self.progress += 0.5_f64.powi(self.depth);
            let Some(branch) = self.open.pop() else {
                self.answer = Some(Answer::Unsat);
                return;
            };
            self.depth = branch.depth;
            self.trail.truncate(branch.trail_len);
            let valid =
                self.checkpoints.partition_point(|&(trail_len, _)| trail_len <= branch.trail_len);
            self.checkpoints.truncate(valid);
            // The first branch made a checkpoint, and every open branch is at or below it.
            self.residual.copy_from(&self.checkpoints[valid - 1].1);
            if self
                .postponed
                .drain(branch.postponed_start..)
                .try_for_each(|lit| self.trail.assign(lit))
                .is_ok()
            {
                return;
            }
        }
    }
}
