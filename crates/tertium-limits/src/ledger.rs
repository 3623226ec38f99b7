//! The counted work of one question, whichever engines do it.

use std::fmt;
use std::ops::{Add, Sub};
use std::panic::AssertUnwindSafe;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Work that has been done. Its unit is the *tick*: about the time that it takes to touch a cache line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(hidden)]
pub struct Work {
    /// All of it. The other numbers tell of the part that was conflict-driven search.
    pub ticks: u64,
    pub conflicts: u64,
    pub decisions: u64,
    pub propagations: u64,
    pub restarts: u64,
}

impl Work {
    fn zip(self, other: Self, join: impl Fn(u64, u64) -> u64) -> Self {
        Self {
            ticks: join(self.ticks, other.ticks),
            conflicts: join(self.conflicts, other.conflicts),
            decisions: join(self.decisions, other.decisions),
            propagations: join(self.propagations, other.propagations),
            restarts: join(self.restarts, other.restarts),
        }
    }
}

impl Add for Work {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.zip(other, u64::saturating_add)
    }
}

impl Sub for Work {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.zip(other, u64::saturating_sub)
    }
}

/// How far a question has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(hidden)]
pub struct Progress {
    pub work: Work,
    /// The variables and the clauses of the latest search, if there has been one.
    pub size: Option<(usize, usize)>,
}

type Report = Box<dyn Fn(&Progress) + Send + Sync>;

/// Adds up work, holds it against limits, and reports it now and then.
#[doc(hidden)]
pub struct Ledger {
    progress: Mutex<Progress>,
    tick_limit: u64,
    conflict_limit: u64,
    /// Those that do not count toward their limit.
    earlier_conflicts: AtomicU64,
    /// The ledger is up to date before it is called, so a panic in it leaves nothing half done here.
    report: Option<AssertUnwindSafe<Report>>,
}

impl Ledger {
    /// Some tens of milliseconds.
    pub const TICKS_BETWEEN_REPORTS: u64 = 1 << 20;

    /// With no limit and no report.
    pub fn new() -> Self {
        Self {
            progress: Mutex::default(),
            tick_limit: u64::MAX,
            conflict_limit: u64::MAX,
            earlier_conflicts: AtomicU64::new(0),
            report: None,
        }
    }

    #[must_use]
    pub fn tick_limit(self, tick_limit: u64) -> Self {
        Self { tick_limit, ..self }
    }

    #[must_use]
    pub fn conflict_limit(self, conflict_limit: u64) -> Self {
        Self { conflict_limit, ..self }
    }

    #[must_use]
    pub fn report(self, report: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { report: Some(AssertUnwindSafe(Box::new(report))), ..self }
    }

    /// Adds `work`, and reports if that is due.
    pub fn enter(&self, work: Work) {
        let (ticks_before, progress) = {
            let mut progress = self.lock();
            let ticks_before = progress.work.ticks;
            progress.work = progress.work + work;
            (ticks_before, *progress)
        };
        let period = |ticks| ticks / Self::TICKS_BETWEEN_REPORTS;
        if let Some(report) = &self.report
            && period(progress.work.ticks) > period(ticks_before)
        {
            (report.0)(&progress);
        }
    }

    pub fn note_size(&self, variables: usize, clauses: usize) {
        self.lock().size = Some((variables, clauses));
    }

    pub fn ticks_left(&self) -> u64 {
        self.left(self.tick_limit, |work| work.ticks)
    }

    pub fn conflicts_left(&self) -> u64 {
        let earlier = self.earlier_conflicts.load(Ordering::Relaxed);
        self.left(self.conflict_limit, |work| work.conflicts - earlier)
    }

    /// Gives a second search the whole conflict limit again.
    pub fn renew_conflicts(&self) {
        self.earlier_conflicts.store(self.lock().work.conflicts, Ordering::Relaxed);
    }

    fn left(&self, limit: u64, spent: impl Fn(&Work) -> u64) -> u64 {
        if limit == u64::MAX { limit } else { limit.saturating_sub(spent(&self.lock().work)) }
    }

    fn lock(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Default for Ledger {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Ledger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ledger").field("progress", &self.progress).finish_non_exhaustive()
    }
}
