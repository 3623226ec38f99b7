//! Evaluation by rewriting.

use std::fmt;

use tertium_limits::{Budget, Stop};

use super::{Rewriting, constant_of};
use crate::partial_truth::combine_known;
use crate::{Formula, PartialInterpretation, Top};

/// A rule that rewrites a connective to its truth value. Its `Display` spells it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EvaluationRule {
    /// `¬`, with the value of the result.
    Not(bool),
    /// `∧`, with the value of the result.
    And(bool),
    /// `∨`, with the value of the result.
    Or(bool),
    /// `A → ⊤ ⇒ ⊤`
    TrueConclusion,
    /// `⊥ → A ⇒ ⊤`
    FalsePremise,
    /// `⊤ → ⊥ ⇒ ⊥`
    FalseImplication,
    /// `↔`, with the values of its operands.
    Iff(bool, bool),
    /// `⊕`, with the values of its operands.
    Xor(bool, bool),
    /// A counting constraint that its constant operands settle, with the value of the result.
    Count(bool),
}

impl fmt::Display for EvaluationRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = |truth: bool| if truth { '⊤' } else { '⊥' };
        match *self {
            Self::Not(truth) => write!(f, "¬{} ⇒ {}", sign(!truth), sign(truth)),
            Self::And(true) => f.write_str("⊤ ∧ … ∧ ⊤ ⇒ ⊤"),
            Self::And(false) => f.write_str("⊥ ∧ A ⇒ ⊥"),
            Self::Or(true) => f.write_str("⊤ ∨ A ⇒ ⊤"),
            Self::Or(false) => f.write_str("⊥ ∨ … ∨ ⊥ ⇒ ⊥"),
            Self::TrueConclusion => f.write_str("A → ⊤ ⇒ ⊤"),
            Self::FalsePremise => f.write_str("⊥ → A ⇒ ⊤"),
            Self::FalseImplication => f.write_str("⊤ → ⊥ ⇒ ⊥"),
            Self::Iff(left, right) => {
                write!(f, "{} ↔ {} ⇒ {}", sign(left), sign(right), sign(left == right))
            }
            Self::Xor(left, right) => {
                write!(f, "{} ⊕ {} ⇒ {}", sign(left), sign(right), sign(left != right))
            }
            Self::Count(truth) => write!(f, "settled count ⇒ {}", sign(truth)),
        }
    }
}

fn rule_at(node: &Formula) -> Option<(EvaluationRule, Formula)> {
    let truth = || combine_known(node.top(), node.stated_operands().iter().map(constant_of));
    let rule: EvaluationRule = match node.top() {
        Top::Constant(_) | Top::Atom(_) | Top::Constraint(_) => return None,
        Top::Not(_) => EvaluationRule::Not(truth()?),
        Top::And(_) => EvaluationRule::And(truth()?),
        Top::Or(_) => EvaluationRule::Or(truth()?),
        Top::Implies(_, conclusion) if constant_of(conclusion) == Some(true) => {
            EvaluationRule::TrueConclusion
        }
        Top::Implies(..) if truth()? => EvaluationRule::FalsePremise,
        Top::Implies(..) => EvaluationRule::FalseImplication,
        Top::Iff(left, right) => EvaluationRule::Iff(constant_of(left)?, constant_of(right)?),
        Top::Xor(left, right) => EvaluationRule::Xor(constant_of(left)?, constant_of(right)?),
        Top::Count(..) => EvaluationRule::Count(truth()?),
    };
    Some((rule, Formula::from(truth()?)))
}

impl Formula {
    /// Evaluates by rewriting, from the formula [`under`](Formula::under) an interpretation.
    /// If that gives every variable a value, the result is ⊤ or ⊥.
    ///
    /// # Errors
    /// The end of the budget, or [`Formula::REWRITING_LIMIT`].
    pub fn evaluation_steps(
        &self,
        interpretation: &PartialInterpretation,
        budget: &Budget,
    ) -> Result<Rewriting<EvaluationRule>, Stop> {
        Rewriting::run(self.under(interpretation), budget, rule_at)
    }
}
