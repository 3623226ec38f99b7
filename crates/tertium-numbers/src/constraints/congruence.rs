//! A variable that leaves a given remainder.

use super::{Point, Propagate, Scope};
use crate::state::{Fact, Outcome, State, View};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Congruence {
    pub(crate) view: View,
    pub(crate) residue: i128,
    pub(crate) modulus: i128,
}

impl Congruence {
    /// Moves each bound to the next value with the right remainder.
    pub(crate) fn round(self, state: &mut State, premises: &[Fact]) -> Outcome {
        for (view, residue) in [(self.view, self.residue), (-self.view, -self.residue)] {
            let lower = state.lower(view);
            let next = lower + (residue - lower).rem_euclid(self.modulus);
            if next > lower {
                let past_the_last = Fact::AtLeast(view, next - self.modulus + 1);
                state.infer(Fact::AtLeast(view, next), &[premises, &[past_the_last]].concat())?;
            }
        }
        Ok(())
    }
}

impl Propagate for Congruence {
    fn scope(&self, _: &State) -> Scope {
        Scope::both_ends([self.view.into()])
    }

    fn propagate(&mut self, state: &mut State) -> Outcome {
        self.round(state, &[])
    }

    fn holds(&self, _: &State, point: &Point) -> bool {
        (point.get(self.view) - self.residue) % self.modulus == 0
    }
}
