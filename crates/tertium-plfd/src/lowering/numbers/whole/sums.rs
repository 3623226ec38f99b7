//! Comparisons of sums.

use tertium_engine::numbers::{Constraint, Sum, gcd};
use tertium_formula::Variable;
use tertium_limits::Stop;
use tertium_normal::Signal;

use crate::lowering::Lowering;
use crate::lowering::linear::{Addend, Term};

impl Lowering<'_> {
    /// Whether a sum of these terms is neither a count nor small as a decision diagram.
    pub(in crate::lowering) fn suits_whole(&self, terms: &[Term<'_>]) -> bool {
        if !self.options.keeps_whole {
            return false;
        }
        let open = || terms.iter().filter(|term| self.span(term) > 0);
        let is_wide = |term: &Term<'_>| matches!(term.1, Addend::Variable(it) if self.is_wide(it));
        if open().any(is_wide) {
            return true;
        }
        let Some(first) = open().next().map(|term| self.width(term)) else { return false };
        if open().all(|term| self.span(term) == 1 && self.width(term) == first) {
            return false;
        }
        let step = gcd(open().map(|term| match self.span(term) {
            1 => self.width(term),
            _ => term.0,
        }));
        // A layer has a node for each partial sum, and an edge from there for each value of its term.
        let (mut nodes, mut steps, mut edges, mut last_layer) = (1u64, 0, 0u64, 0);
        for term in open() {
            edges = edges.saturating_add(last_layer);
            last_layer = nodes.saturating_mul(self.span(term) + 1);
            steps += self.width(term) / step;
            nodes = last_layer.min((steps + 1).try_into().unwrap_or(u64::MAX));
        }
        self.is_too_much(edges, 1.0)
    }

    /// How far apart a term's least and greatest values are, at most.
    fn width(&self, Term(coefficient, addend): &Term<'_>) -> i128 {
        coefficient.abs()
            * match addend {
                Addend::Variable(variable) if variable.domain().as_range().is_some() => {
                    self.codes.span(variable).into()
                }
                Addend::Variable(variable) => variable
                    .domain()
                    .bounds()
                    .map_or(1, |(low, high)| i128::from(high) - i128::from(low)),
                Addend::Cases(cases) => cases[cases.len() - 1].0 - cases[0].0,
                Addend::Digits(digits) => (1 << digits.len()) - 1,
            }
    }

    /// Whether the terms, plus `rest`, add up to something from `least` to `most`.
    pub(in crate::lowering) fn whole_within(
        &mut self,
        terms: &[Term<'_>],
        rest: Sum,
        least: i128,
        most: i128,
    ) -> Result<Signal, Stop> {
        let sum = rest + self.whole_terms(terms)?;
        let sides = [self.at_most_zero(-sum.clone() + least)?, self.at_most_zero(sum + -most)?];
        Ok(self.circuit.and(sides))
    }

    /// Whether two variables are better compared by their difference than value by value.
    pub(in crate::lowering) fn are_both_wide(&self, left: &Variable, right: &Variable) -> bool {
        self.is_wide(left) && self.is_wide(right)
    }

    /// Comparisons that differ only in how they are written get one signal.
    pub(super) fn at_most_zero(&mut self, sum: Sum) -> Result<Signal, Stop> {
        let mut sum = sum.merged();
        let (low, high) = self.wholes.problem.bounds(&sum);
        if high <= 0 || low > 0 {
            return Ok(Signal::from(high <= 0));
        }
        let divisor = gcd(sum.terms.iter().map(|term| term.0));
        sum.terms.iter_mut().for_each(|term| term.0 /= divisor);
        sum.constant = -(-sum.constant).div_euclid(divisor);
        let is_flipped = sum.terms[0].0 < 0;
        let sum = if is_flipped { -sum + 1 } else { sum };
        if let Some(&(known, _)) = self.wholes.comparisons.get(&sum) {
            return Ok(known ^ is_flipped);
        }
        let signal = self.circuit.input();
        self.wholes.comparisons.insert(sum.clone(), (signal, self.wholes.problem.size()));
        let lit = self.lit(signal);
        self.post(Constraint::AtMostZero { lit, sum })?;
        Ok(signal ^ is_flipped)
    }

    pub(super) fn require_at_most_zero(&mut self, sum: Sum) -> Result<(), Stop> {
        let signal = self.at_most_zero(sum)?;
        self.circuit.require([signal]);
        Ok(())
    }

    pub(super) fn require_zero(&mut self, sum: Sum) -> Result<(), Stop> {
        self.require_at_most_zero(-sum.clone())?;
        self.require_at_most_zero(sum)
    }

    pub(super) fn is_zero(&mut self, sum: Sum) -> Result<Signal, Stop> {
        self.whole_within(&[], sum, 0, 0)
    }
}
