//! Reclaims the room of deleted clauses and of variables that are gone.

use tertium_cnf::Lit;

use super::{ClauseRef, Cursor, Meta, Reason, Store, Trail, Value, Watches};
use crate::cdcl::table::{LitMap, Renumbering, all_literals};

impl Store {
    /// Drops the garbage from `start` on. Works at any level.
    pub(in crate::cdcl) fn collect_from(&mut self, start: ClauseRef) {
        for lit in all_literals(self.var_count()) {
            self.watches.retain_longs(lit, |clause| clause < start);
        }
        let records = &mut self.trail.records;
        self.arena.compact(start, |literals, old, new| {
            for lit in &literals[..2] {
                let reason = &mut records[lit.var()].reason;
                if *reason == Reason::Long(old) {
                    *reason = Reason::Long(new);
                }
            }
        });
        self.watch_from(start);
        self.watches.defragment_if_sparse();
    }

    fn watch_from(&mut self, start: ClauseRef) {
        let mut cursor = Cursor::at(start);
        while let Some(clause) = cursor.next(&self.arena) {
            self.watch_long(clause);
        }
    }

    /// Whether some clause may still name a root literal. For use at the root.
    fn has_new_units(&self) -> bool {
        self.trail.literals().len() > self.cleaned_units
    }

    /// Propagates at the root, and leaves no assigned literal in any clause.
    pub(in crate::cdcl) fn clean(&mut self) {
        while !self.is_refuted && self.propagate().is_none() && self.has_new_units() {
            self.attach();
        }
    }

    /// Takes the binary clauses out of the watch lists, each once, and empties the lists.
    fn take_binaries(&mut self) -> Vec<[Lit; 2]> {
        let mut last_partner: LitMap<Option<Lit>> = LitMap::filled(self.var_count(), None);
        let mut binaries: Vec<[Lit; 2]> = Vec::with_capacity(self.essential_count);
        binaries.extend(self.watches.all_binaries());
        self.watches.clear();
        binaries.retain(|&[first, second]| {
            let is_repeat = last_partner[second].replace(first) == Some(first);
            if is_repeat {
                self.forget_binary([first, second]);
            }
            !is_repeat
        });
        binaries
    }

    /// Stops watching, and moves the binary clauses into the arena. The root literals that clauses may still
    /// name are up for propagation again. For use at the root.
    pub(in crate::cdcl) fn detach(&mut self) {
        debug_assert_eq!(self.trail.level(), 0);
        self.trail.set_propagated(self.cleaned_units);
        let binaries = self.take_binaries();
        self.arena.reserve(binaries.len(), 2 * binaries.len());
        for binary in binaries {
            self.arena.push(&binary, Meta::ESSENTIAL);
        }
    }

    /// Watches every clause afresh, without its root literals. Drops the clauses that are satisfied or name
    /// a removed variable. Units that turn up are left for propagation.
    pub(in crate::cdcl) fn attach(&mut self) {
        debug_assert_eq!(self.trail.level(), 0);
        self.cleaned_units = self.trail.literals().len();
        self.trail.set_propagated(self.cleaned_units);
        let mut binaries = self.take_binaries();
        binaries.retain(|&binary| self.clean_binary(binary));
        let (mut cursor, mut open) = (Cursor::at(ClauseRef::FIRST), Vec::new());
        while let Some(clause) = cursor.next(&self.arena) {
            self.clean_long(clause, &mut open);
            if let [first, second] = *self.arena.literals(clause)
                && !self.arena.is_garbage(clause)
            {
                self.make_essential(clause);
                self.arena.mark_garbage(clause);
                binaries.push([first, second]);
            }
        }
        self.first_learned = self.arena.compact_with_learned_last().0;
        self.watch_all(&binaries);
    }

    /// Returns whether the clause stays.
    fn clean_binary(&mut self, binary: [Lit; 2]) -> bool {
        let unit = match binary.map(|lit| self.trail.value(lit)) {
            [Value::Open, Value::Open] => return true,
            [Value::True, _] | [_, Value::True] => None,
            [Value::False, _] => Some(binary[1]),
            [_, Value::False] => Some(binary[0]),
        };
        if let Some(unit) = unit {
            self.proof.cite(&binary);
            self.derive(&[unit], Meta::ESSENTIAL);
        }
        self.forget_binary(binary);
        false
    }

    fn clean_long(&mut self, clause: ClauseRef, open: &mut Vec<Lit>) {
        let literals = self.arena.literals(clause);
        if literals.iter().all(|lit| self.is_active(lit.var())) {
            return;
        }
        if literals.iter().any(|&lit| self.trail.is_true(lit) || self.flags[lit.var()].removed) {
            return self.remove(clause);
        }
        open.clear();
        open.extend(literals.iter().filter(|&&lit| !self.trail.is_false(lit)));
        self.rewrite(clause, open);
    }

    fn watch_all(&mut self, binaries: &[[Lit; 2]]) {
        binaries.iter().for_each(|&binary| self.watches.plan(binary, true));
        for clause in self.arena.clauses() {
            let literals = self.arena.literals(clause);
            self.watches.plan([literals[0], literals[1]], false);
        }
        self.watches.allot_room();
        binaries.iter().for_each(|&binary| self.watch_binary(binary));
        self.watch_from(ClauseRef::FIRST);
    }

    /// Gives the active variables new numbers and drops the others. The store must be clean.
    pub(in crate::cdcl) fn renumber(&mut self, renumbering: &Renumbering) {
        self.notify_before_renumbering();
        let mut binaries = self.take_binaries();
        let rename = |lit: &mut Lit| *lit = renumbering.kept_lit(*lit);
        binaries.as_flattened_mut().iter_mut().for_each(rename);
        let mut cursor = Cursor::at(ClauseRef::FIRST);
        while let Some(clause) = cursor.next(&self.arena) {
            self.arena.literals_mut(clause).iter_mut().for_each(rename);
        }
        self.first_learned = self.arena.compact_with_learned_last().0;
        self.arena.sort_by_variable(self.first_learned());
        self.names.renumber(renumbering, self.trail.literals());
        self.proof.renumber(renumbering);
        self.flags.renumber(renumbering);
        (self.trail, self.watches, self.cleaned_units) = (Trail::default(), Watches::default(), 0);
        self.trail.resize(renumbering.var_count());
        self.watches.resize(renumbering.var_count());
        self.watch_all(&binaries);
    }
}
