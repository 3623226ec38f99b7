//! The portfolio's integers. Only the main engine can enforce them, so it then works alone.

use tertium_cnf::Lit;
use tertium_dpll::Cdcl;
use tertium_engine::NumberEngine;
use tertium_engine::numbers::{Problem, Sum};
use tertium_limits::{Budget, Stop};
use tertium_numbers::Numbers;

use super::Portfolio;

impl Portfolio {
    /// The main engine, with all the clauses and all the numbers.
    pub(super) fn loaded_main(&mut self, budget: &Budget) -> Result<&mut Cdcl, Stop> {
        let main = self.leader.loaded_main(&self.cnf, budget)?;
        if self.has_new_numbers {
            Numbers::attach(main, &self.problem, &self.cnf);
            self.has_new_numbers = false;
        }
        Ok(main)
    }
}

impl NumberEngine for Portfolio {
    #[inline]
    fn load_numbers(&mut self, problem: &Problem) {
        if !problem.is_empty() {
            self.problem.catch_up_with(problem);
            self.has_new_numbers = true;
            self.leader.use_specialists(false);
        }
    }

    fn aim(&mut self, cost: &Sum, budget: &Budget) -> Result<(), Stop> {
        Numbers::aim(self.loaded_main(budget)?, cost);
        Ok(())
    }

    fn least_cost(&self) -> i128 {
        Numbers::least_cost(self.leader.main())
    }

    fn cost_at_most(&mut self, most: i128, budget: &Budget) -> Result<Lit, Stop> {
        Ok(Numbers::cost_at_most(self.loaded_main(budget)?, most))
    }
}
