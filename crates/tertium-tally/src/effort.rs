use tertium_limits::{Budget, Meter, Stop};

/// Why there is no graph.
#[derive(Debug)]
pub(crate) enum Failure {
    /// The rules are not of this kind, or the graph is too large. Another method may do.
    Unsuited,
    Stopped(Stop),
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// `None` where another method may do.
pub(crate) fn attempted<T>(result: Result<T, Failure>) -> Result<Option<T>, Stop> {
    match result {
        Ok(found) => Ok(Some(found)),
        Err(Failure::Unsuited) => Ok(None),
        Err(Failure::Stopped(stop)) => Err(stop),
    }
}

/// The work that one attempt may take, in steps of a few nanoseconds.
pub(crate) struct Effort<'a> {
    left: u64,
    most_bytes: usize,
    budget: &'a Budget,
    meter: Meter<'a>,
}

impl<'a> Effort<'a> {
    /// It may take a byte of memory for each step, up to this.
    const MOST_BYTES: u64 = 1 << 28;

    pub(crate) fn new(steps: u64, budget: &'a Budget) -> Self {
        let most_bytes = steps.min(Self::MOST_BYTES) as usize;
        Self { left: steps, most_bytes, budget, meter: budget.meter() }
    }

    pub(crate) fn left(&self) -> u64 {
        self.left
    }

    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Failure> {
        self.left = self.left.checked_sub(steps as u64).ok_or(Failure::Unsuited)?;
        Ok(self.meter.spend(steps as u64 / 8 + 1)?)
    }

    pub(crate) fn admit_bytes(&self, bytes: usize) -> Result<(), Failure> {
        let fits = bytes <= self.most_bytes && self.budget.check_memory(2 * bytes).is_ok();
        if fits { Ok(()) } else { Err(Failure::Unsuited) }
    }
}
