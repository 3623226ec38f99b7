//! For each literal, the clauses to look at when it becomes false.
//!
//! All lists share one pool of words. A list grows both ways from its middle: downwards with the other
//! literals of its binary clauses, which are stored nowhere else, and upwards with a blocking literal and
//! a reference for each long clause. So propagation reads one stretch of memory, and never asks a watch
//! for its kind. A full list moves to the end of the pool.

use tertium_cnf::Lit;

use super::arena::ClauseRef;
use super::unchecked::slice_mut;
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

#[derive(Clone, Debug, Default)]
pub(in crate::cdcl) struct Watches {
    pub(super) pool: Vec<Lit>,
    pub(super) lists: LitMap<List>,
    binary_room: LitMap<u32>,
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
        self.pool = Vec::new();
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
        let middle = self.pool.len() + binary_room as usize;
        self.pool.resize(Self::pool_index(middle + 2 * long_room as usize) as usize, UNUSED);
        let used = (list.middle - list.binaries) as usize..(list.middle + 2 * list.longs) as usize;
        self.pool.copy_within(used, middle - list.binaries as usize);
        self.lists[lit] = List { middle: middle as u32, long_room, ..list };
        self.binary_room[lit] = binary_room;
    }

    /// Closes the holes that moved lists left, and takes back spare room, once those are most of the pool.
    pub(super) fn defragment_if_sparse(&mut self) {
        let used = |list: &List| list.binaries as usize + 2 * list.longs as usize;
        if self.pool.len() < 2 * self.lists.items().iter().map(|list| used(list) + 2).sum::<usize>()
        {
            return;
        }
        // No list gains room, so sliding them down in order overwrites nothing.
        let mut order: Vec<Lit> = all_literals(self.lists.var_count()).collect();
        order.sort_by_key(|&lit| self.lists[lit].middle);
        let mut end = 0;
        for lit in order {
            let list = self.lists[lit];
            let start = (list.middle - list.binaries) as usize;
            self.pool.copy_within(start..start + used(&list), end as usize);
            let long_room = list.long_room.min(list.longs + list.longs / 2 + 1);
            self.lists[lit] = List { middle: end + list.binaries, long_room, ..list };
            self.binary_room[lit] = list.binaries;
            end += list.binaries + 2 * long_room;
        }
        self.pool.truncate(end as usize);
    }
}
