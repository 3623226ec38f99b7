//! The search alternates between two temperaments, and gives each the same work (Oh, 2015).

use crate::cdcl::Statistics;
use crate::cdcl::schedule::{Schedule, interval};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Mode {
    /// Restarts often and follows the latest conflicts, which finds refutations.
    #[default]
    Focused,
    /// Restarts rarely and extends its best assignment, which finds models.
    Stable,
}

#[derive(Clone, Debug)]
pub(super) struct Modes {
    pub(super) current: Mode,
    /// How many focused phases have ended.
    rounds: u64,
    began_at_tick: u64,
    /// In conflicts for a focused phase, and in ticks for a stable one.
    ends_at: u64,
}

impl Modes {
    pub(super) fn new(schedule: &Schedule) -> Self {
        Self {
            current: Mode::Focused,
            rounds: 0,
            began_at_tick: 0,
            ends_at: schedule.switch_mode as u64,
        }
    }

    pub(super) fn is_due(&self, stats: &Statistics) -> bool {
        match self.current {
            Mode::Focused => stats.conflicts >= self.ends_at,
            Mode::Stable => stats.search_ticks() >= self.ends_at,
        }
    }

    pub(super) fn switch(&mut self, stats: &Statistics, schedule: &Schedule) {
        let now = stats.search_ticks();
        (self.current, self.ends_at) = match self.current {
            Mode::Focused => {
                self.rounds += 1;
                (Mode::Stable, now + (now - self.began_at_tick))
            }
            Mode::Stable => (
                Mode::Focused,
                stats.conflicts + interval(schedule.switch_mode, self.rounds + 1, 4),
            ),
        };
        self.began_at_tick = now;
    }
}
