//! LRAT (Cruz-Filipe, Heule, Hunt, Kaufmann and Schneider-Kamp, 2017): each clause with its hints.
//!
//! Clauses are known by a 96-bit sum over their literals. Unless the hints of a step are given, they come
//! from replaying unit propagation on the cited clauses. A step that does not follow then fails the proof, as
//! does a hint at a clause that is not there.

use std::collections::hash_map::Entry;
use std::hash::{Hash, Hasher};
use std::io;

use rustc_hash::{FxBuildHasher, FxHashMap};
use tertium_cnf::{Cnf, Lit};
use tertium_common::scramble;

use super::Output;
use crate::cdcl::table::LitMap;

pub(super) type Id = i64;
const MISSING: Id = 0;
#[derive(PartialEq, Eq)]
struct Key([u32; 3]);

/// A key is a hash already.
impl Hash for Key {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(u64::from(self.0[0]) << 32 | u64::from(self.0[1]));
    }
}

/// The engine may hold the same clause twice; the proof holds it until the last copy goes.
#[repr(C, packed(4))]
struct Held {
    id: Id,
    copies: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    /// False in the current step.
    False,
    /// False by a unit clause that the current step has not used yet.
    FalseAtRoot,
}

pub(super) struct Lrat {
    pub(super) output: Output,
    held: FxHashMap<Key, Held>,
    /// The id of each literal's unit clause.
    units: LitMap<Id>,
    states: LitMap<State>,
    falsified: Vec<Lit>,
    hints: Vec<Id>,
    /// The cited clauses that have not become unit yet.
    waiting: Vec<usize>,
    /// Written as one step before the next addition.
    deleted: Vec<Id>,
    last_original: Id,
    last_id: Id,
    /// The id of the clause that was added last, which is an old one if it was there already.
    pub(super) last_held: Id,
}

fn key(clause: impl Iterator<Item = Lit>) -> Key {
    let [low, high] = clause.fold([0u64; 2], |[low, high], lit| {
        let hash = scramble(lit.code().into());
        [low.wrapping_add(hash), high.wrapping_add(hash.wrapping_mul(hash.rotate_left(32)))]
    });
    Key([low, low >> 32, high >> 32].map(|part| part as u32))
}

impl Lrat {
    pub(super) fn new(output: Output, original_count: usize) -> Self {
        let held = FxHashMap::with_capacity_and_hasher(original_count, FxBuildHasher);
        let (units, states, falsified, hints, waiting, deleted) = Default::default();
        let last_id = original_count as Id;
        Self {
            output,
            held,
            units,
            states,
            falsified,
            hints,
            waiting,
            deleted,
            last_original: 0,
            last_id,
            last_held: MISSING,
        }
    }

    fn make_room_for(&mut self, clause: &[Lit]) {
        let needed = clause.iter().max().map_or(0, |lit| lit.var().index() + 1);
        if needed > self.units.var_count() {
            self.units.resize(needed, MISSING);
            self.states.resize(needed, State::Open);
        }
    }

    /// Returns whether the proof lacked the clause.
    fn hold(&mut self, clause: &[Lit], id: Id) -> bool {
        if let [unit] = *clause
            && self.units[unit] == MISSING
        {
            self.units[unit] = id;
            self.states[!unit] = State::FalseAtRoot;
        }
        let held = self.held.entry(key(clause.iter().copied())).or_insert(Held { id, copies: 0 });
        held.copies += 1;
        self.last_held = held.id;
        held.copies == 1
    }

    pub(super) fn id_of(&self, clause: impl Iterator<Item = Lit>) -> Id {
        self.held.get(&key(clause)).map_or(MISSING, |held| held.id)
    }

    pub(super) fn id_of_unit(&self, lit: Lit) -> Id {
        self.units.items().get(lit.index()).copied().unwrap_or(MISSING)
    }

    #[inline]
    pub(super) fn hint_at(&mut self, id: Id) {
        self.hints.push(id);
    }

    fn falsify(&mut self, lit: Lit) {
        self.states[lit] = State::False;
        self.falsified.push(lit);
    }

    /// Fills `hints` with clauses that become unit one after another, and then one that is false.
    /// Returns whether there are such.
    fn find_hints(&mut self, clause: &[Lit], cited: &Cnf) -> bool {
        if let Some(&satisfied) = clause.iter().find(|&&lit| self.units[lit] != MISSING) {
            self.hints.push(self.units[satisfied]);
            return true;
        }
        clause.iter().for_each(|&lit| self.falsify(lit));
        self.waiting.clear();
        self.waiting.extend(0..cited.len());
        loop {
            let mut still_waiting = 0;
            for turn in 0..self.waiting.len() {
                let candidate = cited.clause(self.waiting[turn]);
                let mut open = candidate.iter().filter(|&&lit| self.states[lit] == State::Open);
                match (open.next().copied(), open.next()) {
                    (None, _) => {
                        self.hint(candidate);
                        return true;
                    }
                    (Some(unit), None) => match self.states[!unit] {
                        State::Open => {
                            self.hint(candidate);
                            self.falsify(!unit);
                        }
                        State::False | State::FalseAtRoot => {}
                    },
                    (Some(_), Some(_)) => {
                        self.waiting[still_waiting] = self.waiting[turn];
                        still_waiting += 1;
                    }
                }
            }
            if still_waiting == self.waiting.len() {
                return false;
            }
            self.waiting.truncate(still_waiting);
        }
    }

    /// Hints at `clause`, after the unit clauses that it needs.
    fn hint(&mut self, clause: &[Lit]) {
        for &lit in clause {
            if self.states[lit] == State::FalseAtRoot {
                self.hints.push(self.units[!lit]);
                self.falsify(lit);
            }
        }
        self.hints.push(self.id_of(clause.iter().copied()));
    }

    fn write_step(&mut self, clause: &[Lit], follows: bool) {
        let is_justified = follows && !self.hints.contains(&MISSING);
        debug_assert!(is_justified, "{clause:?} does not follow from what was cited");
        if !is_justified {
            self.output
                .fail(io::Error::other("a fault in Tertium: a step of the proof does not follow"));
        }
        if self.hold(clause, self.last_id + 1) || clause.is_empty() {
            self.write_deletions();
            self.last_id += 1;
            self.output.begin_addition();
            self.output.number(self.last_id);
            self.output.literals(clause);
            self.output.number(0);
            self.output.numbers(self.hints.iter().copied());
            self.output.end_step();
        }
        self.hints.clear();
    }

    fn write_deletions(&mut self) {
        if !self.deleted.is_empty() {
            if !self.output.is_binary() {
                self.output.number(self.last_id);
            }
            self.output.begin_deletion();
            self.output.numbers(self.deleted.drain(..));
            self.output.end_step();
        }
    }

    pub(super) fn original(&mut self, clause: &[Lit], had_repeats: bool) {
        self.make_room_for(clause);
        self.last_original += 1;
        if had_repeats {
            // A checker that counts a repeated literal twice never sees the original become unit.
            self.hints.push(self.last_original);
            self.write_step(clause, true);
            self.deleted.push(self.last_original);
        } else {
            self.hold(clause, self.last_original);
        }
    }

    pub(super) fn add(&mut self, clause: &[Lit], cited: &Cnf) {
        self.make_room_for(clause);
        let follows = !self.hints.is_empty() || self.find_hints(clause, cited);
        for lit in self.falsified.drain(..) {
            self.states[lit] =
                if self.units[!lit] == MISSING { State::Open } else { State::FalseAtRoot };
        }
        self.write_step(clause, follows);
    }

    /// `cited` has a pair for each clause with the complement of `clause[0]`: it, and their resolvent,
    /// which is empty if it needs no proof.
    pub(super) fn add_blocked(&mut self, clause: &[Lit], cited: &Cnf) {
        self.make_room_for(clause);
        for (index, cited_clause) in cited.clauses().enumerate().filter(|(_, it)| !it.is_empty()) {
            // A negative hint opens the case of one clause to resolve with.
            let sign = if index % 2 == 0 { -1 } else { 1 };
            self.hints.push(sign * self.id_of(cited_clause.iter().copied()));
        }
        self.write_step(clause, true);
    }

    pub(super) fn delete(&mut self, clause: &[Lit]) {
        if clause.len() > 1
            && let Entry::Occupied(mut entry) = self.held.entry(key(clause.iter().copied()))
        {
            entry.get_mut().copies -= 1;
            if entry.get().copies == 0 {
                self.deleted.push(entry.remove().id);
            }
        }
    }
}
