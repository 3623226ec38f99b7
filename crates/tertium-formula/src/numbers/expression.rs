use std::collections::hash_map::Entry;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHasher};

use super::interval::Interval;
use super::{Orphans, Part};
use crate::{Error, Formula, NodeId, Sum, Variable};

/// A whole number that depends on variables. It is cheap to clone, and shares its operands.
///
/// It has no value where it divides by zero or reads outside a list. One that can leave the range of
/// `i64` can be built, but [`Vocabulary::check`](crate::Vocabulary::check) refuses it.
#[derive(Clone)]
#[must_use]
pub struct Expression(Arc<Node>);

struct Node {
    operation: Operation,
    operands: Vec<Expression>,
    conditions: Vec<Formula>,
    /// `None` if the node cannot be computed.
    interval: Option<Interval>,
    fingerprint: u64,
}

/// What an [`Expression`] makes of its operands and its conditions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    /// A number.
    Constant(i64),
    /// A variable's value. A Boolean is 0 or 1.
    Variable(Variable),
    /// The operands times their coefficients, plus a constant. A term or a partial sum may need an `i128`.
    Sum {
        /// One for each operand. It is 0 only where the operand may have no value.
        coefficients: Box<[i64]>,
        /// What is added.
        constant: i64,
    },
    /// Two operands multiplied.
    Product,
    /// The first operand divided by the second, rounded toward zero.
    Quotient,
    /// What that division leaves; it has the sign of the first operand.
    Remainder,
    /// The least operand.
    Min,
    /// The greatest operand.
    Max,
    /// The operand without its sign.
    Abs,
    /// The first operand if the condition holds, and else the second. The other need have no value.
    If,
    /// How many conditions hold.
    Count,
    /// The first operand is an index, from 0, into the others. Only the one there must have a value.
    Element,
    /// The operand at the place of the variable's value among `keys`, or else the last operand.
    /// Only that one must have a value.
    Match {
        /// Its values need not be numbers.
        variable: Variable,
        /// Rising indices of some of its values, not of all.
        keys: Box<[u64]>,
    },
}

impl Expression {
    pub(super) fn node(
        operation: Operation,
        operands: Vec<Self>,
        conditions: Vec<Formula>,
    ) -> Self {
        let mut hasher = FxHasher::default();
        (&operation, &operands, &conditions).hash(&mut hasher);
        let interval = Interval::of_new(&operation, &operands, conditions.len());
        let fingerprint = hasher.finish();
        Self(Arc::new(Node { operation, operands, conditions, interval, fingerprint }))
    }

    /// As [`Self::node`], but a constant where numbers alone give a value.
    fn arithmetic(operation: Operation, operands: Vec<Self>) -> Self {
        let numbers: Option<Vec<_>> =
            operands.iter().map(|operand| operand.as_constant().map(Some)).collect();
        match numbers.and_then(|numbers| operation.apply(&[], &numbers, |_| 0)) {
            Some(value) => value.into(),
            None => Self::node(operation, operands, Vec::new()),
        }
    }

    /// Adds up terms and a constant, merging equal operands.
    pub fn sum(terms: impl IntoIterator<Item = (i64, Self)>, mut constant: i64) -> Self {
        let mut merged: Vec<(i64, Self)> = Vec::new();
        let mut places = FxHashMap::<Self, usize>::default();
        for (coefficient, operand) in terms {
            let folded = |number: i64| constant.checked_add(number.checked_mul(coefficient)?);
            if let Some(total) = operand.as_constant().and_then(folded) {
                constant = total;
                continue;
            }
            match places.entry(operand.clone()) {
                Entry::Occupied(place) => match merged[*place.get()].0.checked_add(coefficient) {
                    Some(total) => merged[*place.get()].0 = total,
                    None => merged.push((coefficient, operand)),
                },
                Entry::Vacant(place) => {
                    place.insert(merged.len());
                    merged.push((coefficient, operand));
                }
            }
        }
        merged.retain(|(coefficient, operand)| *coefficient != 0 || !operand.is_plain());
        match &merged[..] {
            [] => constant.into(),
            [(1, only)] if constant == 0 => only.clone(),
            _ => {
                let (coefficients, operands): (Vec<_>, _) = merged.into_iter().unzip();
                let operation = Operation::Sum { coefficients: coefficients.into(), constant };
                Self::node(operation, operands, Vec::new())
            }
        }
    }

    /// A sum of variables, plus a constant.
    pub fn linear(sum: &Sum, constant: i64) -> Self {
        let terms = sum.terms().iter().map(|(factor, variable)| (*factor, variable.into()));
        Self::sum(terms, constant)
    }

    /// `self * factor`.
    pub fn times(self, factor: Self) -> Self {
        match (self.as_constant(), factor.as_constant()) {
            (_, Some(number)) => Self::sum([(number, self)], 0),
            (Some(number), _) => Self::sum([(number, factor)], 0),
            _ => Self::node(Operation::Product, vec![self, factor], Vec::new()),
        }
    }

    /// `self / divisor`.
    pub fn quotient(self, divisor: Self) -> Self {
        Self::arithmetic(Operation::Quotient, vec![self, divisor])
    }

    /// `self % divisor`.
    pub fn remainder(self, divisor: Self) -> Self {
        Self::arithmetic(Operation::Remainder, vec![self, divisor])
    }

    /// `abs(self)`.
    pub fn abs(self) -> Self {
        Self::arithmetic(Operation::Abs, vec![self])
    }

    /// The least of one or more.
    pub fn min(operands: Vec<Self>) -> Self {
        Self::arithmetic(Operation::Min, operands)
    }

    /// The greatest of one or more.
    pub fn max(operands: Vec<Self>) -> Self {
        Self::arithmetic(Operation::Max, operands)
    }

    /// `if(condition, then, otherwise)`.
    pub fn if_else(condition: Formula, then: Self, otherwise: Self) -> Self {
        Self::node(Operation::If, vec![then, otherwise], vec![condition])
    }

    /// How many of the formulas hold.
    pub fn count(conditions: Vec<Formula>) -> Self {
        Self::node(Operation::Count, Vec::new(), conditions)
    }

    /// `[items][index]`.
    pub fn element(index: Self, mut items: Vec<Self>) -> Self {
        items.insert(0, index);
        Self::arithmetic(Operation::Element, items)
    }

    /// The arm for a variable's value, which is given by its index, or else `otherwise`.
    ///
    /// # Errors
    /// [`Error::IndexOutsideDomain`], [`Error::RepeatedValue`] or [`Error::MissingArm`].
    pub fn matching(
        variable: &Variable,
        mut arms: Vec<(u64, Self)>,
        otherwise: Option<Self>,
    ) -> Result<Self, Error> {
        let domain = variable.domain();
        arms.iter().try_for_each(|&(key, _)| variable.check_index(key))?;
        arms.sort_by_key(|&(key, _)| key);
        if let Some(pair) = arms.windows(2).find(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::RepeatedValue { value: domain.value_at(pair[0].0) });
        }
        let (mut keys, mut operands): (Vec<_>, Vec<_>) = arms.into_iter().unzip();
        if keys.len() as u128 == domain.size() {
            keys.pop();
        } else {
            operands.push(otherwise.ok_or_else(|| Error::MissingArm {
                variable: variable.name().to_owned(),
                value: domain.value_at(first_gap(&keys)),
            })?);
        }
        let operation = Operation::Match { variable: variable.clone(), keys: keys.into() };
        Ok(Self::node(operation, operands, Vec::new()))
    }

    /// What it does.
    #[inline]
    pub fn operation(&self) -> &Operation {
        &self.0.operation
    }

    /// The numbers that it does that to.
    #[inline]
    pub fn operands(&self) -> &[Self] {
        &self.0.operands
    }

    /// The formulas of an `if` or a `count`.
    #[inline]
    pub fn conditions(&self) -> &[Formula] {
        &self.0.conditions
    }

    /// No value is below the first or above the second.
    pub fn bounds(&self) -> (i64, i64) {
        self.interval().bounds().unwrap_or_default()
    }

    /// Whether it certainly has a value in every state.
    pub fn is_total(&self) -> bool {
        self.interval().is_total()
    }

    /// Whether it certainly has a value in no state.
    pub fn has_no_value(&self) -> bool {
        self.interval().bounds().is_none()
    }

    /// The number, if that is all that it is.
    pub fn as_constant(&self) -> Option<i64> {
        if let Operation::Constant(number) = self.0.operation { Some(number) } else { None }
    }

    /// The variable, if that is all that it is.
    pub fn as_variable(&self) -> Option<&Variable> {
        if let Operation::Variable(variable) = &self.0.operation { Some(variable) } else { None }
    }

    /// It as coefficients with operands, and a constant. Anything but a sum is its own only term.
    pub fn terms(&self) -> (impl Iterator<Item = (i64, &Self)> + Clone, i64) {
        let (coefficients, operands, constant): (&[i64], &[Self], i64) = match self.operation() {
            Operation::Constant(number) => (&[], &[], *number),
            Operation::Sum { coefficients, constant } => (coefficients, self.operands(), *constant),
            _ => (&[1], std::slice::from_ref(self), 0),
        };
        (coefficients.iter().copied().zip(operands), constant)
    }

    /// It as a [`Sum`] and a constant, if it can be written so.
    pub fn as_linear(&self) -> Option<(Sum, i64)> {
        let (terms, constant) = self.terms();
        let terms = terms.map(|(factor, operand)| Some((factor, operand.as_variable()?.clone())));
        Some((Sum::new(terms.collect::<Option<Vec<_>>>()?).ok()?, constant))
    }

    /// The identity of the top node, as a key for what is shared.
    #[inline]
    pub fn id(&self) -> NodeId {
        NodeId::of(&self.0)
    }

    /// Why the top node cannot be computed, if it cannot.
    pub fn fault(&self) -> Option<Error> {
        self.is_faulty().then(|| match self.operation() {
            Operation::Variable(variable) => {
                Error::NotNumeric { variable: variable.name().to_owned() }
            }
            Operation::Min | Operation::Max => Error::NoOperands,
            _ => Error::Inexact { expression: self.excerpt() },
        })
    }

    pub(super) fn is_faulty(&self) -> bool {
        self.0.interval.is_none()
    }

    pub(super) fn interval(&self) -> Interval {
        self.0.interval.unwrap_or(Interval::NOWHERE)
    }

    /// Whether leaving it out of a sum hides neither a fault nor the lack of a value.
    fn is_plain(&self) -> bool {
        self.as_variable().is_some() && !self.is_faulty()
    }

    pub(super) fn fingerprint(&self) -> u64 {
        self.0.fingerprint
    }

    pub(super) fn reference_count(&self) -> usize {
        Arc::strong_count(&self.0)
    }

    /// Drops this handle. If it was the last, the operands go to `orphans`.
    pub(super) fn release(self, orphans: &mut Orphans) {
        if let Some(mut node) = Arc::into_inner(self.0) {
            orphans.adopt(&mut node.conditions, &mut node.operands);
        }
    }
}

/// The least index that some rising ones lack.
pub(crate) fn first_gap(keys: &[u64]) -> u64 {
    (0..).zip(keys).take_while(|&(index, &key)| index == key).count() as u64
}

impl Drop for Node {
    fn drop(&mut self) {
        let mut orphans = Orphans::default();
        orphans.adopt(&mut self.conditions, &mut self.operands);
        orphans.release_all();
    }
}

impl From<i64> for Expression {
    fn from(number: i64) -> Self {
        Self::node(Operation::Constant(number), Vec::new(), Vec::new())
    }
}

impl From<&Variable> for Expression {
    fn from(variable: &Variable) -> Self {
        Self::node(Operation::Variable(variable.clone()), Vec::new(), Vec::new())
    }
}

impl PartialEq for Expression {
    fn eq(&self, other: &Self) -> bool {
        Part::Expression(self).equals(Part::Expression(other))
    }
}

impl Eq for Expression {}

impl Hash for Expression {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.fingerprint());
    }
}
