//! The ways to choose the next flip.

mod greedy;
mod probsat;
mod ranking;
mod transfer;
mod wsat;

pub(crate) use greedy::Greedy;
pub(crate) use probsat::{Odds, Weighted};
pub(crate) use transfer::WeightTransfer;
pub(crate) use wsat::Uniform;

use crate::Random;
use crate::state::{Clauses, Interpretation};

pub(crate) trait Strategy {
    /// How many clauses are false.
    fn falsified_count(&self) -> usize;

    /// Flips one variable, while some clause is false, and returns the ticks that it took.
    fn flip(&mut self, clauses: &Clauses, values: &mut Interpretation, random: &mut Random) -> u64;
}
