//! The phase transition of random k-SAT, measured.

mod curve;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread;

pub use curve::{Curve, Point};
use rand::{RngCore, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_cnf::{ClauseSink, Cnf};
use tertium_limits::{Budget, SizeLimit, Stop};

use crate::{ClauseModel, OptionError, RandomCnf};

const TRIAL_LIMIT: SizeLimit = SizeLimit::new(
    10_000_000,
    "clause sets in one experiment",
    "use fewer samples, ratios or sizes",
);

/// What a complete solver found out about one random clause set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Trial {
    satisfiable: bool,
    effort: u64,
}

impl Trial {
    /// `effort` is in whatever unit the solver counts.
    pub fn new(satisfiable: bool, effort: u64) -> Self {
        Self { satisfiable, effort }
    }
}

/// A plan to decide many random clause sets, for each of some sizes and ratios of clauses to variables.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct PhaseExperiment {
    /// For each size, the recipe at each ratio.
    recipes: Vec<Vec<RandomCnf>>,
    samples: usize,
    epsilon: f64,
    seed: u64,
    threads: usize,
}

impl PhaseExperiment {
    /// Clauses of `width` literals, over each number of variables in `sizes`, at each of the `ratios`
    /// (rounded to whole clauses). It starts with 100 samples, an ε of 0.1, the seed 0 and one thread.
    ///
    /// # Errors
    /// If there is no size or no ratio, if a ratio is negative, or as [`RandomCnf::new`].
    pub fn new(
        model: ClauseModel,
        width: usize,
        sizes: &[usize],
        ratios: &[f64],
    ) -> Result<Self, OptionError> {
        if sizes.is_empty() || ratios.is_empty() {
            return Err(OptionError::Missing(if sizes.is_empty() { "size" } else { "ratio" }));
        } else if let Some(&bad) = ratios.iter().find(|ratio| !(0.0..f64::INFINITY).contains(ratio))
        {
            return Err(OptionError::Ratio(bad));
        }
        let recipes_of = |&size: &usize| {
            let mut counts: Vec<usize> =
                ratios.iter().map(|ratio| (ratio * size as f64).round() as usize).collect();
            counts.sort_unstable();
            counts.dedup();
            counts.into_iter().map(|count| RandomCnf::new(model, width, size, count)).collect()
        };
        let recipes = sizes.iter().map(recipes_of).collect::<Result<_, _>>()?;
        Ok(Self { recipes, samples: 100, epsilon: 0.1, seed: 0, threads: 1 })
    }

    /// The ratios from `from` to `to`, `step` apart.
    ///
    /// # Errors
    /// [`OptionError::RatioSteps`] unless they rise, in at most 10,000 steps.
    pub fn ratios(from: f64, to: f64, step: f64) -> Result<Vec<f64>, OptionError> {
        // The slack keeps `to` when rounding leaves the quotient just short.
        let steps = (to - from) / step + 1e-9;
        if !(step > 0.0 && step.is_finite() && (0.0..10_001.0).contains(&steps)) {
            return Err(OptionError::RatioSteps { from, to, step });
        }
        Ok((0..=steps as u32).map(|index| from + f64::from(index) * step).collect())
    }

    /// Decides `samples` clause sets for each size and ratio.
    ///
    /// # Errors
    /// [`OptionError::Missing`] for 0.
    pub fn samples(self, samples: usize) -> Result<Self, OptionError> {
        if samples == 0 {
            Err(OptionError::Missing("sample"))
        } else {
            Ok(Self { samples, ..self })
        }
    }

    /// The ε of [`Curve::window`].
    ///
    /// # Errors
    /// [`OptionError::Epsilon`] unless it is between 0 and 0.5.
    pub fn epsilon(self, epsilon: f64) -> Result<Self, OptionError> {
        if epsilon > 0.0 && epsilon < 0.5 {
            Ok(Self { epsilon, ..self })
        } else {
            Err(OptionError::Epsilon(epsilon))
        }
    }

    /// The same seed gives the same curves, on any number of threads.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Works on up to `threads` threads, the caller's among them.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// How many clause sets it decides.
    pub fn trial_count(&self) -> usize {
        self.recipes.iter().map(Vec::len).sum::<usize>().saturating_mul(self.samples)
    }

    /// Calls `decide` on every clause set, and returns a curve for each size.
    ///
    /// # Errors
    /// The first stop of `decide` or of the budget, or the limit of ten million clause sets.
    pub fn run(
        &self,
        budget: &Budget,
        decide: impl Fn(&Cnf) -> Result<Trial, Stop> + Sync,
    ) -> Result<Vec<Curve>, Stop> {
        const MOST_THREADS: usize = 1024;
        TRIAL_LIMIT.admit(self.trial_count() as u64)?;
        let recipes = self.recipes.concat();
        let trials = Mutex::new(vec![Vec::new(); recipes.len()]);
        let (next, stopped) = (AtomicUsize::new(0), OnceLock::new());
        let work = || {
            while stopped.get().is_none() {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let (point, sample) = (index / self.samples, index % self.samples);
                let Some(&recipe) = recipes.get(point) else { break };
                match self.draw(recipe, sample, budget).and_then(|cnf| decide(&cnf)) {
                    Ok(trial) => {
                        trials.lock().unwrap_or_else(PoisonError::into_inner)[point].push(trial)
                    }
                    Err(stop) => _ = stopped.set(stop),
                }
            }
        };
        match self.threads.min(self.trial_count()).min(MOST_THREADS) {
            0 | 1 => work(),
            threads => thread::scope(|scope| {
                // A thread that cannot start leaves its share to the others.
                (1..threads).for_each(|_| drop(thread::Builder::new().spawn_scoped(scope, work)));
                work();
            }),
        }
        if let Some(&stop) = stopped.get() {
            return Err(stop);
        }
        let mut trials = trials.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter();
        let curve = |recipes: &Vec<RandomCnf>| {
            let points =
                recipes.iter().zip(&mut trials).map(|(recipe, trials)| Point::new(recipe, trials));
            Curve::new(recipes[0].var_count(), points.collect(), self.epsilon)
        };
        Ok(self.recipes.iter().map(curve).collect())
    }

    /// A clause set depends on the seed, its size and its number, and not on the rest of the plan.
    fn draw(&self, recipe: RandomCnf, sample: usize, budget: &Budget) -> Result<Cnf, Stop> {
        let mut seeds = ChaCha8Rng::seed_from_u64(self.seed);
        seeds.set_stream((recipe.var_count() as u64) << 32 | recipe.clause_count() as u64);
        seeds.set_word_pos(2 * sample as u128);
        budget.check()?;
        let mut meter = budget.meter();
        let mut cnf = Cnf::new();
        cnf.ensure_vars(recipe.var_count());
        for clause in recipe.seed(seeds.next_u64()).clauses() {
            meter.spend(clause.len() as u64)?;
            cnf.add_clause(&clause);
        }
        Ok(cnf)
    }
}
