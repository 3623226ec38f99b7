//! Resolves a conflict back to its first unique implication point (Marques-Silva and Sakallah, 1996).

use tertium_cnf::{Lit, Var};

use crate::cdcl::store::{ClauseRef, Conflict, Meta, Reason, Store, Trail};
use crate::cdcl::table::VarMap;

/// It took part in the conflict.
pub(super) const SEEN: u8 = 1;
/// Its value follows from the learned clause's being false.
pub(super) const IMPLIED: u8 = 2;
/// It is known not to.
pub(super) const INDEPENDENT: u8 = 4;
/// It is yet to be resolved in shrinking its level.
pub(super) const PENDING: u8 = 8;

/// What the learned clause has on one decision level.
#[derive(Clone, Copy, Debug)]
pub(super) struct LevelUse {
    /// The first trail position among its literals there, or `u32::MAX` if it has none.
    pub(super) earliest: u32,
    /// The last clause counted in `Analysis::clauses_read` that had a literal there.
    read_in: u32,
}

const UNUSED_LEVEL: LevelUse = LevelUse { earliest: u32::MAX, read_in: 0 };

pub(super) enum Deduction {
    /// `Analysis::clause` is the first-UIP clause, with the UIP's complement first.
    Learned,
    /// `Analysis::clause` is this reason without its implied literal (Han and Somenzi, 2009).
    Strengthened { reason: ClauseRef, subsumes_conflict: bool },
}

/// The scratch of conflict analysis. [`Analysis::reset`] clears every mark.
#[derive(Clone, Debug, Default)]
pub(super) struct Analysis {
    pub(super) clause: Vec<Lit>,
    pub(super) marks: VarMap<u8>,
    /// The variables marked `SEEN`.
    pub(super) seen: Vec<Var>,
    /// The others that have a mark.
    pub(super) marked: Vec<Var>,
    pub(super) levels: Vec<LevelUse>,
    /// The levels below the conflict's that the clause has.
    pub(super) used_levels: Vec<u32>,
    /// Scratch for sorting and shrinking.
    pub(super) keys: Vec<u64>,
    pub(super) pending: Vec<Var>,
    unseen: Vec<Lit>,
    clauses_read: u32,
}

impl Analysis {
    /// `conflict` must have at least two literals on the current level. `used` gets the glue of each
    /// learned clause that takes part.
    pub(super) fn deduce(
        &mut self,
        store: &mut Store,
        conflict: Conflict,
        may_strengthen: bool,
        mut used: impl FnMut(u32),
    ) -> Deduction {
        self.prepare(store);
        let level = store.trail.level();
        self.clause.push(store.trail.decision(level));
        // How many literals of the resolvent are on the conflict's level.
        let mut open = 0;
        match conflict {
            Conflict::Binary(literals) => {
                literals.iter().for_each(|&lit| _ = self.add(store, lit, &mut open))
            }
            Conflict::Long(clause) => _ = self.resolve_with(store, clause, &mut open, &mut used),
        }
        let conflict_len = open + self.clause.len() - 1;
        let mut position = store.trail.literals().len();
        for step in 0.. {
            let pivot = self.previous_open(&store.trail, &mut position);
            if open == 1 {
                self.clause[0] = !pivot;
                break;
            }
            open -= 1;
            match store.trail.record(pivot).reason {
                Reason::None => {
                    unreachable!("a decision is the last literal of its level to be reached")
                }
                Reason::Binary(other) => _ = self.add(store, other, &mut open),
                Reason::Deferred | Reason::Explained(_) => {
                    let reason = store.explain(pivot);
                    for &lit in store.reason_literals(&reason) {
                        self.add(store, lit, &mut open);
                    }
                }
                Reason::Long(reason) => {
                    let reason_len = self.resolve_with(store, reason, &mut open, &mut used);
                    let len = open + self.clause.len() - 1;
                    if len < reason_len && len >= 2 && may_strengthen {
                        let stays = |&&lit: &&Lit| lit != pivot && store.trail.level_of(lit) > 0;
                        self.clause.clear();
                        self.clause.extend(store.arena.literals(reason).iter().filter(stays));
                        return Deduction::Strengthened {
                            reason,
                            subsumes_conflict: step == 0 && len < conflict_len,
                        };
                    }
                }
            }
        }
        Deduction::Learned
    }

    pub(super) fn prepare(&mut self, store: &Store) {
        self.marks.resize(store.var_count(), 0);
        if self.levels.len() <= store.trail.level() as usize {
            self.levels.resize(store.trail.level() as usize + 1, UNUSED_LEVEL);
        }
    }

    /// Steps back to the resolvent's latest literal on the current level.
    #[inline]
    fn previous_open(&self, trail: &Trail, position: &mut usize) -> Lit {
        loop {
            *position -= 1;
            let lit = trail.literals()[*position];
            if self.marks[lit.var()] != 0 && trail.level_of(lit) == trail.level() {
                return lit;
            }
        }
    }

    /// Returns whether `lit` is a root literal, which is left out.
    #[inline(always)]
    fn add(&mut self, store: &Store, lit: Lit, open: &mut usize) -> bool {
        let record = store.trail.record(lit);
        if self.marks[lit.var()] != 0 || record.level == 0 {
            return record.level == 0;
        }
        self.seen.push(lit.var());
        if let Reason::Long(reason) = record.reason {
            store.arena.prefetch(reason);
        }
        if record.level == store.trail.level() {
            self.marks[lit.var()] = SEEN;
            *open += 1;
            return false;
        }
        self.marks[lit.var()] = SEEN | IMPLIED;
        self.clause.push(lit);
        let earliest = &mut self.levels[record.level as usize].earliest;
        if *earliest == u32::MAX {
            self.used_levels.push(record.level);
        }
        *earliest = record.position.min(*earliest);
        false
    }

    /// Adds a long clause's literals, and refreshes its glue. Returns how many are not root literals.
    #[inline]
    fn resolve_with(
        &mut self,
        store: &mut Store,
        clause: ClauseRef,
        open: &mut usize,
        used: &mut impl FnMut(u32),
    ) -> usize {
        let literals = store.arena.literals(clause);
        if self.unseen.len() < literals.len() {
            literals.clone_into(&mut self.unseen);
        }
        // Which literals are new cannot be predicted, so they are picked out without a branch.
        let (mut unseen_count, mut len) = (0, literals.len());
        for &lit in literals {
            self.unseen[unseen_count] = lit;
            unseen_count += usize::from(self.marks[lit.var()] == 0);
        }
        for index in 0..unseen_count {
            len -= usize::from(self.add(store, self.unseen[index], open));
        }
        let meta = store.arena.meta(clause);
        if meta.is_learned() {
            let glue = if meta.glue() > 1 {
                self.glue_of(&store.trail, literals).min(meta.glue())
            } else {
                1
            };
            store.arena.set_meta(clause, meta.with_glue(glue).with_recency(Meta::JUST_USED));
            used(glue);
        }
        len
    }

    fn glue_of(&mut self, trail: &Trail, literals: &[Lit]) -> u32 {
        self.clauses_read = self.clauses_read.wrapping_add(1);
        self.levels[0].read_in = self.clauses_read;
        let mut level_count = 0u32;
        for &lit in literals {
            let read_in = &mut self.levels[trail.level_of(lit) as usize].read_in;
            level_count +=
                u32::from(std::mem::replace(read_in, self.clauses_read) != self.clauses_read);
        }
        level_count.saturating_sub(1).max(1)
    }

    /// Counts the variables in the reasons of the clause's literals as seen too (Liang and others, 2016),
    /// unless that would multiply their number. Returns whether it did.
    pub(super) fn see_reasons(&mut self, store: &Store) -> bool {
        const MOST_GROWTH: usize = 10;
        let before = self.seen.len();
        for &lit in &self.clause {
            for &other in store.reason_literals(&store.trail.record(lit).reason) {
                if self.marks[other.var()] & SEEN == 0 && store.trail.level_of(other) > 0 {
                    self.marks[other.var()] |= SEEN;
                    self.seen.push(other.var());
                }
            }
            if self.seen.len() > MOST_GROWTH * before {
                self.marked.extend(self.seen.drain(before..));
                return false;
            }
        }
        true
    }

    pub(super) fn reset(&mut self) {
        self.seen.drain(..).for_each(|var| self.marks[var] = 0);
        self.marked.drain(..).for_each(|var| self.marks[var] = 0);
        self.used_levels
            .drain(..)
            .for_each(|level| self.levels[level as usize].earliest = u32::MAX);
        self.clause.clear();
    }
}
