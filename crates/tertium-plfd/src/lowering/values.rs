//! Statements about one variable, and the views that they need.

use std::ops::RangeInclusive;

use smallvec::SmallVec;
use tertium_formula::{ValueSet, Variable};
use tertium_limits::Stop;
use tertium_normal::Signal;

use super::Lowering;
use crate::codes::{Addition, Code, Views};

/// A run of values costs about as much on the ladder as so many do in the direct view.
const VALUES_PER_RUN: u128 = 16;

impl Lowering<'_> {
    /// Whether a variable has the value with this index.
    #[inline]
    pub(super) fn is(&mut self, variable: &Variable, index: u64) -> Result<Signal, Stop> {
        match self.codes.get(variable.index()) {
            Code::Switch(signal) if index <= 1 => Ok(*signal ^ (index == 0)),
            Code::Views(views) if !views.direct.is_empty() => Ok(views.direct_signal(index)),
            _ => self.is_in(variable, &ValueSet::single(index)),
        }
    }

    pub(super) fn is_in(&mut self, variable: &Variable, set: &ValueSet) -> Result<Signal, Stop> {
        let (low, high): (u64, u64) = self.codes.bounds(variable);
        let bounds: ValueSet = ValueSet::from(low..=high);
        let inside: ValueSet = set.intersection(&bounds);
        if inside.is_empty() || inside == bounds {
            return Ok(Signal::from(inside == bounds));
        }
        let is_list: bool = variable.domain().as_list().is_some();
        let is_threshold: bool = inside.len() > 1
            && inside.runs().len() == 1
            && (inside.contains(low) || inside.contains(high));
        if is_list || !is_threshold && high - low < self.options.sizes.small_range {
            self.prefer_direct(variable)?;
        }
        let fewest: u128 = inside.len().min(bounds.len() - inside.len());
        self.spend(inside.runs().len())?;
        match self.direct_views(variable) {
            Some(_) if fewest > VALUES_PER_RUN * inside.runs().len() as u128 && !is_list => {
                self.is_in_runs(variable, &inside)
            }
            Some(_) if fewest == inside.len() => self.is_any(variable, &inside),
            Some(_) => {
                let outside: ValueSet = inside.complement(variable.domain()).intersection(&bounds);
                Ok(!self.is_any(variable, &outside)?)
            }
            None => self.is_in_runs(variable, &inside),
        }
    }

    /// As [`is_in`](Self::is_in), in a form that turns false as soon as each value of the set has.
    pub(super) fn is_among(&mut self, variable: &Variable, set: &ValueSet) -> Result<Signal, Stop> {
        match self.direct_views(variable) {
            Some(views) if views.possible.is_subset(set) => Ok(Signal::TRUE),
            Some(views) => self.is_any(variable, &set.intersection(&views.possible)),
            None => self.is_in(variable, set),
        }
    }

    fn is_any(&mut self, variable: &Variable, set: &ValueSet) -> Result<Signal, Stop> {
        self.spend(set.len() as usize)?;
        let views: &Views = self.codes.open(variable);
        Ok(self.circuit.or(set.iter().map(|index| views.direct_signal(index))))
    }

    fn is_in_runs(&mut self, variable: &Variable, set: &ValueSet) -> Result<Signal, Stop> {
        let mut runs: SmallVec<[Signal; 4]> = SmallVec::new();
        for (first, last) in set.runs().map(RangeInclusive::into_inner) {
            let ends: [Signal; 2] = [self.at_least(variable, first)?, !self.above(variable, last)?];
            runs.push(self.circuit.and(ends));
        }
        Ok(self.circuit.or(runs))
    }

    fn above(&mut self, variable: &Variable, index: u64) -> Result<Signal, Stop> {
        index.checked_add(1).map_or(Ok(Signal::FALSE), |next| self.at_least(variable, next))
    }

    /// Whether a variable has the value with this index or a later one.
    pub(super) fn at_least(&mut self, variable: &Variable, index: u64) -> Result<Signal, Stop> {
        let (low, high): (u64, u64) = self.codes.bounds(variable);
        if index <= low || index > high {
            return Ok(Signal::from(index <= low));
        }
        if variable.domain().last_index() == 1 {
            return Ok(self.switch(variable));
        }
        let views: &Views = self.codes.open(variable);
        if views.ladder.is_empty() && !views.direct.is_empty() {
            self.tie_direct_to_ladder(variable)?;
        }
        self.rung(variable, index)
    }

    fn switch(&mut self, variable: &Variable) -> Signal {
        if let Code::Switch(signal) = self.codes.get(variable.index()) {
            return *signal;
        }
        let signal: Signal = self.circuit.input();
        self.codes.start(variable, Code::Switch(signal));
        signal
    }

    /// Rungs are made one by one, so a range costs only as much as the rules say about it.
    fn rung(&mut self, variable: &Variable, index: u64) -> Result<Signal, Stop> {
        if let Some(&rung) = self.codes.open(variable).ladder.get(&index) {
            return Ok(rung);
        }
        let rung: Signal = self.circuit.input();
        let views: &mut Views = self.codes.extend(variable, Addition::Rung(index));
        if let Some((_, &below)) = views.ladder.range(..index).next_back() {
            self.circuit.require([!rung, below]);
        }
        if let Some((_, &above)) = views.ladder.range(index..).next() {
            self.circuit.require([!above, rung]);
        }
        views.ladder.insert(index, rung);
        if let Some(integer) = views.integer {
            self.tie_rung_to_integer(variable, integer, index, rung)?;
        }
        self.tie_rung_to_bits(variable, index, rung)?;
        Ok(rung)
    }

    pub(super) fn direct_views(&self, variable: &Variable) -> Option<&Views> {
        self.codes.views(variable.index()).filter(|views| !views.direct.is_empty())
    }

    /// Gives a variable a signal for each value, unless one signal tells its values apart.
    #[inline]
    pub(super) fn prefer_direct(&mut self, variable: &Variable) -> Result<(), Stop> {
        if self.direct_views(variable).is_none() && self.codes.span(variable) > 1 {
            self.add_direct(variable)?;
        }
        Ok(())
    }

    fn add_direct(&mut self, variable: &Variable) -> Result<(), Stop> {
        self.spend(self.codes.span(variable) as usize)?;
        let views: &mut Views = self.codes.extend(variable, Addition::Direct);
        let inputs: SmallVec<[Signal; 16]> = if views.possible.len() == 2 {
            let is_second: Signal = self.circuit.input();
            SmallVec::from_slice(&[!is_second, is_second])
        } else {
            views.possible.iter().map(|_| self.circuit.input()).collect()
        };
        views.direct = vec![Signal::FALSE; (views.high - views.low) as usize + 1];
        for (index, &input) in views.possible.iter().zip(&inputs) {
            views.direct[(index - views.low) as usize] = input;
        }
        let has_other_view: bool =
            !views.ladder.is_empty() || !views.bits.is_empty() || views.integer.is_some();
        if inputs.len() > 2 {
            self.circuit.require(inputs.iter().copied());
            self.require_at_most_one(Signal::TRUE, &inputs)?;
        }
        if has_other_view { self.tie_direct_to_ladder(variable) } else { Ok(()) }
    }

    fn tie_direct_to_ladder(&mut self, variable: &Variable) -> Result<(), Stop> {
        let (low, high): (u64, u64) = self.codes.bounds(variable);
        let mut reached: Signal = Signal::TRUE;
        for index in low..=high {
            let passed: Signal =
                if index < high { self.rung(variable, index + 1)? } else { Signal::FALSE };
            let is: Signal = self.codes.open(variable).direct_signal(index);
            self.circuit.require([!is, reached]);
            self.circuit.require([!is, !passed]);
            self.circuit.require([is, !reached, passed]);
            reached = passed;
        }
        Ok(())
    }

    /// The binary digits of a numeric variable's value less a base, and that base.
    pub(super) fn digits(&mut self, variable: &Variable) -> Result<(Vec<Signal>, i128), Stop> {
        let (low, high): (u64, u64) = self.codes.bounds(variable);
        let number = |index: u64| i128::from(variable.domain().number(index).unwrap_or(0));
        if variable.domain().as_list().is_none() && self.direct_views(variable).is_none() {
            return Ok((self.bits(variable)?, number(low)));
        }
        let base: i128 = (low..=high).map(number).min().unwrap_or(0);
        let all_digits: i128 = (low..=high).fold(0, |all, index| all | (number(index) - base));
        let mut digits: Vec<Signal> = Vec::new();
        for place in 0..i128::BITS - all_digits.leading_zeros() {
            let has_digit = |&index: &u64| (number(index) - base) >> place & 1 == 1;
            digits.push(self.is_in(variable, &(low..=high).filter(has_digit).collect())?);
        }
        Ok((digits, base))
    }

    fn bits(&mut self, variable: &Variable) -> Result<Vec<Signal>, Stop> {
        debug_assert!(!self.options.keeps_whole);
        let (low, high): (u64, u64) = self.codes.bounds(variable);
        if high - low <= 1 {
            return (low..high).map(|_| self.at_least(variable, high)).collect();
        }
        if self.codes.open(variable).bits.is_empty() {
            let bits: Vec<Signal> =
                (0..=(high - low).ilog2()).map(|_| self.circuit.input()).collect();
            let is_past_the_end: Signal = self.number_at_least(&bits, i128::from(high - low) + 1);
            self.circuit.require([!is_past_the_end]);
            let views: &mut Views = self.codes.extend(variable, Addition::Bits);
            views.bits = bits;
            for (index, rung) in views.ladder.clone() {
                self.tie_rung_to_bits(variable, index, rung)?;
            }
        }
        Ok(self.codes.open(variable).bits.clone())
    }

    fn tie_rung_to_bits(
        &mut self,
        variable: &Variable,
        index: u64,
        rung: Signal,
    ) -> Result<(), Stop> {
        let views: &Views = self.codes.open(variable);
        let (bits, offset): (Vec<Signal>, u64) = (views.bits.clone(), index - views.low);
        if !bits.is_empty() {
            let is_reached: Signal = self.number_at_least(&bits, offset.into());
            self.circuit.require([!rung, is_reached]);
            self.circuit.require([rung, !is_reached]);
        }
        self.spend(bits.len())
    }

    /// Inputs that tell all the values of a variable apart.
    pub(crate) fn complete(&mut self, variable: &Variable) -> Result<Vec<Signal>, Stop> {
        let (low, high): (u64, u64) = self.codes.bounds(variable);
        let is_small: bool = high - low < self.options.sizes.small_range;
        let (rungs, has_bits): (u64, bool) = match self.codes.views(variable.index()) {
            Some(views) => (views.ladder.len() as u64, !views.bits.is_empty()),
            None => (0, false),
        };
        if !has_bits && (variable.domain().as_list().is_some() || is_small && rungs == 0) {
            self.prefer_direct(variable)?;
        }
        if let Some(views) = self.direct_views(variable) {
            Ok(views.direct.iter().copied().filter(|signal| signal.constant().is_none()).collect())
        } else if !has_bits && (is_small || rungs == high - low) {
            (low..high).map(|index| self.above(variable, index)).collect()
        } else {
            self.bits(variable)
        }
    }
}

impl Views {
    #[inline]
    fn direct_signal(&self, index: u64) -> Signal {
        let place: Option<usize> =
            index.checked_sub(self.low).and_then(|place| place.try_into().ok());
        place.and_then(|place| self.direct.get(place)).copied().unwrap_or(Signal::FALSE)
    }
}
