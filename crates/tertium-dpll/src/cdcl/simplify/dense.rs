//! A detached store with, for each literal, all the essential clauses that have it.
//!
//! Learned clauses wait untouched until the store is attached again.

use tertium_cnf::Lit;

use super::lists::Lists;
use crate::cdcl::store::{ClauseRef, Meta, Store};
use crate::cdcl::table::LitMap;

pub(super) struct Dense<'a> {
    pub(super) store: &'a mut Store,
    /// These may still hold garbage.
    lists: Lists<ClauseRef>,
    counts: LitMap<u32>,
    scratch: Vec<Lit>,
}

impl<'a> Dense<'a> {
    /// Runs `work` on the store without its root literals, and attaches the store again.
    pub(super) fn with<T>(store: &'a mut Store, work: impl FnOnce(&mut Dense<'a>) -> T) -> T {
        store.detach();
        let mut counts = LitMap::filled(store.var_count(), 0);
        for clause in store.arena.essential_clauses() {
            store.arena.literals(clause).iter().for_each(|&lit| counts[lit] += 1);
        }
        let mut lists = Lists::with_room(counts.items(), ClauseRef::NONE);
        for clause in store.arena.essential_clauses() {
            store.arena.literals(clause).iter().for_each(|lit| lists.push(lit.index(), clause));
        }
        let mut dense = Self { store, lists, counts, scratch: Vec::new() };
        dense.propagate();
        let result = work(&mut dense);
        drop(dense.lists);
        dense.store.attach();
        result
    }

    /// How many clauses have `lit`.
    pub(super) fn count(&self, lit: Lit) -> usize {
        self.counts[lit] as usize
    }

    /// Puts the clauses that have `lit` into `clauses`.
    pub(super) fn copy_clauses_with(&mut self, lit: Lit, clauses: &mut Vec<ClauseRef>) {
        if self.lists.get(lit.index()).len() > self.count(lit) {
            self.store.stats.ticks += self.lists.get(lit.index()).len() as u64;
            self.lists.retain(lit.index(), |clause| !self.store.arena.is_garbage(clause));
        }
        self.store.stats.ticks += 1 + self.count(lit) as u64 / 16;
        self.lists.get(lit.index()).clone_into(clauses);
    }

    pub(super) fn literals(&self, clause: ClauseRef) -> &[Lit] {
        self.store.arena.literals(clause)
    }

    /// Adds an essential clause that follows from the cited ones. Call [`Self::propagate`] afterwards.
    pub(super) fn derive(&mut self, literals: &[Lit]) {
        self.store.proof.add(literals);
        self.insert(literals);
    }

    /// The same for a clause that the proof has already.
    pub(super) fn insert(&mut self, literals: &[Lit]) {
        if literals.len() < 2 {
            self.store.insert(literals, Meta::ESSENTIAL);
            return;
        }
        let clause = self.store.insert_unwatched(literals, Meta::ESSENTIAL);
        self.store.stats.ticks += literals.len() as u64;
        for &lit in literals {
            self.lists.push_among(lit.index(), clause, |other| !self.store.arena.is_garbage(other));
            self.counts[lit] += 1;
        }
    }

    fn uncount(&mut self, clause: ClauseRef) {
        self.store.arena.literals(clause).iter().for_each(|&lit| self.counts[lit] -= 1);
    }

    pub(super) fn remove(&mut self, clause: ClauseRef) {
        self.uncount(clause);
        self.store.remove(clause);
    }

    /// Removes a clause of a removed variable.
    pub(super) fn shelve(&mut self, clause: ClauseRef) {
        self.uncount(clause);
        self.store.shelve(clause);
    }

    /// Drops `lit` from `clause`, as the cited clauses allow. Call [`Self::propagate`] afterwards.
    pub(super) fn strengthen(&mut self, clause: ClauseRef, lit: Lit) {
        self.store.stats.ticks += self.lists.get(lit.index()).len() as u64 / 16;
        self.lists.retain(lit.index(), |other| other != clause);
        self.drop_literal(clause, lit);
    }

    fn drop_literal(&mut self, clause: ClauseRef, lit: Lit) {
        self.scratch.clear();
        self.scratch
            .extend(self.store.arena.literals(clause).iter().filter(|&&other| other != lit));
        self.store.stats.ticks += 1 + self.scratch.len() as u64 / 16;
        self.counts[lit] -= 1;
        if let [unit] = self.scratch[..] {
            self.counts[unit] -= 1;
        }
        self.store.rewrite(clause, &self.scratch);
    }

    /// Takes the new root literals out of the essential clauses.
    pub(super) fn propagate(&mut self) {
        let mut clauses = Vec::new();
        while !self.store.is_refuted()
            && let Some(lit) = self.store.trail.next_to_propagate()
        {
            self.copy_clauses_with(lit, &mut clauses);
            clauses.iter().for_each(|&clause| self.remove(clause));
            self.copy_clauses_with(!lit, &mut clauses);
            self.lists.retain((!lit).index(), |_| false);
            clauses.iter().for_each(|&clause| self.drop_literal(clause, !lit));
        }
    }
}
