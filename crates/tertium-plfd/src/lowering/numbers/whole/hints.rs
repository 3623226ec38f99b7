//! Rows for the linear relaxation, from counts and small sums that the search itself knows as clauses.

use std::ops::Sub;

use tertium_engine::numbers::{Constraint, Sum};
use tertium_formula::{Atom, Comparison, CountBound, Formula, Relation, Top, Variable};
use tertium_limits::Stop;
use tertium_normal::Signal;

use super::{Bounds, Number};
use crate::lowering::linear::{Term, allowed_by};
use crate::lowering::numbers::Gates;
use crate::lowering::{Folders, Lowering};
use crate::wholes::Hint;

impl Lowering<'_> {
    /// Keeps a rule for the relaxation, if it says something linear.
    #[inline]
    pub(in crate::lowering) fn note_rule(
        &mut self,
        condition: Signal,
        formula: &Formula,
        truth: bool,
    ) {
        let is_linear = || match formula.top() {
            Top::Count(..) => true,
            Top::Atom(Atom::Linear(linear)) => linear.sum().terms().len() > 1,
            Top::Atom(Atom::Same(left, right)) => {
                truth && [left, right].iter().all(|side| side.domain().as_range().is_some())
            }
            Top::Atom(Atom::AllDifferent(variables)) => {
                truth && variables.iter().all(|variable| variable.domain().as_range().is_some())
            }
            Top::Constraint(constraint) => matches!(constraint.relation(), Relation::Compare(_)),
            _ => false,
        };
        if self.options.keeps_whole && is_linear() {
            self.wholes.linear_rule_count += usize::from(!matches!(
                formula.top(),
                Top::Atom(Atom::AllDifferent(_) | Atom::Same(..))
            ));
            self.wholes.hints.push(Hint { condition, formula: formula.clone(), truth });
        }
    }

    /// Gives the relaxation the rules that were kept for it.
    pub(in crate::lowering) fn post_hints(&mut self) -> Result<(), Stop> {
        let hints = self.wholes.hints.clone();
        let mut folders = Folders::default();
        for Hint { condition, formula, truth } in &hints {
            if let Top::Atom(Atom::AllDifferent(variables)) = formula.top() {
                self.hint_distinct(*condition, variables)?;
            }
            let Some((number, comparison)) = self.as_comparison(formula, &mut folders)? else {
                continue;
            };
            let comparison = if *truth { comparison } else { comparison.negated() };
            let is_whole = !number.integers.is_empty() || self.suits_whole(&number.terms);
            let is_count = matches!(formula.top(), Top::Count(..));
            if comparison != Comparison::NotEqual
                && number.has_value == Signal::TRUE
                && (is_count || !is_whole)
            {
                let sum = self.whole(&number)?;
                self.hint_within(*condition, sum, allowed_by(comparison, 0))?;
            }
        }
        Ok(())
    }

    /// Distinct values add up to at least as much as the lowest do, and to at most as much as the highest.
    fn hint_distinct(&mut self, condition: Signal, variables: &[Variable]) -> Result<(), Stop> {
        let items = variables.iter().map(|variable| self.whole_variable(variable));
        let items = items.collect::<Result<Vec<_>, _>>()?;
        for sign in [1, -1] {
            let turned = || items.iter().map(|item| item.clone() * sign);
            let mut lows: Vec<_> =
                turned().map(|item| self.wholes.problem.bounds(&item).0).collect();
            lows.sort_unstable();
            (1..lows.len()).for_each(|place| lows[place] = lows[place].max(lows[place - 1] + 1));
            self.hint(condition, turned().fold(Sum::from(lows.iter().sum::<i128>()), Sub::sub))?;
        }
        Ok(())
    }

    /// A number, and how the formula says that it compares to 0.
    fn as_comparison<'f>(
        &mut self,
        formula: &'f Formula,
        folders: &mut Folders<'f>,
    ) -> Result<Option<(Number<'f>, Comparison)>, Stop> {
        let of_terms = |terms: Vec<Term<'f>>, bound: i64| Number {
            terms: terms.into(),
            ..Number::constant(-i128::from(bound))
        };
        Ok(match formula.top() {
            Top::Atom(Atom::Linear(linear)) => {
                let terms = linear
                    .sum()
                    .terms()
                    .iter()
                    .map(|(factor, variable)| Term::of(*factor, variable));
                Some((of_terms(terms.collect(), linear.bound()), linear.comparison()))
            }
            Top::Atom(Atom::Same(left, right)) => {
                Some((of_terms(vec![Term::of(1, left), Term::of(-1, right)], 0), Comparison::Equal))
            }
            Top::Count(bound, operands) => {
                let (comparison, count) = match bound {
                    CountBound::AtMost(count) => (Comparison::AtMost, count),
                    CountBound::AtLeast(count) => (Comparison::AtLeast, count),
                    CountBound::Exactly(count) => (Comparison::Equal, count),
                };
                let mut parts = vec![Number::constant(-(count as i128))];
                for operand in operands {
                    parts.push(Number::of_signal(self.formula(operand, folders)?));
                }
                Some((Number::sum(parts.iter().map(|part| (1, part))), comparison))
            }
            Top::Constraint(constraint) => {
                let (Relation::Compare(comparison), [left, right]) =
                    (constraint.relation(), constraint.operands())
                else {
                    return Ok(None);
                };
                let left = folders.deep.expression(left, &mut Gates(self))?;
                let right = folders.deep.expression(right, &mut Gates(self))?;
                let has_value = self.circuit.and([left.has_value, right.has_value]);
                Some((Number { has_value, ..Number::sum([(1, &left), (-1, &right)]) }, comparison))
            }
            _ => None,
        })
    }

    pub(super) fn hint_within(
        &mut self,
        condition: Signal,
        sum: Sum,
        (least, most): Bounds,
    ) -> Result<(), Stop> {
        self.hint(condition, -sum.clone() + least)?;
        self.hint(condition, sum + -most)
    }

    /// Tells the relaxation that a sum is at most 0 under a condition, as follows from the rest.
    pub(super) fn hint(&mut self, condition: Signal, sum: Sum) -> Result<(), Stop> {
        if self.wholes.problem.bounds(&sum).1 <= 0 {
            return Ok(());
        }
        let condition = self.lit(condition);
        self.post(Constraint::Implied { condition, sum })
    }
}
