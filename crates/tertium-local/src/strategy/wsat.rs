use super::Strategy;
use crate::Random;
use crate::state::{Clauses, Interpretation, Supports};

/// WSAT: any variable of any false clause.
#[derive(Clone, Debug)]
pub(crate) struct Uniform {
    supports: Supports,
}

impl Uniform {
    pub(crate) fn new(clauses: &Clauses, values: &Interpretation) -> Self {
        Self { supports: Supports::new(clauses, values, &mut ()) }
    }
}

impl Strategy for Uniform {
    fn falsified_count(&self) -> usize {
        self.supports.falsified().len()
    }

    #[inline]
    fn flip(&mut self, clauses: &Clauses, values: &mut Interpretation, random: &mut Random) -> u64 {
        let clause = clauses.literals(random.pick(self.supports.falsified()));
        let lit = random.pick(clause);
        values.make_true(lit);
        self.supports.make_true(clauses, lit, &mut ());
        clauses.flip_cost(lit)
    }
}
