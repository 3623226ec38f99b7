//! The rules that take ⊤ and ⊥ out of a formula.

use std::convert::Infallible;
use std::fmt;

use tertium_limits::{Budget, Stop};

use super::{Rewriting, constant_of};
use crate::formula::Connective;
use crate::{CountBound, Folder, Formula, Top};

/// A rule that removes a constant operand, with that constant. Its `Display` spells it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SimplificationRule {
    /// Under `¬`.
    Not(bool),
    /// In a conjunction.
    And(bool),
    /// In a disjunction.
    Or(bool),
    /// Left of `→`.
    Premise(bool),
    /// Right of `→`.
    Conclusion(bool),
    /// On either side of `↔`.
    Iff(bool),
    /// On either side of `⊕`.
    Xor(bool),
    /// A counting constraint loses its constant operands, or is settled whatever the others are.
    Count,
}

impl fmt::Display for SimplificationRule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Not(true) => "¬⊤ ⇒ ⊥",
            Self::Not(false) => "¬⊥ ⇒ ⊤",
            Self::And(true) => "⊤ ∧ A ⇒ A",
            Self::And(false) => "⊥ ∧ A ⇒ ⊥",
            Self::Or(true) => "⊤ ∨ A ⇒ ⊤",
            Self::Or(false) => "⊥ ∨ A ⇒ A",
            Self::Premise(true) => "⊤ → A ⇒ A",
            Self::Premise(false) => "⊥ → A ⇒ ⊤",
            Self::Conclusion(true) => "A → ⊤ ⇒ ⊤",
            Self::Conclusion(false) => "A → ⊥ ⇒ ¬A",
            Self::Iff(true) => "⊤ ↔ A ⇒ A",
            Self::Iff(false) => "⊥ ↔ A ⇒ ¬A",
            Self::Xor(true) => "⊤ ⊕ A ⇒ ¬A",
            Self::Xor(false) => "⊥ ⊕ A ⇒ A",
            Self::Count => "count the constants",
        })
    }
}

type Rewrite = (SimplificationRule, Formula);

fn rule_at(node: &Formula) -> Option<Rewrite> {
    let signed =
        |operand: &Formula, is_positive: bool| if is_positive { operand.clone() } else { !operand };
    let either =
        |left: &Formula, right: &Formula, rule: fn(bool) -> SimplificationRule, keeps: bool| {
            let (truth, other) = constant_of(right)
                .map(|truth| (truth, left))
                .or(constant_of(left).zip(Some(right)))?;
            Some((rule(truth), signed(other, truth == keeps)))
        };
    match node.top() {
        Top::Constant(_) | Top::Atom(_) | Top::Constraint(_) => None,
        Top::Not(operand) => {
            constant_of(operand).map(|truth| (SimplificationRule::Not(truth), (!truth).into()))
        }
        Top::And(operands) => junction(Connective::And, operands, SimplificationRule::And),
        Top::Or(operands) => junction(Connective::Or, operands, SimplificationRule::Or),
        Top::Implies(premise, conclusion) => {
            match (constant_of(premise), constant_of(conclusion)) {
                (Some(false), _) => Some((SimplificationRule::Premise(false), true.into())),
                (Some(true), _) => Some((SimplificationRule::Premise(true), conclusion.clone())),
                (None, Some(true)) => Some((SimplificationRule::Conclusion(true), true.into())),
                (None, Some(false)) => Some((SimplificationRule::Conclusion(false), !premise)),
                (None, None) => None,
            }
        }
        Top::Iff(left, right) => either(left, right, SimplificationRule::Iff, true),
        Top::Xor(left, right) => either(left, right, SimplificationRule::Xor, false),
        Top::Count(bound, operands) => {
            count(bound, operands).map(|result| (SimplificationRule::Count, result))
        }
    }
}

fn without_constants(operands: &[Formula]) -> impl Iterator<Item = Formula> {
    operands.iter().filter(|operand| constant_of(operand).is_none()).cloned()
}

fn junction(
    connective: Connective,
    operands: &[Formula],
    rule: fn(bool) -> SimplificationRule,
) -> Option<Rewrite> {
    let neutral: bool = connective == Connective::And;
    let has = |truth: bool| operands.iter().any(|operand| constant_of(operand) == Some(truth));
    if has(!neutral) {
        return Some((rule(!neutral), (!neutral).into()));
    }
    has(neutral).then(|| {
        (rule(neutral), Formula::compound(connective, without_constants(operands).collect()))
    })
}

fn count(bound: CountBound, operands: &[Formula]) -> Option<Formula> {
    let tally = |wanted: Option<bool>| {
        operands.iter().filter(|operand| constant_of(operand) == wanted).count()
    };
    let (holding, open): (usize, usize) = (tally(Some(true)), tally(None));
    if let Some(truth) = bound.truth_within(holding, open) {
        return Some(truth.into());
    }
    // Since the constraint is not settled, the operands that hold do not exceed the bound.
    let rest: CountBound = match bound {
        CountBound::AtMost(count) => CountBound::AtMost(count - holding),
        CountBound::AtLeast(count) => CountBound::AtLeast(count - holding),
        CountBound::Exactly(count) => CountBound::Exactly(count - holding),
    };
    (open < operands.len()).then(|| rest.of(without_constants(operands)))
}

/// Replaces the atoms that have a `truth` and simplifies, in one pass that tells `spend` about each node.
pub(crate) fn simplified_with<E>(
    formula: &Formula,
    mut truth: impl FnMut(&Formula) -> Option<bool>,
    mut spend: impl FnMut(&Formula) -> Result<(), E>,
) -> Result<Formula, E> {
    let constants: [Formula; 2] = [false.into(), true.into()];
    Folder::new().try_fold(formula, |node, operands: &[Formula]| {
        spend(node)?;
        if node.is_atom() {
            return Ok(truth(node).map_or(node, |truth| &constants[usize::from(truth)]).clone());
        }
        let mut result: Formula = node.map_stated_operands(|place, _| operands[place].clone());
        while let Some((_, simpler)) = rule_at(&result) {
            result = simpler;
        }
        Ok(result)
    })
}

impl Formula {
    /// The formula after all [`SimplificationRule`]s: a constant, or a formula with no constant in it.
    pub fn simplified(&self) -> Self {
        let Ok(result) = simplified_with::<Infallible>(self, |_| None, |_| Ok(()));
        result
    }

    /// The steps that lead to [`Formula::simplified`].
    ///
    /// # Errors
    /// The end of the budget, or [`Formula::REWRITING_LIMIT`].
    pub fn simplification_steps(
        &self,
        budget: &Budget,
    ) -> Result<Rewriting<SimplificationRule>, Stop> {
        Rewriting::run(self.clone(), budget, rule_at)
    }
}
