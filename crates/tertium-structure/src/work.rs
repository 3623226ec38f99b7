use tertium_limits::{Budget, Meter, Stop};

/// Why an argument ends early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    Refuted,
    Stopped(Stop),
}

/// Counts steps, each about one visit to a literal.
pub(crate) struct Work<'a> {
    steps: u64,
    first_limit: u64,
    limit: u64,
    budget: &'a Budget,
    meter: Meter<'a>,
}

impl<'a> Work<'a> {
    const STEPS_PER_TICK: u64 = 6;

    pub(crate) fn new(ticks: u64, budget: &'a Budget) -> Self {
        let limit = ticks.saturating_mul(Self::STEPS_PER_TICK);
        Self { steps: 0, first_limit: limit, limit, budget, meter: budget.meter() }
    }

    pub(crate) fn ticks(&self) -> u64 {
        self.steps / Self::STEPS_PER_TICK
    }

    /// Asks for steps that are about to be taken.
    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), Halt> {
        if steps as u64 > self.limit - self.steps {
            return Err(Halt::Stopped(Stop::StepLimit));
        }
        self.steps += steps as u64;
        self.meter.spend(steps as u64).map_err(Halt::Stopped)
    }

    /// Allows at least as many more steps as it did at first, up to a total of `most_ticks`.
    pub(crate) fn extend(&mut self, most_ticks: u64) {
        let wanted = self.steps.saturating_add(self.first_limit);
        self.limit = self.limit.max(wanted.min(most_ticks * Self::STEPS_PER_TICK));
    }

    /// Allows at least `ticks` in all.
    pub(crate) fn allow(&mut self, ticks: u64) {
        self.limit = self.limit.max(ticks * Self::STEPS_PER_TICK);
    }

    /// For work whose steps have been asked for already.
    pub(crate) fn meter(&mut self) -> &mut Meter<'a> {
        &mut self.meter
    }

    pub(crate) fn hold(&self, bytes: usize) -> Result<(), Halt> {
        self.budget.check_memory(bytes).map_err(Halt::Stopped)
    }
}
