use tertium_limits::{Meter, Stop};

/// Why the work at a node ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Halt {
    /// The branch has no model.
    Refuted,
    /// The budget ran out. The node can be visited again.
    Stopped(Stop),
}

/// Counts the literals that the passes visit.
#[derive(Debug)]
pub(super) struct Work<'a> {
    pub(super) visits: u64,
    pub(super) meter: Meter<'a>,
}

impl Work<'_> {
    #[inline]
    pub(super) fn spend(&mut self, visits: usize) -> Result<(), Halt> {
        self.visits += visits as u64;
        self.meter.spend(visits as u64 / 8).map_err(Halt::Stopped)
    }
}
