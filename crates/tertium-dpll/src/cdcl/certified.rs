use std::io::{self, Write};

use tertium_cnf::{Assignment, Cnf};
use tertium_engine::{Engine, Step};
use tertium_limits::{Budget, Stop};

use super::engine::counted;
use super::parity::Summation;
use super::proof::Proof;
use super::{Cdcl, CdclOptions, Effort, ProofFormat, Statistics, Status};

/// A search on one clause set that writes a proof as it goes. Made by [`Cdcl::certify`].
#[derive(Debug)]
pub struct Certified {
    engine: Cdcl,
    /// Takes the place of the search.
    summation: Option<Summation>,
    /// Set during a call. If the next call finds it set, the writer has panicked in the middle of a step.
    is_poisoned: bool,
}

impl Cdcl {
    /// An engine for `cnf` alone that streams its steps to `writer`. When it answers
    /// [`Status::Unsat`], they are a refutation, in which the clauses of `cnf` are numbered from 1.
    ///
    /// ```
    /// use tertium_cnf::Cnf;
    /// use tertium_dpll::{Cdcl, CdclOptions, Effort, ProofFormat, Status};
    /// use tertium_limits::Budget;
    ///
    /// let cnf = Cnf::from_numbers(&[&[1, 2], &[1, -2], &[-1]]).unwrap();
    /// let writer = Box::new(std::io::sink());
    /// let mut search = Cdcl::certify(&cnf, CdclOptions::new(), writer, ProofFormat::Lrat);
    /// assert_eq!(search.solve_within(&Budget::unlimited(), Effort::unlimited())?, Status::Unsat);
    /// # Ok::<(), std::io::Error>(())
    /// ```
    pub fn certify(
        cnf: &Cnf,
        options: CdclOptions,
        writer: Box<dyn Write + Send>,
        format: ProofFormat,
    ) -> Certified {
        let mut engine = Self::proving(cnf, options, writer, format);
        engine.add_cnf(cnf);
        Certified { engine, summation: None, is_poisoned: false }
    }

    /// As [`Self::certify`], with a hint. Each list of `parities` says that an odd number of its literals is
    /// true. If `cnf` has all the clauses that spell these out, and they add up to a contradiction, the
    /// proof is that sum, which needs no search. Otherwise, or past 65,536 literals, the hint is ignored.
    ///
    /// # Errors
    /// The end of the budget, while the clauses are loaded.
    #[doc(hidden)]
    pub fn certify_by_parities(
        cnf: &Cnf,
        parities: &Cnf,
        options: CdclOptions,
        writer: Box<dyn Write + Send>,
        format: ProofFormat,
        budget: &Budget,
    ) -> Result<Certified, Stop> {
        let mut engine = Self::proving(cnf, options, writer, format);
        let summation = Summation::new(cnf, parities);
        match summation {
            Some(_) => Summation::begin(cnf, &mut engine.store),
            None => engine.add_cnf_from(cnf, &mut 0, budget)?,
        }
        Ok(Certified { engine, summation, is_poisoned: false })
    }

    fn proving(
        cnf: &Cnf,
        options: CdclOptions,
        writer: Box<dyn Write + Send>,
        format: ProofFormat,
    ) -> Self {
        let mut engine = Self::with_options(options);
        engine.store.start_proof(Proof::new(writer, format, cnf.len()).of_a_single_run());
        engine
    }
}

impl Certified {
    /// Searches, or goes on searching, and flushes the proof so far.
    ///
    /// # Errors
    /// The writer's first failure, which also ends the search. The proof is of no use then, and every
    /// later call fails too. So does every call after one in which the writer panicked.
    pub fn solve_within(&mut self, budget: &Budget, effort: Effort) -> io::Result<Status> {
        self.guarded(|search| search.run(budget, effort))
    }

    /// The same in the manner of [`Engine::search`].
    ///
    /// # Errors
    /// As [`Self::solve_within`].
    #[doc(hidden)]
    pub fn search(&mut self, ticks: u64, budget: &Budget) -> io::Result<Result<Step, Stop>> {
        self.guarded(|search| {
            counted(ticks, budget, |budget, effort| {
                let before = search.engine.work();
                let status = search.run(budget, effort);
                let failure = Status::Unknown(Stop::Fault("the proof cannot be written"));
                let has_failed = search.engine.store.proof.has_failed();
                (if has_failed { failure } else { status }, search.engine.work() - before)
            })
        })
    }

    /// Runs `work` and flushes the proof, unless a panic has cut an earlier call short.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> io::Result<T> {
        if std::mem::replace(&mut self.is_poisoned, true) {
            return Err(io::Error::other("an earlier call panicked, and left the search half way"));
        }
        let result = work(self);
        let flushed = self.engine.store.proof.flush();
        self.is_poisoned = false;
        flushed.map(|()| result)
    }

    fn run(&mut self, budget: &Budget, effort: Effort) -> Status {
        match &mut self.summation {
            Some(summation) => summation.run(&mut self.engine.store, budget, effort),
            None => self.engine.solve_within(&[], budget, effort),
        }
    }

    /// The model behind [`Status::Sat`].
    pub fn model(&self) -> &Assignment {
        self.engine.model()
    }

    /// The work done so far.
    pub fn statistics(&self) -> Statistics {
        self.engine.statistics()
    }
}
