//! Constraints that are not clauses, in the manner of IPASIR-UP (Fazekas and others, 2023).
//!
//! A [`Propagator`] follows the search, implies literals, and gives a clause as the reason only when conflict
//! analysis asks for one. It speaks in the caller's literals, of variables that it *observes*. Simplification
//! never removes those.

mod connection;
mod context;

use std::any::Any;
use std::fmt::Debug;

use tertium_cnf::{Lit, Var};

pub(super) use connection::Connection;
pub use context::Context;

use super::Cdcl;
use super::import::{Located, locate};

/// A constraint that takes part in the conflict-driven search.
///
/// Before each call that has a [`Context`], it has heard of every change to the values that it observes.
pub trait Propagator: CloneBoxed + Any + Debug + Send + Sync {
    /// An observed literal has become true on the current level, perhaps by the propagator's own doing.
    /// One that is true for good may be told again.
    fn assigned(&mut self, lit: Lit);

    /// A decision level begins.
    fn new_level(&mut self);

    /// All that it has heard and implied on the levels above `level` is undone.
    fn backtrack(&mut self, level: u32);

    /// The clauses imply no more, and it has heard something since it last had nothing to say.
    fn propagate(&mut self, search: &mut Context<'_>);

    /// Adds to `reason` literals that were false before it implied `lit`, and that make with `lit` a clause
    /// that follows from its constraints. It may not have heard of the latest backtrack.
    fn explain(&mut self, lit: Lit, reason: &mut Vec<Lit>);

    /// The next decision, unless it leaves that to the engine. Assumptions and preferred literals come first.
    fn decide(&mut self, _search: &mut Context<'_>) -> Option<Lit> {
        None
    }

    /// Every variable has a value, and [`propagate`](Self::propagate) has nothing to say. The values are a
    /// model, unless it now adds a variable or a clause, meets a conflict or pauses.
    fn complete(&mut self, _search: &mut Context<'_>) {}

    /// About how many bytes it holds, which count toward the limit on memory.
    fn memory(&self) -> usize {
        0
    }
}

/// Lets an engine be cloned with its propagator. Every propagator that is `Clone` has it.
pub trait CloneBoxed {
    /// A copy.
    fn clone_boxed(&self) -> Box<dyn Propagator>;
}

impl<P: Propagator + Clone> CloneBoxed for P {
    fn clone_boxed(&self) -> Box<dyn Propagator> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn Propagator> {
    fn clone(&self) -> Self {
        (**self).clone_boxed()
    }
}

#[doc(hidden)]
impl Cdcl {
    /// From now on a model must also satisfy `propagator`.
    ///
    /// # Panics
    /// If there is one already.
    pub fn connect(&mut self, propagator: impl Propagator) {
        assert!(!self.has_propagator(), "an engine takes one propagator");
        self.leave_team();
        self.search.backtrack(&mut self.store, 0);
        self.question.is_guided = true;
        self.store.connection = Some(Box::new(Connection::new(Box::new(propagator))));
    }

    /// Whether a propagator is connected.
    #[inline]
    pub fn has_propagator(&self) -> bool {
        self.store.connection.is_some()
    }

    /// Has the propagator hear of `var`, at once if its value is known for good.
    ///
    /// # Panics
    /// If none is connected.
    pub fn observe(&mut self, var: Var) {
        self.search.backtrack(&mut self.store, 0);
        self.freeze(var);
        self.store.notify();
        let is_new = match locate(&self.store, var.positive()) {
            Located::Internal(lit) => {
                !std::mem::replace(&mut self.store.flags[lit.var()].observed, true)
            }
            _ => true,
        };
        let known = self.fixed(var.positive()).filter(|_| is_new);
        let connection = self.store.connection.as_mut().expect("a propagator is connected");
        if let Some(value) = known {
            connection.wake().assigned(var.lit(value));
        }
    }

    /// The propagator, if it is a `P`. After a model, it is as it was when it accepted that.
    pub fn propagator<P: Propagator>(&self) -> Option<&P> {
        (&*self.store.connection.as_ref()?.propagator as &dyn Any).downcast_ref()
    }

    /// The propagator, if it is a `P`, back at the root. It may be given more constraints, but none may go.
    pub fn propagator_mut<P: Propagator>(&mut self) -> Option<&mut P> {
        self.search.backtrack(&mut self.store, 0);
        self.store.notify();
        (self.store.connection.as_mut()?.wake() as &mut dyn Any).downcast_mut()
    }
}

/// The search's three calls. Each returns whether the search has something new to deal with.
impl Cdcl {
    #[inline(never)]
    pub(super) fn propagate_externally(&mut self) -> bool {
        self.store.notify();
        let Some(connection) = self.store.connection.as_mut() else { return false };
        !std::mem::replace(&mut connection.is_at_fixpoint, true)
            && self.consult(|propagator, search| propagator.propagate(search))
    }

    #[inline(never)]
    pub(super) fn decide_externally(&mut self) -> bool {
        let (before, mut wish) = (self.position(), None);
        self.consult(|propagator, search| wish = propagator.decide(search));
        let is_disturbed = self.position() != before;
        if !is_disturbed
            && let Some(Located::Internal(lit)) = wish.map(|lit| locate(&self.store, lit))
            && self.store.trail.is_open(lit.var())
        {
            self.store.stats.decisions += 1;
            self.store.trail.decide(lit);
            return true;
        }
        is_disturbed
    }

    #[inline(never)]
    pub(super) fn is_model_refused(&mut self) -> bool {
        self.consult(|propagator, search| propagator.complete(search))
    }
}
