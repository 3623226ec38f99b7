//! The conflict-driven search: its heuristics, and what it does between conflicts.
//!
//! Assumption `n`, counted from 1, is the decision of level `n`.

mod adopt;
mod analyze;
mod decide;
mod export;
mod learn;
mod lucky;
mod mode;
mod order;
mod phases;
mod queue;
mod reduce;
mod rephase;
mod restart;
mod shrink;

use tertium_cnf::{Lit, Var};
use tertium_common::Random;
use tertium_limits::Budget;

use analyze::Analysis;
use export::Exports;
pub(super) use lucky::try_luck;
use mode::{Mode, Modes};
use order::Order;
use phases::Phases;
use reduce::Reduction;
pub(super) use reduce::Tiers;
use rephase::Rephasing;
use restart::{Average, Restarts};

use super::CdclOptions;
use super::schedule::{Backoff, Schedule};
use super::sharing::Channel;
use super::store::{ClauseRef, Store, Trail};
use super::table::Renumbering;

#[derive(Clone, Debug)]
pub(super) struct Search {
    schedule: &'static Schedule,
    assumptions: Vec<Lit>,
    preferred: Vec<Lit>,
    /// That many of the first preferred literals have a value.
    preferred_assigned: usize,
    order: Order,
    phases: Phases,
    modes: Modes,
    restarts: Restarts,
    reduction: Reduction,
    rephasing: Rephasing,
    reorderings: u64,
    reorder_at: u64,
    analysis: Analysis,
    /// The last long clauses learned since the arena was collected.
    recent: [Option<ClauseRef>; 4],
    reason_bumping: Backoff,
    decisions_per_conflict: Average<100_000>,
    decisions_at_last_conflict: u64,
    random: Random,
    has_random_phases: bool,
    pub(super) exports: Exports,
    pub(super) channel: Channel,
}

impl Search {
    pub(super) fn new(options: &CdclOptions) -> Self {
        let schedule = options.schedule;
        Self {
            schedule,
            assumptions: Vec::new(),
            preferred: Vec::new(),
            preferred_assigned: 0,
            order: Order::default(),
            phases: Phases::default(),
            modes: Modes::new(schedule),
            restarts: Restarts::default(),
            reduction: Reduction::new(schedule),
            rephasing: Rephasing::new(schedule),
            reorderings: 0,
            reorder_at: schedule.reorder,

            analysis: Analysis::default(),
            recent: [None; 4],
            reason_bumping: Backoff::default(),
            decisions_per_conflict: Average::default(),
            decisions_at_last_conflict: 0,
            random: Random::seeded(options.seed),
            has_random_phases: options.seed != 0,
            exports: Exports::default(),
            channel: Channel::default(),
        }
    }

    pub(super) fn tiers(&self) -> Tiers {
        self.reduction.tiers()
    }

    /// Called as late as possible, since a lucky model needs no heuristics.
    #[inline]
    pub(super) fn adopt_new_vars(&mut self, store: &Store) {
        if store.var_count() > self.phases.var_count() {
            let known = self.phases.var_count();
            self.order.grow(store.var_count());
            self.phases.grow(store.var_count());
            if self.has_random_phases {
                for var in Var::first(store.var_count()).skip(known) {
                    self.phases.save(var.lit(self.random.word() & 1 == 0));
                }
            }
        }
    }

    /// Catches up with passes that have moved clauses and may have added helper variables.
    pub(super) fn adopt_simplified(&mut self, store: &Store) {
        self.recent = [None; 4];
        if store.var_count() > self.phases.var_count() {
            self.order.grow_at_the_back(store.var_count());
            self.phases.grow(store.var_count());
        }
    }

    /// The assumptions and the preferred literals have to be set again afterwards.
    pub(super) fn renumber(&mut self, renumbering: &Renumbering) {
        self.order.renumber(renumbering);
        self.phases.renumber(renumbering);
        self.assumptions.clear();
        self.preferred.clear();
        self.recent = [None; 4];
    }

    pub(super) fn suggest(&mut self, store: &Store, lit: Lit) {
        self.adopt_new_vars(store);
        self.phases.suggest(lit);
    }

    /// Starts on a new question, keeping the levels of the assumptions that it shares with the last.
    pub(super) fn assume(&mut self, store: &mut Store, assumptions: &[Lit], preferred: &[Lit]) {
        let shared =
            self.assumptions.iter().zip(assumptions).take_while(|(old, new)| old == new).count();
        self.backtrack(store, shared as u32);
        assumptions.clone_into(&mut self.assumptions);
        preferred.clone_into(&mut self.preferred);
        self.preferred_assigned = 0;
    }

    pub(super) fn forget_targets(&mut self) {
        self.phases.forget_sizes();
    }

    pub(super) fn next_assumption(&self, store: &Store) -> Option<Lit> {
        self.assumptions.get(store.trail.level() as usize).copied()
    }

    pub(super) fn backtrack(&mut self, store: &mut Store, level: u32) {
        if level < store.trail.level() {
            self.adopt_new_vars(store);
        }
        self.preferred_assigned = 0;
        store.trail.backtrack_with(level, |lit| {
            self.phases.save(lit);
            self.order.unassigned(lit.var());
        });
    }

    /// Backtracks to the root and propagates there. Returns whether the clauses still stand.
    pub(super) fn return_to_root(&mut self, store: &mut Store) -> bool {
        self.adopt_new_vars(store);
        self.retreat(store, 0);
        !store.is_refuted() && store.propagate().is_none()
    }

    /// Backtracks from a conflict-free trail.
    fn retreat(&mut self, store: &mut Store, level: u32) {
        if self.modes.current == Mode::Stable {
            self.phases.note_consistent(store.trail.literals());
        }
        self.backtrack(store, level);
    }

    /// From the root, decides and propagates through all conflicts, shows `read` the complete trail, and
    /// takes it back without a trace.
    pub(super) fn dive<T>(&mut self, store: &mut Store, read: impl FnOnce(&Trail) -> T) -> T {
        while !store.trail.is_complete() {
            let var = self.order.best(&store.trail);
            store.trail.decide(var.lit(self.phases.target(var)));
            while store.propagate().is_some() {}
        }
        let result = read(&store.trail);
        store.trail.backtrack_with(0, |lit| self.order.unassigned(lit.var()));
        result
    }

    /// Does what is due before the next decision, on a propagated trail that has all the assumptions and is
    /// not complete. Returns whether anything was.
    #[inline]
    pub(super) fn maintain(&mut self, store: &mut Store, budget: &Budget) -> bool {
        if self.reduction.is_due(&store.stats) {
            self.reduction.run(store, self.schedule);
            self.recent = [None; 4];
        } else if self.modes.is_due(&store.stats) {
            self.switch_mode(store);
        } else if self.restarts.is_due() {
            self.restart(store);
        } else if store.stats.conflicts >= self.reorder_at {
            self.reorder(store);
        } else if self.rephasing.is_due(self.modes.current, &store.stats) {
            self.rephase(store, budget);
        } else {
            return false;
        }
        true
    }

    fn switch_mode(&mut self, store: &Store) {
        self.modes.switch(&store.stats, self.schedule);
        self.order.switch_to(self.modes.current);
        self.restarts.begin_mode(self.modes.current, &store.stats, self.schedule);
    }

    /// Keeps the decisions that would be made again at once (van der Tak, Ramos and Heule, 2011).
    fn restart(&mut self, store: &mut Store) {
        store.stats.restarts += 1;
        let next = self.order.best(&store.trail);
        let mut level = self.assumptions.len() as u32;
        while level < store.trail.level()
            && self.order.outranks(store.trail.decision(level + 1).var(), next)
        {
            level += 1;
        }
        self.retreat(store, level);
        self.restarts.plan_next(self.modes.current, &store.stats, self.schedule);
    }

    fn reorder(&mut self, store: &mut Store) {
        self.retreat(store, 0);
        self.order.reorder(store);
        self.reorderings += 1;
        self.reorder_at = store.stats.conflicts + self.schedule.reorder * (self.reorderings + 1);
    }
}
