use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHasher;
use smallvec::{SmallVec, smallvec};

use crate::numbers::{Case, Orphans};
use crate::{Atom, Constraint, Top};

/// A formula. It is cheap to clone, shares its subformulas, and keeps the shape that it was written in.
///
/// Two formulas are equal when they have the same shape over the same variables.
#[derive(Clone)]
#[must_use]
pub struct Formula(Arc<Node>);

struct Node {
    kind: Kind,
    /// The number of nodes when written out as a tree, up to `u64::MAX`.
    size: u64,
    fingerprint: u64,
    has_constraints: bool,
    relates_numbers: bool,
}

enum Kind {
    Constant(bool),
    Atom(Atom),
    Compound(Connective, Operands),
    Constraint(Box<Constraint>),
    /// A conjunction that only [`Formula::view`] makes.
    Case(Box<Case>),
}

pub(crate) type Operands = SmallVec<[Formula; 2]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Connective {
    Not,
    And,
    Or,
    Implies,
    Iff,
    Xor,
    Count(CountBound),
}

/// How many operands of a counting constraint must hold. The number may exceed the number of operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CountBound {
    /// This many or fewer.
    AtMost(usize),
    /// This many or more.
    AtLeast(usize),
    /// Just this many.
    Exactly(usize),
}

impl CountBound {
    /// Whether the constraint holds when `count` operands do.
    #[inline]
    pub fn admits(self, count: usize) -> bool {
        match self {
            Self::AtMost(bound) => count <= bound,
            Self::AtLeast(bound) => count >= bound,
            Self::Exactly(bound) => count == bound,
        }
    }

    /// The constraint with this bound. An operand that repeats counts each time.
    pub fn of(self, operands: impl IntoIterator<Item = impl Into<Formula>>) -> Formula {
        Formula::compound(Connective::Count(self), operands.into_iter().map(Into::into).collect())
    }
}

/// The top of a formula, to match on.
///
/// An atom that no [`Atom`] can state, such as `x * y < 9` or `no_overlap(..)`, shows as an equivalent:
/// a disjunction of two cases that halve one variable's values, and so on in each case until it is
/// settled. A case is made when it is first viewed, and there can be as many as there are states.
#[derive(Clone, Copy, Debug)]
pub enum View<'a> {
    /// ⊤ or ⊥.
    Constant(bool),
    /// An atom.
    Atom(&'a Atom),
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

/// Tells a formula and its clones from all others, for as long as one of them lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[doc(hidden)]
pub struct NodeId(usize);

impl NodeId {
    #[inline]
    pub(crate) fn of<T>(node: &Arc<T>) -> Self {
        Self(Arc::as_ptr(node).addr())
    }
}

impl Formula {
    /// Up to this size, plain recursion is safe on any stack, and faster than minding what is shared.
    const SMALL: u64 = 128;

    fn new(kind: Kind, top: impl Hash) -> Self {
        let mut hasher = FxHasher::default();
        top.hash(&mut hasher);
        match &kind {
            Kind::Atom(atom) => atom.hash(&mut hasher),
            Kind::Constraint(own) => (own.operands(), own.conditions()).hash(&mut hasher),
            _ => {}
        }
        let (mut size, mut has_constraints) = (1_u64, matches!(kind, Kind::Constraint(_)));
        let mut relates_numbers =
            has_constraints || matches!(&kind, Kind::Atom(atom) if atom.relates_numbers());
        for operand in kind.operands() {
            relates_numbers |= operand.relates_numbers();
            hasher.write_u64(operand.fingerprint());
            size = size.saturating_add(operand.size());
            has_constraints |= operand.has_constraints();
        }
        Self(Arc::new(Node {
            kind,
            size,
            fingerprint: hasher.finish(),
            has_constraints,
            relates_numbers,
        }))
    }

    pub(crate) fn atom(atom: Atom) -> Self {
        Self::new(Kind::Atom(atom), u8::MAX)
    }

    pub(crate) fn constraint(constraint: Constraint) -> Self {
        let relation = constraint.relation();
        Self::new(Kind::Constraint(Box::new(constraint)), relation)
    }

    pub(crate) fn case(case: Case) -> Self {
        Self::new(Kind::Case(Box::new(case)), Connective::And)
    }

    pub(crate) fn compound(connective: Connective, mut operands: Operands) -> Self {
        if matches!(connective, Connective::And | Connective::Or) && operands.len() < 2 {
            return operands.pop().unwrap_or_else(|| Self::from(connective == Connective::And));
        }
        Self::new(Kind::Compound(connective, operands), connective)
    }

    pub(crate) fn binary(connective: Connective, left: Self, right: Self) -> Self {
        Self::compound(connective, smallvec![left, right])
    }

    /// `self -> conclusion`.
    pub fn implies(&self, conclusion: impl Into<Self>) -> Self {
        Self::binary(Connective::Implies, self.clone(), conclusion.into())
    }

    /// `self <-> other`.
    pub fn iff(&self, other: impl Into<Self>) -> Self {
        Self::binary(Connective::Iff, self.clone(), other.into())
    }

    /// The top of the formula.
    #[inline]
    pub fn view(&self) -> View<'_> {
        match self.shown().top() {
            Top::Constant(truth) => View::Constant(truth),
            Top::Atom(atom) => View::Atom(atom),
            Top::Constraint(_) => unreachable!("a constraint is shown by its cases"),
            Top::Not(operand) => View::Not(operand),
            Top::And(operands) => View::And(operands),
            Top::Or(operands) => View::Or(operands),
            Top::Implies(left, right) => View::Implies(left, right),
            Top::Iff(left, right) => View::Iff(left, right),
            Top::Xor(left, right) => View::Xor(left, right),
            Top::Count(bound, operands) => View::Count(bound, operands),
        }
    }

    /// The equivalent whose top [`Formula::view`] shows.
    #[inline]
    pub(crate) fn shown(&self) -> &Self {
        match &self.0.kind {
            Kind::Constraint(constraint) => constraint.split(),
            Kind::Case(case) => case.split(),
            _ => self,
        }
    }

    /// The top of the formula as it was stated.
    #[inline]
    #[doc(hidden)]
    pub fn top(&self) -> Top<'_> {
        match &self.0.kind {
            Kind::Constant(truth) => Top::Constant(*truth),
            Kind::Atom(atom) => Top::Atom(atom),
            Kind::Constraint(constraint) => Top::Constraint(constraint),
            Kind::Case(case) => Top::And(&case.operands),
            Kind::Compound(connective, operands) => match *connective {
                Connective::Not => Top::Not(&operands[0]),
                Connective::And => Top::And(operands),
                Connective::Or => Top::Or(operands),
                Connective::Implies => Top::Implies(&operands[0], &operands[1]),
                Connective::Iff => Top::Iff(&operands[0], &operands[1]),
                Connective::Xor => Top::Xor(&operands[0], &operands[1]),
                Connective::Count(bound) => Top::Count(bound, operands),
            },
        }
    }

    /// The constraint, if that is what the formula is.
    #[inline]
    #[doc(hidden)]
    pub fn as_constraint(&self) -> Option<&Constraint> {
        if let Kind::Constraint(constraint) = &self.0.kind { Some(constraint) } else { None }
    }

    /// Whether it is an atom over variables or over numbers.
    #[inline]
    #[doc(hidden)]
    pub fn is_atom(&self) -> bool {
        matches!(self.0.kind, Kind::Atom(_) | Kind::Constraint(_))
    }

    /// Whether a [`Constraint`] is anywhere in it.
    #[inline]
    #[doc(hidden)]
    pub fn has_constraints(&self) -> bool {
        self.0.has_constraints
    }

    /// Whether it has a constraint, a sum of several terms, or ranges that are the same or different.
    #[inline]
    #[doc(hidden)]
    pub fn relates_numbers(&self) -> bool {
        self.0.relates_numbers
    }

    #[inline]
    pub(crate) fn connective(&self) -> Option<Connective> {
        match self.0.kind {
            Kind::Compound(connective, _) => Some(connective),
            Kind::Case(_) => Some(Connective::And),
            _ => None,
        }
    }

    /// The immediate subformulas that [`Formula::view`] shows, from left to right.
    #[inline]
    pub fn operands(&self) -> &[Self] {
        self.shown().stated_operands()
    }

    /// The immediate subformulas that [`Formula::top`] shows. A constraint has none.
    #[inline]
    #[doc(hidden)]
    pub fn stated_operands(&self) -> &[Self] {
        self.0.kind.operands()
    }

    /// The same connective over what `replace` makes of each operand and its place, counted from 0.
    /// If every operand comes back as it is, so does the formula.
    pub fn map_operands(&self, replace: impl FnMut(usize, &Self) -> Self) -> Self {
        let mapped = self.shown().map_stated_operands(replace);
        if mapped.id() == self.shown().id() { self.clone() } else { mapped }
    }

    /// As [`Formula::map_operands`], for [`Formula::stated_operands`].
    #[doc(hidden)]
    pub fn map_stated_operands(&self, mut replace: impl FnMut(usize, &Self) -> Self) -> Self {
        let Some(connective) = self.connective() else { return self.clone() };
        let old = self.stated_operands();
        let new: Operands =
            old.iter().enumerate().map(|(place, operand)| replace(place, operand)).collect();
        if new.iter().zip(old).all(|(new, old)| new.id() == old.id()) {
            self.clone()
        } else {
            Self::compound(connective, new)
        }
    }

    /// The number of positions: the nodes of the formula written out as a tree, up to `u64::MAX`.
    /// An atom over number expressions is one position.
    #[inline]
    pub fn size(&self) -> u64 {
        self.0.size
    }

    /// The identity of the top node, as a key for results that shared subformulas have in common.
    #[inline]
    #[doc(hidden)]
    pub fn id(&self) -> NodeId {
        NodeId::of(&self.0)
    }

    /// Whether the top node has another handle. If not, a traversal need not remember having met it.
    #[inline]
    #[doc(hidden)]
    pub fn is_shared(&self) -> bool {
        self.reference_count() > 1
    }

    #[inline]
    pub(crate) fn reference_count(&self) -> usize {
        Arc::strong_count(&self.0)
    }

    #[inline]
    pub(crate) fn is_small(&self) -> bool {
        self.0.is_small()
    }

    /// A hash of the shape.
    #[inline]
    pub(crate) fn fingerprint(&self) -> u64 {
        self.0.fingerprint
    }

    /// Whether the two are equal apart from their operands.
    pub(crate) fn has_same_top(&self, other: &Self) -> bool {
        match (&self.0.kind, &other.0.kind) {
            (Kind::Constant(ours), Kind::Constant(theirs)) => ours == theirs,
            (Kind::Atom(ours), Kind::Atom(theirs)) => ours == theirs,
            (Kind::Constraint(_), Kind::Constraint(_)) => self == other,
            _ => {
                self.connective().is_some_and(|own| other.connective() == Some(own))
                    && self.stated_operands().len() == other.stated_operands().len()
            }
        }
    }

    /// Drops this handle. If it was the last, the node's children go to `orphans`.
    pub(crate) fn release(self, orphans: &mut Orphans) {
        if let Some(mut node) = Arc::into_inner(self.0) {
            node.surrender(orphans);
        }
    }
}

impl Kind {
    #[inline]
    fn operands(&self) -> &[Formula] {
        match self {
            Self::Compound(_, operands) => operands,
            Self::Case(case) => &case.operands,
            _ => &[],
        }
    }
}

impl Node {
    #[inline]
    fn is_small(&self) -> bool {
        self.size <= Formula::SMALL && !self.has_constraints
    }

    fn surrender(&mut self, orphans: &mut Orphans) {
        let is_small = self.is_small();
        match &mut self.kind {
            Kind::Compound(_, operands) if !is_small => orphans.formulas.append(operands),
            Kind::Constraint(constraint) => constraint.surrender(orphans),
            Kind::Case(case) => case.surrender(orphans),
            _ => {}
        }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if !self.is_small() {
            let mut orphans = Orphans::default();
            self.surrender(&mut orphans);
            orphans.release_all();
        }
    }
}

impl From<bool> for Formula {
    fn from(truth: bool) -> Self {
        Self::new(Kind::Constant(truth), u8::from(truth) + 100)
    }
}

impl From<&Formula> for Formula {
    fn from(formula: &Formula) -> Self {
        formula.clone()
    }
}

/// The conjunction: true for no operand, and the operand itself for one.
pub fn all_of(operands: impl IntoIterator<Item = impl Into<Formula>>) -> Formula {
    Formula::compound(Connective::And, operands.into_iter().map(Into::into).collect())
}

/// The disjunction: false for no operand, and the operand itself for one.
pub fn any_of(operands: impl IntoIterator<Item = impl Into<Formula>>) -> Formula {
    Formula::compound(Connective::Or, operands.into_iter().map(Into::into).collect())
}

/// At most `count` of the operands hold.
pub fn at_most(count: usize, operands: impl IntoIterator<Item = impl Into<Formula>>) -> Formula {
    CountBound::AtMost(count).of(operands)
}

/// At least `count` of the operands hold.
pub fn at_least(count: usize, operands: impl IntoIterator<Item = impl Into<Formula>>) -> Formula {
    CountBound::AtLeast(count).of(operands)
}

/// Exactly `count` of the operands hold.
pub fn exactly(count: usize, operands: impl IntoIterator<Item = impl Into<Formula>>) -> Formula {
    CountBound::Exactly(count).of(operands)
}
