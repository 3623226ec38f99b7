//! What formulas and expressions have in common as nodes of one graph.

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::{Expression, Operation};
use crate::{Error, Formula, NodeId, Top, Variable};

#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    Formula(&'a Formula),
    Expression(&'a Expression),
}

impl<'a> Part<'a> {
    #[inline]
    pub(crate) fn children(self) -> (&'a [Formula], &'a [Expression]) {
        match self {
            Self::Expression(expression) => (expression.conditions(), expression.operands()),
            Self::Formula(formula) => match formula.as_constraint() {
                Some(constraint) => (constraint.conditions(), constraint.operands()),
                None => (formula.stated_operands(), &[]),
            },
        }
    }

    pub(crate) fn each_child(self) -> impl DoubleEndedIterator<Item = Self> {
        let (formulas, expressions) = self.children();
        formulas.iter().map(Self::Formula).chain(expressions.iter().map(Self::Expression))
    }

    #[inline]
    pub(crate) fn id(self) -> NodeId {
        match self {
            Self::Formula(formula) => formula.id(),
            Self::Expression(expression) => expression.id(),
        }
    }

    #[inline]
    pub(crate) fn is_shared(self) -> bool {
        match self {
            Self::Formula(formula) => formula.is_shared(),
            Self::Expression(expression) => expression.reference_count() > 1,
        }
    }

    /// Whether the two are equal apart from their children, of which they have equally many.
    pub(crate) fn resembles(self, other: Self) -> bool {
        let widths = |part: Self| (part.children().0.len(), part.children().1.len());
        let has_same_top = match (self, other) {
            (Self::Expression(ours), Self::Expression(theirs)) => {
                ours.fingerprint() == theirs.fingerprint() && ours.operation() == theirs.operation()
            }
            (Self::Formula(ours), Self::Formula(theirs)) => {
                ours.fingerprint() == theirs.fingerprint()
                    && match ours.as_constraint().zip(theirs.as_constraint()) {
                        Some((ours, theirs)) => ours.relation() == theirs.relation(),
                        None => ours.has_same_top(theirs),
                    }
            }
            _ => false,
        };
        has_same_top && widths(self) == widths(other)
    }

    /// Visits this part and all below it, each before its children. A shared one is visited once.
    pub(crate) fn try_for_each<E>(
        self,
        mut visit: impl FnMut(Self) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut seen = FxHashSet::default();
        let mut pending: SmallVec<[Self; 16]> = smallvec![self];
        while let Some(part) = pending.pop() {
            if !part.is_shared() || seen.insert(part.id()) {
                visit(part)?;
                pending.extend(part.each_child().rev());
            }
        }
        Ok(())
    }

    /// The variables that the top node itself names.
    #[inline]
    pub(crate) fn own_variables(self) -> impl Iterator<Item = &'a Variable> {
        let (atom, lone) = match self {
            Self::Formula(formula) => match formula.top() {
                Top::Atom(atom) => (Some(atom), None),
                _ => (None, None),
            },
            Self::Expression(expression) => match expression.operation() {
                Operation::Variable(variable) | Operation::Match { variable, .. } => {
                    (None, Some(variable))
                }
                _ => (None, None),
            },
        };
        atom.into_iter().flat_map(|atom| atom.variables()).chain(lone)
    }

    /// The variables in it, each once, in the order of their first occurrence.
    pub(crate) fn variables(self) -> Vec<Variable> {
        let mut seen = FxHashSet::default();
        let mut variables = Vec::new();
        let Ok(()) = self.try_for_each::<std::convert::Infallible>(|part| {
            variables.extend(part.own_variables().filter(|&own| seen.insert(own)).cloned());
            Ok(())
        });
        variables
    }

    pub(crate) fn fault(self) -> Option<Error> {
        match self {
            Self::Formula(formula) => formula.as_constraint()?.fault(),
            Self::Expression(expression) => expression.fault(),
        }
    }
}

impl Expression {
    /// The variables, each once, in the order of their first occurrence.
    pub fn variables(&self) -> Vec<Variable> {
        Part::Expression(self).variables()
    }

    /// Checks that it can be computed.
    ///
    /// # Errors
    /// The fault of one of its parts.
    pub fn check(&self) -> Result<(), Error> {
        Part::Expression(self).try_for_each(|part| part.fault().map_or(Ok(()), Err))
    }
}

/// The children of nodes that are being dropped. They go one by one, so that no stack grows.
#[derive(Default)]
pub(crate) struct Orphans {
    pub(crate) formulas: SmallVec<[Formula; 2]>,
    expressions: Vec<Expression>,
}

impl Orphans {
    pub(super) fn adopt(&mut self, formulas: &mut Vec<Formula>, expressions: &mut Vec<Expression>) {
        self.formulas.extend(formulas.drain(..));
        self.expressions.append(expressions);
    }

    pub(crate) fn release_all(mut self) {
        loop {
            if let Some(formula) = self.formulas.pop() {
                formula.release(&mut self);
            } else if let Some(expression) = self.expressions.pop() {
                expression.release(&mut self);
            } else {
                return;
            }
        }
    }
}
