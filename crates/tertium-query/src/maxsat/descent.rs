//! Improving search on a cost that is kept whole.
//!
//! It asks boldly, for a model that closes up to half of the gap, as long as such questions are quickly answered. So
//! a wide range of costs is never walked one unit at a time.

use std::convert::Infallible;

use tertium_cnf::Lit;
use tertium_engine::numbers::{Problem, Sum};
use tertium_engine::{Engine, Step, numbers_of};
use tertium_limits::{Budget, Stop};

use super::Improve;
use super::bounds::{Bounds, End};

/// A question is given up, or taken back to the best model's values, after so many ticks and so many conflicts.
/// Ticks alone might never let a large problem finish one descent.
const SLICE: u64 = if cfg!(tertium_tiny) { 300 } else { 1_000_000 };
const FEWEST_CONFLICTS: u64 = if cfg!(tertium_tiny) { 2 } else { 100 };

pub(super) struct Descent<'a> {
    engine: Box<dyn Engine>,
    /// What the engine gets at the first turn, which easy problems never reach.
    unloaded: Option<(&'a Problem, &'a Sum)>,
    /// The variables that the best model is sure to have in common with the engine.
    shared_vars: usize,
    /// The engine's models all cost less than this.
    beaten: Option<i128>,
    /// The most by which a question may undercut what would just beat the best.
    stride: i128,
    /// The last answer raised the lower bound. The best model may well be optimal, which one question can show.
    is_wary: bool,
}

impl<'a> Descent<'a> {
    pub(super) fn new(engine: Box<dyn Engine>, problem: &'a Problem, cost: &'a Sum) -> Self {
        Self {
            shared_vars: engine.var_count(),
            engine,
            unloaded: Some((problem, cost)),
            beaten: None,
            stride: i128::MAX,
            is_wary: true,
        }
    }

    pub(super) fn run(
        mut self,
        bounds: &mut Bounds<'_>,
        budget: &Budget,
    ) -> Result<Infallible, End> {
        loop {
            self.take_turn(u64::MAX, bounds, budget)?;
        }
    }

    fn cost_at_most(&mut self, most: i128, budget: &Budget) -> Result<Lit, Stop> {
        numbers_of(&mut *self.engine)?.cost_at_most(most, budget)
    }

    fn search(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<Step, Stop> {
        let enough = self.engine.work().conflicts + FEWEST_CONFLICTS;
        loop {
            let step = self.engine.search(assumptions, SLICE, budget)?;
            if step != Step::Paused || self.engine.work().conflicts >= enough {
                return Ok(step);
            }
        }
    }

    fn ask(&mut self, bounds: &mut Bounds<'_>, budget: &Budget) -> Result<(), End> {
        bounds.raise_to(numbers_of(&mut *self.engine)?.least_cost())?;
        let (best, lower_bound) = (bounds.best().cost, bounds.best().lower_bound);
        if self.beaten.replace(best) != Some(best) {
            let is_better = self.cost_at_most(best - 1, budget)?;
            self.engine.add_clause(&[is_better]);
        }
        self.stride = self.stride.min((best - lower_bound) / 2);
        let stride = if std::mem::take(&mut self.is_wary) { 0 } else { self.stride };
        let target = best - 1 - stride;
        let is_bold = (stride > 0).then(|| self.cost_at_most(target, budget)).transpose()?;
        for lit in bounds.best().model.literals().take(self.shared_vars) {
            self.engine.set_phase(lit);
        }
        match self.search(is_bold.as_slice(), budget)? {
            Step::Sat => {
                bounds.offer(&*self.engine)?;
                self.stride = self.stride.max(2 * (best - bounds.best().cost));
            }
            Step::Unsat => {
                let Some(is_bold) =
                    is_bold.filter(|_| !self.engine.failed_assumptions().is_empty())
                else {
                    return Err(End::Optimal);
                };
                self.engine.add_clause(&[!is_bold]);
                self.is_wary = true;
                bounds.raise_to(target + 1)?;
            }
            Step::Paused if stride > 0 => self.stride /= 8,
            Step::Paused => {}
        }
        Ok(())
    }
}

impl Improve for Descent<'_> {
    fn take_turn(
        &mut self,
        ticks: u64,
        bounds: &mut Bounds<'_>,
        budget: &Budget,
    ) -> Result<(), End> {
        if let Some((problem, cost)) = self.unloaded.take() {
            let numbers = numbers_of(&mut *self.engine)?;
            numbers.load_numbers(problem);
            numbers.aim(cost, budget)?;
        }
        let end = self.engine.work().ticks.saturating_add(ticks);
        while self.engine.work().ticks < end {
            self.ask(bounds, budget)?;
        }
        Ok(())
    }
}
