//! When to take the decisions back: in focused mode as soon as learned clauses get worse (Audemard and
//! Simon, 2012), and in stable mode after Luby's intervals.

use super::mode::Mode;
use crate::cdcl::Statistics;
use crate::cdcl::schedule::{Schedule, slow_growth};

/// An exponential moving average over about `WINDOW` samples, corrected for its start at 0.
#[derive(Clone, Debug, Default)]
pub(super) struct Average<const WINDOW: u32> {
    sum: f64,
    weight: f64,
}

impl<const WINDOW: u32> Average<WINDOW> {
    pub(super) fn add(&mut self, sample: f64) {
        let rate = 1.0 / f64::from(WINDOW);
        self.sum += rate * (sample - self.sum);
        self.weight += rate * (1.0 - self.weight);
    }

    pub(super) fn value(&self) -> f64 {
        if self.weight > 0.0 { self.sum / self.weight } else { 0.0 }
    }
}

/// A restart is due when the recent glue (LBD) is this many times the usual.
const GLUE_MARGIN: f64 = 1.05;
/// In conflicts, as in Kissat.
const LONGEST_STABLE_RUN: u64 = 1 << 20;

#[derive(Clone, Debug, Default)]
pub(super) struct Restarts {
    recent_glue: Average<33>,
    usual_glue: Average<100_000>,
    /// Knuth's reluctant doubling: the second number runs through Luby's sequence.
    luby: (u64, u64),
    not_before: u64,
    is_due: bool,
}

impl Restarts {
    pub(super) fn is_due(&self) -> bool {
        self.is_due
    }

    pub(super) fn note_learned(&mut self, glue: u32, mode: Mode, stats: &Statistics) {
        self.is_due = stats.conflicts >= self.not_before;
        if mode == Mode::Focused {
            self.recent_glue.add(f64::from(glue));
            self.usual_glue.add(f64::from(glue));
            self.is_due &= self.recent_glue.value() >= GLUE_MARGIN * self.usual_glue.value();
        }
    }

    pub(super) fn begin_mode(&mut self, mode: Mode, stats: &Statistics, schedule: &Schedule) {
        self.luby = (1, 1);
        self.plan_next(mode, stats, schedule);
    }

    pub(super) fn plan_next(&mut self, mode: Mode, stats: &Statistics, schedule: &Schedule) {
        let gap = match mode {
            Mode::Focused => slow_growth(stats.restarts) as u64,
            Mode::Stable => {
                let (run, term) = self.luby;
                let gap = term * schedule.stable_restart;
                self.luby =
                    if run & run.wrapping_neg() == term { (run + 1, 1) } else { (run, 2 * term) };
                gap.min(LONGEST_STABLE_RUN)
            }
        };
        (self.not_before, self.is_due) = (stats.conflicts + gap, false);
    }
}
