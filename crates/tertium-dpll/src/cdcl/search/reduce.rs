//! Forgets learned clauses that have not earned their place.

use super::mode::Mode;
use crate::cdcl::Statistics;
use crate::cdcl::schedule::{Schedule, slow_growth};
use crate::cdcl::store::{ClauseRef, Cursor, Meta, Store};

const COUNTED_GLUES: usize = 64;

/// The highest glue of each tier of learned clauses.
#[derive(Clone, Copy, Debug)]
pub(in crate::cdcl) struct Tiers {
    /// Kept while they are used now and then.
    pub(in crate::cdcl) core: u32,
    /// Kept while they are used all the time.
    pub(in crate::cdcl) middle: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Reduction {
    /// For each glue and mode, how often such a clause took part in a conflict.
    uses: Vec<[u64; 2]>,
    runs: u64,
    due_at: u64,
}

impl Reduction {
    pub(super) fn new(schedule: &Schedule) -> Self {
        Self { uses: Vec::new(), runs: 0, due_at: schedule.reduce as u64 }
    }

    pub(super) fn is_due(&self, stats: &Statistics) -> bool {
        stats.conflicts >= self.due_at
    }

    #[inline]
    pub(super) fn note_use(&mut self, glue: u32, mode: Mode) {
        if self.uses.is_empty() {
            self.uses.resize(COUNTED_GLUES, [0; 2]);
        }
        self.uses[(glue as usize).min(COUNTED_GLUES - 1)][mode as usize] += 1;
    }

    /// The lowest glue that covers `percent` of the uses in `mode`.
    fn glue_covering(&self, percent: u64, mode: Mode) -> Option<u32> {
        let uses = self.uses.iter().map(|by_mode| by_mode[mode as usize]);
        let (total, mut covered) = (uses.clone().sum::<u64>(), 0);
        let glue = uses.into_iter().position(|count| {
            covered += count;
            total > 0 && 100 * covered >= percent * total
        });
        glue.map(|glue| glue as u32)
    }

    pub(super) fn tiers(&self) -> Tiers {
        let core = self.glue_covering(50, Mode::Focused).unwrap_or(2);
        Tiers { core, middle: self.glue_covering(90, Mode::Stable).unwrap_or(6).max(core) }
    }

    pub(super) fn run(&mut self, store: &mut Store, schedule: &Schedule) {
        self.runs += 1;
        let mut candidates = self.age_clauses(store);
        candidates.sort_unstable();
        let share = 0.9 - 0.4 / slow_growth(self.runs);
        let doomed = (candidates.len() as f64 * share) as usize;
        candidates[..doomed].iter().for_each(|&(_, clause)| store.remove(clause));
        store.stats.reduced += doomed as u64;
        store.collect_from(store.first_learned());
        self.due_at = store.stats.conflicts + (schedule.reduce * (self.runs as f64).sqrt()) as u64;
    }

    /// Returns the clauses that may go, each after a key that is lowest for the worst.
    fn age_clauses(&self, store: &mut Store) -> Vec<(u32, ClauseRef)> {
        let (tiers, mut candidates) = (self.tiers(), Vec::new());
        let mut cursor = Cursor::at(store.first_learned());
        while let Some(clause) = cursor.next(&store.arena) {
            let meta = store.arena.meta(clause);
            if !meta.is_learned() {
                continue;
            }
            store.arena.set_meta(clause, meta.with_recency(meta.recency().saturating_sub(1)));
            let is_kept = meta.glue() <= tiers.core && meta.recency() > 0
                || meta.glue() <= tiers.middle && meta.recency() >= Meta::JUST_USED - 1;
            if !is_kept && store.implied_by(clause).is_none() {
                let len = store.arena.len(clause).min(0xffff) as u32;
                candidates.push((!(meta.glue().min(0xffff) << 16 | len), clause));
            }
        }
        candidates
    }
}
