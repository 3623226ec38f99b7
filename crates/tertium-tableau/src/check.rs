//! The checker of closed tableaux. It states the rules afresh, and uses none of the code that applies them.

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_formula::{Formula, Top, ValueSet, Variable};
use thiserror::Error;

use crate::{Calculus, Closure, Next, Rule, Signed, Tableau};

/// Why a tableau is no refutation. A node is named by its place in [`Tableau::nodes`].
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// The root has a formula that is not to be refuted.
    #[error("the root has a formula that is not among those to refute")]
    WrongRoot,
    /// A node is missing, or has two parents.
    #[error("node {0} is missing or has two parents")]
    NotATree(usize),
    /// The children of a node are not what its rule gives.
    #[error("the children of node {0} do not follow by its rule")]
    WrongExpansion(usize),
    /// A branch is marked closed for a reason that does not hold.
    #[error("the branch that ends in node {0} is not closed for the reason given")]
    WrongClosure(usize),
    /// A branch is open or unfinished.
    #[error("the branch that ends in node {0} is not closed")]
    NotClosed(usize),
}

/// Checks that a tableau proves that the signed formulas `refuted` have no model in common.
///
/// # Errors
/// The first flaw, from left to right.
pub fn check_refutation(tableau: &Tableau, refuted: &[Signed]) -> Result<(), Flaw> {
    let mut checker: Checker<'_> = Checker { calculus: tableau.calculus, branch: Vec::new() };
    let allowed: FxHashSet<Signed> =
        refuted.iter().map(|own| checker.signed(&own.formula, own.sign)).collect();
    if !tableau
        .nodes
        .first()
        .ok_or(Flaw::NotATree(0))?
        .formulas
        .iter()
        .all(|own| allowed.contains(own))
    {
        return Err(Flaw::WrongRoot);
    }
    let mut is_visited: Vec<bool> = vec![false; tableau.nodes.len()];
    let mut pending: Vec<(usize, usize)> = vec![(0, 0)];
    while let Some((node, above)) = pending.pop() {
        if std::mem::replace(&mut is_visited[node], true) {
            return Err(Flaw::NotATree(node));
        }
        checker.branch.truncate(above);
        checker.branch.extend(&tableau.nodes[node].formulas);
        match &tableau.nodes[node].next {
            Next::Expanded { rule, premises, children } => {
                let formulas = |&child: &usize| {
                    Ok(&tableau.nodes.get(child).ok_or(Flaw::NotATree(child))?.formulas[..])
                };
                let alternatives: Vec<&[Signed]> =
                    children.iter().map(formulas).collect::<Result<_, Flaw>>()?;
                if checker.follows(*rule, premises, &alternatives) != Some(true) {
                    return Err(Flaw::WrongExpansion(node));
                }
                pending.extend(children.iter().rev().map(|&child| (child, checker.branch.len())));
            }
            Next::Closed(closure) if checker.closes(closure) == Some(true) => {}
            Next::Closed(_) => return Err(Flaw::WrongClosure(node)),
            Next::Open(_) | Next::Unfinished => return Err(Flaw::NotClosed(node)),
        }
    }
    Ok(())
}

/// Its methods give `None` where a place is not on the branch, or holds the wrong kind of formula.
struct Checker<'a> {
    calculus: Calculus,
    branch: Vec<&'a Signed>,
}

impl<'a> Checker<'a> {
    fn at(&self, place: usize) -> Option<&'a Signed> {
        self.branch.get(place).copied()
    }

    fn signed(&self, formula: &Formula, sign: bool) -> Signed {
        match formula.top() {
            Top::Not(operand) if sign && self.calculus == Calculus::Unsigned => {
                Signed::new(operand, false)
            }
            _ => Signed::new(formula, sign),
        }
    }

    fn follows(&self, rule: Rule, premises: &[usize], alternatives: &[&[Signed]]) -> Option<bool> {
        Some(match (rule, premises, alternatives) {
            (Rule::Alpha, &[premise], [_]) | (Rule::Beta, &[premise], [_, _, ..]) => {
                self.descendants(self.at(premise)?)? == alternatives
            }
            (Rule::Complement, &[premise], [[conclusion]]) => {
                values(self.at(premise)?)? == values(conclusion)?
            }
            (Rule::Intersection, &[one, other], [[conclusion]]) => {
                let ((x, left), (y, right)) = (values(self.at(one)?)?, values(self.at(other)?)?);
                x == y && values(conclusion)? == (x, left.intersection(&right))
            }
            (Rule::Cut, _, [[affirmed], [denied]]) => {
                !denied.sign && *affirmed == self.signed(&denied.formula, true)
            }
            _ => false,
        })
    }

    fn descendants(&self, &Signed { ref formula, sign }: &Signed) -> Option<Vec<Vec<Signed>>> {
        let junction = |parts: Vec<Signed>, needs_all: bool| match needs_all {
            true => vec![parts],
            false => parts.into_iter().map(|part| vec![part]).collect(),
        };
        let alike = |parts: &[Formula], sign: bool| {
            parts.iter().map(|part| self.signed(part, sign)).collect()
        };
        let equivalence = |a: &Formula, b: &Formula, holds: bool| match self.calculus {
            Calculus::Unsigned => junction(alike(&[a.implies(b), b.implies(a)], holds), holds),
            Calculus::Signed => [false, true]
                .map(|own| vec![Signed::new(a, own), Signed::new(b, own == holds)])
                .into(),
        };
        Some(match formula.top() {
            Top::Not(operand) => vec![vec![self.signed(operand, !sign)]],
            Top::And(operands) => junction(alike(operands, sign), sign),
            Top::Or(operands) => junction(alike(operands, sign), !sign),
            Top::Implies(a, b) => {
                junction(vec![self.signed(a, !sign), self.signed(b, sign)], !sign)
            }
            Top::Iff(a, b) => equivalence(a, b, sign),
            Top::Xor(a, b) => equivalence(a, b, !sign),
            Top::Constant(_) | Top::Atom(_) | Top::Constraint(_) | Top::Count(..) => return None,
        })
    }

    fn closes(&self, closure: &Closure) -> Option<bool> {
        Some(match *closure {
            Closure::Complementary(one, other) => {
                self.at(one)?.sign != self.at(other)?.sign
                    && self.at(one)?.formula == self.at(other)?.formula
            }
            Closure::Constant(place) => {
                self.at(place)?.formula == Formula::from(!self.at(place)?.sign)
            }
            Closure::EmptySet(place) => values(self.at(place)?)?.1.is_empty(),
            Closure::Contradicted(place, ref reasons) => {
                let reasons: FxHashSet<&Signed> =
                    reasons.iter().map(|&own| self.at(own)).collect::<Option<_>>()?;
                self.truth_given(&self.at(place)?.formula, &reasons)? != self.at(place)?.sign
            }
        })
    }

    fn truth_given(&self, formula: &Formula, facts: &FxHashSet<&Signed>) -> Option<bool> {
        match formula.top() {
            Top::Count(bound, operands) => {
                let is_known =
                    |operand: &Formula, sign: bool| facts.contains(&self.signed(operand, sign));
                let least: usize =
                    operands.iter().filter(|operand| is_known(operand, true)).count();
                let most: usize = operands
                    .iter()
                    .filter(|own| is_known(own, true) || !is_known(own, false))
                    .count();
                let truth: bool = bound.admits(least);
                (least..=most).all(|count| bound.admits(count) == truth).then_some(truth)
            }
            Top::Atom(_) | Top::Constraint(_) => {
                let left: FxHashMap<&Variable, ValueSet> =
                    facts.iter().map(|own| values(own)).collect::<Option<_>>()?;
                formula.truth_within(|own| {
                    left.get(own).cloned().unwrap_or_else(|| ValueSet::full(own.domain()))
                })
            }
            _ => None,
        }
    }
}

/// The values that a signed atom about one variable leaves it.
fn values(signed: &Signed) -> Option<(&Variable, ValueSet)> {
    let Top::Atom(atom) = signed.formula.top() else { return None };
    let (variable, set): (&Variable, ValueSet) = atom.as_membership()?;
    Some((variable, if signed.sign { set } else { set.complement(variable.domain()) }))
}
