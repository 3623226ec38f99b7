use tertium_cnf::Assignment;
use tertium_limits::Stop;

use super::{Best, SoftClauses};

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
    soft: &'a SoftClauses,
    best: Best,
    on_better: &'a mut dyn FnMut(&Best),
}

impl<'a> Bounds<'a> {
    pub(super) fn new(
        soft: &'a SoftClauses,
        first: &Assignment,
        on_better: &'a mut dyn FnMut(&Best),
    ) -> Self {
        let best =
            Best { model: first.clone(), cost: soft.cost(first), lower_bound: 0, stop: None };
        on_better(&best);
        Self { soft, best, on_better }
    }

    pub(super) fn best(&self) -> &Best {
        &self.best
    }

    pub(super) fn gap(&self) -> u64 {
        self.best.cost.saturating_sub(self.best.lower_bound)
    }

    /// Keeps `model` if it is better than the best.
    pub(super) fn offer(&mut self, model: &Assignment) -> Result<(), End> {
        let cost: u64 = self.soft.cost(model);
        if cost < self.best.cost {
            self.best.model.clone_from(model);
            self.best.cost = cost;
            (self.on_better)(&self.best);
        }
        self.check()
    }

    pub(super) fn raise(&mut self, amount: u64) -> Result<(), End> {
        self.best.lower_bound = self.best.lower_bound.saturating_add(amount);
        self.check()
    }

    pub(super) fn check(&self) -> Result<(), End> {
        if self.gap() == 0 { Err(End::Optimal) } else { Ok(()) }
    }

    pub(super) fn finish(self, stop: Option<Stop>) -> Best {
        let lower_bound: u64 = if stop.is_some() { self.best.lower_bound } else { self.best.cost };
        Best { lower_bound, stop, ..self.best }
    }
}
