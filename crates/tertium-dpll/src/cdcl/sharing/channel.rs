//! An engine's place in a team, and what it has for the others.

use std::sync::{Arc, Weak};

use smallvec::SmallVec;
use tertium_cnf::Lit;

use super::board::{Board, Parcel};
use crate::cdcl::names::Names;
use crate::cdcl::schedule::threshold;
use crate::cdcl::store::Store;

/// Some tenths of a millisecond.
const TICKS_BETWEEN_EXCHANGES: u64 = threshold(10_000, 50) as u64;
const LONGEST_SHARED: usize = 100;

/// The default is that of an engine on its own, which shares nothing and is never due.
#[derive(Debug)]
pub(in crate::cdcl) struct Channel {
    /// The followers keep it alive, so the team ends with the last of them.
    board: Weak<Board>,
    pub(super) place: usize,
    due_at: u64,
    /// Clauses of a lower glue are shared.
    glue_limit: u32,
    outbox: Parcel,
    /// How many root literals the others have been told of.
    units_sent: usize,
    /// How often the store had been compacted when the followers last got it.
    pub(super) compactions_published: u64,
}

impl Channel {
    pub(super) fn new(board: &Arc<Board>, place: usize) -> Self {
        Self { board: Arc::downgrade(board), place, due_at: 0, ..Self::default() }
    }

    pub(super) fn board(&self) -> Option<Arc<Board>> {
        self.board.upgrade()
    }

    #[inline]
    pub(in crate::cdcl) fn is_due(&self, store: &Store) -> bool {
        store.stats.ticks >= self.due_at
    }

    /// Takes a learned clause if it is good enough to share.
    #[inline]
    pub(in crate::cdcl) fn offer(&mut self, names: &Names, clause: &[Lit], glue: u32) {
        if glue < self.glue_limit && clause.len() <= LONGEST_SHARED {
            let named: SmallVec<[Lit; 32]> =
                clause.iter().map(|&lit| names.of_internal(lit)).collect();
            self.outbox.push(&named, glue);
        }
    }

    /// The new clauses and units. Until the next call, it collects clauses of up to `highest_glue`.
    pub(super) fn pack(&mut self, store: &Store, highest_glue: u32) -> Parcel {
        let units = store.trail.up_to(0);
        for &unit in units.iter().skip(self.units_sent) {
            self.outbox.push(&[store.names.of_internal(unit)], 0);
        }
        self.units_sent = units.len();
        self.glue_limit = highest_glue + 1;
        self.due_at = store.stats.ticks + TICKS_BETWEEN_EXCHANGES;
        std::mem::take(&mut self.outbox)
    }

    /// Notes that all the team gets `store`, and so its units.
    pub(super) fn note_common(&mut self, store: &Store) {
        self.units_sent = store.trail.up_to(0).len();
        self.compactions_published = store.stats.compactions;
    }
}

impl Default for Channel {
    fn default() -> Self {
        Self {
            board: Weak::new(),
            place: 0,
            due_at: u64::MAX,
            glue_limit: 0,
            outbox: Parcel::default(),
            units_sent: 0,
            compactions_published: 0,
        }
    }
}

/// A copy of an engine is on its own: it may be given other clauses.
impl Clone for Channel {
    fn clone(&self) -> Self {
        Self::default()
    }
}
