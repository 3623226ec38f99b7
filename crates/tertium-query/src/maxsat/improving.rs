//! Improving search: ask for a model that is cheaper than the best, starting from the best.

use tertium_cnf::Lit;
use tertium_engine::{Engine, Step};
use tertium_limits::Budget;

use super::Improve;
use super::adder::BinarySum;
use super::bounds::{Bounds, End};

pub(super) struct Improving {
    engine: Box<dyn Engine>,
    goals: Vec<(Lit, u64)>,
    /// The variables of the problem and its goals come first.
    shared_vars: usize,
    /// Made at the first turn, which easy problems never reach.
    cost: Option<BinarySum>,
    /// The engine's models all cost less than this.
    beaten: Option<u64>,
}

impl Improving {
    pub(super) fn new(engine: Box<dyn Engine>, goals: Vec<(Lit, u64)>) -> Self {
        Self { shared_vars: engine.var_count(), engine, goals, cost: None, beaten: None }
    }

    fn demand_better(&mut self, bounds: &Bounds<'_>, budget: &Budget) -> Result<(), End> {
        bounds.check()?;
        let best: u64 = bounds.missed_weight();
        if self.beaten.replace(best) == Some(best) {
            return Ok(());
        }
        let cost: &BinarySum = match &mut self.cost {
            Some(cost) => cost,
            unmade => {
                let missed: Vec<_> =
                    self.goals.iter().map(|&(goal, weight)| (weight, !goal)).collect();
                unmade.insert(BinarySum::new(&missed, &mut *self.engine, budget)?)
            }
        };
        cost.limit(best - 1, &mut *self.engine);
        let near_best = bounds.best().model.literals().take(self.shared_vars);
        let phases = near_best.chain(self.goals.iter().map(|&(goal, _)| goal));
        phases.for_each(|lit| self.engine.set_phase(lit));
        Ok(())
    }
}

impl Improve for Improving {
    fn take_turn(
        &mut self,
        ticks: u64,
        bounds: &mut Bounds<'_>,
        budget: &Budget,
    ) -> Result<(), End> {
        let start: u64 = self.engine.work().ticks;
        while let Some(left) = ticks.checked_sub(self.engine.work().ticks - start) {
            self.demand_better(bounds, budget)?;
            match self.engine.search(&[], left + 1, budget)? {
                Step::Sat => bounds.offer(&*self.engine)?,
                Step::Unsat => return Err(End::Optimal),
                Step::Paused => break,
            }
        }
        Ok(())
    }
}
