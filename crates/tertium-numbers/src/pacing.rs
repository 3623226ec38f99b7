//! When the costly kinds of reasoning get their turn. All is by counted work, so a run repeats.

use crate::threshold;

/// Keeps one kind of work to a share of all work. The share shrinks while that finds nothing.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share {
    due_at: u64,
    /// So many ticks of other work pass for each of its own.
    pause: u64,
    shortest_pause: u64,
}

impl Share {
    const LONGEST_PAUSE: u64 = threshold(64, 2);

    pub(crate) const fn new(shortest_pause: u64) -> Self {
        Self { due_at: 0, pause: shortest_pause, shortest_pause }
    }

    pub(crate) fn is_due(&self, now: u64) -> bool {
        now >= self.due_at
    }

    /// Records a turn that ran from one count of ticks to another.
    pub(crate) fn record(&mut self, start: u64, end: u64, has_paid: bool) {
        self.pause =
            if has_paid { self.shortest_pause } else { Self::LONGEST_PAUSE.min(self.pause + 1) };
        self.due_at = end + self.pause * (end - start);
    }
}

/// Alternates between stretches in which the relaxation chooses the decisions, and stretches in which the engine does.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Guidance {
    pub(crate) is_on: bool,
    length: u64,
    ends_at: u64,
}

impl Guidance {
    const FIRST_LENGTH: u64 = threshold(400_000, 300);

    pub(crate) fn starting_at(now: u64) -> Self {
        Self { is_on: true, length: Self::FIRST_LENGTH, ends_at: now + Self::FIRST_LENGTH }
    }

    pub(crate) fn advance(&mut self, now: u64) {
        if now >= self.ends_at {
            self.is_on ^= true;
            self.length += if self.is_on { self.length / 2 } else { 0 };
            self.ends_at = now + self.length;
        }
    }
}
