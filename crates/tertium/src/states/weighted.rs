//! The weights and the multiplier with which a DIMACS file is counted.

use tertium_cnf::LiteralWeights;
use tertium_cnf::dimacs::Document;
use tertium_limits::SizeLimit;

use super::{BigRational, BigUint, States, WeightedCount};
use crate::theory::ClauseFile;
use crate::{Error, Solver};

const OMITTED_LIMIT: SizeLimit =
    SizeLimit::new(1 << 22, "unused variables in a count", "number the variables without gaps");

impl Solver {
    /// The exact sum of the weights of the legal [`states`](Self::states).
    ///
    /// ```
    /// let file = "p cnf 2 1\nc p weight 1 1/4 0\nc p weight -1 0.75 0\n1 2 0\n";
    /// let solver = tertium::Solver::read_dimacs(file.as_bytes())?;
    /// assert_eq!(solver.weighted_count()?.to_string(), "1.25");
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`States::weighted_count`].
    pub fn weighted_count(&self) -> Result<WeightedCount, Error> {
        self.states().weighted_count()
    }
}

impl States<'_> {
    /// Whether a DIMACS file asks for the [`weighted_count`](Self::weighted_count).
    pub fn is_weighted(&self) -> bool {
        self.document().is_some_and(Document::asks_for_weighted_count)
    }

    /// The exact sum of their weights. A state's weight is the product of those that a DIMACS file gives
    /// to its literals, over the variables that tell the states apart. With no weights, this is the
    /// [`count`](Self::count).
    ///
    /// # Errors
    /// [`Error::Dimacs`] if the file's weights cannot be read; [`Error::Stopped`].
    pub fn weighted_count(&self) -> Result<WeightedCount, Error> {
        let Some(document) = self.document().filter(|_| self.is_weighted()) else {
            return Ok(self.count()?.into());
        };
        let budget = self.solver.budget();
        let mut weights = document.literal_weights()?.clone();
        let multiplier = self.multiplier(&weights);
        // The counter brings it to lowest terms.
        let doubled = multiplier.numer() << self.omitted_count()?;
        weights.set_multiplier(BigRational::new_raw(doubled, multiplier.denom().clone()));
        Ok(self.space(&budget)?.counter().weighted_count(&weights, &budget)?)
    }

    /// For how many states each model of the clauses stands.
    pub(super) fn whole_multiplier(&self) -> Result<BigUint, Error> {
        let multiplier = match self.document().filter(|_| !self.is_weighted()) {
            Some(document) => {
                self.multiplier(document.literal_weights()?).numer().magnitude().clone()
            }
            None => 1_u8.into(),
        };
        Ok(multiplier << self.omitted_count()?)
    }

    /// It stands for variables that a preprocessor removed, so another choice of variables leaves it out.
    fn multiplier(&self, weights: &LiteralWeights) -> BigRational {
        let sorted = |states: &States<'_>| {
            let mut chosen = states.chosen.clone()?;
            chosen.sort_unstable();
            Some(chosen)
        };
        if sorted(self) == sorted(&self.solver.states()) {
            weights.multiplier().clone()
        } else {
            BigRational::from_integer(1.into())
        }
    }

    /// How many of the counted variables occur nowhere, and were left out of the clauses.
    fn omitted_count(&self) -> Result<u32, Error> {
        let document = self.document().filter(|_| !self.is_projected());
        let omitted = document.map_or(0, Document::omitted_var_count);
        OMITTED_LIMIT.admit(omitted.into())?;
        Ok(omitted)
    }

    fn document(&self) -> Option<&Document> {
        self.solver.theory.file().map(ClauseFile::document)
    }
}
