//! What a propagator may do to the search.

use std::cmp::Reverse;

use tertium_cnf::{ClauseSink, Cnf, Lit, Var};

use super::Propagator;
use crate::cdcl::Cdcl;
use crate::cdcl::import::{Located, drop_repeats, locate};
use crate::cdcl::store::{Conflict, Meta, Reason, Value};

/// The search, as a propagator sees it during one call. It takes the literals of observed variables only.
#[derive(Debug)]
pub struct Context<'a> {
    engine: &'a mut Cdcl,
    requests: &'a mut Requests,
}

/// What waits for the end of the call, since it may make the search backtrack.
#[derive(Clone, Debug, Default)]
pub(super) struct Requests {
    essential: Cnf,
    forgettable: Cnf,
    /// A literal that was implied though it is false.
    conflict: Option<Lit>,
    has_acted: bool,
    scratch: Vec<Lit>,
}

impl Context<'_> {
    /// The value that `lit` has now.
    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        match locate(&self.engine.store, lit) {
            Located::Internal(lit) => match self.engine.store.trail.value(lit) {
                Value::Open => None,
                value => Some(value == Value::True),
            },
            Located::Constant(value) => Some(value),
            Located::Removed => panic!("{lit:?} is not observed"),
        }
    }

    /// The current decision level.
    pub fn level(&self) -> u32 {
        self.engine.store.trail.level()
    }

    /// How many conflicts the engine has met.
    pub fn conflicts(&self) -> u64 {
        self.engine.store.stats.conflicts
    }

    /// Makes `lit` true, for a reason that [`Propagator::explain`] may be asked for later. If `lit` is false,
    /// that is a conflict, which it is asked to explain as soon as this call is over. Returns whether
    /// there is no such conflict yet.
    pub fn imply(&mut self, lit: Lit) -> bool {
        if self.requests.conflict.is_some() {
            return false;
        }
        match (self.value(lit), locate(&self.engine.store, lit)) {
            (None, Located::Internal(lit)) => {
                let level = self.level();
                let reason = if level == 0 { Reason::None } else { Reason::Deferred };
                self.engine.store.trail.assign(lit, level, reason);
            }
            (Some(false), _) => self.requests.conflict = Some(lit),
            _ => return true,
        }
        self.requests.has_acted = true;
        self.requests.conflict.is_none()
    }

    /// Adds a clause that follows from the constraints, and that the engine may forget. If all its literals
    /// are false, it is a conflict.
    pub fn learn(&mut self, clause: &[Lit]) {
        self.requests.forgettable.add_clause(clause);
        self.requests.has_acted = true;
    }

    /// Adds a clause for good, such as one that defines a new variable.
    pub fn add_clause(&mut self, clause: &[Lit]) {
        self.requests.essential.add_clause(clause);
        self.requests.has_acted = true;
    }

    /// A new, observed variable, for which `phase` is the first value to try.
    pub fn new_var(&mut self, phase: bool) -> Var {
        let var = self.engine.new_var();
        self.engine.freeze(var);
        let Cdcl { store, search, .. } = &mut *self.engine;
        if let Located::Internal(lit) = locate(store, var.lit(phase)) {
            store.flags[lit.var()].observed = true;
            search.suggest(store, lit);
        }
        self.requests.has_acted = true;
        var
    }

    /// Counts the propagator's work, in the engine's ticks.
    pub fn spend(&mut self, ticks: u64) {
        self.engine.store.stats.ticks += ticks;
    }

    /// Says that it is not done: the engine looks at its limits, and then calls [`Propagator::propagate`].
    pub fn pause(&mut self) {
        self.requests.has_acted = true;
    }
}

impl Cdcl {
    /// Lets the propagator act, and carries out what it asks for. Returns whether it did anything.
    pub(super) fn consult(
        &mut self,
        call: impl FnOnce(&mut dyn Propagator, &mut Context<'_>),
    ) -> bool {
        let Some(mut connection) = self.store.connection.take() else { return false };
        let mut requests = std::mem::take(&mut connection.requests);
        call(&mut *connection.propagator, &mut Context { engine: self, requests: &mut requests });
        let has_acted = std::mem::take(&mut requests.has_acted);
        connection.is_at_fixpoint &= !has_acted;
        // A propagator that never stops acting must still run into the limit on work.
        self.store.stats.ticks += u64::from(has_acted);
        let Requests { essential, forgettable, conflict, scratch, .. } = &mut requests;
        if let Some(lit) = conflict.take() {
            scratch.clear();
            connection.propagator.explain(lit, scratch);
            scratch.push(lit);
            forgettable.add_clause(scratch);
        }
        self.store.connection = Some(connection);
        for (clauses, is_forgettable) in [(essential, false), (forgettable, true)] {
            clauses.clauses().for_each(|clause| self.take_clause(clause, is_forgettable, scratch));
            clauses.truncate(0);
        }
        if let Some(connection) = &mut self.store.connection {
            connection.requests = requests;
        }
        has_acted
    }

    /// Adds a clause at any level, and acts on it if it is false or implies a literal.
    fn take_clause(&mut self, callers: &[Lit], is_forgettable: bool, clause: &mut Vec<Lit>) {
        self.store.stats.ticks += 1 + callers.len() as u64 / 4;
        if self.store.is_refuted() || !self.read_clause(callers, clause) {
            return;
        }
        let glue = clause.len().saturating_sub(1) as u32;
        let meta = if is_forgettable { Meta::learned(glue) } else { Meta::ESSENTIAL };
        let [first, second, ..] = clause[..] else {
            self.search.backtrack(&mut self.store, 0);
            self.store.derive(clause, meta);
            return;
        };
        let stored = self.store.derive(clause, meta);
        let trail = &mut self.store.trail;
        match (trail.value(first), trail.value(second), stored) {
            (Value::Open, Value::False, _) => trail.assign(first, trail.level_of(second), stored),
            (Value::False, _, Reason::Long(stored)) => {
                self.search.learn_from(&mut self.store, Conflict::Long(stored));
            }
            (Value::False, ..) => {
                self.search.learn_from(&mut self.store, Conflict::Binary([first, second]));
            }
            _ => {}
        }
    }

    /// Leaves in `clause` the internal literals that are not false for good, with the two that are best to
    /// watch first. Returns whether the clause can still become false.
    fn read_clause(&self, callers: &[Lit], clause: &mut Vec<Lit>) -> bool {
        let trail = &self.store.trail;
        clause.clear();
        for &lit in callers {
            match locate(&self.store, lit) {
                Located::Internal(lit) => match trail.root_value(lit) {
                    Value::Open => clause.push(lit),
                    Value::True => return false,
                    Value::False => {}
                },
                Located::Constant(true) => return false,
                Located::Constant(false) => {}
                Located::Removed => panic!("{lit:?} is not observed"),
            }
        }
        let is_tautology = drop_repeats(clause);
        if clause.len() > 1 {
            clause.select_nth_unstable_by_key(1, |&lit| {
                Reverse(if trail.is_false(lit) { trail.level_of(lit) } else { u32::MAX })
            });
        }
        !is_tautology
    }
}
