//! What a propagator has been told, and the reasons that it has given.
//!
//! It is told only when it is about to be asked, so the search and the passes assign and backtrack at no cost.
//! To it, a literal is on the level in whose stretch of the trail it stands. One that outlives that level by
//! chronological backtracking is undone and told again.

use tertium_cnf::Lit;

use super::Propagator;
use super::context::Requests;
use crate::cdcl::import::{Located, locate};
use crate::cdcl::store::{Reason, Store};
use crate::cdcl::table::VarMap;

#[derive(Clone, Debug)]
pub(in crate::cdcl) struct Connection {
    pub(super) propagator: Box<dyn Propagator>,
    /// It had nothing to say, and has heard nothing since.
    pub(super) is_at_fixpoint: bool,
    pub(super) requests: Requests,
    /// How much of the trail it has heard of, and where each level began in that.
    heard: usize,
    level_starts: Vec<usize>,
    /// The false literals behind each [`Reason::Explained`].
    pub(in crate::cdcl) reasons: VarMap<Vec<Lit>>,
}

impl Connection {
    pub(super) fn new(propagator: Box<dyn Propagator>) -> Self {
        Self {
            propagator,
            is_at_fixpoint: false,
            requests: Requests::default(),
            heard: 0,
            level_starts: Vec::new(),
            reasons: VarMap::default(),
        }
    }

    pub(in crate::cdcl) fn memory(&self) -> usize {
        self.propagator.memory()
    }

    /// The propagator, for a change after which it may have more to say.
    pub(super) fn wake(&mut self) -> &mut dyn Propagator {
        self.is_at_fixpoint = false;
        &mut *self.propagator
    }
}

impl Store {
    /// Tells the propagator, if there is one, what has changed on the trail.
    pub(super) fn notify(&mut self) {
        let Some(connection) = self.connection.as_deref_mut() else { return };
        let lowest = self.trail.take_lowest_level();
        if let Some(&start) = connection.level_starts.get(lowest as usize) {
            connection.heard = start;
            connection.level_starts.truncate(lowest as usize);
            connection.wake().backtrack(lowest);
        }
        loop {
            let level = connection.level_starts.len() as u32;
            let literals = self.trail.up_to(level);
            for &lit in &literals[connection.heard..] {
                if self.flags[lit.var()].observed {
                    let callers = self.names.callers_literal(lit).expect("no helper is observed");
                    connection.wake().assigned(callers);
                }
            }
            connection.heard = literals.len();
            if level == self.trail.level() {
                return;
            }
            connection.level_starts.push(literals.len());
            connection.propagator.new_level();
        }
    }

    /// Tells the propagator of the root literals, before a renumbering empties the trail.
    pub(in crate::cdcl) fn notify_before_renumbering(&mut self) {
        self.notify();
        if let Some(connection) = &mut self.connection {
            connection.heard = 0;
        }
    }

    /// The reason for the value of `lit`'s variable, which the propagator now gives if it was deferred.
    #[inline]
    pub(in crate::cdcl) fn explain(&mut self, lit: Lit) -> Reason {
        match self.trail.record(lit).reason {
            Reason::Deferred => self.ask_for_reason(lit),
            reason => reason,
        }
    }

    #[inline(never)]
    fn ask_for_reason(&mut self, lit: Lit) -> Reason {
        let (var, record) = (lit.var(), *self.trail.record(lit));
        let implied = var.lit(self.trail.is_true(var.positive()));
        let implied = self.names.callers_literal(implied).expect("no helper is observed");
        let mut connection = self.connection.take().expect("only a propagator defers a reason");
        if connection.reasons.var_count() < self.var_count() {
            connection.reasons.resize(self.var_count(), Vec::new());
        }
        let reason = &mut connection.reasons[var];
        reason.clear();
        connection.propagator.explain(implied, reason);
        reason.retain_mut(|lit| match locate(self, *lit) {
            Located::Constant(false) => false,
            Located::Internal(cause)
                if self.trail.is_false(cause)
                    && self.trail.record(cause).position < record.position =>
            {
                *lit = cause;
                true
            }
            _ => panic!("{lit:?} was not false before {implied:?} was implied"),
        });
        self.stats.ticks += 1 + reason.len() as u64 / 4;
        self.connection = Some(connection);
        self.trail.set_reason(var, Reason::Explained(var));
        Reason::Explained(var)
    }
}
