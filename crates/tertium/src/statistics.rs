use std::fmt;

use tertium_limits::{Progress, Work};

/// The size of a solver's clause set, and the work of its searches so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The Boolean variables that the rules were encoded in.
    pub variables: usize,
    /// The clauses that the rules were encoded in.
    pub clauses: usize,
    /// The conflicts of conflict-driven search.
    pub conflicts: u64,
    /// Its decisions.
    pub decisions: u64,
    /// The literals that it propagated.
    pub propagations: u64,
    /// Its restarts.
    pub restarts: u64,
    /// The flips of a local search that was chosen as the engine.
    pub flips: u64,
    /// Counted work, in the unit of the [work limit](crate::SolverBuilder::work_limit).
    pub ticks: u64,
}

impl Statistics {
    pub(crate) fn plus(self, work: Work) -> Self {
        Self {
            conflicts: self.conflicts + work.conflicts,
            decisions: self.decisions + work.decisions,
            propagations: self.propagations + work.propagations,
            restarts: self.restarts + work.restarts,
            ticks: self.ticks.saturating_add(work.ticks),
            ..self
        }
    }

    /// What they are once a query has come so far.
    pub(crate) fn with_progress(self, progress: &Progress) -> Self {
        let (variables, clauses) = progress.size.unwrap_or((self.variables, self.clauses));
        Self { variables, clauses, ..self.plus(progress.work) }
    }
}

impl fmt::Display for Statistics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self {
            variables, clauses, conflicts, decisions, propagations, restarts, flips, ..
        } = self;
        write!(f, "{variables} variables, {clauses} clauses, ")?;
        if *flips > 0 {
            return write!(f, "{flips} flips");
        }
        write!(f, "{conflicts} conflicts, {decisions} decisions, ")?;
        write!(f, "{propagations} propagations, {restarts} restarts")
    }
}
