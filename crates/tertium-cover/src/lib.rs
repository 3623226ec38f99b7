//! Covering arrays under constraints: few models that contain every legal combination of values.
//!
//! A parameter is a list of literals, one for each of its values. In every model exactly one is true.
//!
//! ```
//! use tertium_cnf::{Cnf, Lit, Var};
//! use tertium_cover::Cover;
//! use tertium_limits::Budget;
//!
//! let cnf = Cnf::from_numbers(&[&[1, 2, 3]]).unwrap();
//! let switches: Vec<Vec<Lit>> = Var::first(3).map(|var| vec![var.negative(), var.positive()]).collect();
//! let rows = Cover::new(2).build(&cnf, &switches, &Budget::unlimited())?;
//! assert_eq!(rows.len(), 4);
//! # Ok::<(), tertium_limits::Stop>(())
//! ```

#![forbid(unsafe_code)]

mod array;
mod greedy;
mod oracle;
mod search;
#[cfg(test)]
mod tests;
mod tuples;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use tertium_cnf::{Assignment, Cnf, Lit};
use tertium_dpll::CdclOptions;
use tertium_engine::EngineFactory;
use tertium_limits::{Budget, SizeLimit, Stop};

use crate::array::Array;
use crate::oracle::Oracle;
use crate::tuples::Tuples;

const ADVICE: &str = "lower the strength, or cover fewer variables or values";
const TUPLE_LIMIT: SizeLimit =
    SizeLimit::new(20_000_000, "combinations of values to cover", ADVICE);
const ROW_LIMIT: SizeLimit = SizeLimit::new(100_000, "combinations of the largest domains", ADVICE);
/// Each row takes time and memory for every value, not only for those that it has.
const AREA_LIMIT: SizeLimit = SizeLimit::new(200_000_000, "rows times values", ADVICE);
const BYTES_PER_TUPLE: usize = 16;
/// How much of the progress the first array stands for.
const GREEDY_SHARE: f64 = 0.25;

/// A parameter with one of its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Cell {
    parameter: usize,
    value: u32,
}

/// The settings for building a covering array.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cover {
    strength: usize,
    seed: u64,
    effort: u32,
}

impl Cover {
    /// Covers the combinations of any `strength` parameters, or of all if there are fewer.
    pub fn new(strength: usize) -> Self {
        Self { strength, seed: 0, effort: 10 }
    }

    /// The same seed gives the same rows.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// How long to look for an array with fewer rows: 10 by default, and 0 for the greedy one.
    #[must_use]
    pub fn effort(mut self, effort: u32) -> Self {
        self.effort = effort;
        self
    }

    /// Asks whether parameters with these numbers of values can be covered.
    ///
    /// # Errors
    /// [`Stop::TooLarge`] past 20 million combinations in all, or 100,000 of the largest parameters, or
    /// if those times the number of all values are past 200 million.
    pub fn admit(&self, sizes: impl IntoIterator<Item = u64>) -> Result<(), Stop> {
        let mut sizes: Vec<u64> = sizes.into_iter().filter(|&size| size > 1).collect();
        sizes.sort_unstable();
        let strength: usize = self.strength.min(sizes.len());
        let fewest_rows: u64 =
            sizes.iter().rev().take(strength.max(1)).copied().fold(1, u64::saturating_mul);
        ROW_LIMIT.admit(fewest_rows)?;
        AREA_LIMIT.admit(fewest_rows.saturating_mul(sizes.iter().sum()))?;
        // For each number of parameters, how many combinations those seen so far have.
        let mut combinations: Vec<u64> = vec![0; strength + 1];
        combinations[0] = 1;
        for size in sizes {
            for count in (1..=strength).rev() {
                combinations[count] = combinations[count]
                    .saturating_add(combinations[count - 1].saturating_mul(size));
            }
        }
        TUPLE_LIMIT.admit(combinations[strength])
    }

    /// Models of `cnf` among which every combination that any model has occurs; none if there is no model.
    ///
    /// # Errors
    /// As [`admit`](Self::admit), and a [`Stop`] if the budget runs out.
    ///
    /// # Panics
    /// It may, if a model makes none of a parameter's literals true, or several.
    pub fn build(
        &self,
        cnf: &Cnf,
        parameters: &[Vec<Lit>],
        budget: &Budget,
    ) -> Result<Vec<Assignment>, Stop> {
        self.build_with_progress(cnf, parameters, budget, |_| {})
    }

    /// As [`build`](Self::build). It often tells `on_progress` what share of the work is done, from 0 to 1.
    ///
    /// # Errors
    /// As [`build`](Self::build).
    pub fn build_with_progress(
        &self,
        cnf: &Cnf,
        parameters: &[Vec<Lit>],
        budget: &Budget,
        on_progress: impl FnMut(f64),
    ) -> Result<Vec<Assignment>, Stop> {
        self.build_with_engines(cnf, parameters, &CdclOptions::new(), budget, on_progress)
    }

    /// As [`build_with_progress`](Self::build_with_progress), for any engine.
    ///
    /// # Errors
    /// As [`build`](Self::build).
    #[doc(hidden)]
    pub fn build_with_engines(
        &self,
        cnf: &Cnf,
        parameters: &[Vec<Lit>],
        engines: &dyn EngineFactory,
        budget: &Budget,
        mut on_progress: impl FnMut(f64),
    ) -> Result<Vec<Assignment>, Stop> {
        self.admit(parameters.iter().map(|values| values.len() as u64))?;
        let parameters: Vec<&[Lit]> =
            parameters.iter().map(Vec::as_slice).filter(|values| values.len() > 1).collect();
        let mut oracle = Oracle::new(cnf, &parameters, engines, budget)?;
        let Some(any_row) = oracle.complete(&[], &[])? else { return Ok(Vec::new()) };
        let rows: Vec<Vec<u32>> = match self.strength.min(parameters.len()) {
            0 => vec![any_row],
            strength => {
                let sizes: Vec<u32> = parameters.iter().map(|values| values.len() as u32).collect();
                let tuples = Tuples::new(sizes, strength, budget)?;
                budget.check_memory(tuples.bytes() + BYTES_PER_TUPLE * tuples.len())?;
                let (mut array, mut rng) =
                    (Array::new(&tuples), ChaCha8Rng::seed_from_u64(self.seed));
                let first_part: f64 = if self.effort == 0 { 1.0 } else { GREEDY_SHARE };
                greedy::fill(&mut array, &mut oracle, &mut rng, |share| {
                    on_progress(first_part * share)
                })?;
                search::shrink(array, &mut oracle, &mut rng, self.effort, |share| {
                    on_progress(first_part + (1.0 - first_part) * share)
                })?
            }
        };
        budget.check_memory(rows.len().saturating_mul(cnf.var_count()))?;
        rows.iter().map(|row| oracle.model_of(row)).collect()
    }
}
