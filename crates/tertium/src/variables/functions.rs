//! Numbers that are chosen among others, or counted.

use tertium_formula::{Expression, Formula, Value};

use super::{Choice, Domain, Handle, Sum, Var};

fn expressions(numbers: impl IntoIterator<Item = impl Into<Sum>>) -> Vec<Expression> {
    numbers.into_iter().map(|number| number.into().expression()).collect()
}

/// The least of the numbers. A solver refuses it if there is none.
pub fn min_of(numbers: impl IntoIterator<Item = impl Into<Sum>>) -> Sum {
    Sum::of(Expression::min(expressions(numbers)))
}

/// The greatest of the numbers. A solver refuses it if there is none.
pub fn max_of(numbers: impl IntoIterator<Item = impl Into<Sum>>) -> Sum {
    Sum::of(Expression::max(expressions(numbers)))
}

/// How many of the formulas hold.
pub fn count_of(formulas: impl IntoIterator<Item = impl Into<Formula>>) -> Sum {
    Sum::of(Expression::count(formulas.into_iter().map(Into::into).collect()))
}

/// The item at `index`, counted from 0. It has no value where the index is outside the list.
///
/// ```
/// use tertium::prelude::*;
///
/// let mut solver = Solver::new();
/// let size = solver.int("size", 0..=9)?;
/// solver.require(element(&size, [250, 330, 500]).ge(300))?;
/// assert_eq!(solver.options([])?.of(&size), [1, 2]);
/// # Ok::<(), tertium::Error>(())
/// ```
pub fn element(index: impl Into<Sum>, items: impl IntoIterator<Item = impl Into<Sum>>) -> Sum {
    Sum::of(Expression::element(index.into().expression(), expressions(items)))
}

/// Each successor is the place, from 0, of the next in one round trip through all.
///
/// ```
/// use tertium::prelude::*;
///
/// let mut solver = Solver::new();
/// let next = ["a", "b", "c", "d"].map(|town| solver.int(town, 0..=3).unwrap());
/// solver.require(circuit(&next))?;
/// assert_eq!(solver.count()?, 6_u8.into());
/// # Ok::<(), tertium::Error>(())
/// ```
pub fn circuit(successors: impl IntoIterator<Item = impl Into<Sum>>) -> Formula {
    Formula::circuit(expressions(successors))
}

/// Lets a formula choose between two numbers.
pub trait IfElse {
    /// `then` where this holds, and else `otherwise`. The side that is not taken need have no value.
    fn if_else(&self, then: impl Into<Sum>, otherwise: impl Into<Sum>) -> Sum;
}

impl IfElse for Formula {
    fn if_else(&self, then: impl Into<Sum>, otherwise: impl Into<Sum>) -> Sum {
        let (then, otherwise) = (then.into().expression(), otherwise.into().expression());
        Sum::of(Expression::if_else(self.clone(), then, otherwise))
    }
}

impl Var<bool> {
    /// `then` where the variable is true, and else `otherwise`.
    pub fn if_else(&self, then: impl Into<Sum>, otherwise: impl Into<Sum>) -> Sum {
        self.is(true).if_else(then, otherwise)
    }

    /// `self -> conclusion`.
    pub fn implies(&self, conclusion: impl Into<Formula>) -> Formula {
        self.is(true).implies(conclusion)
    }

    /// `self <-> other`.
    pub fn iff(&self, other: impl Into<Formula>) -> Formula {
        self.is(true).iff(other)
    }
}

fn map<H: Handle, N: Into<Sum>>(handle: &H, mut number: impl FnMut(H::Value) -> N) -> Sum {
    let indices = 0..=handle.variable().domain().last_index();
    let arms = indices.map(|index| (index, number(handle.value_at(index)).into().expression()));
    let matched = Expression::matching(handle.variable(), arms.collect(), None);
    Sum::of(matched.expect("each value has one arm"))
}

impl<T: Domain> Var<T> {
    /// The number that goes with the variable's value. `number` is called once for each value, now.
    pub fn map<N: Into<Sum>>(&self, number: impl FnMut(T) -> N) -> Sum {
        map(self, number)
    }
}

impl<T: Clone + Into<Value>> Choice<T> {
    /// The number that goes with the variable's value. `number` is called once for each value, now.
    pub fn map<N: Into<Sum>>(&self, number: impl FnMut(T) -> N) -> Sum {
        map(self, number)
    }
}
