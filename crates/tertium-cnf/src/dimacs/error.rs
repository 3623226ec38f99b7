use std::io;

use tertium_limits::Stop;
use thiserror::Error;

/// Why a file could not be read.
#[derive(Debug, Error)]
#[non_exhaustive]
pub enum Error {
    /// The input itself failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// The budget ran out, or the file is too large.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The text is not in the format.
    #[error("line {line}, column {column}: {cause}")]
    Malformed {
        /// The line, counted from 1.
        line: u64,
        /// The column, counted from 1.
        column: u64,
        /// What is wrong there.
        cause: Cause,
    },
}

/// What is wrong with a malformed file.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// There is neither a header nor a clause.
    #[error("there is neither a `p cnf` header nor a clause")]
    Empty,
    /// The header is not of this form.
    #[error("expected a header of the form `{0}`")]
    BadHeader(&'static str),
    /// A header follows another, or a clause.
    #[error("a file has one header, before its first clause")]
    MisplacedHeader,
    /// This word stands where a literal should.
    #[error("expected a literal or 0, found `{0}`")]
    NotALiteral(String),
    /// This word stands where a weight should.
    #[error("expected `h` or a weight from 0 to 2^64 - 1, found `{0}`")]
    NotAWeight(String),
    /// This literal's variable is past 2^31 - 1.
    #[error("the variable of `{0}` is too large; the highest is 2147483647")]
    VariableTooLarge(String),
    /// The weights of the soft clauses add up to 2^64 or more.
    #[error("the weights add up to more than 2^64 - 1")]
    WeightOverflow,
    /// Lines end without a 0, and clauses are missing that those lines would make up for.
    #[error("clause terminators are missing: {lines} line(s), this one first, lack the final 0")]
    MissingTerminators {
        /// How many lines end within a clause.
        lines: u64,
    },
    /// Clauses follow the `%` that ends the file.
    #[error("`%` ends the clauses, but `{0}` follows it")]
    TextAfterEnd(String),
}

/// Something odd about a file that was read all the same.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// There is no `p cnf` line.
    #[error("there is no `p cnf` header")]
    NoHeader,
    /// A weighted file has neither a header nor a hard clause, so it may be of another format.
    #[error(
        "there is neither a header nor an `h` line, so each clause is soft and starts with its weight"
    )]
    AllSoft,
    /// The header has the wrong number of clauses.
    #[error("the header declares {declared} clauses, but there are {found}")]
    ClauseCount {
        /// The header's number.
        declared: u64,
        /// The true number.
        found: u64,
    },
    /// The header has too few variables.
    #[error("the header declares {declared} variables, but variable {highest} occurs")]
    VariableCount {
        /// The header's number.
        declared: u32,
        /// The highest variable in the file.
        highest: u32,
    },
    /// A lone 0 comes after all the clauses that the header declares.
    #[error("line {line}: a lone 0 after the declared clauses is not read as an empty clause")]
    StrayZero {
        /// The line of the first such 0.
        line: u64,
    },
    /// The file ends within its last clause.
    #[error("the last clause lacks its final 0")]
    UnterminatedLastClause,
    /// A `c p show` or `c ind` comment is not a list of variables, and was skipped.
    #[error("line {line}: this is not a list of variables, so it chooses none to count over")]
    MalformedShow {
        /// The line of the first such comment.
        line: u64,
    },
    /// A `c p weight` comment gives a literal a weight, which nothing heeds.
    #[error("the weights of literals in `c p weight` comments are ignored")]
    LiteralWeights,
    /// A comment gives a variable a name that another has.
    #[error("variable {number} stays unnamed, since another is called `{name}`")]
    RepeatedName {
        /// The first variable that lost its name so.
        number: u32,
        /// The name.
        name: String,
    },
}
