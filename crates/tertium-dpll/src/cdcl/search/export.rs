//! Collects short learned clauses for the caller.

use smallvec::SmallVec;
use tertium_cnf::{ClauseSink, Cnf, Lit};

use crate::cdcl::names::Names;

#[derive(Clone, Debug, Default)]
pub(in crate::cdcl) struct Exports {
    pub(in crate::cdcl) longest: usize,
    pub(in crate::cdcl) clauses: Cnf,
}

impl Exports {
    /// Takes an internal clause if it is short and has no helper variable.
    #[inline]
    pub(super) fn offer(&mut self, names: &Names, clause: &[Lit]) {
        if clause.len() <= self.longest
            && let Some(clause) = clause
                .iter()
                .map(|&lit| names.callers_literal(lit))
                .collect::<Option<SmallVec<[Lit; 8]>>>()
        {
            self.clauses.add_clause(&clause);
        }
    }
}
