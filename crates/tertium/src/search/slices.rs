use tertium_dpll::{Effort, Status};
use tertium_limits::Stop;

use crate::Statistics;
use crate::builder::{Callback, Settings};

/// Cuts a search into slices of counted work, between which the caller is heard.
pub(crate) struct Slices<'a> {
    settings: &'a Settings,
    conflicts_before: u64,
    conflicts_now: u64,
}

impl<'a> Slices<'a> {
    /// Some tens of milliseconds.
    pub(crate) const TICKS: u64 = 1 << 20;

    /// For a search that starts when the solver has met so many conflicts.
    pub(crate) fn new(settings: &'a Settings, conflicts: u64) -> Self {
        Self { settings, conflicts_before: conflicts, conflicts_now: conflicts }
    }

    /// The effort of the next slice.
    pub(crate) fn effort(&self) -> Effort {
        let slice: Effort = Effort::unlimited().ticks(Self::TICKS);
        let spent: u64 = self.conflicts_now - self.conflicts_before;
        self.settings
            .conflict_limit
            .map_or(slice, |limit| slice.conflicts(limit.saturating_sub(spent)))
    }

    /// Whether the search goes on after a slice that ended with `status`. If so, reports the progress.
    pub(crate) fn go_on(
        &mut self,
        status: Status,
        statistics: impl FnOnce() -> Statistics,
    ) -> bool {
        if status != Status::Unknown(Stop::StepLimit) {
            return false;
        }
        let statistics: Statistics = statistics();
        self.conflicts_now = statistics.conflicts;
        if let Some(Callback(report)) = &self.settings.on_progress {
            report(&statistics);
        }
        true
    }
}
