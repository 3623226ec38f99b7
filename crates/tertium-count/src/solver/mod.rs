//! Propagation and clause learning, with the trail in the caller's hands.
//!
//! Counting and listing must finish the branches that they begin, so they cannot always jump back to
//! where a learned clause is unit. Learned clauses may therefore miss an implication; given ones never do.

mod learn;
mod satisfy;
mod store;

use tertium_cnf::{Lit, Var};

pub(crate) use self::satisfy::Attempt;
pub(crate) use self::store::ClauseRef;
use self::store::{Store, Watch};
use crate::Schedule;

/// A clause that is false.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Conflict(ClauseRef);

#[derive(Clone, Copy, Debug)]
struct Origin {
    level: u32,
    reason: ClauseRef,
}

#[derive(Clone, Debug)]
pub(crate) struct Solver {
    store: Store,
    /// For each literal: 1 if true, -1 if false, 0 if open.
    values: Vec<i8>,
    origins: Vec<Origin>,
    phases: Vec<bool>,
    trail: Vec<Lit>,
    propagated: usize,
    /// Where on the trail each decision is.
    decisions: Vec<usize>,
    learner: learn::Learner,
    ticks: u64,
}

impl Solver {
    pub(crate) fn new(var_count: usize, schedule: &Schedule) -> Self {
        Self {
            store: Store::new(var_count),
            values: vec![0; 2 * var_count],
            origins: vec![Origin { level: 0, reason: ClauseRef::NONE }; var_count],
            phases: vec![false; var_count],
            trail: Vec::new(),
            propagated: 0,
            decisions: Vec::new(),
            learner: learn::Learner::new(var_count, schedule),
            ticks: 0,
        }
    }

    /// Adds a given clause without repeated literals, before any decision, and propagates.
    pub(crate) fn add(&mut self, clause: &[Lit]) -> Result<Option<ClauseRef>, Conflict> {
        debug_assert_eq!(self.level(), 0);
        if clause.iter().any(|&lit| self.is_true(lit)) {
            return Ok(None);
        }
        let stored: ClauseRef =
            self.store.push(clause.iter().copied().filter(|lit| self.values[lit.index()] == 0), 0);
        match *self.store.literals(stored) {
            [] => Err(Conflict(stored)),
            [unit] => self.imply(unit, stored).map(|()| None),
            _ => Ok(Some(stored)),
        }
    }

    /// Takes a clause out of propagation.
    pub(crate) fn detach(&mut self, clause: ClauseRef) {
        self.ticks += self.store.detach(clause);
    }

    #[inline]
    pub(crate) fn is_true(&self, lit: Lit) -> bool {
        self.values[lit.index()] > 0
    }

    #[inline]
    pub(crate) fn is_false(&self, lit: Lit) -> bool {
        self.values[lit.index()] < 0
    }

    #[inline]
    pub(crate) fn is_open(&self, var: Var) -> bool {
        self.values[var.positive().index()] == 0
    }

    /// The literal of `var` that was true last.
    pub(crate) fn phase(&self, var: Var) -> Lit {
        var.lit(self.phases[var.index()])
    }

    pub(crate) fn set_phase(&mut self, lit: Lit) {
        self.phases[lit.var().index()] = lit.is_positive();
    }

    pub(crate) fn trail(&self) -> &[Lit] {
        &self.trail
    }

    pub(crate) fn level(&self) -> usize {
        self.decisions.len()
    }

    /// Work done so far, in steps of a few nanoseconds.
    pub(crate) fn ticks(&self) -> u64 {
        self.ticks
    }

    /// The memory that its clauses take.
    pub(crate) fn bytes(&self) -> usize {
        self.store.bytes()
    }

    /// Opens a level with the open literal `lit`, and propagates.
    pub(crate) fn decide(&mut self, lit: Lit) -> Result<(), Conflict> {
        self.forget_if_due();
        self.decisions.push(self.trail.len());
        self.imply(lit, ClauseRef::NONE)?;
        self.restore_learned_units()
    }

    /// Keeps the first `len` literals of the trail, all of which have been propagated.
    pub(crate) fn backtrack(&mut self, len: usize) {
        for lit in self.trail.drain(len..) {
            self.values[lit.index()] = 0;
            self.values[(!lit).index()] = 0;
        }
        self.propagated = len;
        while self.decisions.pop_if(|&mut position| position >= len).is_some() {}
    }

    pub(crate) fn backtrack_to_level(&mut self, level: usize) {
        if let Some(&len) = self.decisions.get(level) {
            self.backtrack(len);
        }
    }

    fn imply(&mut self, lit: Lit, reason: ClauseRef) -> Result<(), Conflict> {
        self.assign(lit, reason);
        while let Some(&lit) = self.trail.get(self.propagated) {
            self.propagated += 1;
            self.visit_watches(!lit)?;
        }
        Ok(())
    }

    #[inline]
    fn assign(&mut self, lit: Lit, reason: ClauseRef) {
        debug_assert!(self.is_open(lit.var()));
        self.values[lit.index()] = 1;
        self.values[(!lit).index()] = -1;
        self.origins[lit.var().index()] = Origin { level: self.decisions.len() as u32, reason };
        self.set_phase(lit);
        self.trail.push(lit);
    }

    #[inline]
    fn visit_watches(&mut self, falsified: Lit) -> Result<(), Conflict> {
        let mut watches: Vec<Watch> = std::mem::take(self.store.watches(falsified));
        self.ticks += 4 + watches.len() as u64;
        let mut next: usize = 0;
        let outcome: Result<(), Conflict> = loop {
            let Some(watch) = watches.get_mut(next) else { break Ok(()) };
            if !watch.is_binary && !self.is_true(watch.blocker) {
                let (pair, rest) = self.store.literals_mut(watch.clause).split_at_mut(2);
                watch.blocker = if pair[0] == falsified { pair[1] } else { pair[0] };
                if self.values[watch.blocker.index()] <= 0
                    && let Some(free) = rest.iter_mut().find(|lit| self.values[lit.index()] >= 0)
                {
                    let replacement: Lit = std::mem::replace(free, falsified);
                    (pair[0], pair[1]) = (watch.blocker, replacement);
                    self.store.watches(replacement).push(watches.swap_remove(next));
                    self.ticks += 4;
                    continue;
                }
            }
            if self.is_false(watch.blocker) {
                break Err(Conflict(watch.clause));
            } else if !self.is_true(watch.blocker) {
                self.assign(watch.blocker, watch.clause);
            }
            next += 1;
        };
        *self.store.watches(falsified) = watches;
        outcome
    }
}
