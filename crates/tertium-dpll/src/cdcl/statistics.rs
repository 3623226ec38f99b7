use tertium_limits::Work;

/// The work that an engine has done since it was made. `Debug` also shows what each pass found.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Statistics {
    pub(super) conflicts: u64,
    pub(super) decisions: u64,
    pub(super) propagations: u64,
    pub(super) restarts: u64,
    pub(super) ticks: u64,
    /// The part of `ticks` that went into simplifying and walking.
    pub(super) side_ticks: u64,
    pub(super) chronological: u64,
    pub(super) strengthened_in_analysis: u64,
    pub(super) reduced: u64,
    pub(super) walks: u64,
    pub(super) compactions: u64,
    pub(super) substituted: u64,
    pub(super) failed_literals: u64,
    pub(super) vivified: u64,
    pub(super) subsumed: u64,
    pub(super) strengthened: u64,
    pub(super) eliminated: u64,
    pub(super) eliminated_by_gate: u64,
    pub(super) restored: u64,
    pub(super) congruent: u64,
    pub(super) swept: u64,
    pub(super) transitive: u64,
    pub(super) factored: u64,
    pub(super) adopted: u64,
}

impl Statistics {
    /// How often a clause became false.
    pub fn conflicts(&self) -> u64 {
        self.conflicts
    }

    /// How many values were guessed.
    pub fn decisions(&self) -> u64 {
        self.decisions
    }

    /// How many literals had their consequences followed.
    pub fn propagations(&self) -> u64 {
        self.propagations
    }

    /// How often the search took its guesses back.
    pub fn restarts(&self) -> u64 {
        self.restarts
    }

    /// A measure of work that repeats from run to run: about one for each cache line touched.
    pub fn ticks(&self) -> u64 {
        self.ticks
    }

    /// The numbers that all engines have in common.
    #[inline]
    #[doc(hidden)]
    pub fn work(&self) -> Work {
        let Self { ticks, conflicts, decisions, propagations, restarts, .. } = *self;
        Work { ticks, conflicts, decisions, propagations, restarts }
    }

    pub(super) fn search_ticks(&self) -> u64 {
        self.ticks - self.side_ticks
    }
}
