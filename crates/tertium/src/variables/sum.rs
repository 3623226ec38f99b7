use std::fmt;

use tertium_formula::{Comparison, Expression, Formula, Sum as Terms, Variable};

use crate::{Error, FormulaError, Model, Readable};

/// A whole number that depends on variables. A Boolean counts as 0 or 1.
///
/// It is made with `+`, `-`, `*`, `/` and `%`, with [`times`](Self::times), and with functions such as
/// [`sum`] and [`max_of`](crate::max_of). Division rounds toward zero. It needs no name and adds no
/// variable.
///
/// It has no value where it divides by zero or reads outside a list, and a comparison is false there.
/// If it can overflow an `i64`, the call that hands it to a solver fails.
///
/// ```
/// use tertium::prelude::*;
///
/// let mut solver = Solver::new();
/// let (cars, bikes) = (solver.int("cars", 0..=20)?, solver.int("bikes", 0..=20)?);
/// let wheels = 4 * &cars + 2 * &bikes;
/// solver.rule("vehicles", (&cars + &bikes).eq(10))?;
/// solver.rule("wheels", wheels.eq(26))?;
/// assert_eq!(solver.check().model().unwrap().get(&cars.times(&bikes)), 21);
/// # Ok::<(), tertium::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Sum {
    terms: Vec<(i64, Variable)>,
    others: Vec<(i64, Expression)>,
    constant: i64,
    /// Whether a coefficient or the constant has overflowed. The operation is then among `others`.
    overflowed: bool,
}

/// The sum of variables, numbers or sums.
pub fn sum(parts: impl IntoIterator<Item = impl Into<Sum>>) -> Sum {
    parts.into_iter().fold(Sum::default(), |total, part| total + part)
}

macro_rules! comparisons {
    ($($name:ident, $comparison:ident, $sign:literal;)+) => {$(
        #[doc = concat!("The formula `self ", $sign, " other`.")]
        ///
        /// # Errors
        /// If a side can overflow an `i64`, or has a variable whose values are not numbers.
        pub fn $name(&self, other: impl Into<Self>) -> Result<Formula, Error> {
            self.checked_compare(Comparison::$comparison, other.into())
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

    fn checked_compare(&self, comparison: Comparison, other: Self) -> Result<Formula, Error> {
        let difference = self - &other;
        if difference.others.is_empty() || difference.overflowed {
            return Ok(difference.compare_linear(comparison)?);
        }
        self.expression().check().and_then(|()| other.expression().check())?;
        Ok(self.clone().compare(comparison, other))
    }

    /// Compares a sum of variables to 0.
    fn compare_linear(self, comparison: Comparison) -> Result<Formula, FormulaError> {
        let bound = self.constant.checked_neg().filter(|_| !self.overflowed);
        let bound = bound.ok_or(FormulaError::Overflow)?;
        Ok(Terms::new(self.terms)?.compare(comparison, bound))
    }

    pub(super) fn compare(self, comparison: Comparison, other: Self) -> Formula {
        self.expression().compare(comparison, other.expression())
    }

    /// As an objective: a number that is within `i64`, and a constant that may take it beyond.
    pub(crate) fn into_parts(self) -> Result<(Expression, i64), FormulaError> {
        if self.overflowed {
            Err(FormulaError::Overflow)
        } else if self.others.is_empty() {
            Ok((Expression::linear(&Terms::new(self.terms)?, 0), self.constant))
        } else {
            Ok((self.expression(), 0))
        }
    }

    pub(crate) fn expression(&self) -> Expression {
        let variables = self.terms.iter().map(|(factor, variable)| (*factor, variable.into()));
        Expression::sum(variables.chain(self.others.iter().cloned()), self.constant)
    }

    pub(crate) fn of(expression: Expression) -> Self {
        let (terms, constant) = expression.terms();
        let mut sum = Self::from(constant);
        for (factor, operand) in terms {
            match operand.as_variable() {
                Some(variable) => sum.terms.push((factor, variable.clone())),
                None => sum.others.push((factor, operand.clone())),
            }
        }
        sum
    }

    pub(super) fn of_variable(variable: &Variable) -> Self {
        Self { terms: vec![(1, variable.clone())], ..Self::default() }
    }

    fn as_constant(&self) -> Option<i64> {
        (self.terms.is_empty() && self.others.is_empty()).then_some(self.constant)
    }

    pub(super) fn append(&mut self, other: Self) {
        let Some(constant) = self.constant.checked_add(other.constant) else {
            return self
                .overflow(Expression::sum([(1, self.expression()), (1, other.expression())], 0));
        };
        self.constant = constant;
        self.terms.extend(other.terms);
        self.others.extend(other.others);
        self.overflowed |= other.overflowed;
    }

    pub(super) fn scale(&mut self, factor: i64) {
        if self.numbers().all(|number| number.checked_mul(factor).is_some()) {
            self.numbers().for_each(|number| *number *= factor);
        } else {
            self.overflow(self.expression().times(factor.into()));
        }
    }

    fn numbers(&mut self) -> impl Iterator<Item = &mut i64> {
        let coefficients = self.terms.iter_mut().map(|(number, _)| number);
        coefficients
            .chain(self.others.iter_mut().map(|(number, _)| number))
            .chain([&mut self.constant])
    }

    fn overflow(&mut self, result: Expression) {
        *self = Self { others: vec![(1, result)], overflowed: true, ..Self::default() };
    }

    pub(super) fn product(self, other: Self) -> Self {
        match (self.as_constant(), other.as_constant()) {
            (_, Some(factor)) => self * factor,
            (Some(factor), _) => other * factor,
            _ => self.joined(&other, Expression::times),
        }
    }

    pub(super) fn joined(
        &self,
        other: &Self,
        operation: fn(Expression, Expression) -> Expression,
    ) -> Self {
        Self::of(operation(self.expression(), other.expression()))
    }
}

impl From<i64> for Sum {
    fn from(constant: i64) -> Self {
        Self { constant, ..Self::default() }
    }
}

impl From<&i64> for Sum {
    fn from(constant: &i64) -> Self {
        Self::from(*constant)
    }
}

impl From<&Sum> for Sum {
    fn from(sum: &Sum) -> Self {
        sum.clone()
    }
}

impl Readable for Sum {
    type Value = i64;

    fn read(&self, model: &Model) -> Result<i64, Error> {
        let expression = self.expression();
        model.variables().vocabulary().check_expression(&expression)?;
        let value = expression.evaluate_with(|variable| model.indices()[variable.index()]);
        Ok(value.ok_or_else(|| FormulaError::NoValue { expression: expression.excerpt() })?)
    }
}

/// Writes the number in the text form.
impl fmt::Display for Sum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.expression().fmt(f)
    }
}
