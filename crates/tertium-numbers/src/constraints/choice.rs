//! An integer that equals one of several options. It serves `if`, indexing, `match`, `min`, `max` and `abs`.
//!
//! The result lies within the hull of the options that are left. That a chosen variable equals the result is left
//! to a pair of edges, so that cycles through it are seen.

use tertium_cnf::Lit;

use super::{Point, Propagate, Scope};
use crate::state::{Fact, Int, Outcome, State};

#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub(crate) result: Int,
    pub(crate) options: Vec<(Lit, Int)>,
}

impl Choice {
    /// Bounds the result from below, as seen through `turn`.
    fn bound(&self, state: &mut State, turn: impl Fn(Int) -> Int) -> Outcome {
        let result = turn(self.result);
        let options = || self.options.iter().map(|&(lit, option)| (lit, turn(option)));
        let mut least = state.upper(result) + 1;
        for (lit, option) in options() {
            if state.is_false(lit) {
                continue;
            } else if state.upper(option) < state.lower(result) {
                let because = [state.ceiling(option), result.at_least(state.upper(option) + 1)];
                state.infer(Fact::True(!lit), &because)?;
                continue;
            } else if state.is_true(lit) {
                let because = [Fact::True(lit), state.floor(option)];
                state.infer(result.at_least(state.lower(option)), &because)?;
            }
            least = least.min(state.lower(option));
        }
        if least <= state.lower(result) {
            return Ok(());
        }
        // An option that is too low for the result's own bound needs no literal of its own.
        let mut because = Vec::new();
        let mut highest_too_low = None;
        for (lit, option) in options() {
            if state.lower(option) >= least {
                because.push(option.at_least(least));
            } else if -state.base(-option.view) + option.offset < state.lower(result) {
                highest_too_low =
                    highest_too_low.max(Some(-state.base(-option.view) + option.offset));
            } else {
                because.push(Fact::True(!lit));
            }
        }
        because.extend(highest_too_low.map(|value| result.at_least(value + 1)));
        state.infer(result.at_least(least), &because)
    }
}

impl Propagate for Choice {
    fn scope(&self, _: &State) -> Scope {
        let ints = self.options.iter().map(|option| option.1).chain([self.result]);
        let literals = self.options.iter().flat_map(|&(lit, _)| [lit, !lit]).collect();
        Scope { literals, ..Scope::both_ends(ints) }
    }

    fn propagate(&mut self, state: &mut State) -> Outcome {
        state.ticks += 1 + self.options.len() as u64;
        self.bound(state, |int| int)?;
        self.bound(state, |int| -int)
    }

    fn holds(&self, state: &State, point: &Point) -> bool {
        let mut chosen = self.options.iter().filter(|option| state.is_true(option.0)).peekable();
        chosen.peek().is_some()
            && chosen.all(|option| point.get(option.1) == point.get(self.result))
    }
}
