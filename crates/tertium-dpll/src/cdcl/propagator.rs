//! Searching with constraints that are not clauses, and that explain their implications by clauses.

use std::cmp::Reverse;

use tertium_cnf::{Cnf, Lit, Var};
use tertium_limits::Budget;

use super::import::{Located, drop_repeats, locate};
use super::store::{Conflict, Meta, Reason, Value};
use super::{Cdcl, Effort, Status};

impl Cdcl {
    /// Looks for a model of the clauses that also meets other constraints on the `shared` variables.
    ///
    /// Whenever the clauses imply no more, `propagate` gets the values of those variables, in their order.
    /// It adds clauses over them that follow from the constraints and are false or imply a value, and
    /// returns the ticks that it took. It must object to complete values that break a constraint.
    /// Later calls may still rely on those clauses.
    ///
    /// # Panics
    /// It may, if such a clause has a variable that is not shared.
    #[doc(hidden)]
    pub fn solve_with(
        &mut self,
        shared: &[Var],
        mut propagate: impl FnMut(&[Option<bool>], &mut Cnf) -> u64,
        budget: &Budget,
        effort: Effort,
    ) -> Status {
        shared.iter().for_each(|&var| self.freeze(var));
        self.question.is_guided = true;
        let (mut values, mut reasons): (Vec<Option<bool>>, Cnf) = Default::default();
        let mut scratch: Vec<Lit> = Vec::new();
        // Each call is charged at the next, so that even the shortest slice gets to a decision.
        let mut unpaid: u64 = 0;
        let status: Status = self.answer(&[], budget, effort, |engine| {
            values.clear();
            values.extend(shared.iter().map(|var| engine.current_value(var.positive())));
            reasons.truncate(0);
            let ticks: u64 = propagate(&values, &mut reasons);
            let own_ticks: u64 = (shared.len() + reasons.literal_count()) as u64 / 4;
            engine.store.stats.ticks += std::mem::replace(&mut unpaid, ticks + own_ticks);
            let mut has_changed: bool = false;
            for reason in reasons.clauses() {
                has_changed |= engine.take_reason(reason, &mut scratch);
            }
            has_changed
        });
        self.store.stats.ticks += unpaid;
        status
    }

    fn current_value(&self, lit: Lit) -> Option<bool> {
        match locate(&self.store, lit) {
            Located::Internal(lit) => {
                let value: Value = self.store.trail.value(lit);
                (value != Value::Open).then_some(value == Value::True)
            }
            Located::Constant(value) => Some(value),
            Located::Removed => unreachable!("a shared variable is frozen"),
        }
    }

    /// Learns `reason` and acts on it, if it is false or implies a value. Returns whether it did.
    fn take_reason(&mut self, reason: &[Lit], clause: &mut Vec<Lit>) -> bool {
        if self.store.is_refuted() || !self.read_reason(reason, clause) {
            return false;
        }
        let meta: Meta = Meta::learned(clause.len().saturating_sub(1) as u32);
        let [first, second, ..] = clause[..] else {
            self.search.backtrack(&mut self.store, 0);
            self.store.derive(clause, meta);
            return true;
        };
        if !self.store.trail.is_false(second) {
            return false;
        }
        let stored: Reason = self.store.derive(clause, meta);
        if self.store.trail.is_false(first) {
            let conflict: Conflict = match stored {
                Reason::Long(stored) => Conflict::Long(stored),
                _ => Conflict::Binary([first, second]),
            };
            self.search.learn_from(&mut self.store, conflict);
        } else {
            self.store.trail.assign(first, self.store.trail.level_of(second), stored);
        }
        true
    }

    /// Leaves in `clause` the internal literals of `reason` that are not false for good, with the two that are
    /// best to watch first. Returns whether no literal is true.
    fn read_reason(&self, reason: &[Lit], clause: &mut Vec<Lit>) -> bool {
        let trail = &self.store.trail;
        clause.clear();
        for &lit in reason {
            match locate(&self.store, lit) {
                Located::Internal(lit) if trail.is_true(lit) => return false,
                Located::Internal(lit) if trail.root_value(lit) == Value::Open => clause.push(lit),
                Located::Internal(_) | Located::Constant(false) => {}
                Located::Constant(true) => return false,
                Located::Removed => panic!("a propagator's clause may have shared variables only"),
            }
        }
        let is_tautology: bool = drop_repeats(clause);
        if clause.len() > 1 {
            clause.select_nth_unstable_by_key(1, |&lit| {
                Reverse(if trail.is_false(lit) { trail.level_of(lit) } else { u32::MAX })
            });
        }
        !is_tautology
    }
}
