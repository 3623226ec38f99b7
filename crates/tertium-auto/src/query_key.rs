use tertium_cnf::Lit;

use crate::specialists::Query;

/// What tells one query from another, given that clauses are only ever added.
#[derive(Clone, Debug)]
pub(crate) struct QueryKey {
    size: (usize, usize),
    assumptions: Vec<Lit>,
    symmetry_breaker: Option<Lit>,
}

impl QueryKey {
    pub(crate) fn new(&Query { cnf, assumptions, symmetry_breaker, .. }: &Query<'_>) -> Self {
        Self {
            size: (cnf.var_count(), cnf.len()),
            assumptions: assumptions.to_vec(),
            symmetry_breaker,
        }
    }

    pub(crate) fn is_for(&self, query: &Query<'_>) -> bool {
        self.size == (query.cnf.var_count(), query.cnf.len())
            && self.assumptions == query.assumptions
            && self.symmetry_breaker == query.symmetry_breaker
    }
}
