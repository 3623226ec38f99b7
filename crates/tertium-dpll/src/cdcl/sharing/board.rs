//! Where the engines of a team leave things for each other. It is all that they have in common.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tertium_cnf::{ClauseSink, Cnf, Lit};

use crate::cdcl::store::Store;

/// An engine that has fallen this far behind misses further clauses, so that memory stays bounded.
const MOST_WAITING_LITERALS: usize = 1 << 22;

#[derive(Debug)]
pub(super) struct Board {
    /// The leader's comes first.
    inboxes: Mutex<Vec<Inbox>>,
    pub(super) places: usize,
}

/// The clauses name no variable that is newer than the snapshot, or than the last one taken.
#[derive(Debug, Default)]
pub(super) struct Inbox {
    pub(super) snapshot: Option<Snapshot>,
    pub(super) parcels: Vec<Arc<Parcel>>,
    literal_count: usize,
}

/// Learned clauses, in names.
#[derive(Debug, Default)]
pub(super) struct Parcel {
    clauses: Cnf,
    glues: Vec<u32>,
}

/// The leader's store, at the root.
#[derive(Clone, Debug)]
pub(super) struct Snapshot(Arc<Mutex<Store>>);

impl Board {
    pub(super) fn new(places: usize) -> Self {
        Self { inboxes: Mutex::new((0..places).map(|_| Inbox::default()).collect()), places }
    }

    /// Leaves `parcel` for the others, and takes what has been left for `place`.
    pub(super) fn trade(&self, place: usize, parcel: Parcel) -> Inbox {
        let parcel = (!parcel.glues.is_empty()).then(|| Arc::new(parcel));
        let mut inboxes = lock(&self.inboxes);
        let own = std::mem::take(&mut inboxes[place]);
        let Some(parcel) = parcel else { return own };
        for (other, inbox) in inboxes.iter_mut().enumerate() {
            if other != place && inbox.literal_count < MOST_WAITING_LITERALS {
                inbox.literal_count += parcel.clauses.literal_count();
                inbox.parcels.push(parcel.clone());
            }
        }
        own
    }

    /// Leaves a copy of the leader's store for the followers. It has the clauses that were waiting for them.
    pub(super) fn publish(&self, store: &Store) {
        let snapshot = Snapshot(Arc::new(Mutex::new(store.clone())));
        for inbox in &mut lock(&self.inboxes)[1..] {
            *inbox = Inbox { snapshot: Some(snapshot.clone()), ..Inbox::default() };
        }
    }
}

impl Parcel {
    pub(super) fn push(&mut self, clause: &[Lit], glue: u32) {
        self.clauses.add_clause(clause);
        self.glues.push(glue);
    }

    /// Each clause, with its glue.
    pub(super) fn clauses(&self) -> impl Iterator<Item = (&[Lit], u32)> {
        self.clauses.clauses().zip(self.glues.iter().copied())
    }
}

impl Snapshot {
    pub(super) fn into_store(self) -> Store {
        match Arc::try_unwrap(self.0) {
            Ok(last) => last.into_inner().unwrap_or_else(PoisonError::into_inner),
            Err(shared) => lock(&shared).clone(),
        }
    }
}

/// A thread that fails is reported by whoever joins it.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
