//! The whole engine: `auto` with its own clauses, and workers on other threads that help with a long query.

mod numbers;
mod race;
mod worker;

use std::sync::Arc;

use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit, Var};
use tertium_dpll::CdclOptions;
use tertium_engine::numbers::Problem;
use tertium_engine::{Engine, EngineFactory, NumberEngine, Step};
use tertium_limits::{Budget, SizeLimit, Stop, Work};
use tertium_numbers::Numbers;

use self::race::{FAILED, Finish, race};
use self::worker::Workers;
use crate::Auto;

const THREAD_LIMIT: SizeLimit = SizeLimit::new(1024, "threads", "ask for fewer");

/// The engine that Tertium's questions get. On one thread it is just [`Auto`].
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Portfolio {
    cnf: Arc<Cnf>,
    problem: Problem,
    /// The main engine has yet to see the latest of the problem, or of the clauses about it.
    has_new_numbers: bool,
    leader: Auto,
    threads: usize,
    /// Those of the query that the leader has left open.
    workers: Workers,
}

/// The settings of a [`Portfolio`].
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct PortfolioOptions {
    pub main: CdclOptions,
    /// With the caller's.
    pub threads: usize,
}

impl EngineFactory for PortfolioOptions {
    fn engine(&self) -> Box<dyn Engine> {
        Box::new(Portfolio::new(Arc::default(), *self))
    }
}

impl Portfolio {
    /// For `cnf`, which is copied only if it is still shared when a clause is added.
    pub fn new(cnf: Arc<Cnf>, options: PortfolioOptions) -> Self {
        Self::led_by(Auto::with_options(options.main), cnf, options.threads)
    }

    pub(crate) fn led_by(leader: Auto, cnf: Arc<Cnf>, threads: usize) -> Self {
        let (problem, workers) = Default::default();
        Self { cnf, problem, has_new_numbers: false, leader, threads, workers }
    }

    /// Whether the specialists take part from now on, as at first they do.
    #[inline]
    pub fn use_specialists(&mut self, uses_specialists: bool) {
        self.leader.use_specialists(uses_specialists && self.problem.is_empty());
    }

    /// As [`Engine::has_model`], where one of the assumptions, `breaker`, only rules out mirror images of
    /// models. That helps a refutation and hinders a local search, so the model may ignore it.
    ///
    /// # Errors
    /// The same.
    #[inline]
    pub fn has_model_breaking_symmetry(
        &mut self,
        assumptions: &[Lit],
        breaker: Option<Lit>,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        // It may be assumed for its own sake too.
        let is_once =
            |&breaker: &Lit| assumptions.iter().filter(|&&lit| lit == breaker).count() == 1;
        self.leader.symmetry_breaker = breaker.filter(is_once);
        let has_model = self.has_model(assumptions, budget);
        self.leader.symmetry_breaker = None;
        has_model
    }

    /// The clauses so far.
    pub fn cnf(&self) -> &Cnf {
        &self.cnf
    }

    /// The same, to add to. Those that a search has seen must stay as they are.
    #[inline]
    pub fn cnf_mut(&mut self) -> &mut Cnf {
        let cnf = Arc::make_mut(&mut self.cnf);
        cnf.ensure_vars(self.leader.var_count());
        cnf
    }

    #[cold]
    fn search_with_workers(
        &mut self,
        assumptions: &[Lit],
        ticks: u64,
        budget: &Budget,
    ) -> Result<Step, Stop> {
        let Self { cnf, leader, workers, threads, .. } = self;
        let start = leader.work().ticks;
        if leader.open_query(cnf, assumptions).is_none() {
            *workers = Workers::default();
        }
        let alone = leader.ticks_before_threads(cnf, assumptions);
        if alone > 0 {
            let step = leader.search(cnf, assumptions, ticks.min(alone), budget)?;
            if step != Step::Paused || leader.work().ticks - start >= ticks {
                return Ok(step);
            }
        }
        THREAD_LIMIT.admit(*threads as u64)?;
        workers.hire(*threads - 1, leader, cnf, assumptions, budget)?;
        let share = match budget.memory_limit() {
            Some(bytes) => budget.clone().with_memory_limit(bytes / *threads),
            None => budget.clone(),
        };
        let ticks = ticks - (leader.work().ticks - start);
        let lead =
            |budget: &Budget| leader.search(cnf, assumptions, ticks, budget).map(Finish::Leader);
        let finish = race(share, lead, workers.jobs(cnf, assumptions));
        if !matches!(finish, Ok(Finish::Leader(Step::Paused))) {
            *workers = Workers::default();
        }
        match finish {
            Ok(Finish::Leader(step)) => Ok(step),
            Ok(Finish::Model(model)) => Ok(leader.adopt_model(model)),
            Ok(Finish::Refuted(failed)) => Ok(leader.adopt_refutation(&failed)),
            Err(stop) => {
                // A panic may have left the leader half way through a change.
                if stop == FAILED {
                    leader.start_again();
                }
                Err(stop)
            }
        }
    }
}

impl ClauseSink for Portfolio {
    fn new_var(&mut self) -> Var {
        self.cnf_mut().new_var()
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.cnf_mut().add_clause(clause);
    }
}

impl Engine for Portfolio {
    fn var_count(&self) -> usize {
        self.cnf.var_count().max(self.leader.var_count())
    }

    fn ensure_vars(&mut self, count: usize) {
        if count > self.cnf.var_count() {
            self.cnf_mut().ensure_vars(count);
        }
    }

    fn load(&mut self, cnf: &Cnf, budget: &Budget) -> Result<(), Stop> {
        self.cnf_mut().append(cnf);
        budget.check()
    }

    #[inline]
    fn search(&mut self, assumptions: &[Lit], ticks: u64, budget: &Budget) -> Result<Step, Stop> {
        budget.ledger().inspect(|ledger| ledger.note_size(self.cnf.var_count(), self.cnf.len()));
        if self.has_new_numbers {
            self.loaded_main(budget)?;
        }
        if self.threads > 1 && self.problem.is_empty() {
            self.search_with_workers(assumptions, ticks, budget)
        } else {
            self.leader.search(&self.cnf, assumptions, ticks, budget)
        }
    }

    fn model(&self) -> &Assignment {
        self.leader.model()
    }

    fn failed_assumptions(&self) -> &[Lit] {
        self.leader.failed_assumptions()
    }

    fn work(&self) -> Work {
        self.leader.work()
    }

    fn fork(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }

    fn numbers(&mut self) -> Option<&mut dyn NumberEngine> {
        Some(self)
    }

    fn has_numbers(&self) -> bool {
        !self.problem.is_empty()
    }

    fn values(&self) -> &[i128] {
        Numbers::values(self.leader.main())
    }

    fn freeze(&mut self, var: Var) {
        self.leader.main_mut().freeze(var);
    }

    fn set_phase(&mut self, lit: Lit) {
        self.leader.main_mut().set_phase(lit);
    }

    fn prefer(&mut self, literals: &[Lit]) {
        self.leader.main_mut().prefer(literals);
    }

    fn fixed(&self, lit: Lit) -> Option<bool> {
        self.leader.fixed(lit)
    }

    fn implied_by(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<Vec<Lit>, Stop> {
        Engine::implied_by(self.loaded_main(budget)?, assumptions, budget)
    }
}
