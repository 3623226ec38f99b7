//! A linear inequality: what it says about bounds, and why.

use smallvec::SmallVec;
use tertium_engine::numbers::gcd;

use crate::arithmetic::floor_div;
use crate::state::{Fact, State, View};

/// The terms add up to at most the bound, if the premises hold.
///
/// Every coefficient is positive, and no variable occurs twice.
#[derive(Clone, Debug, Default)]
pub(crate) struct Row {
    pub(crate) terms: Vec<(i128, View)>,
    pub(crate) bound: i128,
    pub(crate) premises: Vec<Fact>,
}

impl Row {
    /// Rows of at most this magnitude can be worked with in 128 bits.
    pub(crate) const LARGEST: f64 = (1u128 << 122) as f64;

    /// From coefficients of any sign.
    pub(crate) fn new(terms: impl IntoIterator<Item = (i128, View)>, bound: i128) -> Self {
        let terms = terms.into_iter().filter(|&(factor, _)| factor != 0);
        let terms = terms.map(|(factor, view)| (factor.abs(), view.signed_as(factor)));
        Self { terms: terms.collect(), bound, premises: Vec::new() }
    }

    /// By how much the terms can rise above their least values, and how far the widest one ranges.
    #[inline]
    pub(crate) fn slack_and_widest_term(&self, state: &State) -> (i128, i128) {
        self.terms.iter().fold((self.bound, 0), |(slack, widest), &(factor, view)| {
            (slack - factor * state.lower(view), widest.max(factor * state.width(view)))
        })
    }

    /// The new bound of a term that ranges further than the slack allows.
    #[inline]
    pub(crate) fn limit(&self, place: usize, slack: i128, state: &State) -> Option<(View, i128)> {
        let (factor, view) = self.terms[place];
        (factor * state.width(view) > slack)
            .then(|| (-view, -state.lower(view) - floor_div(slack, factor)))
    }

    /// Adds as few and as weak bounds as leave no room for the opposite of `goal`, or else for anything.
    pub(crate) fn explain(
        &self,
        goal: Option<(View, i128)>,
        moment: usize,
        state: &State,
        facts: &mut Vec<Fact>,
    ) {
        let mut excess = -self.bound - 1;
        // For each term that has risen: by how much, and its coefficient, view and bound.
        let mut risen: SmallVec<[(i128, i128, View, i128); 8]> = SmallVec::new();
        for &(factor, view) in &self.terms {
            if let Some((_, bound)) = goal.filter(|goal| goal.0 == -view) {
                excess += factor * (1 - bound);
                continue;
            }
            let lower = state.lower_at(view, moment);
            excess += factor * lower;
            if lower > state.base(view) {
                risen.push((factor * (lower - state.base(view)), factor, view, lower));
            }
        }
        debug_assert!(excess >= 0);
        if excess > 0 {
            risen.sort_unstable_by_key(|term| term.0);
        }
        for (rise, factor, view, lower) in risen {
            if rise <= excess {
                excess -= rise;
            } else {
                let spare = if factor <= excess { floor_div(excess, factor) } else { 0 };
                excess -= spare * factor;
                facts.push(Fact::AtLeast(view, lower - spare));
            }
        }
        facts.extend_from_slice(&self.premises);
    }

    /// Divides by the common divisor of the coefficients, which rounds the bound.
    pub(crate) fn divide(&mut self) {
        let divisor = gcd(self.terms.iter().map(|term| term.0));
        if divisor > 1 {
            self.terms.iter_mut().for_each(|term| term.0 /= divisor);
            self.bound = floor_div(self.bound, divisor);
        }
    }

    /// At least the magnitude of the bound, of each coefficient and of any sum of terms.
    pub(crate) fn magnitude(&self, state: &State) -> f64 {
        let term = |&(factor, view): &(i128, View)| {
            factor as f64 * state.base(view).abs().max(state.base(-view).abs()).max(1) as f64
        };
        self.terms.iter().map(term).sum::<f64>() + self.bound.abs() as f64
    }
}
