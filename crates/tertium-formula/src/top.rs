use crate::{Atom, Constraint, CountBound, Formula};

/// The top of a formula as it was stated: a [`View`](crate::View) in which a constraint is an atom.
#[derive(Clone, Copy, Debug)]
pub enum Top<'a> {
    /// ⊤ or ⊥.
    Constant(bool),
    /// An atom over variables.
    Atom(&'a Atom),
    /// An atom over number expressions.
    Constraint(&'a Constraint),
    /// A negation.
    Not(&'a Formula),
    /// A conjunction of two or more.
    And(&'a [Formula]),
    /// A disjunction of two or more.
    Or(&'a [Formula]),
    /// An implication.
    Implies(&'a Formula, &'a Formula),
    /// An equivalence.
    Iff(&'a Formula, &'a Formula),
    /// An exclusive or.
    Xor(&'a Formula, &'a Formula),
    /// A counting constraint over any number of operands.
    Count(CountBound, &'a [Formula]),
}
