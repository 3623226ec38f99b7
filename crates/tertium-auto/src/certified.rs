use std::io::{self, Write};

use tertium_cnf::{Assignment, Cnf};
use tertium_dpll::{Cdcl, CdclOptions, Certified, Effort, ProofFormat, Statistics, Status};
use tertium_engine::Step;
use tertium_limits::{Budget, Stop, Work};
use tertium_structure::clashing_parities;

use crate::Auto;
use crate::auto::with_conflict_limit;
use crate::scheduler::{Outcome, Pace, Scheduler};
use crate::specialists::Query;

/// Some milliseconds.
const TICKS_FOR_PARITY: u64 = 500_000;

/// A search on one clause set that writes a proof as it goes. Made by [`Auto::certify`].
#[derive(Debug)]
pub struct CertifiedAuto<'a> {
    query: Query<'a>,
    main: Certified,
    scheduler: Scheduler,
    found: Option<Assignment>,
}

impl Auto {
    /// As [`Cdcl::certify`], with the help of local search and of the parity argument. No other specialist
    /// can certify its answers.
    ///
    /// # Errors
    /// The end of the budget, while the clauses are loaded.
    pub fn certify<'a>(
        cnf: &'a Cnf,
        options: CdclOptions,
        writer: Box<dyn Write + Send>,
        format: ProofFormat,
        budget: &Budget,
    ) -> Result<CertifiedAuto<'a>, Stop> {
        CertifiedAuto::new(cnf, options, true, writer, format, budget)
    }
}

impl<'a> CertifiedAuto<'a> {
    /// As [`Auto::certify`], or without the specialists.
    ///
    /// # Errors
    /// The end of the budget, while the clauses are loaded.
    #[doc(hidden)]
    pub fn new(
        cnf: &'a Cnf,
        options: CdclOptions,
        uses_specialists: bool,
        writer: Box<dyn Write + Send>,
        format: ProofFormat,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let (pace, parities) = match uses_specialists {
            // This cannot wait, since the search deletes clauses that the argument would cite.
            true => {
                (Pace::TUNED, clashing_parities(cnf, TICKS_FOR_PARITY, budget).unwrap_or_default())
            }
            false => (Pace { specialists: &[], ..Pace::TUNED }, Cnf::new()),
        };
        let main = Cdcl::certify_by_parities(cnf, &parities, options, writer, format, budget)?;
        let query =
            Query { cnf, assumptions: &[], symmetry_breaker: None, options, needs_proof: true };
        Ok(Self { scheduler: Scheduler::new(&query, pace), query, main, found: None })
    }
}

impl CertifiedAuto<'_> {
    /// Searches, or goes on searching, and flushes the proof so far.
    ///
    /// # Errors
    /// The writer's first failure, which also ends the search. So does a panic of the writer.
    pub fn solve_within(&mut self, budget: &Budget, effort: Effort) -> io::Result<Status> {
        let ticks = effort.tick_limit().unwrap_or(u64::MAX);
        self.search(ticks, &with_conflict_limit(budget, effort)).map(Status::from_step)
    }

    /// The same in the manner of [`Engine::search`](tertium_engine::Engine::search).
    ///
    /// # Errors
    /// As [`Self::solve_within`].
    #[doc(hidden)]
    pub fn search(&mut self, ticks: u64, budget: &Budget) -> io::Result<Result<Step, Stop>> {
        if self.found.is_some() {
            return Ok(Ok(Step::Sat));
        }
        let mut written = Ok(());
        let outcome = self.scheduler.run(&self.query, ticks, budget, |ticks| {
            let before = self.main.statistics().ticks();
            let step = self.main.search(ticks, budget).unwrap_or_else(|failure| {
                written = Err(failure);
                Err(Stop::Interrupted)
            });
            (step, self.main.statistics().ticks() - before)
        });
        written?;
        Ok(outcome.map(|outcome| match outcome {
            Outcome::Main(step) => step,
            Outcome::Model(model) => {
                self.found = Some(self.query.completed(model));
                Step::Sat
            }
            Outcome::Refuted => unreachable!("a specialist that suits proofs refutes nothing"),
        }))
    }

    /// The model behind [`Status::Sat`].
    pub fn model(&self) -> &Assignment {
        self.found.as_ref().unwrap_or(self.main.model())
    }

    /// The work that the conflict-driven engine has done so far.
    pub fn statistics(&self) -> Statistics {
        self.main.statistics()
    }

    /// All the work so far.
    #[doc(hidden)]
    pub fn work(&self) -> Work {
        self.statistics().work()
            + Work { ticks: self.scheduler.specialist_ticks, ..Work::default() }
    }
}
