//! Keeps the steps of a subsolver, to be replayed into the main proof if they come to something.

use tertium_cnf::{ClauseSink, Cnf, Lit};

#[derive(Default)]
pub(super) struct Recording {
    /// For each step, the clauses that it cites and then its own.
    pub(super) clauses: Cnf,
    /// Where each step's own clause is.
    pub(super) steps: Vec<usize>,
}

impl Recording {
    pub(super) fn add(&mut self, clause: &[Lit], cited: &Cnf) {
        self.clauses.extend(cited.clauses());
        self.steps.push(self.clauses.len());
        self.clauses.add_clause(clause);
    }
}
