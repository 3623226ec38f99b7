//! Conflict analysis to the first unique implication point, and the upkeep of what it learns.

use tertium_cnf::{Lit, Var};

use super::{ClauseRef, Conflict, Origin, Solver};
use crate::Schedule;

/// A learned clause, ready to imply its first literal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lesson {
    clause: ClauseRef,
    lit: Lit,
    /// The lowest level at which its other literals are false.
    pub(crate) level: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Learner {
    activities: Vec<f32>,
    bump: f32,
    is_seen: Vec<bool>,
    seen: Vec<Var>,
    clause: Vec<Lit>,
    /// Learned units that are not yet true at the root. No watch would bring them back.
    units: Vec<ClauseRef>,
    conflicts: u64,
    next_forgetting: u64,
    forgetting_interval: u64,
}

impl Learner {
    pub(super) fn new(var_count: usize, schedule: &Schedule) -> Self {
        Self {
            activities: vec![0.0; var_count],
            bump: 1.0,
            is_seen: vec![false; var_count],
            seen: Vec::new(),
            clause: Vec::new(),
            units: Vec::new(),
            conflicts: 0,
            next_forgetting: schedule.conflicts_between_forgetting,
            forgetting_interval: schedule.conflicts_between_forgetting,
        }
    }

    /// Tells whether `var` is new to this analysis.
    fn see(&mut self, var: Var) -> bool {
        let is_new: bool = !std::mem::replace(&mut self.is_seen[var.index()], true);
        if is_new {
            self.seen.push(var);
        }
        is_new
    }
}

impl Solver {
    /// In how many recent conflicts `var` had a part; older ones count less.
    #[inline]
    pub(crate) fn activity(&self, var: Var) -> f32 {
        self.learner.activities[var.index()] / self.learner.bump
    }

    /// Divides all activities by `factor`.
    pub(crate) fn decay(&mut self, factor: f32) {
        const HUGE: f32 = 1e18;
        self.learner.bump *= factor;
        if self.learner.bump > HUGE {
            self.learner.bump /= HUGE;
            // Subnormal numbers are slow.
            let shrink = |activity: f32| if activity > 1.0 { activity / HUGE } else { 0.0 };
            self.learner.activities.iter_mut().for_each(|activity| *activity = shrink(*activity));
        }
    }

    /// The lowest level at which the clause is false.
    pub(crate) fn level_of(&self, Conflict(clause): Conflict) -> usize {
        self.store
            .literals(clause)
            .iter()
            .map(|&lit| self.origin(lit).level as usize)
            .max()
            .unwrap_or(0)
    }

    /// Learns from a conflict above the root. The caller then leaves the conflict's level.
    pub(crate) fn learn(&mut self, conflict: Conflict) -> Lesson {
        self.learner.conflicts += 1;
        let stamp: u32 = u32::try_from(self.learner.conflicts).unwrap_or(u32::MAX);
        let mut clause: Vec<Lit> = std::mem::take(&mut self.learner.clause);
        let lit: Lit = !self.find_implication_point(conflict, stamp, &mut clause);
        self.learner
            .seen
            .iter()
            .for_each(|var| self.learner.activities[var.index()] += self.learner.bump);
        clause.retain(|&lit| !self.is_implied_by_seen(lit, 0));
        self.learner.seen.drain(..).for_each(|var| self.learner.is_seen[var.index()] = false);

        clause.sort_unstable_by_key(|&lit| self.origin(lit).level);
        let level: usize = clause.last().map_or(0, |&lit| self.origin(lit).level as usize);
        clause.push(lit);
        let stored: ClauseRef = self.store.push(clause.drain(..).rev(), stamp);
        self.learner.clause = clause;
        if level == 0 {
            self.learner.units.push(stored);
        }
        Lesson { clause: stored, lit, level }
    }

    /// Makes the lesson's literal true at the current level, and propagates.
    pub(crate) fn apply(&mut self, lesson: Lesson) -> Result<(), Conflict> {
        debug_assert!(self.level() >= lesson.level);
        self.imply(lesson.lit, lesson.clause)
    }

    pub(super) fn restore_learned_units(&mut self) -> Result<(), Conflict> {
        for index in (0..self.learner.units.len()).rev() {
            let clause: ClauseRef = self.learner.units[index];
            let unit: Lit = self.store.literals(clause)[0];
            if self.is_false(unit) {
                return Err(Conflict(clause));
            } else if !self.is_true(unit) {
                self.imply(unit, clause)?;
            } else if self.origin(unit).level == 0 {
                self.learner.units.swap_remove(index);
            }
        }
        Ok(())
    }

    pub(super) fn forget_if_due(&mut self) {
        if self.learner.conflicts < self.learner.next_forgetting {
            return;
        }
        self.learner.next_forgetting = self.learner.conflicts + self.learner.forgetting_interval;
        let reasons = self.trail.iter().map(|lit| self.origins[lit.var().index()].reason);
        let reasons: Vec<ClauseRef> = reasons.filter(|&reason| reason != ClauseRef::NONE).collect();
        let relocate = self.store.forget_half(&reasons);
        for lit in &self.trail {
            let reason: &mut ClauseRef = &mut self.origins[lit.var().index()].reason;
            *reason = relocate(*reason);
        }
        self.learner.units.iter_mut().for_each(|unit| *unit = relocate(*unit));
    }

    #[inline]
    fn origin(&self, lit: Lit) -> Origin {
        self.origins[lit.var().index()]
    }

    /// Resolves until one literal of the conflict's level is left. Those of lower levels go to `lower`.
    fn find_implication_point(
        &mut self,
        conflict: Conflict,
        stamp: u32,
        lower: &mut Vec<Lit>,
    ) -> Lit {
        let level = self.level_of(conflict) as u32;
        let (mut reason, mut unresolved, mut position) = (conflict.0, 0_usize, self.trail.len());
        loop {
            self.store.note_use(reason, stamp);
            for &lit in self.store.literals(reason) {
                let its_level: u32 = self.origin(lit).level;
                if its_level > 0 && self.learner.see(lit.var()) {
                    if its_level == level { unresolved += 1 } else { lower.push(lit) }
                }
            }
            let is_seen = |lit: &Lit| self.learner.is_seen[lit.var().index()];
            position =
                self.trail[..position].iter().rposition(is_seen).expect("a literal is unresolved");
            unresolved -= 1;
            if unresolved == 0 {
                return self.trail[position];
            }
            reason = self.origin(self.trail[position]).reason;
        }
    }

    fn is_implied_by_seen(&mut self, lit: Lit, depth: usize) -> bool {
        const DEEPEST: usize = 4;
        let reason: ClauseRef = self.origin(lit).reason;
        if reason == ClauseRef::NONE || depth > DEEPEST {
            return false;
        }
        for index in 0..self.store.literals(reason).len() {
            let other: Lit = self.store.literals(reason)[index];
            let is_known: bool =
                self.learner.is_seen[other.var().index()] || self.origin(other).level == 0;
            if other.var() != lit.var() && !is_known {
                if !self.is_implied_by_seen(other, depth + 1) {
                    return false;
                }
                self.learner.see(other.var());
            }
        }
        true
    }
}
