//! How many of some signals are true.

use std::collections::VecDeque;

use tertium_formula::CountBound;
use tertium_limits::Stop;
use tertium_normal::{Circuit, Signal};

use super::Lowering;

impl Lowering<'_> {
    pub(super) fn count(&mut self, signals: &[Signal], bound: CountBound) -> Result<Signal, Stop> {
        let (least, most): (usize, usize) = match bound {
            CountBound::AtMost(most) => (0, most),
            CountBound::AtLeast(least) => (least, usize::MAX),
            CountBound::Exactly(count) => (count, count),
        };
        self.count_within(signals, least as i128, most as i128)
    }

    /// Whether from `least` to `most` of the signals are true.
    pub(super) fn count_within(
        &mut self,
        signals: &[Signal],
        least: i128,
        most: i128,
    ) -> Result<Signal, Stop> {
        let known: i128 = signals.iter().filter(|&&signal| signal == Signal::TRUE).count() as i128;
        let mut open: Vec<Signal> =
            signals.iter().copied().filter(|signal| signal.constant().is_none()).collect();
        let total: usize = open.len();
        let (least, most): (i128, i128) =
            ((least - known).max(0), (most - known).min(total as i128));
        if least > most {
            return Ok(Signal::FALSE);
        }
        let (mut least, mut most): (usize, usize) = (least as usize, most as usize);
        let highest_count = |least: usize, most: usize| if most < total { most + 1 } else { least };
        if highest_count(total - most, total - least) < highest_count(least, most) {
            open.iter_mut().for_each(|signal| *signal = !*signal);
            (least, most) = (total - most, total - least);
        }

        let height: usize = highest_count(least, most);
        let comparators: usize =
            total.saturating_mul((height.max(1).ilog2() as usize + 1).pow(2)) / 4;
        let reaches: Vec<Signal> = match height {
            0 => return Ok(Signal::TRUE),
            1 => vec![self.circuit.or(open)],
            2 => vec![self.circuit.or(open.iter().copied()), !self.at_most_one(&open)?],
            _ if height <= self.options.sizes.counter => self.counter(&open, height)?,
            _ if comparators <= self.options.sizes.network => self.sorter(&open, height)?,
            _ => {
                let terms: Vec<(u64, Signal)> =
                    open.into_iter().map(|signal| (1, signal)).collect();
                return self.total_within(&terms, least as i128, most as i128);
            }
        };
        let enough: Signal = if least > 0 { reaches[least - 1] } else { Signal::TRUE };
        let too_many: Signal = if most < total { reaches[most] } else { Signal::FALSE };
        Ok(self.circuit.and([enough, !too_many]))
    }

    pub(super) fn at_most_one(&mut self, signals: &[Signal]) -> Result<Signal, Stop> {
        let mut clashes: Vec<Signal> = Vec::new();
        self.for_each_clash(signals, &mut |circuit, pair| clashes.push(circuit.and(pair)))?;
        Ok(!self.circuit.or(clashes))
    }

    pub(super) fn require_at_most_one(
        &mut self,
        condition: Signal,
        signals: &[Signal],
    ) -> Result<(), Stop> {
        self.for_each_clash(signals, &mut |circuit, [one, other]| {
            circuit.require([!condition, !one, !other]);
        })
    }

    /// Visits pairs of which one is true on both sides just when two of the signals are true.
    ///
    /// Many signals are laid out in a square, where two differ in their row or their column (Chen's
    /// product encoding). Each level takes a square root, so there are at most five.
    fn for_each_clash(
        &mut self,
        signals: &[Signal],
        visit: &mut impl FnMut(&mut Circuit, [Signal; 2]),
    ) -> Result<(), Stop> {
        self.spend(signals.len())?;
        if signals.len() <= self.options.sizes.pairwise {
            for (place, &one) in signals.iter().enumerate() {
                signals[place + 1..].iter().for_each(|&other| visit(self.circuit, [one, other]));
            }
            return Ok(());
        }
        let width: usize = signals.len().isqrt();
        let rows: Vec<Signal> =
            signals.chunks(width).map(|row| self.circuit.or(row.iter().copied())).collect();
        let columns: Vec<Signal> = (0..width)
            .map(|column| self.circuit.or(signals[column..].iter().copied().step_by(width)))
            .collect();
        self.for_each_clash(&rows, visit)?;
        self.for_each_clash(&columns, visit)
    }

    /// For each count from 1 to `height`, whether it is reached (Sinz's sequential counter).
    fn counter(&mut self, signals: &[Signal], height: usize) -> Result<Vec<Signal>, Stop> {
        let mut reaches: Vec<Signal> = vec![Signal::FALSE; height];
        for &signal in signals {
            self.spend(height)?;
            for count in (0..height).rev() {
                let below: Signal = if count > 0 { reaches[count - 1] } else { Signal::TRUE };
                let steps_up: Signal = self.circuit.and([below, signal]);
                reaches[count] = self.circuit.or([reaches[count], steps_up]);
            }
        }
        Ok(reaches)
    }

    /// As [`counter`](Self::counter), by a sorting network that drops what is past `height`.
    fn sorter(&mut self, signals: &[Signal], height: usize) -> Result<Vec<Signal>, Stop> {
        let mut sorted: VecDeque<Vec<Signal>> =
            signals.iter().map(|&signal| vec![signal]).collect();
        loop {
            let left: Vec<Signal> = sorted.pop_front().unwrap_or_default();
            let Some(right) = sorted.pop_front() else { return Ok(left) };
            let mut merged: Vec<Signal> = self.merge(&left, &right)?;
            merged.truncate(height);
            sorted.push_back(merged);
        }
    }

    /// Batcher's odd-even merge, with the true signals first. Each level halves the lists.
    fn merge(&mut self, left: &[Signal], right: &[Signal]) -> Result<Vec<Signal>, Stop> {
        self.spend(left.len() + right.len())?;
        match (left, right) {
            ([], only) | (only, []) => return Ok(only.to_vec()),
            (&[one], &[other]) => return Ok(self.comparator([one, other]).to_vec()),
            _ => {}
        }
        let every_other = |list: &[Signal], first: usize| -> Vec<Signal> {
            list.iter().copied().skip(first).step_by(2).collect()
        };
        let evens: Vec<Signal> = self.merge(&every_other(left, 0), &every_other(right, 0))?;
        let odds: Vec<Signal> = self.merge(&every_other(left, 1), &every_other(right, 1))?;
        let pairs: usize = odds.len().min(evens.len() - 1);
        let mut merged: Vec<Signal> = vec![evens[0]];
        for place in 0..pairs {
            merged.extend(self.comparator([odds[place], evens[place + 1]]));
        }
        merged.extend(odds[pairs..].iter().chain(&evens[pairs + 1..]));
        Ok(merged)
    }

    fn comparator(&mut self, pair: [Signal; 2]) -> [Signal; 2] {
        [self.circuit.or(pair), self.circuit.and(pair)]
    }
}
