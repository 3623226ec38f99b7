//! A sum while it is read. Its numbers are wider than `i64`, so that `-9223372036854775808` can be.

use smallvec::SmallVec;

use crate::{Comparison, Error, Expression, Formula, Operation, Sum, Variable};

#[derive(Default)]
pub(super) struct Terms {
    variables: SmallVec<[(i128, Variable); 1]>,
    others: Vec<(i128, Expression)>,
    constant: i128,
    /// How many levels of brackets were multiplied out in it.
    depth: u8,
}

/// A product while it is read. Most are plain, and those are quick to move.
pub(super) enum Product {
    /// A number, times a variable if there is one.
    Plain(i128, Option<Variable>),
    Other(Box<Terms>),
}

impl Product {
    pub(super) fn into_terms(self) -> Terms {
        let mut terms = Terms::default();
        match self {
            Self::Other(terms) => return *terms,
            plain => terms.add(plain),
        }
        terms
    }

    #[inline]
    pub(super) fn negated_if(self, is_negated: bool) -> Result<Self, Error> {
        match self {
            _ if !is_negated => Ok(self),
            Self::Plain(number, variable) => Ok(Self::Plain(-number, variable)),
            Self::Other(terms) => terms.scaled(-1).map(Self::from),
        }
    }

    #[inline]
    pub(super) fn times(self, other: Self) -> Result<Self, Error> {
        match (self, other) {
            (Self::Plain(one, None), Self::Plain(other, variable))
            | (Self::Plain(one, variable), Self::Plain(other, None)) => {
                Ok(Self::Plain(multiply(one, other)?, variable))
            }
            (one, other) => one.into_terms().times(other.into_terms()).map(Self::from),
        }
    }

    pub(super) fn joined(
        self,
        other: Self,
        operation: fn(Expression, Expression) -> Expression,
    ) -> Result<Self, Error> {
        self.into_terms().joined(other.into_terms(), operation).map(Self::from)
    }
}

impl From<Terms> for Product {
    fn from(terms: Terms) -> Self {
        Self::Other(Box::new(terms))
    }
}

fn multiply(one: i128, other: i128) -> Result<i128, Error> {
    let product =
        one.checked_mul(other).filter(|product| product.unsigned_abs() <= u64::MAX.into());
    product.ok_or(Error::Overflow)
}

fn narrow(number: i128) -> Result<i64, Error> {
    number.try_into().map_err(|_| Error::Overflow)
}

fn checked(expression: Expression) -> Result<Expression, Error> {
    expression.fault().map_or(Ok(expression), Err)
}

impl Terms {
    /// Deeper brackets are multiplied out only at the end, or else reading would take quadratic time.
    const DEEPEST: u8 = 32;

    pub(super) fn of_expression(expression: Expression) -> Result<Self, Error> {
        Ok(match expression.as_constant() {
            Some(number) => Self { constant: number.into(), ..Self::default() },
            None => Self { others: vec![(1, checked(expression)?)], ..Self::default() },
        })
    }

    fn as_number(&self) -> Option<i128> {
        (self.variables.is_empty() && self.others.is_empty()).then_some(self.constant)
    }

    #[inline]
    pub(super) fn add(&mut self, term: Product) {
        match term {
            Product::Plain(number, None) => self.constant += number,
            Product::Plain(factor, Some(variable)) => self.variables.push((factor, variable)),
            Product::Other(other) => {
                self.variables.extend(other.variables);
                self.others.extend(other.others);
                self.constant += other.constant;
                self.depth = self.depth.max(other.depth);
            }
        }
    }

    fn scaled(mut self, factor: i128) -> Result<Self, Error> {
        let coefficients = self.variables.iter_mut().map(|(coefficient, _)| coefficient);
        let others = self.others.iter_mut().map(|(coefficient, _)| coefficient);
        for number in coefficients.chain(others).chain([&mut self.constant]) {
            *number = multiply(*number, factor)?;
        }
        Ok(self)
    }

    fn times(self, other: Self) -> Result<Self, Error> {
        match (self.as_number(), other.as_number()) {
            (Some(number), _) => other.scaled(number),
            (_, Some(number)) if self.variables.len() + self.others.len() <= 1 => {
                self.scaled(number)
            }
            (_, Some(number)) => self.bracketed()?.scaled(number),
            _ => self.joined(other, Expression::times),
        }
    }

    fn joined(
        self,
        other: Self,
        operation: fn(Expression, Expression) -> Expression,
    ) -> Result<Self, Error> {
        Self::of_expression(operation(self.into_expression()?, other.into_expression()?))
    }

    pub(super) fn bracketed(self) -> Result<Self, Error> {
        if self.depth < Self::DEEPEST {
            return Ok(Self { depth: self.depth + 1, ..self });
        }
        Self::of_expression(self.into_nested_sum()?)
    }

    /// Multiplies out the sums among its terms.
    fn flattened(mut self) -> Result<Self, Error> {
        let mut pending = std::mem::take(&mut self.others);
        pending.reverse();
        while let Some((factor, operand)) = pending.pop() {
            match operand.operation() {
                Operation::Variable(variable) => self.variables.push((factor, variable.clone())),
                Operation::Sum { coefficients, constant } => {
                    let scaled =
                        |number: i64| narrow(factor.saturating_mul(number.into())).map(i128::from);
                    self.constant += scaled(*constant)?;
                    for (&coefficient, term) in coefficients.iter().zip(operand.operands()).rev() {
                        pending.push((scaled(coefficient)?, term.clone()));
                    }
                }
                _ => self.others.push((factor, operand)),
            }
        }
        Ok(self)
    }

    pub(super) fn into_expression(self) -> Result<Expression, Error> {
        self.flattened()?.into_nested_sum()
    }

    fn into_nested_sum(self) -> Result<Expression, Error> {
        let variables = self.variables.iter().map(|(factor, variable)| (*factor, variable.into()));
        let terms = variables
            .chain(self.others)
            .map(|(factor, operand)| Ok((narrow(factor)?, checked(operand)?)))
            .collect::<Result<Vec<_>, Error>>()?;
        let sum = Expression::sum(terms, narrow(self.constant)?);
        if sum.fault().is_some() { Err(Error::Overflow) } else { Ok(sum) }
    }

    pub(super) fn compare(self, comparison: Comparison, other: Self) -> Result<Formula, Error> {
        if self.others.is_empty()
            && other.others.is_empty()
            && let Ok((difference, bound)) = self.linear_difference(&other)
        {
            return Ok(difference.compare(comparison, bound));
        }
        Ok(self.into_expression()?.compare(comparison, other.into_expression()?))
    }

    /// The variables of both sides on the left, and the constants on the right.
    fn linear_difference(&self, other: &Self) -> Result<(Sum, i64), Error> {
        let ours = self.variables.iter().map(|(factor, variable)| (*factor, variable));
        let theirs = other.variables.iter().map(|(factor, variable)| (-factor, variable));
        let mut terms = SmallVec::<[_; 4]>::new();
        for (factor, variable) in ours.chain(theirs) {
            terms.push((narrow(factor)?, variable.clone()));
        }
        Ok((Sum::new(terms)?, narrow(other.constant - self.constant)?))
    }
}
