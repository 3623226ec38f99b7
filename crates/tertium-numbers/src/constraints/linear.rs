//! A linear inequality that always holds.
//!
//! Each distinct sum is a variable, tied to its terms by two of these. A comparison of the sum, also under a
//! literal, is then a bound on that variable (Dutertre and de Moura, 2006), so two bounds on one sum meet at once.

use super::{Point, Propagate, Scope};
use crate::row::Row;
use crate::state::{Outcome, Reason, State};

/// The place of a row in the state, which keeps it for the sake of reasons.
#[derive(Clone, Debug)]
pub(crate) struct Linear(u32);

impl Linear {
    pub(crate) fn new(state: &mut State, row: Row) -> Self {
        state.rows.push(row);
        Self(state.rows.len() as u32 - 1)
    }

    fn row<'a>(&self, state: &'a State) -> &'a Row {
        &state.rows[self.0 as usize]
    }
}

impl Propagate for Linear {
    fn scope(&self, state: &State) -> Scope {
        Scope {
            views: self.row(state).terms.iter().map(|term| term.1).collect(),
            ..Scope::default()
        }
    }

    fn propagate(&mut self, state: &mut State) -> Outcome {
        state.apply_row(Reason::Row(self.0))
    }

    fn holds(&self, state: &State, point: &Point) -> bool {
        let Row { terms, bound, .. } = self.row(state);
        terms.iter().map(|&(factor, view)| factor * point.get(view)).sum::<i128>() <= *bound
    }
}
