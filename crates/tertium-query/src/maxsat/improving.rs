//! Improving search: ask for a model that is cheaper than the best, starting from the best.

use tertium_cnf::Lit;
use tertium_dpll::{Cdcl, Effort, Status};
use tertium_limits::{Budget, Stop};

use super::adder::BinarySum;
use super::bounds::{Bounds, End};

pub(super) struct Improving {
    engine: Cdcl,
    goals: Vec<(Lit, u64)>,
    /// The variables of the problem and its goals come first.
    shared_vars: usize,
    /// Made at the first turn, which easy problems never reach.
    cost: Option<BinarySum>,
    /// The engine's models all cost less than this.
    beaten: Option<u64>,
}

impl Improving {
    pub(super) fn new(engine: Cdcl, goals: Vec<(Lit, u64)>) -> Self {
        Self { shared_vars: engine.var_count(), engine, goals, cost: None, beaten: None }
    }

    /// Searches for about `ticks` ticks.
    pub(super) fn take_turn(
        &mut self,
        ticks: u64,
        bounds: &mut Bounds<'_>,
        budget: &Budget,
    ) -> Result<(), End> {
        let start: u64 = self.engine.statistics().ticks();
        while let Some(left) = ticks.checked_sub(self.engine.statistics().ticks() - start) {
            self.demand_better(bounds, budget)?;
            match self.engine.solve_within(&[], budget, Effort::unlimited().ticks(left + 1)) {
                Status::Sat => bounds.offer(self.engine.model())?,
                Status::Unsat => return Err(End::Optimal),
                Status::Unknown(Stop::StepLimit) => break,
                Status::Unknown(stop) => return Err(End::Stopped(stop)),
            }
        }
        Ok(())
    }

    fn demand_better(&mut self, bounds: &Bounds<'_>, budget: &Budget) -> Result<(), End> {
        bounds.check()?;
        let best: u64 = bounds.best().cost();
        if self.beaten.replace(best) == Some(best) {
            return Ok(());
        }
        let cost: &BinarySum = match &mut self.cost {
            Some(cost) => cost,
            unmade => {
                let missed = self.goals.iter().map(|&(goal, weight)| (!goal, weight));
                unmade.insert(BinarySum::new(missed, &mut self.engine, budget)?)
            }
        };
        cost.limit(best - 1, &mut self.engine);
        let near_best = bounds.best().model().literals().take(self.shared_vars);
        let phases = near_best.chain(self.goals.iter().map(|&(goal, _)| goal));
        phases.for_each(|lit| self.engine.set_phase(lit));
        Ok(())
    }
}
