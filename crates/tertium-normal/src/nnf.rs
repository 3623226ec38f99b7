//! Negation normal form.

use rustc_hash::FxHashMap;
use tertium_formula::{Formula, NodeId, Top, all_of, any_of};
use tertium_limits::{Budget, Meter, Stop};

use crate::counts::without_counts;
use crate::forms::literal;

/// An equivalent formula of literals, constants, `&` and `|`.
///
/// What the formula shares stays shared, and so do the sides of an equivalence. The time is therefore
/// linear in the shared size, even where the result would be exponential if written out.
///
/// # Errors
/// If the budget runs out, or counting constraints are too large to write out.
pub fn nnf(formula: &Formula, budget: &Budget) -> Result<Formula, Stop> {
    let mut meter: Meter<'_> = budget.meter();
    match Pusher::default().run(formula, &mut meter)? {
        Some(result) => Ok(result),
        None => nnf(&without_counts(formula, &mut meter)?, budget),
    }
}

/// A subformula and the truth value that it stands for: false if it is to be negated.
type Signed<'a> = (&'a Formula, bool);

/// The next of the signed operands that a node's result is made of, after `done` of them.
fn next_part((node, truth): Signed<'_>, done: usize) -> Option<Signed<'_>> {
    let sides = |left, right, is_same: bool| {
        [(left, !is_same), (right, is_same), (right, !is_same), (left, is_same)].get(done).copied()
    };
    match node.top() {
        Top::Not(operand) => (done == 0).then_some((operand, !truth)),
        Top::Implies(premise, conclusion) => {
            [(premise, !truth), (conclusion, truth)].get(done).copied()
        }
        Top::Iff(left, right) => sides(left, right, truth),
        Top::Xor(left, right) => sides(left, right, !truth),
        _ => Some((node.stated_operands().get(done)?, truth)),
    }
}

struct Frame<'a> {
    signed: Signed<'a>,
    /// Where the results of its parts start.
    first_result: usize,
    may_recur: bool,
}

#[derive(Default)]
struct Pusher<'a> {
    known: FxHashMap<(NodeId, bool), Formula>,
    path: Vec<Frame<'a>>,
    results: Vec<Formula>,
}

impl<'a> Pusher<'a> {
    /// None if there is a counting constraint.
    fn run(mut self, root: &'a Formula, meter: &mut Meter<'_>) -> Result<Option<Formula>, Stop> {
        self.enter((root, true), false);
        while let Some(&Frame { signed, first_result, may_recur }) = self.path.last() {
            meter.spend(1)?;
            let top: Top<'a> = signed.0.top();
            if matches!(top, Top::Count(..)) {
                return Ok(None);
            } else if let Some(part) = next_part(signed, self.results.len() - first_result) {
                self.enter(part, matches!(top, Top::Iff(..) | Top::Xor(..)));
            } else {
                let result: Formula = self.combine(signed, first_result);
                if may_recur {
                    self.known.insert((signed.0.id(), signed.1), result.clone());
                }
                self.results.push(result);
                self.path.pop();
            }
        }
        Ok(self.results.pop())
    }

    #[inline]
    fn enter(&mut self, (node, truth): Signed<'a>, is_side: bool) {
        match literal(node) {
            Some(_) if truth => return self.results.push(node.clone()),
            Some((atom, false)) => return self.results.push(atom.clone()),
            _ => {}
        }
        let may_recur: bool = is_side || node.is_shared();
        match may_recur.then(|| self.known.get(&(node.id(), truth))).flatten() {
            Some(result) => self.results.push(result.clone()),
            None => self.path.push(Frame {
                signed: (node, truth),
                first_result: self.results.len(),
                may_recur,
            }),
        }
    }

    fn combine(&mut self, (node, truth): Signed<'a>, first_result: usize) -> Formula {
        let mut parts = self.results.drain(first_result..);
        let is_kept = |parts: &[Formula]| {
            parts.iter().zip(node.stated_operands()).all(|(new, old)| new.id() == old.id())
        };
        match (node.top(), truth) {
            (Top::Constant(constant), _) => Formula::from(constant == truth),
            (Top::Atom(_) | Top::Constraint(_), _) => !node,
            (Top::And(_) | Top::Or(_), true) if is_kept(parts.as_slice()) => node.clone(),
            (Top::Or(_) | Top::Implies(..), true) | (Top::And(_), false) => any_of(parts),
            (Top::Iff(..), true) | (Top::Xor(..), false) => {
                any_of(parts.by_ref().take(2)) & any_of(parts)
            }
            (Top::Iff(..) | Top::Xor(..), _) => all_of(parts.by_ref().take(2)) | all_of(parts),
            _ => all_of(parts),
        }
    }
}
