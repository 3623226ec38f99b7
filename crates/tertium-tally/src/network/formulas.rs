//! Formulas as nodes of a network.

use tertium_formula::{Algebra, Atom, Comparison, CountBound, Expression, Formula, Relation, Top};
use tertium_formula::{ValueSet, Variable};

use super::{Builder, Choice, Edge, Total};
use crate::effort::Failure;

impl Algebra<'_> for Builder<'_, '_> {
    type Truth = Edge;
    type Number = Total;
    type Error = Failure;

    fn formula(
        &mut self,
        formula: &Formula,
        truths: &[Edge],
        numbers: &[Total],
    ) -> Result<Edge, Failure> {
        self.effort.spend(64 + 8 * truths.len())?;
        Ok(match formula.top() {
            Top::Constant(truth) => Edge::TRUE ^ !truth,
            Top::Atom(atom) => self.atom(atom)?,
            Top::Constraint(constraint) => match constraint.relation() {
                Relation::Compare(comparison) => {
                    self.compare(&numbers[0], comparison, &numbers[1])?
                }
                Relation::NoOverlap => self.no_overlap(truths, numbers)?,
                Relation::Cumulative | Relation::Circuit => return Err(Failure::Unsuited),
            },
            Top::Not(_) => !truths[0],
            Top::And(_) => self.and(truths.iter().copied()),
            Top::Or(_) => self.or(truths.iter().copied()),
            Top::Implies(..) => self.or([!truths[0], truths[1]]),
            Top::Iff(..) => self.iff(truths[0], truths[1]),
            Top::Xor(..) => !self.iff(truths[0], truths[1]),
            Top::Count(bound, _) => {
                let (comparison, count) = match bound {
                    CountBound::AtMost(count) => (Comparison::AtMost, count),
                    CountBound::AtLeast(count) => (Comparison::AtLeast, count),
                    CountBound::Exactly(count) => (Comparison::Equal, count),
                };
                let holding = self.count(truths)?;
                self.compare(&holding, comparison, &Total::constant(count as u64))?
            }
        })
    }

    fn expression(
        &mut self,
        expression: &Expression,
        truths: &[Edge],
        numbers: &[Total],
    ) -> Result<Total, Failure> {
        self.effort.spend(64 + 8 * numbers.iter().map(Total::size).sum::<usize>())?;
        self.number(expression, truths, numbers)
    }
}

impl Builder<'_, '_> {
    fn atom(&mut self, atom: &Atom) -> Result<Edge, Failure> {
        if let Some((variable, set)) = atom.as_membership() {
            return self.is_in(self.rules.place_of(variable), &set);
        }
        let mut parts = Vec::new();
        match atom {
            Atom::Linear(linear) => {
                let mut total = Total::default();
                for (factor, variable) in linear.sum().terms() {
                    total = total.plus((*factor).into(), &self.value(variable))?;
                }
                self.compare(&total, linear.comparison(), &Total::constant(linear.bound()))
            }
            Atom::Same(left, right) => self.same(left, right),
            Atom::AllDifferent(variables) => {
                for (place, one) in variables.iter().enumerate() {
                    for other in &variables[..place] {
                        parts.push(!self.same(one, other)?);
                    }
                }
                Ok(self.and(parts))
            }
            Atom::Table(table) => {
                for row in table.rows() {
                    let cells =
                        table.columns().iter().zip(row).map(|(own, &index)| self.is(own, index));
                    let cells = cells.collect::<Result<Vec<_>, _>>()?;
                    parts.push(self.and(cells));
                }
                Ok(self.or(parts))
            }
            Atom::Is(..) | Atom::In(..) => unreachable!("these are memberships"),
        }
    }

    fn same(&mut self, left: &Variable, right: &Variable) -> Result<Edge, Failure> {
        let (listed, other) = match (left.domain().bounds(), right.domain().bounds()) {
            (Some(_), Some(_)) => {
                return self.compare(&self.value(left), Comparison::Equal, &self.value(right));
            }
            (None, _) => (left, right),
            (_, None) => (right, left),
        };
        let mut ways = Vec::new();
        for (index, value) in (0..).zip(listed.domain().values()) {
            if let Some(counterpart) = other.domain().index_of_equal(&value) {
                let both = [self.is(listed, index)?, self.is(other, counterpart)?];
                ways.push(self.and(both));
            }
        }
        Ok(self.or(ways))
    }

    pub(super) fn is(&mut self, variable: &Variable, index: u64) -> Result<Edge, Failure> {
        self.is_in(self.rules.place_of(variable), &ValueSet::single(index))
    }

    pub(super) fn is_in(&mut self, owner: usize, set: &ValueSet) -> Result<Edge, Failure> {
        let first = self.network.choices_of(owner).start;
        if let Choice { offsets, is_digit: false, .. } = &self.network.choices[first] {
            let misses = offsets.iter().map(|&index| (!set.contains(index)).into()).collect();
            return self.bound(Total::new(0, [(first, misses)]), false);
        }
        let index = self.index(owner);
        let mut runs = Vec::new();
        for run in set.runs() {
            let from = self.compare(&index, Comparison::AtLeast, &Total::constant(*run.start()))?;
            let to = self.compare(&index, Comparison::AtMost, &Total::constant(*run.end()))?;
            runs.push(self.and([from, to]));
        }
        Ok(self.or(runs))
    }

    pub(super) fn compare(
        &mut self,
        left: &Total,
        comparison: Comparison,
        right: &Total,
    ) -> Result<Edge, Failure> {
        let difference = left.clone().plus(-1, right)?;
        Ok(match comparison {
            Comparison::Equal => self.bound(difference, true)?,
            Comparison::NotEqual => !self.bound(difference, true)?,
            Comparison::AtMost => self.bound(difference, false)?,
            Comparison::Greater => !self.bound(difference, false)?,
            Comparison::Less => self.bound(difference.shifted(1), false)?,
            Comparison::AtLeast => !self.bound(difference.shifted(1), false)?,
        })
    }

    fn no_overlap(&mut self, truths: &[Edge], numbers: &[Total]) -> Result<Edge, Failure> {
        let tasks = Relation::NoOverlap.tasks(numbers, truths).map(|(task, _)| task);
        let mut pairs = Vec::new();
        for (place, one) in tasks.clone().enumerate() {
            for other in tasks.clone().take(place) {
                let mut excuses = vec![!*one.is_present, !*other.is_present];
                for (first, second) in [(one, other), (other, one)] {
                    let end = first.start.clone().plus(1, first.length)?;
                    excuses.push(self.compare(&end, Comparison::AtMost, second.start)?);
                }
                pairs.push(self.or(excuses));
            }
        }
        Ok(self.and(pairs))
    }
}
