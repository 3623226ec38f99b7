use rand::Rng;
use rand::seq::SliceRandom;
use tertium_cnf::{Assignment, Lit, Var};
use tertium_engine::Engine;
use tertium_limits::{Budget, Stop};

use crate::Counter;

/// Finds random models with the main engine, for clause sets that are too hard to compile.
///
/// Every model can come up, but they are **not uniform**: some may be far likelier than others.
#[derive(Clone, Debug)]
pub struct Scatter {
    engine: Box<dyn Engine>,
    counted: Vec<Var>,
}

impl Scatter {
    pub(crate) fn new(counter: &Counter<'_>) -> Self {
        let (mut engine, counted) = (counter.engines.engine(), counter.counted_vars());
        engine.add_cnf(&counter.to_cnf());
        counted.iter().for_each(|&var| engine.freeze(var));
        Self { engine, counted }
    }

    /// A model near a random assignment, with a value for every variable; none if there is no model.
    ///
    /// # Errors
    /// A [`Stop`] if the budget runs out.
    pub fn draw<R: Rng + ?Sized>(
        &mut self,
        rng: &mut R,
        budget: &Budget,
    ) -> Result<Option<&Assignment>, Stop> {
        let mut wishes: Vec<Lit> = self.counted.iter().map(|var| var.lit(rng.random())).collect();
        wishes.shuffle(rng);
        self.engine.prefer(&wishes);
        Ok(self.engine.has_model(&[], budget)?.then(|| self.engine.model()))
    }
}
