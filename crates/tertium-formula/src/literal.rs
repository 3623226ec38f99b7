//! Literals and clauses, as formulas.

use std::fmt;

use rustc_hash::FxHashSet;

use crate::{Formula, NodeId, Top};

/// An atom or its negation.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    atom: Formula,
    is_positive: bool,
}

impl Literal {
    pub(crate) fn new(atom: Formula, is_positive: bool) -> Self {
        Self { atom, is_positive }
    }

    /// The atom.
    pub fn atom(&self) -> &Formula {
        &self.atom
    }

    /// Whether the literal is the atom itself.
    pub fn is_positive(&self) -> bool {
        self.is_positive
    }

    /// The other literal of the same atom.
    #[must_use]
    pub fn complement(&self) -> Self {
        Self::new(self.atom.clone(), !self.is_positive)
    }
}

impl From<Literal> for Formula {
    fn from(literal: Literal) -> Self {
        if literal.is_positive { literal.atom } else { !literal.atom }
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Formula::from(self.clone()).fmt(f)
    }
}

impl Formula {
    /// The formula as a literal, if it is one.
    pub fn as_literal(&self) -> Option<Literal> {
        match self.top() {
            _ if self.is_atom() => Some(Literal::new(self.clone(), true)),
            Top::Not(operand) if operand.is_atom() => Some(Literal::new(operand.clone(), false)),
            _ => None,
        }
    }

    /// The literals of a disjunction of literals, however it is bracketed; ⊥ is the empty clause.
    /// A literal that repeats is listed each time, but a shared disjunction only once.
    pub fn as_clause(&self) -> Option<Vec<Literal>> {
        let mut literals: Vec<Literal> = Vec::new();
        let mut seen: FxHashSet<NodeId> = FxHashSet::default();
        let mut pending: Vec<&Self> = vec![self];
        while let Some(node) = pending.pop() {
            match node.top() {
                Top::Constant(false) if node.id() == self.id() => {}
                Top::Or(operands) if seen.insert(node.id()) => {
                    pending.extend(operands.iter().rev())
                }
                Top::Or(_) => {}
                _ => literals.push(node.as_literal()?),
            }
        }
        Some(literals)
    }

    /// The operand of a negation, and the negation of anything else.
    pub fn complement(&self) -> Self {
        match self.top() {
            Top::Not(operand) => operand.clone(),
            _ => !self,
        }
    }
}
