use std::fmt;
use std::marker::PhantomData;
use std::ops::RangeInclusive;
use std::sync::Arc;

use tertium_formula::{Comparison, Formula, Sum, Value, ValueSet, Variable};

use super::Domain;
use crate::Error;

/// A variable with a type for its values: a [`Var`], an [`Int`], a [`Choice`], or an untyped
/// [`Variable`]. Only this crate implements it.
pub trait Handle: sealed::Sealed {
    /// The type of its values.
    type Value;

    /// The variable without its type.
    fn variable(&self) -> &Variable;

    #[doc(hidden)]
    fn value_at(&self, index: u64) -> Self::Value;

    #[doc(hidden)]
    fn index_of(&self, value: Self::Value) -> Result<u64, Error>;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for super::Variable {}
    impl Sealed for super::Int {}
    impl<T> Sealed for super::Var<T> {}
    impl<T> Sealed for super::Choice<T> {}
    impl<H: Sealed> Sealed for &H {}
}

/// No two of the variables have the same value.
///
/// ```
/// let mut solver = tertium::Solver::new();
/// let seats = [solver.int("a", 1..=3)?, solver.int("b", 1..=3)?, solver.int("c", 1..=3)?];
/// solver.require(tertium::all_different(&seats))?;
/// assert_eq!(solver.count()?, 6_u8.into());
/// # Ok::<(), tertium::Error>(())
/// ```
pub fn all_different(variables: impl IntoIterator<Item = impl Handle>) -> Formula {
    Formula::all_different(variables.into_iter().map(|handle| handle.variable().clone()))
}

/// A variable over a [`Domain`], made by [`Solver::var`](crate::Solver::var).
pub struct Var<T> {
    variable: Variable,
    domain: PhantomData<fn() -> T>,
}

const INDEX_IN_DOMAIN: &str = "a `Domain` numbers its values from 0 to `SIZE - 1`";

impl<T: Domain> Var<T> {
    pub(crate) fn new(variable: Variable) -> Self {
        Self { variable, domain: PhantomData }
    }

    /// The variable has this value.
    pub fn is(&self, value: T) -> Formula {
        self.variable.is_index(value.to_index() as u64).expect(INDEX_IN_DOMAIN)
    }

    /// The variable has one of these values.
    pub fn is_in(&self, values: impl IntoIterator<Item = T>) -> Formula {
        let indices = values.into_iter().map(|value| value.to_index() as u64);
        self.variable.is_in_set(indices.collect()).expect(INDEX_IN_DOMAIN)
    }

    /// The two variables have the same value.
    pub fn same_as(&self, other: &Self) -> Formula {
        self.variable.same_as(&other.variable)
    }

    /// The two variables have different values.
    pub fn differs_from(&self, other: &Self) -> Formula {
        !self.same_as(other)
    }
}

impl<T: Domain> Handle for Var<T> {
    type Value = T;

    fn variable(&self) -> &Variable {
        &self.variable
    }

    fn value_at(&self, index: u64) -> T {
        T::from_index(index as usize).expect(INDEX_IN_DOMAIN)
    }

    fn index_of(&self, value: T) -> Result<u64, Error> {
        Ok(value.to_index() as u64)
    }
}

impl<T> Clone for Var<T> {
    fn clone(&self) -> Self {
        Self { variable: self.variable.clone(), domain: PhantomData }
    }
}

impl<T> fmt::Debug for Var<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Var").field(&self.variable).finish()
    }
}

/// A variable over a range of whole numbers, made by [`Solver::int`](crate::Solver::int).
#[derive(Clone, Debug)]
pub struct Int {
    variable: Variable,
    low: i64,
    high: i64,
}

impl Int {
    pub(crate) fn new(variable: Variable, range: &RangeInclusive<i64>) -> Self {
        Self { variable, low: *range.start(), high: *range.end() }
    }

    /// The variable has this value.
    ///
    /// # Errors
    /// If the value is outside the range.
    pub fn is(&self, value: i64) -> Result<Formula, Error> {
        Ok(self.variable.is(value)?)
    }

    /// The variable has one of these values.
    ///
    /// # Errors
    /// If one of them is outside the range.
    pub fn is_in(&self, values: impl IntoIterator<Item = i64>) -> Result<Formula, Error> {
        Ok(self.variable.is_in(values)?)
    }

    /// The variable is `bound` or more. The bound may be outside the range.
    pub fn at_least(&self, bound: i64) -> Formula {
        self.compare(Comparison::AtLeast, bound)
    }

    /// The variable is `bound` or less. The bound may be outside the range.
    pub fn at_most(&self, bound: i64) -> Formula {
        self.compare(Comparison::AtMost, bound)
    }

    /// The variable is in `range`, which may reach outside its own.
    pub fn within(&self, range: RangeInclusive<i64>) -> Formula {
        let (first, last): (i64, i64) = (self.low.max(*range.start()), self.high.min(*range.end()));
        let run = (first <= last).then(|| first.abs_diff(self.low)..=last.abs_diff(self.low));
        self.variable.is_in_set(ValueSet::from_runs(run)).expect("the run is cut to the range")
    }

    /// The two variables have the same value.
    pub fn same_as(&self, other: &Self) -> Formula {
        self.variable.same_as(&other.variable)
    }

    /// The two variables have different values.
    pub fn differs_from(&self, other: &Self) -> Formula {
        !self.same_as(other)
    }

    fn compare(&self, comparison: Comparison, bound: i64) -> Formula {
        let alone = Sum::new([(1, self.variable.clone())]).expect("one `i64` cannot overflow");
        alone.compare(comparison, bound)
    }
}

impl Handle for Int {
    type Value = i64;

    fn variable(&self) -> &Variable {
        &self.variable
    }

    fn value_at(&self, index: u64) -> i64 {
        self.low.wrapping_add_unsigned(index)
    }

    fn index_of(&self, value: i64) -> Result<u64, Error> {
        Ok(self.variable.index_of(&value.into())?)
    }
}

/// A variable over values that are listed at run time, made by [`Solver::choice`](crate::Solver::choice).
/// A model gives them back in the type that they were listed in.
#[derive(Clone, Debug)]
pub struct Choice<T> {
    variable: Variable,
    values: Arc<[T]>,
}

impl<T> Choice<T> {
    pub(crate) fn new(variable: Variable, values: Arc<[T]>) -> Self {
        Self { variable, values }
    }

    /// The variable has this value.
    ///
    /// # Errors
    /// If the value is not listed.
    pub fn is(&self, value: impl Into<Value>) -> Result<Formula, Error> {
        Ok(self.variable.is(value)?)
    }

    /// The variable has one of these values.
    ///
    /// # Errors
    /// If one of them is not listed.
    pub fn is_in(
        &self,
        values: impl IntoIterator<Item = impl Into<Value>>,
    ) -> Result<Formula, Error> {
        Ok(self.variable.is_in(values)?)
    }

    /// The two variables have the same value. Their lists may differ.
    pub fn same_as<U>(&self, other: &Choice<U>) -> Formula {
        self.variable.same_as(&other.variable)
    }

    /// The two variables have different values.
    pub fn differs_from<U>(&self, other: &Choice<U>) -> Formula {
        !self.same_as(other)
    }
}

impl<T: Clone + Into<Value>> Handle for Choice<T> {
    type Value = T;

    fn variable(&self) -> &Variable {
        &self.variable
    }

    fn value_at(&self, index: u64) -> T {
        self.values[index as usize].clone()
    }

    fn index_of(&self, value: T) -> Result<u64, Error> {
        Ok(self.variable.index_of(&value.into())?)
    }
}

impl Handle for Variable {
    type Value = Value;

    fn variable(&self) -> &Variable {
        self
    }

    fn value_at(&self, index: u64) -> Value {
        self.domain().value(index).expect("a model's indices are in their domains")
    }

    fn index_of(&self, value: Value) -> Result<u64, Error> {
        Ok(Variable::index_of(self, &value)?)
    }
}

impl<H: Handle> Handle for &H {
    type Value = H::Value;

    fn variable(&self) -> &Variable {
        H::variable(self)
    }

    fn value_at(&self, index: u64) -> H::Value {
        H::value_at(self, index)
    }

    fn index_of(&self, value: H::Value) -> Result<u64, Error> {
        H::index_of(self, value)
    }
}
