//! The truth value of a formula.

use crate::numbers::Evaluation;
use crate::{DeepFolder, Error, Folder, Formula, Interpretation, Top, Variable};

impl Formula {
    /// Whether the formula holds in an interpretation.
    ///
    /// # Errors
    /// [`Error::ForeignVariable`] if the interpretation gives one of its variables no value.
    pub fn evaluate(&self, interpretation: &Interpretation) -> Result<bool, Error> {
        interpretation.vocabulary().check(self)?;
        Ok(self.evaluate_with(|variable| interpretation.indices()[variable.index()]))
    }

    /// Whether the formula holds, given the index of each variable's value.
    pub fn evaluate_with(&self, mut index_of: impl FnMut(&Variable) -> u64) -> bool {
        if self.is_small() {
            return evaluate_small(self, &mut index_of);
        }
        Self::first_false([self], index_of).is_none()
    }

    /// The place of the first formula that does not hold, given the index of each variable's value.
    /// What the formulas share is evaluated once.
    #[doc(hidden)]
    pub fn first_false<'a>(
        formulas: impl IntoIterator<Item = &'a Self>,
        mut index_of: impl FnMut(&Variable) -> u64,
    ) -> Option<usize> {
        let mut folder: Folder<'a, bool> = Folder::new();
        let mut deep = None;
        formulas.into_iter().position(|formula| {
            if formula.is_small() {
                !evaluate_small(formula, &mut index_of)
            } else if formula.has_constraints() {
                deep.get_or_insert_with(DeepFolder::new)
                    .formula(formula, &mut Evaluation(&mut index_of))
                    == Ok(false)
            } else {
                !folder.fold(formula, |node, operands| {
                    truth_of(node, operands.iter().copied(), &mut index_of)
                })
            }
        })
    }
}

fn evaluate_small(formula: &Formula, index_of: &mut impl FnMut(&Variable) -> u64) -> bool {
    match formula.top() {
        Top::Atom(atom) => atom.evaluate_with(index_of),
        top => combine(
            top,
            formula.stated_operands().iter().map(|operand| evaluate_small(operand, index_of)),
        ),
    }
}

fn truth_of(
    node: &Formula,
    operands: impl Iterator<Item = bool>,
    index_of: impl FnMut(&Variable) -> u64,
) -> bool {
    match node.top() {
        Top::Atom(atom) => atom.evaluate_with(index_of),
        top => combine(top, operands),
    }
}

/// The truth value of anything but an atom. It reads no more operands than it needs.
#[inline]
pub(crate) fn combine(top: Top<'_>, mut operands: impl Iterator<Item = bool>) -> bool {
    match top {
        Top::Constant(truth) => truth,
        Top::Atom(_) | Top::Constraint(_) => {
            unreachable!("an atom's value comes from its variables")
        }
        Top::Not(_) => operands.next() == Some(false),
        Top::And(_) => operands.all(|truth| truth),
        Top::Or(_) => operands.any(|truth| truth),
        Top::Implies(..) => operands.next() == Some(false) || operands.next() == Some(true),
        Top::Iff(..) => operands.next() == operands.next(),
        Top::Xor(..) => operands.next() != operands.next(),
        Top::Count(bound, _) => bound.admits(operands.filter(|&truth| truth).count()),
    }
}
