use tertium_engine::Step;
use tertium_limits::Stop;

/// How a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// There is a model.
    Sat,
    /// There is none under the assumptions.
    Unsat,
    /// The search stopped first. It can go on from where it is.
    Unknown(Stop),
}

#[doc(hidden)]
impl Status {
    /// Tells a pause from a stop.
    ///
    /// # Errors
    /// Any stop but the end of an [`Effort`]'s ticks.
    #[inline]
    pub fn into_step(self) -> Result<Step, Stop> {
        match self {
            Self::Sat => Ok(Step::Sat),
            Self::Unsat => Ok(Step::Unsat),
            Self::Unknown(Stop::StepLimit) => Ok(Step::Paused),
            Self::Unknown(stop) => Err(stop),
        }
    }

    /// The reverse of [`into_step`](Self::into_step).
    #[inline]
    pub fn from_step(step: Result<Step, Stop>) -> Self {
        match step {
            Ok(Step::Sat) => Self::Sat,
            Ok(Step::Unsat) => Self::Unsat,
            Ok(Step::Paused) => Self::Unknown(Stop::StepLimit),
            Err(stop) => Self::Unknown(stop),
        }
    }
}

/// How much counted work one call may do. Unlike a time limit, it stops every run at the same place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Effort {
    pub(super) conflicts: u64,
    pub(super) ticks: u64,
}

impl Effort {
    /// No limit.
    pub const fn unlimited() -> Self {
        Self { conflicts: u64::MAX, ticks: u64::MAX }
    }

    /// Stops with [`Stop::ConflictLimit`] after this many conflicts, and at least one.
    #[must_use]
    pub const fn conflicts(mut self, conflicts: u64) -> Self {
        self.conflicts = conflicts;
        self
    }

    /// Stops with [`Stop::StepLimit`] after about this many [ticks](super::Statistics::ticks).
    #[must_use]
    pub const fn ticks(mut self, ticks: u64) -> Self {
        self.ticks = ticks;
        self
    }

    /// The conflicts allowed, if they are limited.
    #[doc(hidden)]
    pub const fn conflict_limit(&self) -> Option<u64> {
        if self.conflicts == u64::MAX { None } else { Some(self.conflicts) }
    }

    /// The ticks allowed, if they are limited.
    #[doc(hidden)]
    pub const fn tick_limit(&self) -> Option<u64> {
        if self.ticks == u64::MAX { None } else { Some(self.ticks) }
    }
}

impl Default for Effort {
    fn default() -> Self {
        Self::unlimited()
    }
}
