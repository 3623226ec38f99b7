use super::Strategy;
use crate::dice::Dice;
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
    fn flip(&mut self, clauses: &Clauses, values: &mut Interpretation, dice: &mut Dice) -> u64 {
        let clause = clauses.literals(dice.pick(self.supports.falsified()));
        let lit = dice.pick(clause);
        values.make_true(lit);
        self.supports.make_true(clauses, lit, &mut ());
        clauses.flip_cost(lit)
    }
}
