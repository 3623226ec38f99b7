//! Number expressions and their constraints as gates.
//!
//! Every gate is a function of the variables, so the clauses stay exact for counting. A number with
//! few values has a signal for each, and any other has binary digits.

mod binary;
mod cases;
mod constraints;
mod operations;

use std::rc::Rc;

use tertium_formula::{Algebra, Expression, Formula};
use tertium_limits::Stop;
use tertium_normal::Signal;

use super::Lowering;
use super::linear::{Addend, Term, Weighted};

/// A constant plus some terms. Where it has no value, they are arbitrary.
#[derive(Clone)]
pub(crate) struct Number<'f> {
    constant: i128,
    terms: Rc<[Term<'f>]>,
    /// No value is below the first or above the second.
    bounds: (i128, i128),
    has_value: Signal,
}

impl<'f> Number<'f> {
    fn constant(constant: i128) -> Self {
        Self { constant, terms: Rc::new([]), bounds: (constant, constant), has_value: Signal::TRUE }
    }

    fn of(addend: Addend<'f>, constant: i128, bounds: (i128, i128)) -> Self {
        Self { constant, terms: Rc::new([Term(1, addend)]), bounds, has_value: Signal::TRUE }
    }

    /// 1 if the signal is true, and else 0.
    fn of_signal(signal: Signal) -> Self {
        match signal.constant() {
            Some(truth) => Self::constant(truth.into()),
            None => Self::of(Addend::Digits(Rc::new([signal])), 0, (0, 1)),
        }
    }

    /// The caller sees to whether the parts have values.
    fn sum<'p>(parts: impl IntoIterator<Item = (i128, &'p Self)>) -> Self
    where
        'f: 'p,
    {
        let (mut sum, mut terms) = (Self::constant(0), Vec::new());
        for (factor, part) in parts.into_iter().filter(|&(factor, _)| factor != 0) {
            let (one, other) = (factor * part.bounds.0, factor * part.bounds.1);
            sum.bounds = (sum.bounds.0 + one.min(other), sum.bounds.1 + one.max(other));
            if one == other {
                sum.constant += one;
            } else {
                sum.constant += factor * part.constant;
                terms.extend(part.terms.iter().map(|term| term.scaled(factor)));
            }
        }
        Self { terms: terms.into(), ..sum }
    }
}

pub(super) struct Gates<'l, 'a>(pub(super) &'l mut Lowering<'a>);

impl<'f> Algebra<'f> for Gates<'_, '_> {
    type Truth = Signal;
    type Number = Number<'f>;
    type Error = Stop;

    fn formula(
        &mut self,
        formula: &'f Formula,
        truths: &[Signal],
        numbers: &[Number<'f>],
    ) -> Result<Signal, Stop> {
        match formula.as_constraint() {
            Some(constraint) => self.0.constraint(constraint.relation(), truths, numbers),
            None => self.0.node(formula, truths),
        }
    }

    fn expression(
        &mut self,
        expression: &'f Expression,
        truths: &[Signal],
        numbers: &[Number<'f>],
    ) -> Result<Number<'f>, Stop> {
        self.0.spend(truths.len() + numbers.len())?;
        self.0.operation(expression, truths, numbers)
    }
}

impl Lowering<'_> {
    /// An expression as weighted signals, each with a literal that is equivalent to it.
    pub(crate) fn objective(&mut self, expression: &Expression) -> Result<Weighted, Stop> {
        let number = super::Folders::default().deep.expression(expression, &mut Gates(self))?;
        let (constant, weights) = self.weights(&number.terms)?;
        Ok((constant + number.constant, weights))
    }
}
