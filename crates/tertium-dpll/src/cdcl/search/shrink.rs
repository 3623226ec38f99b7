//! Shortens a learned clause without raising its glue: each level's literals are replaced by that level's
//! own implication point (Fleury and Biere, 2021), or else the implied ones are dropped (Sörensson and
//! Biere, 2009).

use tertium_cnf::Lit;

use super::analyze::{Analysis, IMPLIED, INDEPENDENT, PENDING, SEEN};
use crate::cdcl::schedule::threshold;
use crate::cdcl::store::{Reason, Store};

/// Bounds the stack, whatever the input.
const DEEPEST_RECURSION: usize = threshold(200, 3);

impl Analysis {
    /// Leaves the first literal in its place, and the others by falling level.
    pub(super) fn shrink(&mut self, store: &Store) {
        let mut keys = std::mem::take(&mut self.keys);
        keys.extend(self.clause.drain(1..).map(|lit| {
            let record = store.trail.record(lit);
            u64::from(record.level) << 32 | u64::from(record.position)
        }));
        keys.sort_unstable();
        let literal_at = |key: u64| !store.trail.literals()[key as u32 as usize];
        for block in keys.chunk_by(|left, right| left >> 32 == right >> 32) {
            if block.len() > 1
                && let Some(point) = self.implication_point(store, block)
            {
                self.clause.push(!point);
                continue;
            }
            // Nothing in the clause precedes the first one on its level.
            self.clause.push(literal_at(block[0]));
            for lit in block[1..].iter().map(|&key| literal_at(key)) {
                if !self.has_implied_reason(store, lit, 0) {
                    self.clause.push(lit);
                }
            }
        }
        self.clause[1..].reverse();
        keys.clear();
        self.keys = keys;
    }

    /// The true literal that implies all of `block`, with the help of the clause's lower levels.
    fn implication_point(&mut self, store: &Store, block: &[u64]) -> Option<Lit> {
        let (trail, level) = (&store.trail, (block[0] >> 32) as u32);
        self.pending.extend(block.iter().map(|&key| trail.literals()[key as u32 as usize].var()));
        self.pending.iter().for_each(|&var| self.marks[var] |= PENDING);
        let (mut open, mut position) = (block.len(), block[block.len() - 1] as u32 as usize + 1);
        let point = 'walk: loop {
            position -= 1;
            let pivot = trail.literals()[position];
            if self.marks[pivot.var()] & PENDING == 0 {
                continue;
            }
            if open == 1 {
                break Some(pivot);
            }
            open -= 1;
            let reason = &trail.record(pivot).reason;
            if *reason == Reason::Deferred {
                break None;
            }
            for &other in store.reason_literals(reason) {
                if trail.level_of(other) != level {
                    if !self.is_implied(store, other, 0) {
                        break 'walk None;
                    }
                } else if self.marks[other.var()] & PENDING == 0 {
                    self.marks[other.var()] |= PENDING;
                    self.pending.push(other.var());
                    open += 1;
                }
            }
        };
        let mark = if point.is_some() { IMPLIED } else { 0 };
        self.pending.iter().for_each(|&var| self.marks[var] = self.marks[var] & !PENDING | mark);
        if let Some(point) = point {
            self.marked.extend_from_slice(&self.pending[block.len()..]);
            self.levels[level as usize].earliest = position as u32;
            if self.marks[point.var()] & SEEN == 0 {
                self.marks[point.var()] |= SEEN;
                self.seen.push(point.var());
            }
        }
        self.pending.clear();
        point
    }

    /// Whether the value of `lit` follows from the clause's being false.
    #[inline(always)]
    fn is_implied(&mut self, store: &Store, lit: Lit, depth: usize) -> bool {
        let mark = self.marks[lit.var()];
        if mark & (IMPLIED | INDEPENDENT) != 0 {
            return mark & IMPLIED != 0;
        }
        let record = store.trail.record(lit);
        if record.level == 0 {
            return true;
        }
        if record.position <= self.levels[record.level as usize].earliest
            || depth > DEEPEST_RECURSION
        {
            return false;
        }
        let is_implied = self.has_implied_reason(store, lit, depth + 1);
        self.marks[lit.var()] |= if is_implied { IMPLIED } else { INDEPENDENT };
        self.marked.push(lit.var());
        is_implied
    }

    fn has_implied_reason(&mut self, store: &Store, lit: Lit, depth: usize) -> bool {
        match store.trail.record(lit).reason {
            Reason::None | Reason::Deferred => false,
            ref reason @ Reason::Explained(_) => store
                .reason_literals(reason)
                .iter()
                .all(|&other| self.is_implied(store, other, depth)),
            Reason::Binary(other) => self.is_implied(store, other, depth),
            Reason::Long(clause) => (store.arena.literals(clause).iter())
                .all(|&other| other.var() == lit.var() || self.is_implied(store, other, depth)),
        }
    }
}
