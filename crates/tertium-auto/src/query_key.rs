use tertium_cnf::{Cnf, Lit};

/// What tells one query from another, given that clauses are only ever added.
#[derive(Clone, Debug)]
pub(crate) struct QueryKey {
    size: (usize, usize),
    assumptions: Vec<Lit>,
}

impl QueryKey {
    pub(crate) fn new(cnf: &Cnf, assumptions: &[Lit]) -> Self {
        Self { size: (cnf.var_count(), cnf.len()), assumptions: assumptions.to_vec() }
    }

    pub(crate) fn is_for(&self, cnf: &Cnf, assumptions: &[Lit]) -> bool {
        self.size == (cnf.var_count(), cnf.len()) && self.assumptions == assumptions
    }
}
