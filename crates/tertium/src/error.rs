use std::io;

use tertium_cnf::dimacs;
use tertium_formula::ParseError;
use tertium_limits::Stop;
use thiserror::Error;

use crate::FormulaError;

/// Why a call failed. The solver is as it was before the call.
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum Error {
    /// A domain, a variable or a formula is wrong.
    #[error(transparent)]
    Formula(#[from] FormulaError),
    /// A text is not in the text form.
    #[error(transparent)]
    Parse(ParseError),
    /// A DIMACS file is malformed or cannot be read.
    #[error(transparent)]
    Dimacs(dimacs::Error),
    /// A write failed.
    #[error(transparent)]
    Write(#[from] io::Error),
    /// A limit or an interrupt ended the work.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// No variable has this name.
    #[error("there is no variable `{name}`")]
    UnknownVariable {
        /// The name.
        name: String,
    },
    /// A variable was given no value, or more than one.
    #[error("the variable `{name}` needs exactly one value")]
    NotOneValue {
        /// The variable's name.
        name: String,
    },
    /// Another rule has this name.
    #[error("the rule `{name}` is declared twice")]
    RepeatedRule {
        /// The name.
        name: String,
    },
    /// No rule has this name.
    #[error("there is no rule `{name}`")]
    UnknownRule {
        /// The name.
        name: String,
    },
    /// Every state that meets the other rules meets this one too.
    #[error("no state breaks the rule `{name}` alone; it follows from the others")]
    UnbreakableRule {
        /// The rule's name.
        name: String,
    },
    /// Whether a state breaks this rule depends on variables outside the state.
    #[error(
        "a state may meet or break the rule `{name}`, which is also over `{variable}`; make that a field of the state"
    )]
    RuleBeyondState {
        /// The rule's name.
        name: String,
        /// A variable of the rule that is not among the state's.
        variable: String,
    },
    /// A state's field has a number or a range that reaches past `i64`.
    #[error("the field `{name}` reaches past 2^63 - 1")]
    NumberTooLarge {
        /// The variable's name.
        name: String,
    },
    /// A compiled model was given a choice that it cannot take.
    #[error("the compiled states are not over `{name}`; count under an assumption instead")]
    NotCompiled {
        /// The variable's name.
        name: String,
    },
    /// [`Solver::pop`](crate::Solver::pop) found no open scope.
    #[error("`pop` has no `push` to undo")]
    PopWithoutPush,
    /// The weights of an optimisation add up to more than a `u64` holds.
    #[error("the weights add up to more than 2^64 - 1")]
    WeightOverflow,
    /// The question has no meaning, since no state meets the rules.
    #[error("no state meets the rules; `explain` shows which of them clash")]
    NoModel,
    /// The solver cannot give a proof as it is set up.
    #[error("there can be no proof, since {reason}")]
    NoProof {
        /// What stands in the way.
        reason: &'static str,
    },
}

impl From<ParseError> for Error {
    fn from(error: ParseError) -> Self {
        error.stop().map_or(Self::Parse(error), Self::Stopped)
    }
}

impl From<dimacs::Error> for Error {
    fn from(error: dimacs::Error) -> Self {
        match error {
            dimacs::Error::Stopped(stop) => Self::Stopped(stop),
            other => Self::Dimacs(other),
        }
    }
}

impl From<tertium_query::WeightOverflow> for Error {
    fn from(_: tertium_query::WeightOverflow) -> Self {
        Self::WeightOverflow
    }
}
