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

use super::schedule::{Backoff, Schedule, interval, slow_growth, threshold};
use super::search::Tiers;
use super::store::Store;
use super::{CdclOptions, Statistics};

/// What each pass may spend, in thousandths of the search's ticks since its last turn.
mod share {
    /// For a pass that takes about linear time.
    pub(super) const UNLIMITED: u64 = 1_000_000;
    pub(super) const BACKBONE: u64 = 20;
    pub(super) const VIVIFICATION: u64 = 120;
    pub(super) const SWEEPING: u64 = 100;
    pub(super) const TRANSITIVE_REDUCTION: u64 = 20;
    pub(super) const FIRST_FACTORING: u64 = 5000;
    pub(super) const FACTORING: u64 = 50;
    pub(super) const ELIMINATION: u64 = 400;
}

const MOST_VARS_FOR_EARLY_FACTORING: usize = threshold(10_000, 70);
/// A helper that saves fewer clauses is more in the way of elimination than it is of use.
const LEAST_SAVING_BY_FACTORING: usize = threshold(8, 1);

/// Where conflicts are slow to come, a phase may run after as few as one in so many of those that it waits for.
const MOST_HASTE: u64 = 20;
/// A phase costs as much as so many clauses do, however few there are.
const CLAUSES_OF_OVERHEAD: u64 = 100_000;
/// Only the first few phases are worth hastening.
const PATIENCE_GROWTH: u64 = 8;
const MOST_PATIENCE: u64 = 1 << 24;

/// A kind of phase that recurs.
#[derive(Clone, Debug)]
struct Recurrence {
    runs: u64,
    due_at: u64,
    last_tick: u64,
    /// Where conflicts are slow to come, the phase is also due after this many ticks for each clause.
    patience: u64,
}

impl Recurrence {
    fn first_at(due_at: u64, patience: u64) -> Self {
        Self { runs: 0, due_at, last_tick: 0, patience }
    }

    #[inline]
    fn is_due(&self, store: &Store) -> bool {
        let stats = &store.stats;
        stats.conflicts >= self.due_at
            || stats.conflicts >= self.due_at / MOST_HASTE
                && stats.search_ticks() - self.last_tick
                    >= self.patience * (store.essential_count() as u64 + CLAUSES_OF_OVERHEAD)
    }

    /// Returns the ticks of search since the last run, of which each pass gets a share.
    fn begin(&mut self, stats: &Statistics, schedule: &Schedule) -> u64 {
        self.runs += 1;
        self.patience = self.patience.saturating_mul(PATIENCE_GROWTH).min(MOST_PATIENCE);
        let searched =
            stats.search_ticks() - std::mem::replace(&mut self.last_tick, stats.search_ticks());
        searched.max(schedule.least_effort)
    }

    /// The wait is shortest at 10^5 clauses, and longer on a larger problem, where a phase is dearer. The
    /// parabola and its constants are those by which Kissat scales its limits.
    fn plan_next(&mut self, store: &Store, base: f64, power: u32) {
        const MAGNITUDE_OF_SHORTEST_WAIT: f64 = 5.0;
        const LEAST_SCALE: f64 = 25.0;
        const CURVATURE: f64 = 4.5;
        let distance = slow_growth(store.essential_count() as u64 + 1) - MAGNITUDE_OF_SHORTEST_WAIT;
        let scale = CURVATURE * distance * distance + LEAST_SCALE;
        self.due_at = store.stats.conflicts + 1 + interval(base * scale, self.runs, power);
    }
}

/// For the passes that only say whether they paid.
#[derive(Clone, Debug, Default)]
struct Backoffs {
    congruence: Backoff,
    backbone: Backoff,
    transitive: Backoff,
    factoring: Backoff,
}

#[derive(Clone, Debug)]
pub(super) struct Simplifier {
    schedule: &'static Schedule,
    probes: Recurrence,
    eliminations: Recurrence,
    backoffs: Backoffs,
    backbone: Backbone,
    vivification: Vivification,
    sweeping: Sweeping,
    transitive: TransitiveReduction,
    elimination: Elimination,
}

impl Simplifier {
    pub(super) fn new(options: &CdclOptions) -> Self {
        let first_at = |conflicts: u64, patience: u64| {
            Recurrence::first_at(if options.simplify { conflicts } else { u64::MAX }, patience)
        };
        Self {
            schedule: options.schedule,
            probes: first_at(options.schedule.first_probe, 10),
            eliminations: first_at(options.schedule.first_elimination, 40),
            backoffs: Backoffs::default(),
            backbone: Backbone::default(),
            vivification: Vivification::default(),
            sweeping: Sweeping::new(options.seed),
            transitive: TransitiveReduction::default(),
            elimination: Elimination::default(),
        }
    }

    #[inline]
    pub(super) fn is_due(&self, store: &Store) -> bool {
        self.probes.is_due(store) || self.eliminations.is_due(store)
    }

    pub(super) fn has_run(&self) -> bool {
        self.probes.runs + self.eliminations.runs > 0
    }

    /// Runs the phase that is due.
    pub(super) fn run(&mut self, store: &mut Store, tiers: Tiers, budget: &Budget) {
        let ticks_before = store.stats.ticks;
        if self.probes.is_due(store) {
            let searched = self.probes.begin(&store.stats, self.schedule);
            self.probe(&mut Phase { store, budget, searched }, tiers);
            self.probes.plan_next(store, self.schedule.probe, 1);
        } else {
            // Elimination pays most on a large problem, so it may always go over all the clauses.
            let searched = self
                .eliminations
                .begin(&store.stats, self.schedule)
                .max(200 * store.essential_count() as u64);
            Phase { store, budget, searched }.pass(share::ELIMINATION, |store, allowance| {
                self.elimination.run(store, allowance)
            });
            self.eliminations.plan_next(store, self.schedule.eliminate, 2);
        }
        store.stats.side_ticks += store.stats.ticks - ticks_before;
    }

    fn probe(&mut self, phase: &mut Phase<'_>, tiers: Tiers) {
        let is_first = self.probes.runs == 1;
        phase.pass(share::UNLIMITED, |store, _| substitute::run(store));
        if self.backoffs.congruence.takes_turn() {
            phase.finding_equivalences(share::UNLIMITED, |store, allowance| {
                self.backoffs.congruence.record(congruence::run(store, allowance))
            });
        }
        if self.backoffs.backbone.takes_turn() {
            phase.pass(share::BACKBONE, |store, allowance| {
                self.backoffs.backbone.record(self.backbone.run(store, allowance))
            });
        }
        if !is_first {
            phase.pass(share::VIVIFICATION, |store, allowance| {
                self.vivification.run(store, tiers, allowance)
            });
        }
        // Sweeping uses up whatever it gets, so a search that has been short gives it less.
        let earned = 4 * share::SWEEPING * phase.store.stats.search_ticks() / phase.searched;
        let earned = earned.clamp(share::SWEEPING / 10, share::SWEEPING);
        phase.finding_equivalences(earned, |store, allowance| self.sweeping.run(store, allowance));
        if self.backoffs.transitive.takes_turn() {
            phase.pass(share::TRANSITIVE_REDUCTION, |store, allowance| {
                self.backoffs.transitive.record(self.transitive.run(store, allowance))
            });
        }
        // A large problem is mostly a circuit, which elimination should have first.
        let is_ripe = self.eliminations.runs > 0
            || phase.store.active_vars().count() <= MOST_VARS_FOR_EARLY_FACTORING;
        if is_ripe && self.backoffs.factoring.takes_turn() {
            let least_saving = LEAST_SAVING_BY_FACTORING.max(self.elimination.growth_allowed() + 1);
            let per_mille = if is_first { share::FIRST_FACTORING } else { share::FACTORING };
            phase.pass(per_mille, |store, allowance| {
                self.backoffs.factoring.record(factor::run(store, least_saving, allowance));
            });
        }
    }
}

struct Phase<'a> {
    store: &'a mut Store,
    budget: &'a Budget,
    searched: u64,
}

impl Phase<'_> {
    /// Runs a pass, and then substitution if it found something.
    fn finding_equivalences(
        &mut self,
        per_mille: u64,
        run: impl FnOnce(&mut Store, &mut Allowance<'_>),
    ) {
        let found = |stats: &Statistics| stats.congruent + stats.swept;
        let found_before = found(&self.store.stats);
        self.pass(per_mille, run);
        if found(&self.store.stats) > found_before {
            self.pass(share::UNLIMITED, |store, _| substitute::run(store));
        }
    }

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
