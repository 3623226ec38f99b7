//! Is there a state that meets the rules? Do all such states meet a claim?

use smallvec::SmallVec;
use tertium_formula::Formula;
use tertium_limits::{Budget, Stop};

use crate::{Error, Model, Outcome, Solver, Verdict};

impl Solver {
    /// Looks for a state that meets all the rules.
    pub fn check(&mut self) -> Outcome {
        Outcome::from_search(self.find(&[], &self.settings.budget()))
    }

    /// Looks for a state that meets all the rules and, for this call, the assumptions.
    ///
    /// # Errors
    /// If a variable is not this solver's.
    pub fn check_assuming(
        &mut self,
        assumptions: impl IntoIterator<Item = Formula>,
    ) -> Result<Outcome, Error> {
        let assumptions: SmallVec<[Formula; 4]> = self.admit(assumptions)?;
        Ok(Outcome::from_search(self.find(&assumptions, &self.settings.budget())))
    }

    /// Decides whether `claim` holds in every state that meets the rules. If none does, every claim holds.
    ///
    /// # Errors
    /// If a variable is not this solver's.
    pub fn prove(&mut self, claim: impl Into<Formula>) -> Result<Verdict, Error> {
        Ok(self.check_assuming([!claim.into()])?.into())
    }

    /// Decides whether two formulas agree in every state that meets the rules. If not, the verdict
    /// has a state in which just one of them holds.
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
