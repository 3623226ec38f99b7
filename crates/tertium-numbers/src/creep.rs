//! Bounds that chase each other round a cycle of rows, a small step each time.
//!
//! Adding up the rows of one lap, so that the variables on the way cancel, gives a row that says at once where
//! the chase ends: in a conflict, or at a limit.

use std::collections::BTreeMap;

use tertium_engine::numbers::gcd;

use crate::row::Row;
use crate::state::{Fact, Outcome, Reason, State, View};

/// Applies the sum of the rows that led from the last step but one of `view` to its last.
pub(crate) fn cut_short(state: &mut State, view: View) -> Outcome {
    let end = state.last_step(view);
    let start = state.steps[end].previous as usize;
    let Some(last) = row_of_step(state, end) else { return Ok(()) };
    let mut lap = Lap::default();
    lap.add(1, last, state);
    for place in (start + 1..end).rev() {
        state.ticks += 1;
        let risen = state.steps[place].view;
        let ours = lap.terms.get(&risen.unsigned()).map_or(0, |factor| factor * risen.sign());
        if ours > 0
            && let Some(row) = row_of_step(state, place)
            && let Some(&(theirs, _)) = row.terms.iter().find(|term| term.1 == -risen)
        {
            let divisor = gcd([ours, theirs]);
            let (ours, theirs) = (ours / divisor, theirs / divisor);
            if theirs as f64 * lap.magnitude + ours as f64 * row.magnitude(state) > Row::LARGEST {
                return Ok(());
            }
            state.ticks += 4 * row.terms.len() as u64;
            if theirs > 1 {
                state.ticks += lap.terms.len() as u64;
                lap.multiply(theirs);
            }
            lap.add(ours, row, state);
        }
    }
    let terms = lap.terms.into_iter().map(|(view, factor)| (factor, view));
    state.apply_derived(Row { premises: lap.premises, ..Row::new(terms, lap.bound) })
}

/// A row in the making, with a signed coefficient for each variable.
#[derive(Default)]
struct Lap {
    terms: BTreeMap<View, i128>,
    bound: i128,
    premises: Vec<Fact>,
    magnitude: f64,
}

impl Lap {
    fn multiply(&mut self, factor: i128) {
        self.terms.values_mut().for_each(|term| *term *= factor);
        self.bound *= factor;
        self.magnitude *= factor as f64;
    }

    fn add(&mut self, times: i128, row: Row, state: &State) {
        self.magnitude += times as f64 * row.magnitude(state);
        for (factor, view) in row.terms {
            *self.terms.entry(view.unsigned()).or_default() += times * factor * view.sign();
        }
        self.bound += times * row.bound;
        self.premises.extend(row.premises);
    }
}

/// The inequality behind a step, without its fixed variables, since those can hide a common divisor.
fn row_of_step(state: &State, place: usize) -> Option<Row> {
    let reason = state.steps[place].reason;
    if let Reason::Edge(edge) = reason {
        let edge = state.edges[edge as usize];
        let premises = edge.condition.map(Fact::True).into_iter().collect();
        return Some(Row { premises, ..Row::new([(1, edge.from), (-1, edge.to)], -edge.gap) });
    }
    let mut row = state.row(reason)?.clone();
    row.terms.retain(|&(factor, view)| {
        if state.width(view) == 0 {
            row.bound -= factor * state.lower(view);
            row.premises.push(state.floor(view));
        }
        state.width(view) > 0
    });
    row.divide();
    Some(row)
}
