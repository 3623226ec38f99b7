use tertium_engine::Engine;
use tertium_limits::Stop;

use super::{Objective, Solution};

/// Why the search is over. It travels as an error, so that `?` ends the search from any depth.
pub(super) enum End {
    Optimal,
    Stopped(Stop),
}

impl From<Stop> for End {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// The best model, and a bound below which no model's cost lies.
pub(super) struct Bounds<'a> {
    objective: Objective<'a>,
    best: Solution,
    /// The part of the lower bound that cores account for.
    paid: i128,
    on_better: &'a mut dyn FnMut(&Solution),
}

impl<'a> Bounds<'a> {
    /// Starts with the engine's model.
    pub(super) fn new(
        objective: Objective<'a>,
        engine: &dyn Engine,
        on_better: &'a mut dyn FnMut(&Solution),
    ) -> Self {
        let (model, values) = (engine.model().clone(), engine.values().to_vec());
        let (cost, lower_bound) = (objective.cost(engine), objective.least_cost());
        let best = Solution { model, values, cost, lower_bound, stop: None };
        on_better(&best);
        Self { objective, best, paid: lower_bound, on_better }
    }

    pub(super) fn best(&self) -> &Solution {
        &self.best
    }

    /// How much weight the best model misses beyond what the cores account for.
    pub(super) fn gap(&self) -> u64 {
        (self.best.cost - self.paid).max(0) as u64
    }

    /// The weight of the soft clauses that the best model falsifies.
    pub(super) fn missed_weight(&self) -> u64 {
        (self.best.cost - self.objective.least_cost()) as u64
    }

    /// Keeps the engine's model if it is better than the best.
    pub(super) fn offer(&mut self, engine: &dyn Engine) -> Result<(), End> {
        let cost = self.objective.cost(engine);
        if cost < self.best.cost {
            self.best.model.clone_from(engine.model());
            engine.values().clone_into(&mut self.best.values);
            self.best.cost = cost;
            (self.on_better)(&self.best);
        }
        self.check()
    }

    /// Accounts for a core.
    pub(super) fn raise(&mut self, amount: u64) -> Result<(), End> {
        self.paid += i128::from(amount);
        self.raise_to(self.paid)
    }

    /// Hears that no model that is better than the best costs less than `bound`.
    pub(super) fn raise_to(&mut self, bound: i128) -> Result<(), End> {
        self.best.lower_bound = self.best.lower_bound.max(bound);
        self.check()
    }

    pub(super) fn check(&self) -> Result<(), End> {
        if self.best.lower_bound >= self.best.cost { Err(End::Optimal) } else { Ok(()) }
    }

    pub(super) fn finish(self, end: End) -> Solution {
        match end {
            End::Optimal => Solution { lower_bound: self.best.cost, ..self.best },
            End::Stopped(stop) => Solution { stop: Some(stop), ..self.best },
        }
    }
}
