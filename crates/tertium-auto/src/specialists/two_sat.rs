//! The linear-time method for binary clauses. It cannot pause and keeps nothing, so it takes no turns: it gets a
//! first query, which may well be the last, before the main engine is even loaded.

use tertium_dpll::textbook::TwoSat;
use tertium_limits::{Budget, Stop};

use super::{Entry, Query, Specialist, Standing, Turn};

pub(crate) const TWO_SAT: Entry =
    Entry { suits_proofs: false, applies: |_, _| true, start: |_| Box::new(TwoSatSolver) };

#[derive(Clone, Debug)]
struct TwoSatSolver;

impl Specialist for TwoSatSolver {
    fn ticks(&self, query: &Query<'_>) -> u64 {
        query.size()
    }

    fn share(&self, _: &Standing) -> f64 {
        1.0
    }

    fn work(&mut self, query: &Query<'_>, _: u64, budget: &Budget) -> Result<Turn, Stop> {
        match query.assumptions.is_empty().then(|| TwoSat::new(query.cnf)) {
            Some(Ok(graph)) => Turn::from_answer(graph.solve(budget)),
            _ => Ok(Turn::GaveUp),
        }
    }
}
