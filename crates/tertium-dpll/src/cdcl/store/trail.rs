//! The current partial assignment, in the order in which it was made.
//!
//! Backtracking may be chronological (Nadel and Ryvchin, 2018), so levels need not rise along the trail:
//! an implied literal has the highest level in its reason. Level 0, the root, holds for good.

use tertium_cnf::{Lit, Var};

use super::arena::ClauseRef;
use crate::cdcl::table::{LitMap, VarMap};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i8)]
pub(in crate::cdcl) enum Value {
    False = -1,
    Open = 0,
    True = 1,
}

/// Why a literal is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::cdcl) enum Reason {
    /// It is a decision or a unit clause.
    None,
    /// This other literal of a binary clause is false.
    Binary(Lit),
    Long(ClauseRef),
    /// The propagator implied it, and has not been asked why.
    Deferred,
    /// The propagator has given a reason, which is kept under this variable.
    Explained(Var),
}

/// Meaningful while its variable is assigned. At the root, the reason is not kept up to date.
#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
pub(in crate::cdcl) struct Record {
    pub(in crate::cdcl) level: u32,
    pub(in crate::cdcl) position: u32,
    pub(in crate::cdcl) reason: Reason,
}

#[derive(Clone, Copy, Debug)]
struct Level {
    decision: Lit,
    start: u32,
}

#[derive(Clone, Debug, Default)]
pub(in crate::cdcl) struct Trail {
    pub(super) values: LitMap<Value>,
    pub(super) records: VarMap<Record>,
    literals: Vec<Lit>,
    /// Level `n` is at `n - 1`.
    levels: Vec<Level>,
    propagated: usize,
    /// The lowest level that it has been on since [`Self::take_lowest_level`].
    lowest_level: u32,
}

impl Trail {
    pub(super) fn resize(&mut self, var_count: usize) {
        self.values.resize(var_count, Value::Open);
        self.records.resize(var_count, Record { level: 0, position: 0, reason: Reason::None });
        self.literals.reserve(var_count - self.literals.len());
    }

    #[inline(always)]
    pub(in crate::cdcl) fn value(&self, lit: Lit) -> Value {
        self.values[lit]
    }

    #[inline(always)]
    pub(in crate::cdcl) fn is_true(&self, lit: Lit) -> bool {
        self.values[lit] == Value::True
    }

    #[inline(always)]
    pub(in crate::cdcl) fn is_false(&self, lit: Lit) -> bool {
        self.values[lit] == Value::False
    }

    #[inline(always)]
    pub(in crate::cdcl) fn is_open(&self, var: Var) -> bool {
        self.values[var.positive()] == Value::Open
    }

    /// The value that `lit` has for good.
    pub(in crate::cdcl) fn root_value(&self, lit: Lit) -> Value {
        if self.level_of(lit) == 0 { self.value(lit) } else { Value::Open }
    }

    #[inline(always)]
    pub(in crate::cdcl) fn record(&self, lit: Lit) -> &Record {
        &self.records[lit.var()]
    }

    #[inline(always)]
    pub(in crate::cdcl) fn level_of(&self, lit: Lit) -> u32 {
        self.record(lit).level
    }

    #[inline(always)]
    pub(in crate::cdcl) fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    pub(in crate::cdcl) fn literals(&self) -> &[Lit] {
        &self.literals
    }

    pub(in crate::cdcl) fn is_complete(&self) -> bool {
        self.literals.len() == self.records.var_count()
    }

    pub(in crate::cdcl) fn decision(&self, level: u32) -> Lit {
        self.levels[level as usize - 1].decision
    }

    /// The literals that were assigned before the level above `level` began.
    pub(in crate::cdcl) fn up_to(&self, level: u32) -> &[Lit] {
        match self.levels.get(level as usize) {
            Some(above) => &self.literals[..above.start as usize],
            None => &self.literals,
        }
    }

    #[inline(always)]
    pub(in crate::cdcl) fn assign(&mut self, lit: Lit, level: u32, reason: Reason) {
        debug_assert_eq!(self.value(lit), Value::Open);
        self.values[lit] = Value::True;
        self.values[!lit] = Value::False;
        self.records[lit.var()] = Record { level, position: self.literals.len() as u32, reason };
        self.literals.push(lit);
    }

    /// Begins a level with `lit`. The level stays empty if `lit` is true already.
    #[inline]
    pub(in crate::cdcl) fn decide(&mut self, lit: Lit) {
        self.levels.push(Level { decision: lit, start: self.literals.len() as u32 });
        if !self.is_true(lit) {
            self.assign(lit, self.level(), Reason::None);
        }
    }

    #[inline(always)]
    pub(in crate::cdcl) fn next_to_propagate(&mut self) -> Option<Lit> {
        let lit = *self.literals.get(self.propagated)?;
        self.propagated += 1;
        Some(lit)
    }

    pub(super) fn propagated(&self) -> usize {
        self.propagated
    }

    pub(super) fn set_propagated(&mut self, count: usize) {
        self.propagated = count;
    }

    /// Undoes the levels above `level`, and shows `undone` each literal. Literals of lower levels that
    /// stood among them stay, and will be propagated again.
    #[inline]
    pub(in crate::cdcl) fn backtrack_with(&mut self, level: u32, mut undone: impl FnMut(Lit)) {
        let Some(above) = self.levels.get(level as usize) else { return };
        let start = above.start as usize;
        let mut kept = start;
        for position in start..self.literals.len() {
            let lit = self.literals[position];
            let record = &mut self.records[lit.var()];
            if record.level > level {
                self.values[lit] = Value::Open;
                self.values[!lit] = Value::Open;
                undone(lit);
            } else {
                record.position = kept as u32;
                self.literals[kept] = lit;
                kept += 1;
            }
        }
        self.literals.truncate(kept);
        self.levels.truncate(level as usize);
        self.propagated = self.propagated.min(start);
        self.lowest_level = self.lowest_level.min(level);
    }

    /// The lowest level that it has been on since the last call.
    pub(in crate::cdcl) fn take_lowest_level(&mut self) -> u32 {
        let level = self.level();
        std::mem::replace(&mut self.lowest_level, level)
    }

    pub(in crate::cdcl) fn set_reason(&mut self, var: Var, reason: Reason) {
        self.records[var].reason = reason;
    }

    /// For passes that start and end at the root, and so leave the decision order alone.
    pub(in crate::cdcl) fn backtrack(&mut self, level: u32) {
        self.backtrack_with(level, |_| {});
    }
}
