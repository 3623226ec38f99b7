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
    /// The file is in this other format.
    #[error("this is {0}, which Tertium does not read")]
    Foreign(&'static str),
    /// An XOR line stands where only clauses can.
    #[error("this is an XOR line, and only clauses can be taken here")]
    Xor,
    /// An XOR line has no literal. That is false in logic, but some solvers skip it.
    #[error("this XOR has no literals")]
    EmptyXor,
    /// The weights of literals are written in this other way.
    #[error("weights in {0} are not read; write `c p weight LITERAL WEIGHT 0`")]
    ForeignWeights(&'static str),
    /// A `c p weight` comment is not of its form.
    #[error("expected a comment of the form `c p weight LITERAL WEIGHT 0`")]
    BadWeightLine,
    /// This text stands where a literal's weight or a multiplier should.
    #[error("expected a number such as 0.25, 2.5e-1, 1/4 or 2**5, found `{0}`")]
    NotANumber(String),
    /// This weight or multiplier has too many digits when it is written out.
    #[error("`{0}` is past the limit of 100,000 digits, or of 2^22 bits for a power")]
    NumberTooLong(String),
    /// This literal is given two different weights.
    #[error("the literal {0} already has another weight")]
    SecondWeight(i32),
    /// This literal has no weight, and that of its complement implies none.
    #[error("the literal {0} needs a weight too, since this one is not between 0 and 1")]
    MissingWeight(i32),
    /// A weight is given to this variable, which the file does not have.
    #[error("there is no variable {0} to have this weight")]
    WeightOfNothing(u32),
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
    /// A `c t` comment asks for a projected count, and no variable is shown.
    #[error("the type is projected, but no `c p show` comment chooses a variable to count over")]
    NothingShown,
    /// The header's third number is not that of the shown variables.
    #[error("the header declares {declared} shown variables, but there are {found}")]
    ShownCount {
        /// The header's number.
        declared: u64,
        /// The true number.
        found: u64,
    },
    /// Comments give weights to literals, which only a weighted count heeds.
    #[error("the weights of literals are ignored; only a count of the type wmc or pwmc heeds them")]
    LiteralWeights,
    /// A literal has no weight, and gets what its complement's leaves of 1.
    #[error("the literal {literal} has no weight, so it gets 1 less that of its complement")]
    ImpliedWeight {
        /// The first such literal.
        literal: i32,
    },
    /// A variable has a weight, but the count is not over it.
    #[error("variable {number} is not shown, so its weights are ignored")]
    UnshownWeight {
        /// The first such variable.
        number: u32,
    },
    /// A comment gives a variable a name that another has.
    #[error("variable {number} stays unnamed, since another is called `{name}`")]
    RepeatedName {
        /// The first variable that lost its name so.
        number: u32,
        /// The name.
        name: String,
    },
    /// A comment gives a variable a name that is another's number.
    #[error("variable {number} stays unnamed, since `{name}` already means another variable")]
    NumberAsName {
        /// The first variable that lost its name so.
        number: u32,
        /// The name.
        name: String,
    },
    /// Comments name some variables but not all, so they may be prose that starts with a number.
    #[error(
        "comments are taken as names for {named} of {total} variables, such as `{name}` for {number}"
    )]
    SomeNamed {
        /// How many variables have a name.
        named: u32,
        /// How many there are.
        total: u32,
        /// The first variable that got one.
        number: u32,
        /// The start of its name.
        name: String,
    },
    /// A comment gives a second name to a variable.
    #[error("line {line}: variable {number} keeps the name that an earlier comment gave it")]
    SecondName {
        /// The line of the first such comment.
        line: u64,
        /// The variable.
        number: u32,
    },
}

impl Warning {
    /// Whether it is about comments that were taken for names.
    pub fn is_about_names(&self) -> bool {
        matches!(
            self,
            Self::RepeatedName { .. }
                | Self::NumberAsName { .. }
                | Self::SomeNamed { .. }
                | Self::SecondName { .. }
        )
    }
}
