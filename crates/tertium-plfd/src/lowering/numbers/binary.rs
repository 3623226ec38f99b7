//! Numbers as binary digits, from the lowest. Arithmetic is modulo a power of two that the bounds of
//! the result make large enough.

use tertium_limits::Stop;
use tertium_normal::Signal;

use super::Number;
use crate::lowering::Lowering;
use crate::lowering::linear::{Addend, Weighted};

fn width((low, high): (i128, i128)) -> usize {
    (i128::BITS - (high - low).leading_zeros()) as usize
}

impl Number<'_> {
    /// `digits` are those of its value less the lower bound.
    pub(super) fn of_digits(mut digits: Vec<Signal>, bounds: (i128, i128)) -> Self {
        digits.truncate(width(bounds));
        Self::of(Addend::Digits(digits.into()), bounds.0, bounds)
    }
}

impl Lowering<'_> {
    /// The digits of a number less the lower bound, where it is within the bounds.
    pub(super) fn binary(
        &mut self,
        number: &Number<'_>,
        bounds: (i128, i128),
    ) -> Result<Vec<Signal>, Stop> {
        let mut sum: Weighted = (number.constant - bounds.0, Vec::new());
        number.terms.iter().try_for_each(|term| self.add_digits(term, &mut sum))?;
        sum.1.push((sum.0 as u64, Signal::TRUE));
        self.lowest_digits(&sum.1, width(bounds))
    }

    fn lowest_digits(
        &mut self,
        weights: &[(u64, Signal)],
        width: usize,
    ) -> Result<Vec<Signal>, Stop> {
        let mask = !u64::MAX.unbounded_shl(width as u32);
        let open = weights.iter().filter(|&&(_, signal)| signal != Signal::FALSE);
        let mut digits =
            self.total(&open.map(|&(weight, signal)| (weight & mask, signal)).collect::<Vec<_>>())?;
        digits.resize(width, Signal::FALSE);
        Ok(digits)
    }

    pub(super) fn digits_are(&mut self, digits: &[Signal], value: i128) -> Signal {
        if value >> digits.len() != 0 {
            return Signal::FALSE;
        }
        self.circuit.and((0..).zip(digits).map(|(place, &digit)| digit ^ (value >> place & 1 == 0)))
    }

    pub(super) fn multiply<'f>(
        &mut self,
        [left, right]: [&Number<'f>; 2],
        bounds: (i128, i128),
    ) -> Result<Number<'f>, Stop> {
        let (ours, theirs) = (self.binary(left, left.bounds)?, self.binary(right, right.bounds)?);
        let (our_base, their_base) = (left.bounds.0 as u64, right.bounds.0 as u64);
        let constant = our_base.wrapping_mul(their_base).wrapping_sub(bounds.0 as u64);
        let mut weights = vec![(constant, Signal::TRUE)];
        weights.extend((0..).zip(&theirs).map(|(place, &digit)| (our_base << place, digit)));
        for (place, &digit) in (0..).zip(&ours) {
            weights.push((their_base << place, digit));
            for (shift, &other) in (place..width(bounds)).zip(&theirs) {
                weights.push((1 << shift, self.circuit.and([digit, other])));
            }
        }
        Ok(Number::of_digits(self.lowest_digits(&weights, width(bounds))?, bounds))
    }

    /// The quotient and the remainder of two numbers that are not negative, by long division.
    pub(super) fn divide<'f>(
        &mut self,
        [left, right]: [&Number<'f>; 2],
    ) -> Result<[Number<'f>; 2], Stop> {
        let dividend = self.binary(left, (0, left.bounds.1))?;
        let divisor = self.binary(right, (0, right.bounds.1))?;
        let mut quotient = vec![Signal::FALSE; dividend.len()];
        let mut rest = vec![Signal::FALSE; divisor.len()];
        for (place, &digit) in dividend.iter().enumerate().rev() {
            self.spend(8 * rest.len())?;
            rest.insert(0, digit);
            let (difference, fits) = self.subtract(&rest, &divisor);
            rest.pop();
            for (kept, reduced) in rest.iter_mut().zip(difference) {
                let ways = [self.circuit.and([fits, reduced]), self.circuit.and([!fits, *kept])];
                *kept = self.circuit.or(ways);
            }
            quotient[place] = fits;
        }
        Ok([
            Number::of_digits(quotient, (0, left.bounds.1)),
            Number::of_digits(rest, (0, right.bounds.1)),
        ])
    }

    /// The difference, and whether it is at least 0. `right` has no more digits than `left`.
    fn subtract(&mut self, left: &[Signal], right: &[Signal]) -> (Vec<Signal>, Signal) {
        let mut carry = Signal::TRUE;
        let mut digits = Vec::with_capacity(left.len());
        for (place, &digit) in left.iter().enumerate() {
            let flipped = !*right.get(place).unwrap_or(&Signal::FALSE);
            let half_sum = self.circuit.xor(digit, flipped);
            digits.push(self.circuit.xor(half_sum, carry));
            carry = self.circuit.majority([digit, flipped, carry]);
        }
        (digits, carry)
    }
}
