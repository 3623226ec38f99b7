use std::fmt;
use std::io::Read;
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use tertium_auto::PortfolioOptions;
use tertium_cnf::dimacs::{self, Document};
use tertium_dpll::CdclOptions;
use tertium_formula::Problem;
use tertium_limits::{Budget, Interrupter, Ledger};

use crate::theory::{ClauseFile, Theory};
use crate::{Engine, Error, Solver, Statistics};

/// The settings of a [`Solver`].
///
/// ```
/// use std::time::Duration;
/// use tertium::prelude::*;
///
/// let patient = Solver::builder().timeout(Duration::from_secs(5)).seed(7).threads(2).build();
/// let walker = Solver::builder().engine(Wsat::new().max_tries(10).max_flips(100_000)).build();
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct SolverBuilder {
    settings: Settings,
    origin: Option<Arc<str>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Settings {
    pub(crate) engine: Engine,
    pub(crate) seed: u64,
    /// The threads besides the caller's.
    pub(crate) helpers: usize,
    conflict_limit: Option<u64>,
    work_limit: Option<u64>,
    pub(crate) check_refutations: bool,
    pub(crate) on_progress: Option<Callback>,
    pub(crate) timeout: Option<Duration>,
    deadline: Option<Instant>,
    memory_limit: Option<usize>,
    interrupter: Listener,
}

#[derive(Clone)]
pub(crate) struct Callback(pub(crate) Arc<dyn Fn(&Statistics) + Send + Sync>);

#[derive(Debug)]
enum Listener {
    /// Made when it is first asked for, and not passed on to a clone.
    Own(OnceLock<Interrupter>),
    Shared(Interrupter),
}

impl SolverBuilder {
    /// The engine: an [`Engine`], or a local search with its options.
    pub fn engine(mut self, engine: impl Into<Engine>) -> Self {
        self.settings.engine = engine.into();
        self
    }

    /// The seed of all random choices. On one thread, the same seed and calls give the same run.
    pub fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self
    }

    /// Lets a search that takes more than some hundredths of a second go on as this many differing ones, which
    /// share what they learn. The default is 1, and 0 counts as 1. It holds for every query, but not for the
    /// engines from [`Engine::Dpll`] on, nor for the counting in a count, nor for a search that keeps numbers whole.
    ///
    /// With more, runs do not repeat, the threads divide the memory limit, and a panic on any of them
    /// ends the query with [`Stop::Fault`](crate::Stop::Fault).
    #[doc(alias("portfolio", "workers", "parallel"))]
    pub fn threads(mut self, threads: usize) -> Self {
        self.settings.helpers = threads.saturating_sub(1);
        self
    }

    /// The time that each query may take, and so may the reading of a text.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.settings.timeout = Some(timeout);
        self
    }

    /// The time at which all queries stop.
    pub fn deadline(mut self, deadline: Instant) -> Self {
        self.settings.deadline = Some(deadline);
        self
    }

    /// The conflicts that [`Engine::Auto`] and [`Engine::Cdcl`] may meet in one `check` or `prove`.
    pub fn conflict_limit(mut self, conflicts: u64) -> Self {
        self.settings.conflict_limit = Some(conflicts);
        self
    }

    /// The counted work that each query may take, of whatever kind and by whatever engine, before it ends with
    /// [`Stop::WorkLimit`](crate::Stop::WorkLimit). On one thread, it stops every run at the same place.
    ///
    /// The unit is the *tick*, of which a second has some tens of millions. Work on other threads is not counted.
    #[doc(alias("ticks", "deterministic time", "rlimit"))]
    pub fn work_limit(mut self, ticks: u64) -> Self {
        self.settings.work_limit = Some(ticks);
        self
    }

    /// About how many bytes a search may use for its growing data.
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.settings.memory_limit = Some(bytes);
        self
    }

    /// Makes the solver and its clones obey this handle. By default each has its own.
    pub fn interrupter(mut self, interrupter: Interrupter) -> Self {
        self.settings.interrupter = Listener::Shared(interrupter);
        self
    }

    /// Calls `report` some dozens of times a second, on the caller's thread, while a query runs. In `check` and
    /// `prove`, only [`Engine::Auto`] and [`Engine::Cdcl`] report.
    pub fn on_progress(mut self, report: impl Fn(&Statistics) + Send + Sync + 'static) -> Self {
        self.settings.on_progress = Some(Callback(Arc::new(report)));
        self
    }

    /// Has an independent checker accept a proof before `check` or `prove` reports that there is no
    /// model. The proof comes from a second search, and is held in memory.
    pub fn check_refutations(mut self, check: bool) -> Self {
        self.settings.check_refutations = check;
        self
    }

    /// The name of the file that is read next. Explanations cite it.
    pub fn origin(mut self, file_name: &str) -> Self {
        self.origin = Some(file_name.into());
        self
    }

    /// A solver with no variables and no rules.
    pub fn build(self) -> Solver {
        self.with_theory(Theory::default())
    }

    /// A solver with the variables and rules of a text in the text form.
    ///
    /// # Errors
    /// [`Error::Parse`], with the line, the column and the cause; or [`Error::Stopped`].
    pub fn parse(self, text: &str) -> Result<Solver, Error> {
        let problem: Problem = Problem::parse(text, &self.settings.reading_budget())?;
        Ok(self.with_theory(Theory::from_problem(problem)?))
    }

    /// A solver with the clauses of a DIMACS CNF file, and its XOR lines as rules.
    ///
    /// # Errors
    /// [`Error::Dimacs`], with the line, the column and the cause; or [`Error::Stopped`].
    pub fn read_dimacs(self, input: impl Read) -> Result<Solver, Error> {
        let document: Document = dimacs::read_with_xors(input, &self.settings.reading_budget())?;
        Ok(self.load(document))
    }

    /// A solver with the hard clauses of a WCNF file, and the soft ones as its preferences.
    ///
    /// # Errors
    /// As [`read_dimacs`](Self::read_dimacs).
    pub fn read_wcnf(self, input: impl Read) -> Result<Solver, Error> {
        let document: Document = dimacs::read_weighted(input, &self.settings.reading_budget())?;
        Ok(self.load(document))
    }

    /// A solver with the clauses of a DIMACS file that has been read.
    pub fn load(self, document: Document) -> Solver {
        self.with_theory(Theory::from_file(ClauseFile::new(document)))
    }

    fn with_theory(self, mut theory: Theory) -> Solver {
        theory.origin = self.origin;
        Solver::from_parts(self.settings, theory)
    }
}

impl Settings {
    /// The budget of a query that starts now, when the solver's statistics are `before`.
    pub(crate) fn budget(&self, before: impl FnOnce() -> Statistics) -> Budget {
        self.counting_budget(None, self.on_progress.as_ref(), before)
    }

    /// The same for `check` and `prove`, to which the choice of engine and the conflict limit apply.
    pub(crate) fn check_budget(&self, before: impl FnOnce() -> Statistics) -> Budget {
        let on_progress = self.on_progress.as_ref().filter(|_| self.engine.learns());
        self.counting_budget(self.conflict_limit, on_progress, before)
    }

    #[inline]
    fn counting_budget(
        &self,
        conflict_limit: Option<u64>,
        on_progress: Option<&Callback>,
        before: impl FnOnce() -> Statistics,
    ) -> Budget {
        let budget = self.reading_budget();
        if conflict_limit.or(self.work_limit).is_none() && on_progress.is_none() {
            return budget;
        }
        let mut ledger = Ledger::new()
            .tick_limit(self.work_limit.unwrap_or(u64::MAX))
            .conflict_limit(conflict_limit.unwrap_or(u64::MAX));
        if let Some(Callback(report)) = on_progress.cloned() {
            let before = before();
            ledger = ledger.report(move |progress| report(&before.with_progress(progress)));
        }
        budget.with_ledger(ledger)
    }

    /// The limits on time and memory, from now on.
    fn reading_budget(&self) -> Budget {
        let mut budget: Budget = Budget::unlimited();
        let left = self.deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
        if let Some(timeout) = self.timeout.into_iter().chain(left).min() {
            budget = budget.with_timeout(timeout);
        }
        if let Some(bytes) = self.memory_limit {
            budget = budget.with_memory_limit(bytes);
        }
        let interrupter: Option<&Interrupter> = match &self.interrupter {
            Listener::Own(own) => own.get(),
            Listener::Shared(shared) => Some(shared),
        };
        interrupter.into_iter().fold(budget, Budget::with_interrupter)
    }

    pub(crate) fn interrupter(&self) -> &Interrupter {
        match &self.interrupter {
            Listener::Own(own) => own.get_or_init(Interrupter::new),
            Listener::Shared(shared) => shared,
        }
    }

    pub(crate) fn engines(&self) -> PortfolioOptions {
        PortfolioOptions { main: CdclOptions::new().seed(self.seed), threads: self.helpers + 1 }
    }
}

impl Default for Listener {
    fn default() -> Self {
        Self::Own(OnceLock::new())
    }
}

impl Clone for Listener {
    fn clone(&self) -> Self {
        match self {
            Self::Own(_) => Self::default(),
            Self::Shared(shared) => Self::Shared(shared.clone()),
        }
    }
}

impl fmt::Debug for Callback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Callback")
    }
}
