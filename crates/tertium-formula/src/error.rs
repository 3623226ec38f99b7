use thiserror::Error;

use crate::{Domain, Value};

/// Why a domain, a variable or a formula could not be made or used.
#[derive(Clone, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A domain has no value.
    #[error("the domain is empty; a variable needs at least one value")]
    EmptyDomain,
    /// A domain lists a value twice.
    #[error("the value `{value}` is listed twice")]
    RepeatedValue {
        /// The value.
        value: Value,
    },
    /// A name is declared twice.
    #[error("the variable `{name}` is declared twice")]
    RepeatedName {
        /// The name.
        name: String,
    },
    /// A variable is given a value that it cannot take.
    #[error("`{value}` is not a value of `{variable}`, whose domain is {domain}")]
    OutsideDomain {
        /// The variable's name.
        variable: String,
        /// The value.
        value: Value,
        /// The variable's domain.
        domain: Domain,
    },
    /// An index is past the end of a variable's domain.
    #[error("`{variable}` has no value with the index {index}")]
    IndexOutsideDomain {
        /// The variable's name.
        variable: String,
        /// The index.
        index: u64,
    },
    /// A variable was declared somewhere else, or its declaration was taken back.
    #[error(
        "the variable `{name}` belongs to another solver or vocabulary, or to a scope that has ended"
    )]
    ForeignVariable {
        /// The variable's name.
        name: String,
    },
    /// A sum has a variable with a value that is not a number.
    #[error("`{variable}` cannot be in a sum or be ordered, since not all its values are numbers")]
    NotNumeric {
        /// The variable's name.
        variable: String,
    },
    /// A sum, or a part of it, can leave the range of `i64`.
    #[error("the sum can overflow a 64-bit integer")]
    Overflow,
    /// A number expression can leave the range of `i64`.
    #[error("`{expression}` can overflow a 64-bit integer; give its variables smaller ranges")]
    Inexact {
        /// The expression in the text form, cut short if it is long.
        expression: String,
    },
    /// A task's length or demand can be below 0.
    #[error("the {role} `{expression}` can be as low as {least}, but must not be negative")]
    Negative {
        /// `length` or `demand`.
        role: &'static str,
        /// The expression in the text form, cut short if it is long.
        expression: String,
        /// Its lower bound.
        least: i64,
    },
    /// A `match` leaves out a value.
    #[error("the `match` has no number for `{variable} = {value}`")]
    MissingArm {
        /// The variable's name.
        variable: String,
        /// The first value that is left out.
        value: Value,
    },
    /// The least or the greatest of no numbers is asked for.
    #[error("`min` and `max` need at least one number")]
    NoOperands,
    /// An expression has no value in a state.
    #[error("`{expression}` has no value here: it divides by zero, or reads outside a list")]
    NoValue {
        /// The expression in the text form, cut short if it is long.
        expression: String,
    },
    /// Some literals leave a variable no value.
    #[error("the literals leave `{variable}` no value")]
    Contradictory {
        /// The variable's name.
        variable: String,
    },
    /// A literal is about several variables where it must be about one.
    #[error("`{literal}` does not say which values one variable may take")]
    NotAboutOneVariable {
        /// The literal, in the text form.
        literal: String,
    },
    /// A table has no variable.
    #[error("a table needs at least one variable")]
    NoColumns,
    /// A row does not have one value for each variable.
    #[error("expected {expected} values, one for each variable, but found {found}")]
    WrongLength {
        /// The number of variables.
        expected: usize,
        /// The number of values.
        found: usize,
    },
}
