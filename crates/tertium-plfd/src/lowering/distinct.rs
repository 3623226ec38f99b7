//! Variables that have the same value, or different ones.

use rustc_hash::FxHashMap;
use tertium_formula::{Value, Variable};
use tertium_limits::Stop;
use tertium_normal::{Circuit, Signal};

use super::Lowering;
use super::linear::Term;
use crate::structure::can_match_all;

/// So few wide variables are compared pair by pair where they may have to differ.
const MOST_PAIRED: usize = 3;

/// For each value, the variables that can take it: their places, and whether they do.
type Takers = Vec<Vec<(usize, Signal)>>;

fn signals(takers: &[(usize, Signal)]) -> Vec<Signal> {
    takers.iter().map(|&(_, signal)| signal).collect()
}

impl Lowering<'_> {
    pub(super) fn same(&mut self, left: &Variable, right: &Variable) -> Result<Signal, Stop> {
        if left == right {
            return Ok(Signal::TRUE);
        }
        if !self.is_narrow(left) && !self.is_narrow(right) || self.are_both_wide(left, right) {
            return self.same_number(left, right);
        }
        let mut ways: Vec<Signal> = Vec::new();
        self.for_each_value(left, right, |circuit, pair| ways.push(circuit.and(pair)))?;
        Ok(self.circuit.or(ways))
    }

    /// Requires two variables to be the same if `truth`, and else to differ.
    pub(super) fn require_same(
        &mut self,
        condition: Signal,
        truth: bool,
        [left, right]: [&Variable; 2],
    ) -> Result<(), Stop> {
        if !self.is_narrow(left) && !self.is_narrow(right)
            || truth && self.are_both_wide(left, right)
        {
            let same: Signal = self.same(left, right)?;
            self.circuit.require([!condition, same ^ !truth]);
            return Ok(());
        }
        self.for_each_value(left, right, |circuit, [one, other]| {
            circuit.require([!condition, !one, other ^ !truth]);
            if truth {
                circuit.require([!condition, one, !other]);
            }
        })
    }

    /// Whether going through a variable's values one by one is affordable.
    fn is_narrow(&self, variable: &Variable) -> bool {
        self.codes.span(variable) < self.options.sizes.narrow_range
            || variable.domain().as_list().is_some()
    }

    /// For each value of a narrow one of two variables, visits whether it has it and whether the other has.
    fn for_each_value(
        &mut self,
        left: &Variable,
        right: &Variable,
        mut visit: impl FnMut(&mut Circuit, [Signal; 2]),
    ) -> Result<(), Stop> {
        let (narrow, other): (&Variable, &Variable) =
            if self.is_narrow(left) { (left, right) } else { (right, left) };
        self.prefer_direct(narrow)?;
        if self.is_narrow(other) {
            self.prefer_direct(other)?;
        }
        let is_one_domain: bool = narrow.domain() == other.domain();
        let (low, high): (u64, u64) = self.codes.bounds(narrow);
        for index in low..=high {
            let counterpart: Option<u64> = if is_one_domain {
                Some(index)
            } else {
                narrow.domain().value(index).and_then(|value| other.domain().index_of_equal(&value))
            };
            let other_has: Signal =
                counterpart.map_or(Ok(Signal::FALSE), |at| self.is(other, at))?;
            let narrow_has: Signal = self.is(narrow, index)?;
            visit(self.circuit, [narrow_has, other_has]);
        }
        self.spend((high - low) as usize)
    }

    fn same_number(&mut self, left: &Variable, right: &Variable) -> Result<Signal, Stop> {
        if self.options.keeps_whole {
            return self.sum_within(&[Term::of(1, left), Term::of(-1, right)], 0, 0);
        }
        let (ours, our_base): (Vec<Signal>, i128) = self.digits(left)?;
        let (theirs, their_base): (Vec<Signal>, i128) = self.digits(right)?;
        if our_base != their_base {
            return self.sum_within(&[Term::of(1, left), Term::of(-1, right)], 0, 0);
        }
        let digit = |digits: &[Signal], place: usize| *digits.get(place).unwrap_or(&Signal::FALSE);
        let differences: Vec<Signal> = (0..ours.len().max(theirs.len()))
            .map(|place| self.circuit.xor(digit(&ours, place), digit(&theirs, place)))
            .collect();
        self.spend(differences.len())?;
        Ok(!self.circuit.or(differences))
    }

    pub(super) fn all_different(&mut self, variables: &[Variable]) -> Result<Signal, Stop> {
        if variables.len() > MOST_PAIRED && self.are_too_wide_to_list(variables) {
            return self.whole_distinct(variables);
        }
        let mut parts: Vec<Signal> = Vec::new();
        if let Some(takers) = self.takers(variables)? {
            for takers in &takers {
                parts.push(self.at_most_one(&signals(takers))?);
            }
            for clause in self.counting_clauses(variables.len(), &takers)? {
                parts.push(self.circuit.or(clause));
            }
        } else {
            for (place, one) in variables.iter().enumerate() {
                for other in &variables[..place] {
                    parts.push(!self.same(other, one)?);
                }
            }
        }
        Ok(self.circuit.and(parts))
    }

    pub(super) fn require_all_different(
        &mut self,
        condition: Signal,
        variables: &[Variable],
    ) -> Result<(), Stop> {
        if variables.len() > 2 && self.are_too_wide_to_list(variables) {
            return self.require_whole_distinct(condition, variables).map(drop);
        }
        let Some(takers) = self.takers(variables)? else {
            let signal: Signal = self.all_different(variables)?;
            self.circuit.require([!condition, signal]);
            return Ok(());
        };
        for takers in &takers {
            self.require_at_most_one(condition, &signals(takers))?;
        }
        for clause in self.counting_clauses(variables.len(), &takers)? {
            self.circuit.require(clause.into_iter().chain([!condition]));
        }
        Ok(())
    }

    /// Adds what counting shows of variables that are required to differ.
    pub(super) fn require_clique(&mut self, variables: &[Variable]) -> Result<(), Stop> {
        if let Some(takers) = self.takers(variables)? {
            for clause in self.counting_clauses(variables.len(), &takers)? {
                self.circuit.require(clause);
            }
        }
        Ok(())
    }

    /// What follows when `count` variables differ, and takes clause learning exponential time to see:
    /// there must be a value for each, and if none is spare then each is taken.
    fn counting_clauses(
        &mut self,
        count: usize,
        takers: &Takers,
    ) -> Result<Vec<Vec<Signal>>, Stop> {
        Ok(if self.options.uses_structure && !can_match_all(count, takers, &mut self.meter)? {
            vec![Vec::new()]
        } else if takers.len() == count {
            takers.iter().map(|takers| signals(takers)).collect()
        } else {
            Vec::new()
        })
    }

    /// None if a range has too many values to go through.
    fn takers(&mut self, variables: &[Variable]) -> Result<Option<Takers>, Stop> {
        let is_affordable = |variable: &Variable| {
            self.is_narrow(variable) || self.codes.span(variable) < 2 * variables.len() as u64
        };
        if !variables.iter().all(is_affordable) || self.are_too_wide_to_list(variables) {
            return Ok(None);
        }
        let mut numbers: FxHashMap<Option<Value>, usize> = FxHashMap::default();
        let mut takers: Takers = Vec::new();
        for (place, variable) in variables.iter().enumerate() {
            self.prefer_direct(variable)?;
            let (low, high): (u64, u64) = self.codes.bounds(variable);
            self.spend((high - low) as usize)?;
            for index in low..=high {
                let takes: Signal = self.is(variable, index)?;
                if takes != Signal::FALSE {
                    let value: Option<Value> =
                        variable.domain().value(index).map(Value::comparable);
                    let number: usize = *numbers.entry(value).or_insert(takers.len());
                    takers.resize_with(numbers.len(), Vec::new);
                    takers[number].push((place, takes));
                }
            }
        }
        Ok(Some(takers))
    }
}
