//! Numbers with a signal for each of their values.

use std::collections::BTreeMap;
use std::rc::Rc;

use tertium_formula::Comparison;
use tertium_limits::Stop;
use tertium_normal::Signal;

use super::Number;
use crate::lowering::Lowering;
use crate::lowering::linear::{Addend, Cases, Term};

/// For each value, the signals of which any gives it.
pub(super) type Ways = BTreeMap<i128, Vec<Signal>>;

impl Lowering<'_> {
    /// How many combinations of values the terms have, up to `u64::MAX`.
    pub(super) fn combinations(&self, number: &Number<'_>) -> u64 {
        let sizes = number.terms.iter().map(|term| self.span(term).saturating_add(1));
        sizes.fold(if number.integers.is_empty() { 1 } else { u64::MAX }, u64::saturating_mul)
    }

    pub(super) fn has_few_combinations(&self, numbers: &[Number<'_>]) -> bool {
        let sizes = numbers.iter().map(|number| self.combinations(number));
        let count = sizes.fold(1, u64::saturating_mul);
        count <= self.options.sizes.cases && !self.is_too_much(count, 1.0 / 8.0)
    }

    /// It takes as long as there are [combinations](Self::combinations).
    pub(super) fn cases(&mut self, number: &Number<'_>) -> Result<Cases, Stop> {
        let mut total: Cases = Rc::new([(number.constant, Signal::TRUE)]);
        for term in number.terms.iter() {
            let own = self.term_cases(term)?;
            total = self.combine(&total, &own, |left, right| Some(left + term.0 * right))?;
        }
        Ok(total)
    }

    pub(super) fn term_cases(
        &mut self,
        Term(_, addend): &Term<'_>,
    ) -> Result<Vec<(i128, Signal)>, Stop> {
        match addend {
            Addend::Cases(cases) => Ok(cases.to_vec()),
            Addend::Digits(digits) => {
                let values = 0..1 << digits.len();
                Ok(values.map(|value| (value, self.digits_are(digits, value))).collect())
            }
            Addend::Variable(variable) => {
                self.prefer_direct(variable)?;
                let (low, high) = self.codes.bounds(variable);
                let number = |index| variable.domain().number(index).unwrap_or(0).into();
                (low..=high).map(|index| Ok((number(index), self.is(variable, index)?))).collect()
            }
        }
    }

    /// Applies an operation to each pair of values.
    pub(super) fn combine(
        &mut self,
        left: &[(i128, Signal)],
        right: &[(i128, Signal)],
        operation: impl Fn(i128, i128) -> Option<i128>,
    ) -> Result<Cases, Stop> {
        let mut ways = Ways::new();
        for &(one, has_one) in left {
            self.spend(right.len())?;
            for &(other, has_other) in right {
                if let Some(value) = operation(one, other) {
                    ways.entry(value).or_default().push(self.circuit.and([has_one, has_other]));
                }
            }
        }
        Ok(self.gather(ways))
    }

    pub(super) fn gather(&mut self, ways: Ways) -> Cases {
        let cases = ways.into_iter().map(|(value, ways)| (value, self.circuit.or(ways)));
        cases.filter(|&(_, signal)| signal != Signal::FALSE).collect()
    }

    /// For each place from 0 up to `count`, whether the number is that.
    pub(super) fn places(
        &mut self,
        number: &Number<'_>,
        count: usize,
    ) -> Result<Vec<Signal>, Stop> {
        self.spend(count)?;
        if self.combinations(number) <= self.options.sizes.cases.max(count as u64) {
            let cases = self.cases(number)?;
            let find = |place| cases.binary_search_by_key(&place, |&(value, _)| value).ok();
            return Ok((0..count as i128)
                .map(|place| find(place).map_or(Signal::FALSE, |at| cases[at].1))
                .collect());
        }
        if self.options.keeps_whole {
            let is_at = |place| self.compare(number, Comparison::Equal, &Number::constant(place));
            return (0..count as i128).map(is_at).collect();
        }
        let digits = self.binary(number, number.bounds)?;
        Ok((0..count as i128)
            .map(|place| self.digits_are(&digits, place - number.bounds.0))
            .collect())
    }
}

impl Number<'_> {
    /// Cases outside the bounds arise only where there is no value.
    pub(super) fn of_cases(cases: &[(i128, Signal)], (low, high): (i128, i128)) -> Self {
        let cases: Cases =
            cases.iter().copied().filter(|(value, _)| (low..=high).contains(value)).collect();
        match *cases {
            [] => Self::constant(low),
            [(only, _)] => Self::constant(only),
            [(first, _), .., (last, _)] => Self::of(Addend::Cases(cases), 0, (first, last)),
        }
    }
}
