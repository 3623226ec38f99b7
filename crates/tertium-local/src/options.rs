//! The methods, each with the options that apply to it.

use crate::OptionError;

/// How long a search may go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Limits {
    pub(crate) tries: u64,
    flips: Flips,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Flips {
    Exactly(u64),
    PerVariable(u64),
}

impl Limits {
    const fn new(tries: u64, flips_per_variable: u64) -> Self {
        Self { tries, flips: Flips::PerVariable(flips_per_variable) }
    }

    pub(crate) fn flips(self, var_count: usize) -> u64 {
        match self.flips {
            Flips::Exactly(flips) => flips,
            Flips::PerVariable(flips) => flips.saturating_mul(var_count as u64),
        }
    }
}

/// CHAOS: tries random interpretations, and flips nothing. By default it tries 100,000.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Chaos {
    limits: Limits,
}

/// GSAT: flips a variable after whose flip the most clauses are true.
/// By default it makes 100 tries of 100 flips for each variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gsat {
    limits: Limits,
}

/// GSAT with random walks: makes GSAT's move, or else flips any variable that occurs in a false clause.
/// By default half of the moves are GSAT's, in 10 tries of 10,000 flips for each variable.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GsatWalk {
    limits: Limits,
    pub(crate) greedy_probability: f64,
}

/// WSAT: flips a random variable of a random false clause.
/// By default it makes 10 tries of 10,000 flips for each variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Wsat {
    limits: Limits,
}

/// probSAT: flips a variable of a false clause, the likelier the fewer clauses that makes false.
/// It is the best choice for random clauses. By default it makes one try of a million flips for each variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProbSat {
    limits: Limits,
}

/// DDFW: weighs the clauses, and moves weight to those that stay false. It is the best choice for
/// structured clauses. By default it makes one try of a million flips for each variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ddfw {
    limits: Limits,
}

/// Any one of the methods, with its options.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum LocalSearch {
    /// See [`Chaos`].
    Chaos(Chaos),
    /// See [`Gsat`].
    Gsat(Gsat),
    /// See [`GsatWalk`].
    GsatWalk(GsatWalk),
    /// See [`Wsat`].
    Wsat(Wsat),
    /// See [`ProbSat`].
    ProbSat(ProbSat),
    /// See [`Ddfw`].
    Ddfw(Ddfw),
}

impl LocalSearch {
    pub(crate) fn limits(self) -> Limits {
        match self {
            Self::Chaos(Chaos { limits })
            | Self::Gsat(Gsat { limits })
            | Self::GsatWalk(GsatWalk { limits, .. })
            | Self::Wsat(Wsat { limits })
            | Self::ProbSat(ProbSat { limits })
            | Self::Ddfw(Ddfw { limits }) => limits,
        }
    }
}

macro_rules! methods {
    ($($method:ident $defaults:tt),*) => {$(
        impl $method {
            /// The method with its default options.
            pub const fn new() -> Self {
                Self $defaults
            }

            /// Gives up after `tries` starts from a new interpretation.
            #[must_use]
            pub const fn max_tries(mut self, tries: u64) -> Self {
                self.limits.tries = tries;
                self
            }
        }

        impl Default for $method {
            fn default() -> Self {
                Self::new()
            }
        }

        impl From<$method> for LocalSearch {
            fn from(method: $method) -> Self {
                Self::$method(method)
            }
        }
    )*};
}

methods! {
    Chaos { limits: Limits::new(100_000, 0) },
    Gsat { limits: Limits::new(100, 100) },
    GsatWalk { limits: Limits::new(10, 10_000), greedy_probability: 0.5 },
    Wsat { limits: Limits::new(10, 10_000) },
    ProbSat { limits: Limits::new(1, 1_000_000) },
    Ddfw { limits: Limits::new(1, 1_000_000) }
}

macro_rules! methods_that_flip {
    ($($method:ident),*) => {$(
        impl $method {
            /// Ends a try after `flips` flips.
            #[must_use]
            pub const fn max_flips(mut self, flips: u64) -> Self {
                self.limits.flips = Flips::Exactly(flips);
                self
            }
        }
    )*};
}

methods_that_flip!(Gsat, GsatWalk, Wsat, ProbSat, Ddfw);

impl GsatWalk {
    /// Makes GSAT's move with this probability, and a random one otherwise.
    ///
    /// # Errors
    /// [`OptionError::Probability`] unless it is from 0 to 1.
    pub fn greedy_probability(mut self, probability: f64) -> Result<Self, OptionError> {
        if !(0.0..=1.0).contains(&probability) {
            return Err(OptionError::Probability(probability));
        }
        self.greedy_probability = probability;
        Ok(self)
    }
}
