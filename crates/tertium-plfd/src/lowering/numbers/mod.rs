//! Number expressions and their constraints as gates.
//!
//! Every gate is a function of the variables, so the clauses stay exact for counting. A number with
//! few values has a signal for each, and any other has binary digits or is kept [whole].

mod binary;
mod cases;
mod constraints;
mod operations;
mod whole;

use std::rc::Rc;

use tertium_engine::numbers::Sum;
use tertium_formula::{Algebra, Constraint, Expression, Formula};
use tertium_limits::Stop;
use tertium_normal::Signal;

use super::linear::{Addend, Term, Weighted};
use super::{Folders, Lowering};

/// A constant plus some terms. Where it has no value, they are arbitrary.
#[derive(Clone)]
pub(crate) struct Number<'f> {
    constant: i128,
    terms: Rc<[Term<'f>]>,
    /// More terms, which only the whole form can work with.
    integers: Vec<(i128, tertium_engine::numbers::Number)>,
    /// No value is below the first or above the second.
    bounds: (i128, i128),
    has_value: Signal,
}

impl<'f> Number<'f> {
    fn constant(constant: i128) -> Self {
        let (terms, integers, bounds) = (Rc::new([]), Vec::new(), (constant, constant));
        Self { constant, terms, integers, bounds, has_value: Signal::TRUE }
    }

    fn of(addend: Addend<'f>, constant: i128, bounds: (i128, i128)) -> Self {
        let (terms, integers) = (Rc::new([Term(1, addend)]), Vec::new());
        Self { constant, terms, integers, bounds, has_value: Signal::TRUE }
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
                sum.integers.extend(part.integers.iter().map(|&(own, it)| (factor * own, it)));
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
            Some(constraint) => self.0.constraint(constraint.relation(), truths, numbers, None),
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
        let number = self.0.operation(expression, truths, numbers)?;
        Ok(if number.has_value == Signal::TRUE { number } else { self.0.complete_cases(number) })
    }
}

impl Lowering<'_> {
    /// An expression as weighted signals, each with a literal that is equivalent to it. There are none if
    /// it is better kept whole.
    pub(crate) fn objective(&mut self, expression: &Expression) -> Result<Option<Weighted>, Stop> {
        let number = Folders::default().deep.expression(expression, &mut Gates(self))?;
        let is_wide = number.terms.iter().any(|term| self.needs_digits(term));
        if self.options.keeps_whole && (is_wide || !number.integers.is_empty()) {
            return Ok(None);
        }
        let (constant, weights) = self.weights(&number.terms)?;
        Ok(Some((constant + number.constant, weights)))
    }

    pub(crate) fn whole_objective(&mut self, expression: &Expression) -> Result<Sum, Stop> {
        let number = Folders::default().deep.expression(expression, &mut Gates(self))?;
        self.whole(&number)
    }

    /// Requires part of a constraint under a condition, and gives the signal for the rest.
    pub(super) fn require_constraint<'f>(
        &mut self,
        condition: Signal,
        constraint: &'f Constraint,
        folder: &mut Folders<'f>,
    ) -> Result<Signal, Stop> {
        let truths = constraint.conditions().iter().map(|each| self.formula(each, folder));
        let truths = truths.collect::<Result<Vec<_>, _>>()?;
        let numbers = constraint.operands().iter();
        let numbers = numbers.map(|each| folder.deep.expression(each, &mut Gates(self)));
        let numbers = numbers.collect::<Result<Vec<_>, _>>()?;
        self.constraint(constraint.relation(), &truths, &numbers, Some(condition))
    }
}
