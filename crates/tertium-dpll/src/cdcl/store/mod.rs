//! The clauses and the assignment: what the search and every pass work on.
//!
//! While the store is attached, a binary clause is in the watch lists of its two literals and nowhere
//! else, and a longer one is in the arena, watched by its first two literals. While it is detached, every
//! clause is in the arena, and none is watched. Unit clauses are the root of the trail.

mod arena;
mod collect;
mod justify;
mod propagate;
mod trail;
mod unchecked;
mod watches;

use tertium_cnf::{Cnf, Lit, Var};

pub(super) use arena::{Arena, ClauseRef, Cursor, Meta};
use justify::Implications;
pub(super) use trail::{Reason, Trail, Value};
use watches::{Watch, Watches};

use super::Statistics;
use super::names::Names;
use super::proof::Proof;
use super::propagator::Connection;
use super::table::VarMap;

/// A clause whose literals are all false.
#[derive(Clone, Copy, Debug)]
pub(super) enum Conflict {
    Binary([Lit; 2]),
    Long(ClauseRef),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Flags {
    /// The caller will name it again, so it is not to be removed.
    pub(super) frozen: bool,
    /// The propagator hears of its values. It is frozen too.
    pub(super) observed: bool,
    /// It was eliminated or substituted, and goes at the next compaction.
    pub(super) removed: bool,
    /// It lost a clause since elimination last tried it.
    pub(super) to_eliminate: bool,
    /// It is in a clause that subsumption has not seen.
    pub(super) to_subsume: bool,
    /// The current round of sweeping has been here.
    pub(super) swept: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Store {
    pub(super) arena: Arena,
    pub(super) watches: Watches,
    pub(super) trail: Trail,
    pub(super) flags: VarMap<Flags>,
    pub(super) names: Names,
    pub(super) proof: Proof,
    pub(super) connection: Option<Box<Connection>>,
    pub(super) stats: Statistics,
    /// No learned clause starts before this.
    first_learned: u32,
    essential_count: usize,
    /// How many root literals no clause names any more.
    cleaned_units: usize,
    is_refuted: bool,
    /// Propagation's scratch.
    unblocked: Vec<[Lit; 2]>,
    implications: Implications,
}

impl Store {
    pub(super) fn var_count(&self) -> usize {
        self.flags.var_count()
    }

    /// How many binary clauses and long essential ones there are.
    pub(super) fn essential_count(&self) -> usize {
        self.essential_count
    }

    pub(super) fn first_learned(&self) -> ClauseRef {
        ClauseRef(self.first_learned)
    }

    pub(super) fn is_refuted(&self) -> bool {
        self.is_refuted
    }

    /// About how many bytes the engine holds.
    pub(super) fn memory(&self) -> usize {
        const BYTES_PER_VAR: usize = 140;
        4 * (self.arena.word_count() + self.watches.word_count())
            + BYTES_PER_VAR * self.var_count()
            + self.names.memory()
            + self.connection.as_ref().map_or(0, |connection| connection.memory())
    }

    /// Makes room for the variables that `names` has gained.
    pub(super) fn adopt_new_vars(&mut self) {
        let var_count = self.names.internal_count();
        if var_count == self.var_count() {
            return;
        }
        let flags = Flags {
            frozen: false,
            observed: false,
            removed: false,
            to_eliminate: true,
            to_subsume: true,
            swept: false,
        };
        self.flags.resize(var_count, flags);
        self.trail.resize(var_count);
        self.watches.resize(var_count);
        self.proof.learn_names(&self.names);
    }

    /// Whether `var` still takes part in the problem. For use at the root.
    pub(super) fn is_active(&self, var: Var) -> bool {
        self.trail.is_open(var) && !self.flags[var].removed
    }

    pub(super) fn active_vars(&self) -> impl DoubleEndedIterator<Item = Var> {
        Var::first(self.var_count()).filter(|&var| self.is_active(var))
    }

    /// Lays out memory for a first batch of clauses, so that no list has to move while they come in.
    pub(super) fn reserve_for(&mut self, cnf: &Cnf) {
        if self.watches.word_count() > 0
            || !self.names.is_identity()
            || cnf.len() < self.var_count() / 4
        {
            return;
        }
        let (mut longs, mut literals) = (0, 0);
        for clause in cnf.clauses() {
            if let [first, second, ref rest @ ..] = *clause {
                self.watches.plan([first, second], rest.is_empty());
                longs += usize::from(!rest.is_empty());
                literals += if rest.is_empty() { 0 } else { clause.len() };
            }
        }
        self.watches.allot_room();
        self.arena.reserve(longs, literals);
    }

    pub(super) fn conflict_literals<'a>(&'a self, conflict: &'a Conflict) -> &'a [Lit] {
        match conflict {
            Conflict::Binary(literals) => literals,
            Conflict::Long(clause) => self.arena.literals(*clause),
        }
    }

    /// The false literals of a reason; a long one also has the literal that it implies, and a deferred one has none.
    #[inline]
    pub(super) fn reason_literals<'a>(&'a self, reason: &'a Reason) -> &'a [Lit] {
        match reason {
            Reason::None | Reason::Deferred => &[],
            Reason::Explained(var) => {
                self.connection.as_ref().map_or(&[], |link| &link.reasons[*var])
            }
            Reason::Binary(other) => std::slice::from_ref(other),
            Reason::Long(clause) => self.arena.literals(*clause),
        }
    }

    /// The literal that `clause` is the reason of.
    pub(super) fn implied_by(&self, clause: ClauseRef) -> Option<Lit> {
        let watched = self.arena.literals(clause)[..2].iter().copied();
        watched.into_iter().find(|&lit| {
            let record = self.trail.record(lit);
            self.trail.is_true(lit) && record.level > 0 && record.reason == Reason::Long(clause)
        })
    }

    /// Stores a clause that the proof has already, and watches its first two literals.
    /// Returns it as the reason of its first literal.
    #[inline]
    pub(super) fn insert(&mut self, literals: &[Lit], meta: Meta) -> Reason {
        match *literals {
            [] => {
                self.is_refuted = true;
                Reason::None
            }
            [unit] => {
                self.fix(unit);
                Reason::None
            }
            [first, second] => {
                self.note_essential(literals);
                self.watch_binary([first, second]);
                Reason::Binary(second)
            }
            _ => {
                let clause = self.insert_unwatched(literals, meta);
                self.watch_long(clause);
                Reason::Long(clause)
            }
        }
    }

    /// Stores a clause of two or more literals that the proof has already.
    pub(super) fn insert_unwatched(&mut self, literals: &[Lit], meta: Meta) -> ClauseRef {
        if !meta.is_learned() {
            self.note_essential(literals);
        }
        let is_before_learned = !meta.is_learned() && self.first_learned() == self.arena.end();
        let clause = self.arena.push(literals, meta);
        if is_before_learned {
            self.first_learned = self.arena.end().0;
        }
        clause
    }

    fn note_essential(&mut self, literals: &[Lit]) {
        self.essential_count += 1;
        // Before the first conflict no pass has run, so every flag is still set.
        if self.stats.conflicts > 0 {
            literals.iter().for_each(|lit| self.flags[lit.var()].to_subsume = true);
        }
    }

    /// Adds a clause that follows from the clauses cited since the last step.
    pub(super) fn derive(&mut self, literals: &[Lit], meta: Meta) -> Reason {
        self.proof.add(literals);
        self.insert_last_proved(literals, meta)
    }

    /// Makes a proved literal true for good. Above the root it must be unassigned.
    pub(super) fn fix(&mut self, unit: Lit) {
        match self.trail.value(unit) {
            Value::Open => self.trail.assign(unit, 0, Reason::None),
            Value::True => debug_assert_eq!(self.trail.level_of(unit), 0),
            Value::False => {
                debug_assert_eq!(self.trail.level_of(unit), 0);
                self.proof.cite(&[unit]);
                self.derive(&[], Meta::ESSENTIAL);
            }
        }
    }

    /// Derives the empty clause from one that is false at the root.
    #[cold]
    pub(super) fn refute_by(&mut self, conflict: &Conflict) {
        self.cite_conflict(conflict);
        self.derive(&[], Meta::ESSENTIAL);
    }

    fn watch_binary(&mut self, [first, second]: [Lit; 2]) {
        self.watches.push_binary(first, second);
        self.watches.push_binary(second, first);
    }

    #[inline]
    fn watch_long(&mut self, clause: ClauseRef) {
        let literals = self.arena.literals(clause);
        self.watches.push_long(literals[0], Watch { blocker: literals[1], clause });
        self.watches.push_long(literals[1], Watch { blocker: literals[0], clause });
    }

    /// Watches the literal at `index` of a long clause in place of the one at `slot`, 0 or 1.
    pub(super) fn swap_watch(&mut self, clause: ClauseRef, slot: usize, index: usize) {
        let literals = self.arena.literals_mut(clause);
        literals.swap(slot, index);
        if index >= 2 {
            self.watches.retain_longs(literals[index], |watched| watched != clause);
            self.watches.push_long(literals[slot], Watch { blocker: literals[1 - slot], clause });
        }
    }

    /// Deletes a clause of the arena that is no reason. Its watches go when they are next met.
    pub(super) fn remove(&mut self, clause: ClauseRef) {
        self.proof.delete(self.arena.literals(clause));
        self.discard(clause);
    }

    /// The same for a clause of a removed variable.
    pub(super) fn shelve(&mut self, clause: ClauseRef) {
        self.proof.shelve(self.arena.literals(clause));
        self.discard(clause);
    }

    fn discard(&mut self, clause: ClauseRef) {
        debug_assert!(!self.arena.is_garbage(clause));
        if !self.arena.meta(clause).is_learned() {
            self.essential_count -= 1;
            self.arena
                .literals(clause)
                .iter()
                .for_each(|lit| self.flags[lit.var()].to_eliminate = true);
        }
        self.arena.mark_garbage(clause);
    }

    pub(super) fn remove_binary(&mut self, literals: [Lit; 2]) {
        self.watches.remove_binary(literals[0], literals[1]);
        self.watches.remove_binary(literals[1], literals[0]);
        self.forget_binary(literals);
    }

    fn forget_binary(&mut self, literals: [Lit; 2]) {
        self.proof.delete(&literals);
        self.essential_count -= 1;
        literals.iter().for_each(|lit| self.flags[lit.var()].to_eliminate = true);
    }

    /// Keeps a learned clause for good, since an essential one goes in its favour.
    pub(super) fn make_essential(&mut self, clause: ClauseRef) {
        if self.arena.meta(clause).is_learned() {
            self.arena.set_meta(clause, Meta::ESSENTIAL);
            self.essential_count += 1;
        }
    }

    /// Replaces an unwatched clause by one, no longer, that follows from it and the cited clauses.
    pub(super) fn rewrite(&mut self, clause: ClauseRef, literals: &[Lit]) {
        self.proof.cite(self.arena.literals(clause));
        if literals.len() < 2 {
            self.derive(literals, Meta::ESSENTIAL);
            return self.remove(clause);
        }
        self.proof.add(literals);
        self.proof.delete(self.arena.literals(clause));
        let meta = self.arena.meta(clause);
        if meta.is_learned() {
            self.arena.set_meta(clause, meta.with_glue(meta.glue().min(literals.len() as u32 - 1)));
        } else {
            self.arena
                .literals(clause)
                .iter()
                .for_each(|lit| self.flags[lit.var()].to_eliminate = true);
            literals.iter().for_each(|lit| self.flags[lit.var()].to_subsume = true);
        }
        self.arena.overwrite(clause, literals);
    }
}
