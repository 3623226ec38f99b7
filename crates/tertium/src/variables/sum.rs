use std::ops::{Add, Mul, Neg, Sub};

use tertium_formula::{Comparison, Formula, Sum as Terms, Value, Variable};

use super::{Choice, Handle, Int, Var};
use crate::{Error, FormulaError};

/// Variables times whole numbers, plus a whole number. A Boolean counts as 0 or 1.
///
/// Sums are made with `+`, `-`, `*` and [`sum`]. An overflow is reported when the sum is used.
///
/// ```
/// use tertium::prelude::*;
///
/// let mut solver = Solver::new();
/// let (cars, bikes) = (solver.int("cars", 0..=20)?, solver.int("bikes", 0..=20)?);
/// solver.rule("vehicles", (&cars + &bikes).equals(10)?)?;
/// solver.rule("wheels", (4 * &cars + 2 * &bikes).equals(26)?)?;
/// assert_eq!(solver.options([])?.of(&cars), [3]);
/// # Ok::<(), tertium::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Sum {
    terms: Vec<(i64, Variable)>,
    constant: i64,
    overflowed: bool,
}

/// The sum of variables, numbers or sums.
pub fn sum(parts: impl IntoIterator<Item = impl Into<Sum>>) -> Sum {
    parts.into_iter().fold(Sum::default(), Sum::add)
}

macro_rules! comparisons {
    ($($name:ident, $comparison:ident, $sign:literal;)+) => {$(
        #[doc = concat!("The formula `self ", $sign, " other`.")]
        ///
        /// # Errors
        /// If a side can overflow an `i64`, or has a variable whose values are not numbers.
        pub fn $name(&self, other: impl Into<Self>) -> Result<Formula, Error> {
            self.compare(Comparison::$comparison, other.into())
        }
    )+};
}

impl Sum {
    comparisons! {
        equals, Equal, "=";
        differs_from, NotEqual, "!=";
        less_than, Less, "<";
        at_most, AtMost, "<=";
        greater_than, Greater, ">";
        at_least, AtLeast, ">=";
    }

    fn compare(&self, comparison: Comparison, other: Self) -> Result<Formula, Error> {
        let (terms, constant): (Terms, i64) = (self.clone() - other).into_parts()?;
        Ok(terms.compare(comparison, constant.checked_neg().ok_or(FormulaError::Overflow)?))
    }

    pub(crate) fn into_parts(self) -> Result<(Terms, i64), FormulaError> {
        if self.overflowed {
            return Err(FormulaError::Overflow);
        }
        Ok((Terms::new(self.terms)?, self.constant))
    }

    fn of(variable: &Variable) -> Self {
        Self { terms: vec![(1, variable.clone())], ..Self::default() }
    }
}

impl From<i64> for Sum {
    fn from(constant: i64) -> Self {
        Self { constant, ..Self::default() }
    }
}

impl From<&Sum> for Sum {
    fn from(sum: &Sum) -> Self {
        sum.clone()
    }
}

impl<Right: Into<Sum>> Add<Right> for Sum {
    type Output = Sum;

    fn add(mut self, right: Right) -> Sum {
        let right: Sum = right.into();
        let (constant, overflowed): (i64, bool) = self.constant.overflowing_add(right.constant);
        self.terms.extend(right.terms);
        Sum { constant, overflowed: overflowed || self.overflowed || right.overflowed, ..self }
    }
}

impl<Right: Into<Sum>> Sub<Right> for Sum {
    type Output = Sum;

    fn sub(self, right: Right) -> Sum {
        self.add(right.into().neg())
    }
}

impl Neg for Sum {
    type Output = Sum;

    fn neg(self) -> Sum {
        self * -1
    }
}

impl Mul<i64> for Sum {
    type Output = Sum;

    fn mul(mut self, factor: i64) -> Sum {
        for number in self.terms.iter_mut().map(|(number, _)| number).chain([&mut self.constant]) {
            match number.checked_mul(factor) {
                Some(product) => *number = product,
                None => self.overflowed = true,
            }
        }
        self
    }
}

impl Mul<Sum> for i64 {
    type Output = Sum;

    fn mul(self, sum: Sum) -> Sum {
        sum * self
    }
}

macro_rules! summands {
    ($([$($generics:tt)*] $handle:ty;)+) => {$(
        impl<$($generics)*> From<&$handle> for Sum {
            fn from(handle: &$handle) -> Self {
                Self::of(handle.variable())
            }
        }

        impl<Right: Into<Sum>, $($generics)*> Add<Right> for &$handle {
            type Output = Sum;

            fn add(self, right: Right) -> Sum {
                Sum::from(self) + right
            }
        }

        impl<Right: Into<Sum>, $($generics)*> Sub<Right> for &$handle {
            type Output = Sum;

            fn sub(self, right: Right) -> Sum {
                Sum::from(self) - right
            }
        }

        impl<$($generics)*> Mul<i64> for &$handle {
            type Output = Sum;

            fn mul(self, factor: i64) -> Sum {
                Sum::from(self) * factor
            }
        }

        impl<$($generics)*> Mul<&$handle> for i64 {
            type Output = Sum;

            fn mul(self, handle: &$handle) -> Sum {
                handle * self
            }
        }
    )+};
}

summands! {
    [] Int;
    [] Var<bool>;
    [T: Clone + Into<Value>] Choice<T>;
}

impl From<&Variable> for Sum {
    fn from(variable: &Variable) -> Self {
        Self::of(variable)
    }
}
