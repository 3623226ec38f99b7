use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;
use tertium_cnf::Lit;

use super::arena::{Arena, ClauseRef};

/// Finds the clause that a deletion means, whatever the order of its literals.
#[derive(Default)]
pub(super) struct Index {
    /// The newest clause with each hash. The arena links it to the older ones.
    newest: FxHashMap<u32, ClauseRef>,
    is_marked: Vec<bool>,
}

pub(super) enum Removal {
    Removed(ClauseRef),
    Kept,
    Missing,
}

impl Index {
    pub(super) fn grow(&mut self, var_count: usize) {
        self.is_marked.resize(2 * var_count, false);
    }

    /// Keeps the first copy of each literal. Every clause passes through here first.
    pub(super) fn drop_repeats(&mut self, literals: &mut Vec<Lit>) {
        literals.retain(|lit| !std::mem::replace(&mut self.is_marked[lit.index()], true));
        self.mark(literals, false);
    }

    pub(super) fn insert(&mut self, clause: ClauseRef, arena: &mut Arena) {
        if let Some(older) = self.newest.insert(hash(arena.literals(clause)), clause) {
            arena.set_link(clause, older);
        }
    }

    /// Removes one copy of the clause, unless each `must_stay`.
    pub(super) fn remove(
        &mut self,
        literals: &[Lit],
        arena: &mut Arena,
        must_stay: impl Fn(ClauseRef, &[Lit]) -> bool,
    ) -> Removal {
        self.mark(literals, true);
        let mut removal = Removal::Missing;
        if let Entry::Occupied(mut newest) = self.newest.entry(hash(literals)) {
            let (mut newer, mut clause) = (None, *newest.get());
            while clause != ClauseRef::NONE {
                let (stored, older) = (arena.literals(clause), arena.link(clause));
                if stored.len() == literals.len()
                    && stored.iter().all(|lit| self.is_marked[lit.index()])
                {
                    if !must_stay(clause, stored) {
                        match newer {
                            Some(newer) => arena.set_link(newer, older),
                            None if older == ClauseRef::NONE => _ = newest.remove(),
                            None => _ = newest.insert(older),
                        }
                        removal = Removal::Removed(clause);
                        break;
                    }
                    removal = Removal::Kept;
                }
                (newer, clause) = (Some(clause), older);
            }
        }
        self.mark(literals, false);
        removal
    }

    fn mark(&mut self, literals: &[Lit], mark: bool) {
        literals.iter().for_each(|lit| self.is_marked[lit.index()] = mark);
    }
}

/// A sum, so that order plays no part, of terms that are not linear in the literal.
fn hash(literals: &[Lit]) -> u32 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let term = |lit: &Lit| -> u64 {
        let spread = (u64::from(lit.code()) + 1).wrapping_mul(ODD);
        (spread ^ spread >> 32).wrapping_mul(ODD)
    };
    (literals.iter().map(term).fold(0, u64::wrapping_add) >> 32) as u32
}
