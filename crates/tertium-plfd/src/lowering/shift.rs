//! Rules `x = y + c` and `x != y + c` on variables that have a signal for each value anyway.
//!
//! Said value by value, they pass on each value that is ruled out, which bounds cannot.

use tertium_formula::{Atom, Comparison, Variable};
use tertium_limits::Stop;
use tertium_normal::Signal;

use super::Lowering;
use super::rules::Conjunct;

/// Whether `left` is `right + offset`.
pub(super) struct Shift<'f> {
    pub(super) left: &'f Variable,
    right: &'f Variable,
    offset: i128,
    truth: bool,
}

impl<'f> Shift<'f> {
    #[inline]
    pub(super) fn of(conjunct: &Conjunct<'f>) -> Option<Self> {
        let (left, right, offset, is_equation) = match conjunct.atom()? {
            Atom::Same(left, right) if conjunct.truth => (left, right, 0, true),
            Atom::Linear(linear) => {
                let ([(1, left), (-1, right)] | [(-1, right), (1, left)]) = linear.sum().terms()
                else {
                    return None;
                };
                let is_equation = linear.comparison() == Comparison::Equal;
                (is_equation || linear.comparison() == Comparison::NotEqual).then_some((
                    left,
                    right,
                    linear.bound().into(),
                    is_equation,
                ))?
            }
            _ => return None,
        };
        let are_ranges = left.domain().as_range().is_some() && right.domain().as_range().is_some();
        are_ranges.then_some(Self { left, right, offset, truth: is_equation == conjunct.truth })
    }
}

impl Lowering<'_> {
    pub(super) fn lists_both(&self, shift: &Shift<'_>) -> bool {
        self.direct_views(shift.left).is_some() && self.direct_views(shift.right).is_some()
    }

    pub(super) fn require_shift(
        &mut self,
        condition: Signal,
        shift: &Shift<'_>,
    ) -> Result<(), Stop> {
        let Shift { left, right, offset, truth } = *shift;
        self.structure.classes.distinguish_all(left);
        self.structure.classes.distinguish_all(right);
        let sides = [(left, right, -offset), (right, left, offset)];
        for (one, other, offset) in sides.into_iter().take(1 + usize::from(truth)) {
            let (low, high) = self.codes.bounds(one);
            self.spend((high - low) as usize)?;
            for index in low..=high {
                let value = i128::from(one.domain().number(index).unwrap_or(0)) + offset;
                let place =
                    value.try_into().ok().and_then(|value| other.domain().index_of_number(value));
                let other_has = place.map_or(Ok(Signal::FALSE), |place| self.is(other, place))?;
                let has = self.is(one, index)?;
                self.circuit.require([!condition, !has, other_has ^ !truth]);
            }
        }
        Ok(())
    }
}
