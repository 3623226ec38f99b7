//! Is there a state that meets the rules? Do all such states meet a claim?

use smallvec::SmallVec;
use tertium_formula::Formula;
use tertium_limits::{Budget, Stop};

use crate::{Error, Model, Outcome, Solver, Verdict};

impl Solver {
    /// Looks for a state that meets all the rules.
    pub fn check(&mut self) -> Outcome {
        Outcome::from_search(self.find(&[], &self.check_budget()))
    }

    /// Looks for a state that meets all the rules and, for this call, the assumptions.
    ///
    /// ```
    /// let mut solver = tertium::Solver::parse("p -> q")?;
    /// assert!(solver.check_assuming([solver.formula("p & !q")?])?.is_unsat());
    /// assert!(solver.check().is_sat());
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a variable is not this solver's.
    pub fn check_assuming(
        &mut self,
        assumptions: impl IntoIterator<Item = Formula>,
    ) -> Result<Outcome, Error> {
        let budget = self.check_budget();
        let assumptions: SmallVec<[Formula; 4]> = self.admit(assumptions)?;
        Ok(Outcome::from_search(self.find(&assumptions, &budget)))
    }

    /// Decides whether `claim` holds in every state that meets the rules. If none does, every claim holds.
    ///
    /// ```
    /// let mut solver = tertium::Solver::parse("p -> q; q -> r")?;
    /// assert!(solver.prove(solver.formula("p -> r")?)?.holds());
    /// let converse = solver.prove(solver.formula("r -> p")?)?;
    /// assert_eq!(converse.counterexample().unwrap().value("p"), Some(false.into()));
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a variable is not this solver's.
    pub fn prove(&mut self, claim: impl Into<Formula>) -> Result<Verdict, Error> {
        Ok(self.check_assuming([!claim.into()])?.into())
    }

    /// Decides whether two formulas agree in every state that meets the rules. If not, the verdict
    /// has a state in which just one of them holds.
    ///
    /// ```
    /// let mut solver = tertium::Solver::parse("var x: 0..=9; x != 5")?;
    /// assert!(solver.equivalent(solver.formula("x >= 5")?, solver.formula("x > 5")?)?.holds());
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a variable is not this solver's.
    pub fn equivalent(
        &mut self,
        left: impl Into<Formula>,
        right: impl Into<Formula>,
    ) -> Result<Verdict, Error> {
        self.prove(left.into().iff(right))
    }

    fn find(&mut self, assumptions: &[Formula], budget: &Budget) -> Result<Option<Model>, Stop> {
        let found: Option<Model> = self.find_by_engine(assumptions, budget)?;
        if found.is_none() && self.settings.check_refutations {
            self.confirm_refutation(assumptions, budget)?;
        }
        Ok(found)
    }
}
