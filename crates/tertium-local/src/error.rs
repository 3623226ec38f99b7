use thiserror::Error;

/// An option of a search, a generator or an experiment that makes no sense.
#[derive(Clone, Copy, Debug, Error, PartialEq)]
#[non_exhaustive]
pub enum OptionError {
    /// A probability outside 0 to 1.
    #[error("a probability must be from 0 to 1, but {0} was given")]
    Probability(f64),
    /// Random clauses over no variables.
    #[error("random clauses need at least one variable")]
    NoVariables,
    /// Random clauses of no literals.
    #[error("a random clause needs at least one literal")]
    NoLiterals,
    /// More distinct variables in a clause than there are.
    #[error("a clause cannot have {width} distinct variables when there are only {var_count}")]
    TooWide {
        /// The literals in a clause.
        width: usize,
        /// The variables to choose from.
        var_count: usize,
    },
    /// More variables than a clause set holds.
    #[error("there can be at most 2^28 variables, but {0} were asked for")]
    TooManyVariables(usize),
    /// More literals than a clause set holds.
    #[error(
        "{clause_count} clauses of {width} literals are too many: a clause set holds fewer than 2^32 literals"
    )]
    TooManyLiterals {
        /// The literals in a clause.
        width: usize,
        /// The clauses asked for.
        clause_count: usize,
    },
    /// A ratio of clauses to variables that is negative or not finite.
    #[error("a ratio of clauses to variables must be a number from 0 up, but {0} was given")]
    Ratio(f64),
    /// Ratios that do not rise from the first to the last in at most 10,000 steps.
    #[error(
        "the ratios must rise from {from} to {to} in at most 10,000 steps, but the step is {step}"
    )]
    RatioSteps {
        /// The first ratio.
        from: f64,
        /// The last ratio.
        to: f64,
        /// The distance between two ratios.
        step: f64,
    },
    /// An ε outside 0 to 0.5.
    #[error("epsilon must be above 0 and below 0.5, but {0} was given")]
    Epsilon(f64),
    /// An experiment without something that it needs.
    #[error("the experiment needs at least one {0}")]
    Missing(&'static str),
}
