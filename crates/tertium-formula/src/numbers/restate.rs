//! Formulas with other variables or subformulas, also inside their constraints.

use super::{Algebra, DeepFolder, Expression, Operation};
use crate::{Formula, Variable};

struct Restatement<V, F> {
    variable: V,
    formula: F,
}

impl<V, F, E> Algebra<'_> for Restatement<V, F>
where
    V: Fn(&Variable) -> Variable,
    F: FnMut(&Formula) -> Result<Option<Formula>, E>,
{
    type Truth = Formula;
    type Number = Expression;
    type Error = E;

    fn formula(
        &mut self,
        formula: &Formula,
        truths: &[Formula],
        numbers: &[Expression],
    ) -> Result<Formula, E> {
        Ok((self.formula)(formula)?.unwrap_or_else(|| match formula.as_constraint() {
            Some(constraint) => constraint.relation().of(numbers.to_vec(), truths.to_vec()),
            None => formula.map_stated_operands(|place, _| truths[place].clone()),
        }))
    }

    fn expression(
        &mut self,
        expression: &Expression,
        truths: &[Formula],
        numbers: &[Expression],
    ) -> Result<Expression, E> {
        let mut operation = expression.operation().clone();
        if let Operation::Variable(variable) | Operation::Match { variable, .. } = &mut operation {
            *variable = (self.variable)(variable);
        }
        Ok(Expression::node(operation, numbers.to_vec(), truths.to_vec()))
    }
}

impl Formula {
    /// Replaces the subformulas for which `formula` gives one, and in number expressions each variable
    /// by one with the same values.
    ///
    /// # Errors
    /// The first of `formula`.
    #[doc(hidden)]
    pub fn restate<E>(
        &self,
        variable: impl Fn(&Variable) -> Variable,
        formula: impl FnMut(&Self) -> Result<Option<Self>, E>,
    ) -> Result<Self, E> {
        DeepFolder::new().formula(self, &mut Restatement { variable, formula })
    }
}
