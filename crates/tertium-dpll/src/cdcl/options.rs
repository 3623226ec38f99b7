use super::schedule::Schedule;

/// The settings of a [`Cdcl`](super::Cdcl).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CdclOptions {
    pub(super) seed: u64,
    pub(super) simplify: bool,
    pub(super) schedule: &'static Schedule,
}

impl CdclOptions {
    /// Seed 0, with simplification.
    pub const fn new() -> Self {
        Self { seed: 0, simplify: true, schedule: &Schedule::TUNED }
    }

    /// Seeds the random choices. With any seed but 0, the first value tried for each variable is one of
    /// them. The same seed and the same calls give the same run.
    #[must_use]
    pub const fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        #[cfg(tertium_tiny)]
        if seed != 0 {
            self.schedule = Schedule::tiny(seed);
        }
        self
    }

    /// The seed that is set.
    #[doc(hidden)]
    pub const fn get_seed(&self) -> u64 {
        self.seed
    }

    /// Whether the clauses are simplified during the search.
    #[must_use]
    pub const fn simplify(mut self, simplify: bool) -> Self {
        self.simplify = simplify;
        self
    }
}

impl Default for CdclOptions {
    fn default() -> Self {
        Self::new()
    }
}
