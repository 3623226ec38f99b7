//! The work that one pass may do.

use tertium_limits::Budget;

use crate::cdcl::store::Store;

const TICKS_BETWEEN_CHECKS: u64 = 50_000;

#[derive(Clone)]
pub(super) struct Allowance<'a> {
    pub(super) budget: &'a Budget,
    until: u64,
    next_check: u64,
}

impl<'a> Allowance<'a> {
    pub(super) fn new(store: &Store, ticks: u64, budget: &'a Budget) -> Self {
        Self { budget, until: store.stats.ticks.saturating_add(ticks), next_check: 0 }
    }

    pub(super) fn ticks_left(&self, store: &Store) -> u64 {
        self.until.saturating_sub(store.stats.ticks)
    }

    /// An allowance for `part` in `whole` of what is left.
    pub(super) fn share(&self, store: &Store, part: u64, whole: u64) -> Self {
        Self::new(store, self.ticks_left(store) / whole * part, self.budget)
    }

    /// Lets a pass that pays go on for longer.
    pub(super) fn extend(&mut self, ticks: u64) {
        self.until = self.until.saturating_add(ticks);
    }

    /// Whether to go on: not past the ticks or the budget, nor when the clauses are refuted.
    #[inline]
    pub(super) fn remains(&mut self, store: &Store) -> bool {
        let ticks = store.stats.ticks;
        if ticks >= self.next_check {
            self.next_check = ticks + TICKS_BETWEEN_CHECKS;
            if self.budget.check().is_err() {
                self.until = 0;
            }
        }
        ticks < self.until && !store.is_refuted()
    }
}
