//! A tableau as plain data.

use tertium_formula::{Interpretation, PartialInterpretation, Vocabulary};

use crate::{Calculus, Signed};

/// A tree of signed formulas. A *place* counts the formulas along a branch, from 0 at the root.
///
/// The fields are public so that a tableau from anywhere can be [checked](crate::check_refutation).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tableau {
    /// The rules that it follows. In the unsigned calculus, `¬A` is held as `A` with the sign 0.
    pub calculus: Calculus,
    /// The root first, and every node after its parent.
    pub nodes: Vec<Node>,
}

/// The formulas that one alternative of a rule adds to a branch, and what becomes of the branch then.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Node {
    /// The formulas.
    pub formulas: Vec<Signed>,
    /// What follows them.
    pub next: Next,
}

/// What follows a [`Node`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Next {
    /// A rule is applied.
    Expanded {
        /// The rule.
        rule: Rule,
        /// The places of the formulas that it is applied to.
        premises: Vec<usize>,
        /// The nodes of its alternatives, from left to right.
        children: Vec<usize>,
    },
    /// The branch has no model.
    Closed(Closure),
    /// No rule is left, and every extension of this interpretation is a model of the branch.
    Open(PartialInterpretation),
    /// The work ended before it came to this branch.
    Unfinished,
}

/// A rule that extends a branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    /// The rule of a connective that has one alternative.
    Alpha,
    /// The rule of a connective that has several.
    Beta,
    /// From `x ∉ D`, that `x` is in the rest of its domain.
    Complement,
    /// From `x ∈ D` and `x ∈ E`, that `x ∈ D ∩ E`.
    Intersection,
    /// `A = 1 | A = 0`, for an operand of a counting constraint, or for half the values of a variable
    /// in an atom about several. The premise is that constraint or atom, and stays in force.
    Cut,
}

/// Why a branch has no model, by the places of its formulas.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Closure {
    /// `A = 1` and `A = 0`, in either order.
    Complementary(usize, usize),
    /// `⊤ = 0` or `⊥ = 1`.
    Constant(usize),
    /// `x ∈ {}`.
    EmptySet(usize),
    /// A counting constraint or an atom about several variables, and what gives it the other truth value:
    /// signed operands, or the values left to the variables.
    Contradicted(usize, Vec<usize>),
}

impl Closure {
    /// The places of all the formulas that take part.
    pub fn places(&self) -> Vec<usize> {
        match self {
            Self::Complementary(one, other) => vec![*one, *other],
            Self::Constant(place) | Self::EmptySet(place) => vec![*place],
            Self::Contradicted(place, reasons) => {
                [*place].into_iter().chain(reasons.iter().copied()).collect()
            }
        }
    }
}

impl Tableau {
    /// Whether every branch is closed, so that the formulas at the root have no model.
    pub fn is_closed(&self) -> bool {
        self.nodes.iter().all(|node| matches!(node.next, Next::Expanded { .. } | Next::Closed(_)))
    }

    /// What each complete open branch says of the variables.
    pub fn open_branches(&self) -> impl Iterator<Item = &PartialInterpretation> {
        self.nodes
            .iter()
            .filter_map(|node| if let Next::Open(model) = &node.next { Some(model) } else { None })
    }

    /// The models of the open branches, each once. Those of a [full](Tableau::full) tableau are all the
    /// models of its root. The vocabulary must have all the root's variables.
    pub fn models<'a>(
        &'a self,
        vocabulary: &'a Vocabulary,
    ) -> impl Iterator<Item = Interpretation> + 'a {
        self.open_branches().enumerate().flat_map(move |(earlier, branch)| {
            branch.extensions(vocabulary).filter(move |model| {
                !self.open_branches().take(earlier).any(|other| other.is_extended_by(model))
            })
        })
    }
}
