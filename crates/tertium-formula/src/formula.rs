use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::FxHasher;
use smallvec::{SmallVec, smallvec};

use crate::Atom;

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
}

enum Kind {
    Constant(bool),
    Atom(Atom),
    Compound(Connective, Operands),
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

impl Formula {
    /// Up to this size, plain recursion is safe on any stack, and faster than minding what is shared.
    const SMALL: u64 = 128;

    fn new(kind: Kind, size: u64, top: impl Hash) -> Self {
        let mut hasher: FxHasher = FxHasher::default();
        top.hash(&mut hasher);
        match &kind {
            Kind::Constant(_) => {}
            Kind::Atom(atom) => atom.hash(&mut hasher),
            Kind::Compound(_, operands) => {
                operands.iter().for_each(|operand| hasher.write_u64(operand.fingerprint()))
            }
        }
        Self(Arc::new(Node { kind, size, fingerprint: hasher.finish() }))
    }

    pub(crate) fn atom(atom: Atom) -> Self {
        Self::new(Kind::Atom(atom), 1, u8::MAX)
    }

    pub(crate) fn compound(connective: Connective, mut operands: Operands) -> Self {
        if matches!(connective, Connective::And | Connective::Or) && operands.len() < 2 {
            return operands.pop().unwrap_or_else(|| Self::from(connective == Connective::And));
        }
        let size: u64 =
            operands.iter().fold(1, |size, operand| size.saturating_add(operand.size()));
        Self::new(Kind::Compound(connective, operands), size, connective)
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
        match &self.0.kind {
            Kind::Constant(truth) => View::Constant(*truth),
            Kind::Atom(atom) => View::Atom(atom),
            Kind::Compound(connective, operands) => match *connective {
                Connective::Not => View::Not(&operands[0]),
                Connective::And => View::And(operands),
                Connective::Or => View::Or(operands),
                Connective::Implies => View::Implies(&operands[0], &operands[1]),
                Connective::Iff => View::Iff(&operands[0], &operands[1]),
                Connective::Xor => View::Xor(&operands[0], &operands[1]),
                Connective::Count(bound) => View::Count(bound, operands),
            },
        }
    }

    #[inline]
    pub(crate) fn connective(&self) -> Option<Connective> {
        match self.0.kind {
            Kind::Compound(connective, _) => Some(connective),
            _ => None,
        }
    }

    /// The immediate subformulas, from left to right.
    #[inline]
    pub fn operands(&self) -> &[Self] {
        match &self.0.kind {
            Kind::Compound(_, operands) => operands,
            _ => &[],
        }
    }

    /// The same connective over what `replace` makes of each operand and its place, counted from 0.
    /// If every operand comes back as it is, so does the formula.
    pub fn map_operands(&self, mut replace: impl FnMut(usize, &Self) -> Self) -> Self {
        let Kind::Compound(connective, old) = &self.0.kind else { return self.clone() };
        let new: Operands =
            old.iter().enumerate().map(|(place, operand)| replace(place, operand)).collect();
        if new.iter().zip(old).all(|(new, old)| new.id() == old.id()) {
            self.clone()
        } else {
            Self::compound(*connective, new)
        }
    }

    /// The number of positions: the nodes of the formula written out as a tree, up to `u64::MAX`.
    #[inline]
    pub fn size(&self) -> u64 {
        self.0.size
    }

    /// The identity of the top node, as a key for results that shared subformulas have in common.
    #[inline]
    #[doc(hidden)]
    pub fn id(&self) -> NodeId {
        NodeId(Arc::as_ptr(&self.0).addr())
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
        self.size() <= Self::SMALL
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
            (Kind::Compound(ours, left), Kind::Compound(theirs, right)) => {
                ours == theirs && left.len() == right.len()
            }
            _ => false,
        }
    }
}

impl Node {
    fn take_operands_if_large(&mut self) -> Operands {
        match &mut self.kind {
            Kind::Compound(_, operands) if self.size > Formula::SMALL => std::mem::take(operands),
            _ => Operands::new(),
        }
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if self.size > Formula::SMALL {
            let mut orphans: Operands = self.take_operands_if_large();
            while let Some(orphan) = orphans.pop() {
                if let Some(mut node) = Arc::into_inner(orphan.0) {
                    orphans.extend(node.take_operands_if_large());
                }
            }
        }
    }
}

impl From<bool> for Formula {
    fn from(truth: bool) -> Self {
        Self::new(Kind::Constant(truth), 1, u8::from(truth) + 100)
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
