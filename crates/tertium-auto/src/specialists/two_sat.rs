//! The linear-time method for binary clauses. It cannot pause and keeps nothing, so it takes no turns: it gets a
//! first query, which may well be the last, before the main engine is even loaded.

use tertium_cnf::{Answer, Cnf};
use tertium_dpll::textbook::TwoSat;
use tertium_limits::{Budget, Stop};

use super::{Entry, Query, Specialist, Standing, Turn};

pub(crate) const TWO_SAT: Entry =
    Entry { suits_proofs: false, applies: |_, _| true, start: |_| Box::new(TwoSatSolver) };

/// At most one clause in so many may be longer.
const RARITY: usize = 50;
/// With more clauses for each variable they spell out at-most-one constraints, and the long ones are the problem.
const DENSEST_WITH_LONG_CLAUSES: usize = 4;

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
        let Query { cnf, assumptions: [], .. } = *query else { return Ok(Turn::GaveUp) };
        if let Ok(graph) = TwoSat::new(cnf) {
            return Turn::from_answer(graph.solve(budget));
        }
        let mut long = cnf.clauses().filter(|clause| clause.len() > 2);
        if cnf.len() > DENSEST_WITH_LONG_CLAUSES * cnf.var_count()
            || long.nth(cnf.len() / RARITY).is_some()
        {
            return Ok(Turn::GaveUp);
        }
        let solve =
            |binary: Cnf| TwoSat::new(&binary).expect("the clauses are binary").solve(budget);
        // A model of the long clauses' first literals is one of all, and so is a refutation without them.
        match solve(cnf.clauses().map(|clause| &clause[..clause.len().min(2)]).collect()) {
            Answer::Unsat => {
                match solve(cnf.clauses().filter(|clause| clause.len() <= 2).collect()) {
                    Answer::Sat(_) => Ok(Turn::GaveUp),
                    answer => Turn::from_answer(answer),
                }
            }
            answer => Turn::from_answer(answer),
        }
    }
}
