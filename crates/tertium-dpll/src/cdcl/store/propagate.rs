//! Unit propagation with two watched literals, the loop in which the engine spends most of its time.
//!
//! The unchecked reads here rest on the store's invariant: a watch list lies within the pool, a watch
//! refers to a clause in the arena, and every literal in either belongs to a variable of the trail.
//!
//! They also rest on the *watched-literal invariant*: a clause is in the watch list of a literal only if that
//! is one of its first two, or the clause is garbage and unchanged since. `visit` finds the other watched literal
//! as the XOR of those two and the falsified one, which is a literal of the clause only for that reason. So
//! whoever reorders or rewrites an attached clause must move its watches, as `swap_watch` does.

use std::hint::select_unpredictable;

use tertium_cnf::Lit;
use tertium_common::prefetch;

use super::arena::{ClauseRef, HEADER, LEN, META, Meta, SEARCHED};
use super::trail::{Reason, Value};
use super::unchecked::{read, slice_mut, write};
use super::watches::Watch;
use super::{Conflict, Store};
use crate::cdcl::schedule::threshold;

const WORDS_PER_TICK: u32 = 32;
/// A store of up to this size stays in the cache, where looking ahead only costs.
const CACHED_WORDS: usize = threshold(1 << 18, 800);

impl Store {
    /// Assigns what the clauses imply, until a clause is false. A conflict at the root refutes them.
    #[inline]
    pub(in crate::cdcl) fn propagate(&mut self) -> Option<Conflict> {
        self.propagate_without(ClauseRef::NONE)
    }

    /// Propagates as if `ignored` were not there.
    pub(in crate::cdcl) fn propagate_without(&mut self, ignored: ClauseRef) -> Option<Conflict> {
        let (first_new, first_pending) = (self.trail.literals().len(), self.trail.propagated());
        let is_large = self.arena.word_count() + 16 * self.var_count() > CACHED_WORDS;
        let mut conflict = None;
        while conflict.is_none()
            && let Some(lit) = self.trail.next_to_propagate()
        {
            if is_large {
                self.look_ahead();
            }
            let level = self.trail.level_of(lit);
            conflict =
                self.visit_binaries(!lit, level).or_else(|| self.visit_longs(!lit, level, ignored));
        }
        self.stats.propagations += (self.trail.propagated() - first_pending) as u64;
        self.stats.ticks += (self.trail.literals().len() - first_new) as u64;
        if self.proof.is_on() {
            self.prove_root_literals(first_new);
        }
        if let Some(conflict) = &conflict
            && self.trail.level() == 0
        {
            self.refute_by(conflict);
        }
        conflict
    }

    /// Propagates over the binary clauses only, above the root.
    pub(in crate::cdcl) fn propagate_binaries(&mut self) -> Option<Conflict> {
        while let Some(lit) = self.trail.next_to_propagate() {
            if let Some(conflict) = self.visit_binaries(!lit, self.trail.level()) {
                return Some(conflict);
            }
        }
        None
    }

    #[inline(always)]
    fn imply(&mut self, lit: Lit, level: u32, reason: Reason) {
        self.trail.assign(lit, level, reason);
        prefetch(self.watches.lists.items(), (!lit).index());
    }

    /// Starts to fetch the clauses of the next literal, and the watches of one a little later.
    #[inline(always)]
    fn look_ahead(&self) {
        let pending = &self.trail.literals()[self.trail.propagated()..];
        let (Some(&next), Some(&later)) = (pending.first(), pending.get(3).or(pending.last()))
        else {
            return;
        };
        let middle = self.watches.lists[!later].middle as usize;
        prefetch(&self.watches.pool, middle.wrapping_sub(2));
        prefetch(&self.watches.pool, middle + 12);

        let list = self.watches.lists[!next];
        let words = &self.watches.pool[list.middle as usize..][..2 * list.longs.min(8) as usize];
        for watch in words.as_chunks().0.iter().copied().map(Watch::unpack) {
            let is_blocked = self.trail.is_true(watch.blocker);
            prefetch(
                &self.arena.words,
                select_unpredictable(is_blocked, 0, watch.clause.offset() + HEADER),
            );
        }
    }

    #[inline(always)]
    fn visit_binaries(&mut self, falsified: Lit, level: u32) -> Option<Conflict> {
        let list = self.watches.lists[falsified];
        self.stats.ticks += u64::from(1 + (list.binaries + 2 * list.longs) / WORDS_PER_TICK);
        for index in list.middle - list.binaries..list.middle {
            // SAFETY: the list lies within the pool, and its literals have values.
            let (other, value) = unsafe {
                let other = read(&self.watches.pool, index as usize);
                (other, read(self.trail.values.items(), other.index()))
            };
            match value {
                Value::True => {}
                Value::Open => self.imply(other, level, Reason::Binary(falsified)),
                Value::False => return Some(Conflict::Binary([falsified, other])),
            }
        }
        None
    }

    /// Moves the watches whose blocker is not true to `self.unblocked`, and starts to fetch their clauses.
    /// Returns how many stayed and how many moved. Whether a blocker is true cannot be predicted, so
    /// this takes no branch on it.
    #[inline(always)]
    fn set_unblocked_aside(&mut self, falsified: Lit) -> (usize, usize) {
        let list = self.watches.lists[falsified];
        let count = list.longs as usize;
        if self.unblocked.len() < count {
            self.unblocked.resize(2 * count, [falsified; 2]);
        }
        // SAFETY: the list lies within the pool.
        let words = unsafe { slice_mut(&mut self.watches.pool, list.middle as usize, 2 * count) };
        let (watches, _) = words.as_chunks_mut::<2>();
        let (values, unblocked) = (self.trail.values.items(), &mut self.unblocked[..]);
        let mut stayed = 0;
        for index in 0..watches.len() {
            let packed = watches[index];
            let watch = Watch::unpack(packed);
            // SAFETY: a blocker has a value, and `stayed <= index < count`, which both slices hold.
            let is_blocked = unsafe {
                write(watches, stayed, packed);
                write(unblocked, index - stayed, packed);
                read(values, watch.blocker.index()) == Value::True
            };
            stayed += usize::from(is_blocked);
        }
        for &packed in &unblocked[..count - stayed] {
            prefetch(&self.arena.words, Watch::unpack(packed).clause.offset() + HEADER);
        }
        (stayed, count - stayed)
    }

    #[inline(always)]
    fn visit_longs(&mut self, falsified: Lit, level: u32, ignored: ClauseRef) -> Option<Conflict> {
        let (stayed, unblocked) = self.set_unblocked_aside(falsified);
        let middle = self.watches.lists[falsified].middle as usize;
        let (mut end, mut visited, mut moved, mut conflict) = (middle + 2 * stayed, 0, 0, None);
        while visited < unblocked {
            // SAFETY: `set_unblocked_aside` wrote that many.
            let clause = Watch::unpack(unsafe { read(&self.unblocked, visited) }).clause;
            visited += 1;
            let (other, visit) = self.visit(clause, falsified);
            let watch = Watch { blocker: other, clause };
            match visit {
                Visit::Garbage => continue,
                Visit::Rewatched(replacement) => {
                    self.watches.push_long(replacement, watch);
                    moved += 1;
                    continue;
                }
                Visit::Stuck(Value::Open) if clause != ignored => {
                    let level = self.implied_level(clause, other, level);
                    self.imply(other, level, Reason::Long(clause));
                }
                Visit::Stuck(Value::False) if clause != ignored => {
                    conflict = Some(Conflict::Long(clause))
                }
                Visit::Stuck(_) => {}
            }
            // SAFETY: no more watches return to the list than left it, and only other lists have moved.
            unsafe { slice_mut(&mut self.watches.pool, end, 2) }.copy_from_slice(&watch.pack());
            end += 2;
            if conflict.is_some() {
                let rest = self.unblocked[visited..unblocked].as_flattened();
                self.watches.pool[end..end + rest.len()].copy_from_slice(rest);
                end += rest.len();
                break;
            }
        }
        self.watches.lists[falsified].longs = ((end - middle) / 2) as u32;
        self.stats.ticks += (visited + moved) as u64;
        conflict
    }

    /// Looks for a literal to watch in place of `falsified`. Also returns the other watched literal.
    #[inline(always)]
    fn visit(&mut self, clause: ClauseRef, falsified: Lit) -> (Lit, Visit) {
        let values = self.trail.values.items();
        // SAFETY: called with the clause's literals only, which have values. `other` is one of them by the
        // watched-literal invariant.
        let value = |lit: Lit| unsafe { read(values, lit.index()) };
        // SAFETY: a watch refers to a whole clause, which has a header and at least two literals.
        let words = unsafe {
            let len = read(&self.arena.words, clause.offset() + LEN).index();
            let words = slice_mut(&mut self.arena.words, clause.offset(), HEADER + len);
            std::hint::assert_unchecked(words.len() >= HEADER + 2);
            words
        };
        let (header, literals) = words.split_at_mut(HEADER);
        let other = Lit::from_code(literals[0].code() ^ literals[1].code() ^ falsified.code());
        let other_value = value(other);
        if other_value == Value::True {
            return (other, Visit::Stuck(Value::True));
        }
        if Meta(header[META].code()).is_garbage() {
            return (other, Visit::Garbage);
        }
        // Going on from where the last search ended keeps a long clause linear (Gent, 2013).
        let searched = header[SEARCHED].index();
        // SAFETY: the saved place is within the clause, so both ranges below are.
        let can_watch = |&index: &usize| value(unsafe { read(literals, index) }) != Value::False;
        let found =
            (searched..literals.len()).find(can_watch).or_else(|| (2..searched).find(can_watch));
        let Some(index) = found else { return (other, Visit::Stuck(other_value)) };
        // SAFETY: `index` comes from one of those ranges.
        let replacement = unsafe {
            let replacement = read(literals, index);
            write(literals, index, falsified);
            replacement
        };
        (literals[0], literals[1]) = (other, replacement);
        header[SEARCHED] = Lit::from_code(index as u32);
        (other, Visit::Rewatched(replacement))
    }

    /// The highest level among the false literals of `clause`, one of which is on `known`.
    #[inline(always)]
    fn implied_level(&self, clause: ClauseRef, implied: Lit, known: u32) -> u32 {
        if known == self.trail.level() {
            return known;
        }
        let others = self.arena.literals(clause).iter().filter(|&&lit| lit != implied);
        others.fold(known, |level, &lit| level.max(self.trail.level_of(lit)))
    }
}

enum Visit {
    Garbage,
    /// This literal is watched now.
    Rewatched(Lit),
    /// The watch stays; the other watched literal has this value.
    Stuck(Value),
}
