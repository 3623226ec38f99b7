use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use tertium_cnf::Assignment;
use tertium_count::{Compiled, Scatter};
use tertium_engine::{Engine, EngineFactory};
use tertium_limits::{Budget, Stop};

use super::POISONED;
use super::factors::{Completion, Factors};
use super::space::Space;
use crate::{Error, Model};

/// An endless stream of random legal states, which may repeat. It is one query: once its time is up, each
/// item is an error.
#[derive(Clone, Debug)]
pub struct Samples {
    space: Space,
    source: Source,
    rng: ChaCha8Rng,
    budget: Budget,
    /// Set during a draw, and so left set by a panic.
    is_poisoned: bool,
}

#[derive(Clone, Debug)]
enum Source {
    /// The engine finds values for the variables that are not chosen.
    Uniform(Compiled, Option<Box<dyn Engine>>, Completion),
    Scattered(Box<Scatter>),
}

impl Samples {
    pub(super) fn uniform(factors: Factors, seed: u64, budget: Budget) -> Result<Self, Error> {
        let (space, completion) = factors.for_drawing(&budget)?;
        let compiled: Compiled = space.compile_some(&budget)?;
        let mut engine = (!space.is_whole).then(|| space.engines.engine());
        engine.iter_mut().for_each(|engine| engine.add_cnf(space.cnf()));
        Ok(Self {
            space,
            source: Source::Uniform(compiled, engine, completion),
            rng: ChaCha8Rng::seed_from_u64(seed),
            budget,
            is_poisoned: false,
        })
    }

    pub(super) fn scattered(space: Space, seed: u64, budget: Budget) -> Result<Self, Error> {
        let source = Source::Scattered(Box::new(space.counter().scatter()));
        let mut samples = Self {
            space,
            source,
            rng: ChaCha8Rng::seed_from_u64(seed),
            budget,
            is_poisoned: false,
        };
        samples.draw()?;
        Ok(samples)
    }

    fn draw(&mut self) -> Result<Model, Error> {
        self.budget.spend(self.space.cnf().var_count() as u64 + 1)?;
        match &mut self.source {
            Source::Scattered(scatter) => Ok(self
                .space
                .model(scatter.draw(&mut self.rng, &self.budget)?.ok_or(Error::NoModel)?)?),
            Source::Uniform(compiled, engine, completion) => {
                let values: Assignment = compiled.sample(&mut self.rng).ok_or(Error::NoModel)?;
                let partial = match engine {
                    None => self.space.model(&values)?,
                    Some(engine) => {
                        if !engine.has_model(&self.space.chosen_literals(&values), &self.budget)? {
                            return Err(Stop::Fault("a sample is part of no model").into());
                        }
                        self.space.model(engine.model())?
                    }
                };
                Ok(completion.complete(partial, &mut self.rng)?)
            }
        }
    }
}

impl Iterator for Samples {
    type Item = Result<Model, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if std::mem::replace(&mut self.is_poisoned, true) {
            return Some(Err(POISONED.into()));
        }
        let drawn = self.draw();
        self.is_poisoned = false;
        Some(drawn)
    }
}
