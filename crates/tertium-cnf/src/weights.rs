use std::collections::BTreeMap;

use num_rational::BigRational;

use crate::{Lit, Var};

/// What each model adds to a weighted count: the product of its literals' weights, times a multiplier.
/// All of these are 1 until they are set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LiteralWeights {
    /// If false, and if true.
    pairs: BTreeMap<Var, [BigRational; 2]>,
    multiplier: BigRational,
}

impl LiteralWeights {
    /// Weights with which each model counts once.
    pub fn new() -> Self {
        Self { pairs: BTreeMap::new(), multiplier: one() }
    }

    /// Sets the weight of `lit`, which may be zero or negative. That of its complement stays.
    pub fn set(&mut self, lit: Lit, weight: BigRational) {
        let pair = self.pairs.entry(lit.var()).or_insert_with(|| [one(), one()]);
        pair[usize::from(lit.is_positive())] = weight;
    }

    /// Sets the factor that all models share.
    pub fn set_multiplier(&mut self, multiplier: BigRational) {
        self.multiplier = multiplier;
    }

    /// The variables that were given a weight, in order, each with its weights if false and if true.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Var, &[BigRational; 2])> {
        self.pairs.iter().map(|(&var, pair)| (var, pair))
    }

    /// The factor that all models share.
    pub fn multiplier(&self) -> &BigRational {
        &self.multiplier
    }
}

impl Default for LiteralWeights {
    fn default() -> Self {
        Self::new()
    }
}

fn one() -> BigRational {
    BigRational::from_integer(1.into())
}
