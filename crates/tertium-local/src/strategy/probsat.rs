//! probSAT (Balint and Schöning, 2012): a variable of a false clause, the likelier the less it breaks.

use super::Strategy;
use crate::Random;
use crate::state::{Breaks, Clauses, Interpretation};

/// The relative chance of a flip, by its break count.
#[derive(Clone, Debug)]
pub(crate) struct Odds([f64; Self::LEN]);

impl Odds {
    const LEN: usize = 64;

    /// The published tuning for random instances.
    pub(crate) fn for_random(clauses: &Clauses) -> Self {
        match clauses.mean_length().round() as usize {
            // Rounding to `f32` hides the last bits, in which the platforms' `powf` differ.
            ..=3 => Self(std::array::from_fn(|breaks| {
                f64::from((0.9 + breaks as f64).powf(-2.06) as f32)
            })),
            4 => Self::exponential(2.85),
            5 => Self::exponential(3.7),
            6 => Self::exponential(5.1),
            _ => Self::exponential(5.4),
        }
    }

    /// Exponential odds, with a base interpolated from the mean length of a clause.
    pub(crate) fn for_mean_length(length: f64) -> Self {
        const BASE_BY_LENGTH: [f64; 8] = [2.0, 2.17, 2.33, 2.5, 2.85, 3.7, 5.1, 7.4];
        let length = length.min(7.0);
        let below = (length as usize).min(6);
        let (low, high) = (BASE_BY_LENGTH[below], BASE_BY_LENGTH[below + 1]);
        Self::exponential(low + (high - low) * (length - below as f64))
    }

    /// Each further broken clause divides the chance by `base`.
    pub(crate) fn exponential(base: f64) -> Self {
        let mut odds = [1.0; Self::LEN];
        for breaks in 1..Self::LEN {
            odds[breaks] = odds[breaks - 1] / base;
        }
        Self(odds)
    }

    #[inline]
    fn of(&self, breaks: u32) -> f64 {
        self.0[(breaks as usize).min(Self::LEN - 1)]
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Weighted<B> {
    breaks: B,
    odds: Box<Odds>,
    /// Room for the running sums of the odds in one clause.
    sums: Vec<f64>,
    /// The false clauses take turns, which solves random instances in fewer flips than drawing one.
    turn: usize,
}

impl<B: Breaks> Weighted<B> {
    pub(crate) fn new(clauses: &Clauses, values: &Interpretation, odds: Odds) -> Self {
        let sums = vec![0.0; clauses.longest()];
        Self { breaks: B::new(clauses, values), odds: Box::new(odds), sums, turn: 0 }
    }
}

impl<B: Breaks> Strategy for Weighted<B> {
    fn falsified_count(&self) -> usize {
        self.breaks.falsified().len()
    }

    #[inline]
    fn flip(&mut self, clauses: &Clauses, values: &mut Interpretation, random: &mut Random) -> u64 {
        let falsified = self.breaks.falsified();
        self.turn = if self.turn + 1 < falsified.len() { self.turn + 1 } else { 0 };
        clauses.fetch_ahead(&falsified[self.turn..]);
        let clause = clauses.literals(falsified[self.turn]);
        let mut total = 0.0;
        for (&lit, sum) in clause.iter().zip(&mut self.sums) {
            total += self.odds.of(self.breaks.of(clauses, lit));
            *sum = total;
        }
        let threshold = random.fraction() * total;
        let passed = self.sums[..clause.len() - 1].iter().filter(|&&sum| sum <= threshold).count();
        let lit = clause[passed];
        values.make_true(lit);
        self.breaks.make_true(clauses, lit);
        self.breaks.flip_cost(clauses, lit) + clause.len() as u64
    }
}
