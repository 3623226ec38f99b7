//! For each literal, the clauses to look at when it becomes false.
//!
//! All lists share one pool of words. A list grows both ways from its middle: downwards with the other
//! literals of its binary clauses, which are stored nowhere else, and upwards with a blocking literal and
//! a reference for each long clause. So propagation reads one stretch of memory, and never asks a watch
//! for its kind. A full list moves to the end of the pool.

use std::ops::Range;

use tertium_cnf::Lit;

use super::arena::ClauseRef;
use super::unchecked::slice_mut;
use crate::cdcl::schedule::threshold;
use crate::cdcl::table::{LitMap, all_literals};

/// A long clause in a list. While `blocker` is true the clause is satisfied, and need not be fetched.
#[derive(Clone, Copy, Debug)]
pub(super) struct Watch {
    pub(super) blocker: Lit,
    pub(super) clause: ClauseRef,
}

impl Watch {
    #[inline(always)]
    pub(super) fn unpack([blocker, clause]: [Lit; 2]) -> Self {
        Self { blocker, clause: ClauseRef(clause.code()) }
    }

    #[inline(always)]
    pub(super) fn pack(self) -> [Lit; 2] {
        [self.blocker, Lit::from_code(self.clause.0)]
    }
}

/// The pool holds `binaries` words below `middle`, and `2 * long_room` from it on.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(16))]
pub(super) struct List {
    pub(super) middle: u32,
    pub(super) binaries: u32,
    pub(super) longs: u32,
    pub(super) long_room: u32,
}

impl List {
    fn used(&self) -> Range<usize> {
        (self.middle - self.binaries) as usize..(self.middle + 2 * self.longs) as usize
    }
}

#[derive(Clone, Debug, Default)]
pub(in crate::cdcl) struct Watches {
    pub(super) pool: Vec<Lit>,
    pub(super) lists: LitMap<List>,
    binary_room: LitMap<u32>,
    /// How many words of the pool lists have moved out of.
    abandoned: usize,
}

const UNUSED: Lit = Lit::from_code(0);

impl Watches {
    pub(super) fn resize(&mut self, var_count: usize) {
        self.lists.resize(var_count, List::default());
        self.binary_room.resize(var_count, 0);
    }

    pub(super) fn word_count(&self) -> usize {
        self.pool.len()
    }

    /// Empties every list and gives up its room.
    pub(super) fn clear(&mut self) {
        (self.pool, self.abandoned) = (Vec::new(), 0);
        self.lists.items_mut().fill(List::default());
        self.binary_room.items_mut().fill(0);
    }

    /// Notes a clause that will be watched. For cleared lists, before [`Self::allot_room`].
    #[inline]
    pub(super) fn plan(&mut self, watched: [Lit; 2], is_binary: bool) {
        for lit in watched {
            if is_binary {
                self.binary_room[lit] += 1;
            } else {
                self.lists[lit].long_room += 1;
            }
        }
    }

    /// Lays the empty lists out side by side, each with its planned room and some for watches that move.
    pub(super) fn allot_room(&mut self) {
        debug_assert!(self.pool.is_empty());
        let mut end = 0;
        for (list, &binary_room) in self.lists.items_mut().iter_mut().zip(self.binary_room.items())
        {
            list.long_room += list.long_room.div_ceil(4);
            list.middle = Self::pool_index(end + binary_room as usize);
            end = list.middle as usize + 2 * list.long_room as usize;
        }
        // Capacity costs nothing until it is used, and saves copying the pool when the first lists move.
        self.pool.reserve_exact(2 * end);
        self.pool.resize(Self::pool_index(end) as usize, UNUSED);
    }

    fn pool_index(index: usize) -> u32 {
        u32::try_from(index).expect("the watches fill their pool's 16 GiB")
    }

    /// The other literal of each binary clause with `lit`.
    #[inline]
    pub(in crate::cdcl) fn binaries(&self, lit: Lit) -> &[Lit] {
        let list = self.lists[lit];
        &self.pool[(list.middle - list.binaries) as usize..list.middle as usize]
    }

    /// Each binary clause once.
    pub(in crate::cdcl) fn all_binaries(&self) -> impl Iterator<Item = [Lit; 2]> + Clone {
        all_literals(self.lists.var_count()).flat_map(|first| {
            let seconds = self.binaries(first).iter().rev().filter(move |&&second| first < second);
            seconds.map(move |&second| [first, second])
        })
    }

    #[inline]
    pub(super) fn push_binary(&mut self, lit: Lit, other: Lit) {
        if self.lists[lit].binaries == self.binary_room[lit] {
            self.relocate(lit, (2 * self.binary_room[lit]).max(2), self.lists[lit].long_room);
        }
        let list = &mut self.lists[lit];
        list.binaries += 1;
        self.pool[(list.middle - list.binaries) as usize] = other;
    }

    pub(super) fn remove_binary(&mut self, lit: Lit, other: Lit) {
        let list = &mut self.lists[lit];
        let others = &mut self.pool[(list.middle - list.binaries) as usize..list.middle as usize];
        let index = others.iter().position(|&found| found == other).expect("the clause is watched");
        others.copy_within(..index, 1);
        list.binaries -= 1;
    }

    #[inline(always)]
    pub(super) fn push_long(&mut self, lit: Lit, watch: Watch) {
        let mut list = &mut self.lists[lit];
        if list.longs == list.long_room {
            let long_room = list.long_room + list.long_room / 2 + 2;
            self.relocate(lit, self.binary_room[lit], long_room);
            list = &mut self.lists[lit];
        }
        let end = list.middle as usize + 2 * list.longs as usize;
        list.longs += 1;
        // SAFETY: the list has room, and its room lies within the pool.
        unsafe { slice_mut(&mut self.pool, end, 2) }.copy_from_slice(&watch.pack());
    }

    pub(super) fn retain_longs(&mut self, lit: Lit, keep: impl Fn(ClauseRef) -> bool) {
        let list = &mut self.lists[lit];
        let (watches, _) =
            self.pool[list.middle as usize..][..2 * list.longs as usize].as_chunks_mut();
        let mut kept = 0;
        for index in 0..watches.len() {
            let watch = watches[index];
            watches[kept] = watch;
            kept += usize::from(keep(Watch::unpack(watch).clause));
        }
        list.longs = kept as u32;
    }

    #[cold]
    #[inline(never)]
    fn relocate(&mut self, lit: Lit, binary_room: u32, long_room: u32) {
        let list = self.lists[lit];
        self.abandoned += self.binary_room[lit] as usize + 2 * list.long_room as usize;
        let middle = self.pool.len() + binary_room as usize;
        self.pool.resize(Self::pool_index(middle + 2 * long_room as usize) as usize, UNUSED);
        self.pool.copy_within(list.used(), middle - list.binaries as usize);
        self.lists[lit] = List { middle: middle as u32, long_room, ..list };
        self.binary_room[lit] = binary_room;
    }

    /// Closes the holes that moved lists left, once that is worth a pass over the lists.
    #[inline]
    pub(in crate::cdcl) fn close_holes_if_many(&mut self) {
        const WORDS_PER_VAR: usize = threshold(16, 0);
        const FEWEST_WORDS: usize = threshold(1 << 14, 8);
        let least = FEWEST_WORDS + WORDS_PER_VAR * self.lists.var_count();
        if self.abandoned >= least.max(self.pool.len() / 4) {
            self.slide_down(|list, binary_room| (binary_room, list.long_room));
        }
    }

    /// Also takes back spare room, once most of the pool is unused.
    pub(super) fn defragment_if_sparse(&mut self) {
        const SPARSE: usize = threshold(2, 0);
        let needed: usize = self.lists.items().iter().map(|list| list.used().len() + 2).sum();
        if self.pool.len() >= SPARSE * needed {
            self.slide_down(|list, _| {
                (list.binaries, list.long_room.min(list.longs + list.longs / 2 + 1))
            });
        }
    }

    /// Puts the lists side by side, with the rooms for binaries and for long watches that `rooms` gives.
    /// Neither may grow, so that going through the pool in order overwrites nothing.
    #[cold]
    fn slide_down(&mut self, rooms: impl Fn(List, u32) -> (u32, u32)) {
        // Middles do not give that order: a list of binaries ends at its middle, where one without any
        // may start.
        let start = |lit: Lit| self.lists[lit].middle - self.binary_room[lit];
        let mut order: Vec<(u32, Lit)> =
            all_literals(self.lists.var_count()).map(|lit| (start(lit), lit)).collect();
        order.sort();
        let mut end = 0;
        for (_, lit) in order {
            let list = self.lists[lit];
            let (binary_room, long_room) = rooms(list, self.binary_room[lit]);
            let middle = end + binary_room;
            self.pool.copy_within(list.used(), (middle - list.binaries) as usize);
            self.lists[lit] = List { middle, long_room, ..list };
            self.binary_room[lit] = binary_room;
            end = middle + 2 * long_room;
        }
        self.pool.truncate(end as usize);
        self.abandoned = 0;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use tertium_common::Random;

    fn longs(watches: &Watches, lit: Lit) -> Vec<u32> {
        let list = watches.lists[lit];
        let words = &watches.pool[list.middle as usize..list.used().end];
        words.as_chunks().0.iter().map(|&watch| Watch::unpack(watch).clause.0).collect()
    }

    #[test]
    fn neighbours_with_one_middle_survive_defragmenting() {
        let [low, high, other] = [0, 1, 2].map(Lit::from_code);
        let mut watches = Watches::default();
        watches.resize(2);
        watches.push_binary(high, other);
        watches.push_long(low, Watch { blocker: high, clause: ClauseRef(7) });
        assert_eq!(watches.lists[low].middle, watches.lists[high].middle);
        watches.defragment_if_sparse();
        assert_eq!((watches.binaries(high), longs(&watches, low)), (&[other][..], vec![7]));
    }

    #[test]
    fn the_pool_holds_what_separate_lists_would() {
        for seed in 0..300 {
            let mut random = <Random>::seeded(seed);
            let mut watches = Watches::default();
            watches.resize(6);
            let mut expected: Vec<(Vec<Lit>, Vec<u32>)> = vec![Default::default(); 12];
            for step in 0..80 {
                let lit = Lit::from_code(random.below(12) as u32);
                let (binaries, clauses) = &mut expected[lit.index()];
                match random.below(13) {
                    0..=3 => {
                        watches.push_binary(lit, Lit::from_code(step));
                        binaries.insert(0, Lit::from_code(step));
                    }
                    4..=7 => {
                        watches.push_long(lit, Watch { blocker: lit, clause: ClauseRef(step) });
                        clauses.push(step);
                    }
                    8 | 9 if !binaries.is_empty() => {
                        watches.remove_binary(lit, binaries.remove(random.below(binaries.len())));
                    }
                    8..=10 => {
                        watches.retain_longs(lit, |clause| clause.0 % 3 == 0);
                        clauses.retain(|clause| clause % 3 == 0);
                    }
                    11 => watches.close_holes_if_many(),
                    _ => watches.defragment_if_sparse(),
                }
                let held = |lit: Lit| (watches.binaries(lit).to_vec(), longs(&watches, lit));
                assert_eq!(all_literals(6).map(held).collect::<Vec<_>>(), expected, "seed {seed}");
            }
        }
    }
}
