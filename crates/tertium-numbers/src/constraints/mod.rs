//! A propagator for each kind of constraint.
//!
//! A propagator need not find all that follows: every model is put to [`Propagate::holds`] before it is accepted.

mod all_different;
mod choice;
mod circuit;
mod congruence;
mod cumulative;
mod linear;
mod no_overlap;
mod product;
mod task;

use std::fmt::Debug;

use tertium_cnf::Lit;

pub(crate) use self::all_different::AllDifferent;
pub(crate) use self::choice::Choice;
pub(crate) use self::circuit::Circuit;
pub(crate) use self::congruence::Congruence;
pub(crate) use self::cumulative::Cumulative;
pub(crate) use self::linear::Linear;
pub(crate) use self::no_overlap::NoOverlap;
pub(crate) use self::product::Product;
pub(crate) use self::task::Task;
use crate::state::{Int, Outcome, State, View};

pub(crate) trait Propagate: CloneBoxed + Debug + Send + Sync {
    /// The bounds whose rise, and the literals whose truth, can take it from holding to not holding.
    fn scope(&self, state: &State) -> Scope;

    fn propagate(&mut self, state: &mut State) -> Outcome;

    /// Whether it holds at a point, when every literal has its value.
    fn holds(&self, state: &State, point: &Point) -> bool;

    /// Moves its variables within their bounds, so that it has a better chance to hold.
    fn mend(&self, _state: &State, _point: &mut Point) {}

    /// Two integers that have to differ under a condition, and that keep meeting on one value after another.
    fn take_clash(&mut self) -> Option<(Lit, [Int; 2])> {
        None
    }
}

#[derive(Debug, Default)]
pub(crate) struct Scope {
    pub(crate) views: Vec<View>,
    pub(crate) literals: Vec<Lit>,
    /// Whether it should wait until the cheap propagators and the clauses have nothing to say.
    pub(crate) is_costly: bool,
    /// Whether its variables are times, which are best fixed from the earliest on.
    pub(crate) is_timed: bool,
}

impl Scope {
    fn both_ends(ints: impl IntoIterator<Item = Int>) -> Self {
        let views = ints.into_iter().flat_map(|int| [int.view, -int.view]);
        Self { views: views.collect(), ..Self::default() }
    }
}

/// A value for each variable.
#[derive(Clone, Debug, Default)]
pub(crate) struct Point(pub(crate) Vec<i128>);

impl Point {
    #[inline]
    pub(crate) fn get(&self, int: impl Into<Int>) -> i128 {
        let Int { view, offset } = int.into();
        self.0[view.variable()] * view.sign() + offset
    }

    /// Gives `int` the value within its bounds that is nearest to `value`.
    pub(crate) fn set(&mut self, state: &State, int: impl Into<Int>, value: i128) {
        let int = int.into();
        let value = value.clamp(state.lower(int), state.upper(int));
        self.0[int.view.variable()] = (value - int.offset) * int.view.sign();
    }
}

pub(crate) trait CloneBoxed {
    fn clone_boxed(&self) -> Box<dyn Propagate>;
}

impl<P: Propagate + Clone + 'static> CloneBoxed for P {
    fn clone_boxed(&self) -> Box<dyn Propagate> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn Propagate> {
    fn clone(&self) -> Self {
        (**self).clone_boxed()
    }
}
