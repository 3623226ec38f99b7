//! Simplification between stretches of search, each pass on a share of the search's work.
//!
//! A pass starts and ends at the root, with the store attached and propagated. It keeps the clauses
//! equivalent, apart from helper variables and from removed ones, whose clauses are shelved so that they
//! can come back.

mod allowance;
mod backbone;
mod congruence;
mod dense;
mod eliminate;
mod factor;
mod gates;
mod lists;
mod subsolver;
mod substitute;
mod subsume;
mod sweep;
mod transitive;
mod vivify;

use tertium_limits::Budget;

use allowance::Allowance;
use backbone::Backbone;
use eliminate::Elimination;
use sweep::Sweeping;
use transitive::TransitiveReduction;
use vivify::Vivification;

use super::schedule::{Backoff, Schedule, interval, slow_growth};
use super::search::Tiers;
use super::store::Store;
use super::{CdclOptions, Statistics};

/// A kind of phase that recurs.
#[derive(Clone, Debug)]
struct Recurrence {
    runs: u64,
    due_at: u64,
    last_tick: u64,
}

impl Recurrence {
    fn first_at(due_at: u64) -> Self {
        Self { runs: 0, due_at, last_tick: 0 }
    }

    /// Returns the ticks of search since the last run, of which each pass gets a share.
    fn begin(&mut self, stats: &Statistics, schedule: &Schedule) -> u64 {
        self.runs += 1;
        let searched =
            stats.search_ticks() - std::mem::replace(&mut self.last_tick, stats.search_ticks());
        searched.max(schedule.least_effort)
    }

    /// The more clauses there are, the dearer a phase is, and the longer the wait.
    fn plan_next(&mut self, store: &Store, base: f64, power: u32) {
        let magnitude = slow_growth(store.essential_count() as u64 + 1) - 5.0;
        let scale = 4.5 * magnitude * magnitude + 25.0;
        self.due_at = store.stats.conflicts + 1 + interval(base * scale, self.runs, power);
    }
}

#[derive(Clone, Debug)]
pub(super) struct Simplifier {
    schedule: &'static Schedule,
    probes: Recurrence,
    eliminations: Recurrence,
    congruence: Backoff,
    factoring: Backoff,
    backbone: Backbone,
    vivification: Vivification,
    sweeping: Sweeping,
    transitive: TransitiveReduction,
    elimination: Elimination,
}

impl Simplifier {
    pub(super) fn new(options: &CdclOptions) -> Self {
        let first_at = |conflicts: u64| {
            Recurrence::first_at(if options.simplify { conflicts } else { u64::MAX })
        };
        Self {
            schedule: options.schedule,
            probes: first_at(options.schedule.first_probe),
            eliminations: first_at(options.schedule.first_elimination),
            congruence: Backoff::default(),
            factoring: Backoff::default(),
            backbone: Backbone::default(),
            vivification: Vivification::default(),
            sweeping: Sweeping::new(options.seed),
            transitive: TransitiveReduction::default(),
            elimination: Elimination::default(),
        }
    }

    #[inline]
    pub(super) fn is_due(&self, stats: &Statistics) -> bool {
        stats.conflicts >= self.probes.due_at.min(self.eliminations.due_at)
    }

    /// Runs the phase that is due.
    pub(super) fn run(&mut self, store: &mut Store, tiers: Tiers, budget: &Budget) {
        let ticks_before = store.stats.ticks;
        if store.stats.conflicts >= self.probes.due_at {
            let searched = self.probes.begin(&store.stats, self.schedule);
            self.probe(&mut Phase { store, budget, searched }, tiers);
            self.probes.plan_next(store, self.schedule.probe, 1);
        } else {
            let searched = self.eliminations.begin(&store.stats, self.schedule);
            Phase { store, budget, searched }
                .pass(400, |store, allowance| self.elimination.run(store, allowance));
            self.eliminations.plan_next(store, self.schedule.eliminate, 2);
        }
        store.stats.side_ticks += store.stats.ticks - ticks_before;
    }

    fn probe(&mut self, phase: &mut Phase<'_>, tiers: Tiers) {
        let is_first = self.probes.runs == 1;
        if self.congruence.takes_turn() {
            phase.pass(UNLIMITED, |store, allowance| {
                self.congruence.record(congruence::run(store, allowance))
            });
        }
        phase.pass(UNLIMITED, |store, _| substitute::run(store));
        phase.pass(20, |store, allowance| self.backbone.run(store, allowance));
        if !is_first {
            phase.pass(100, |store, allowance| self.vivification.run(store, tiers, allowance));
        }
        phase.pass(100, |store, allowance| self.sweeping.run(store, allowance));
        phase.pass(UNLIMITED, |store, _| substitute::run(store));
        phase.pass(20, |store, allowance| self.transitive.run(store, allowance));
        if self.factoring.takes_turn() {
            let least_saving = self.elimination.growth_allowed() + 1;
            phase.pass(if is_first { 5000 } else { 50 }, |store, allowance| {
                self.factoring.record(factor::run(store, least_saving, allowance));
            });
        }
    }
}

/// The share of a pass that takes about linear time.
const UNLIMITED: u64 = 1_000_000;

struct Phase<'a> {
    store: &'a mut Store,
    budget: &'a Budget,
    searched: u64,
}

impl Phase<'_> {
    /// Runs a pass with `per_mille` of the search's ticks, unless there is no point.
    fn pass(&mut self, per_mille: u64, run: impl FnOnce(&mut Store, &mut Allowance<'_>)) {
        let mut allowance =
            Allowance::new(self.store, self.searched.saturating_mul(per_mille) / 1000, self.budget);
        if allowance.remains(self.store) {
            run(self.store, &mut allowance);
            self.store.propagate();
        }
    }
}
