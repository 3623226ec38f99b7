use std::borrow::Cow;

use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit};
use tertium_dpll::{Cdcl, CdclOptions, Effort, Statistics, Status};
use tertium_engine::{Engine, Step};
use tertium_limits::{Budget, Ledger, Stop, Work};

use crate::query_key::QueryKey;
use crate::scheduler::{Outcome, Pace, Scheduler};
use crate::specialists::{Query, TWO_SAT, Turn};

/// The head start doubles with each query on which the specialists were of no use, up to so many times. So a
/// question of many queries that the main engine answers pays for them only a few times.
const MOST_DOUBLINGS: u32 = 7;

/// An incremental SAT solver that chooses its own engines.
///
/// The caller keeps the clauses, and lends them to each call. Between calls they may grow at the end,
/// and must not change otherwise.
///
/// # Panics
/// A call panics if it is lent fewer clauses than an earlier one.
#[derive(Clone, Debug)]
#[doc(alias = "portfolio")]
pub struct Auto {
    main: Cdcl,
    options: CdclOptions,
    pace: Pace,
    uses_specialists: bool,
    pub(crate) symmetry_breaker: Option<Lit>,
    /// How many of the clauses `main` has.
    loaded: usize,
    /// There has been no query, and no hint.
    is_untouched: bool,
    /// The query that the last call left open.
    open: Option<Box<(QueryKey, Scheduler)>>,
    doublings: u32,
    /// How many models have come from elsewhere than `main`. It varies the specialists' seed.
    models_adopted: u64,
    /// The last model, if it is not that of `main`.
    found: Option<Assignment>,
    /// The work that `main` does not count.
    other_work: Work,
}

impl Auto {
    /// A solver that has seen no clauses. It allocates nothing yet.
    pub fn new() -> Self {
        Self::with_options(CdclOptions::new())
    }

    /// The same, with other settings. The specialists take their seed from them too.
    pub fn with_options(options: CdclOptions) -> Self {
        let pace = if cfg!(tertium_tiny) { Pace::tiny(options.get_seed()) } else { Pace::TUNED };
        Self::with_pace(options, pace)
    }

    pub(crate) fn with_pace(options: CdclOptions, pace: Pace) -> Self {
        Self {
            main: Cdcl::with_options(options),
            options,
            pace,
            uses_specialists: true,
            symmetry_breaker: None,
            loaded: 0,
            is_untouched: true,
            open: None,
            doublings: 0,
            models_adopted: 0,
            found: None,
            other_work: Work::default(),
        }
    }

    /// Looks for a model of `cnf` in which `assumptions` are true. They hold for this call only.
    pub fn solve(&mut self, cnf: &Cnf, assumptions: &[Lit], budget: &Budget) -> Status {
        self.solve_within(cnf, assumptions, budget, Effort::unlimited())
    }

    /// The same, with a limit on counted work: on the ticks of all the engines, and on the conflicts of
    /// the conflict-driven one. The same question asked again goes on from where it stopped.
    pub fn solve_within(
        &mut self,
        cnf: &Cnf,
        assumptions: &[Lit],
        budget: &Budget,
        effort: Effort,
    ) -> Status {
        let ticks = effort.tick_limit().unwrap_or(u64::MAX);
        Status::from_step(self.search(
            cnf,
            assumptions,
            ticks,
            &with_conflict_limit(budget, effort),
        ))
    }

    /// The model behind the last [`Status::Sat`] of this solver's own `solve` or `solve_within`.
    pub fn model(&self) -> &Assignment {
        self.found.as_ref().unwrap_or(self.main.model())
    }

    /// After [`Status::Unsat`], assumptions that cannot all hold. If there are none, the clauses alone have no model.
    #[doc(alias = "unsat core")]
    pub fn failed_assumptions(&self) -> &[Lit] {
        self.main.failed_assumptions()
    }

    /// The work that the conflict-driven engine has done so far.
    pub fn statistics(&self) -> Statistics {
        self.main.statistics()
    }

    /// As [`Engine::search`].
    #[inline]
    pub(crate) fn search(
        &mut self,
        cnf: &Cnf,
        assumptions: &[Lit],
        ticks: u64,
        budget: &Budget,
    ) -> Result<Step, Stop> {
        let query = self.query(cnf, assumptions);
        if self.is_untouched
            && self.uses_specialists
            && cnf.len() >= self.pace.fewest_clauses_for_two_sat
        {
            self.is_untouched = false;
            match (TWO_SAT.start)(&query).work(&query, ticks, budget)? {
                Turn::Model(model) => {
                    self.found = Some(query.completed(model));
                    return Ok(Step::Sat);
                }
                Turn::Refuted => return Ok(self.adopt_refutation(&[])),
                _ => {}
            }
        }
        self.loaded_main(cnf, budget)?;
        let (key, mut scheduler) = match self.open.take_if(|open| open.0.is_for(&query)) {
            Some(open) => (Some(open.0), open.1),
            None => (None, self.schedule(&query)),
        };
        let specialist_ticks = scheduler.specialist_ticks;
        let outcome = scheduler.run(&query, ticks, budget, |ticks| {
            let before = self.main.work().ticks;
            (self.main.search(assumptions, ticks, budget), self.main.work().ticks - before)
        });
        self.other_work.ticks += scheduler.specialist_ticks - specialist_ticks;
        match outcome {
            Ok(Outcome::Main(Step::Paused)) | Err(_) => {
                let key = key.unwrap_or_else(|| QueryKey::new(&query));
                self.open = Some(Box::new((key, scheduler)));
                outcome.map(|_| Step::Paused)
            }
            Ok(Outcome::Main(step)) => {
                self.note_vain_turns(&scheduler);
                self.found.take_if(|_| step == Step::Sat);
                Ok(step)
            }
            Ok(Outcome::Model(model)) => {
                self.doublings = 0;
                Ok(self.adopt_model(query.completed(model)))
            }
            Ok(Outcome::Refuted) => {
                self.doublings = 0;
                Ok(self.adopt_refutation(assumptions))
            }
        }
    }

    #[inline]
    fn query<'a>(&self, cnf: &'a Cnf, assumptions: &'a [Lit]) -> Query<'a> {
        let options = self.options.seed(self.options.get_seed().wrapping_add(self.models_adopted));
        Query {
            cnf,
            assumptions,
            symmetry_breaker: self.symmetry_breaker,
            options,
            needs_proof: false,
        }
    }

    /// Gives up the open query, if there is one, for this one.
    #[inline]
    fn schedule(&mut self, query: &Query<'_>) -> Scheduler {
        if let Some(abandoned) = self.open.take() {
            self.note_vain_turns(&abandoned.1);
        }
        let specialists = if self.uses_specialists { self.pace.specialists } else { &[] };
        let head_start = self.pace.head_start << self.doublings;
        Scheduler::new(query, Pace { specialists, head_start, ..self.pace })
    }

    fn note_vain_turns(&mut self, scheduler: &Scheduler) {
        self.doublings =
            MOST_DOUBLINGS.min(self.doublings + u32::from(scheduler.is_past_head_start()));
    }

    /// Ends the query with a model from elsewhere.
    pub(crate) fn adopt_model(&mut self, model: Assignment) -> Step {
        self.main.prefer(&[]);
        // The next query is likely to have a model nearby.
        model.literals().for_each(|lit| self.main.set_phase(lit));
        (self.found, self.open) = (Some(model), None);
        self.models_adopted += 1;
        Step::Sat
    }

    /// Ends the query with a refutation from elsewhere. The main engine then remembers it, and names the
    /// failed assumptions.
    pub(crate) fn adopt_refutation(&mut self, failed: &[Lit]) -> Step {
        self.open = None;
        self.main.add_clause(&failed.iter().map(|&lit| !lit).collect::<Vec<_>>());
        let status = self.main.solve(failed, &Budget::unlimited());
        debug_assert_eq!(status, Status::Unsat);
        Step::Unsat
    }

    /// The main engine, with all of `cnf`. If the budget ends first, the next call goes on loading.
    #[inline]
    pub(crate) fn loaded_main(&mut self, cnf: &Cnf, budget: &Budget) -> Result<&mut Cdcl, Stop> {
        assert!(cnf.len() >= self.loaded, "clauses that a solver has seen cannot be taken back");
        if cnf.len() == self.loaded {
            self.main.ensure_vars(cnf.var_count());
        } else {
            self.main.add_cnf_from(cnf, &mut self.loaded, budget)?;
        }
        Ok(self.main_mut())
    }

    /// The main engine, for a hint. It may lack the newest clauses.
    #[inline]
    pub(crate) fn main_mut(&mut self) -> &mut Cdcl {
        self.is_untouched = false;
        &mut self.main
    }

    pub(crate) fn main(&self) -> &Cdcl {
        &self.main
    }

    pub(crate) fn var_count(&self) -> usize {
        self.main.var_count()
    }

    pub(crate) fn fixed(&self, lit: Lit) -> Option<bool> {
        self.main.fixed(lit)
    }

    pub(crate) fn work(&self) -> Work {
        self.main.work() + self.other_work
    }

    #[inline]
    pub(crate) fn use_specialists(&mut self, uses_specialists: bool) {
        if std::mem::replace(&mut self.uses_specialists, uses_specialists) != uses_specialists {
            self.open = None;
        }
    }

    /// The scheduler of this query, if the last call left it open.
    pub(crate) fn open_query(&self, cnf: &Cnf, assumptions: &[Lit]) -> Option<&Scheduler> {
        self.open
            .as_ref()
            .filter(|open| open.0.is_for(&self.query(cnf, assumptions)))
            .map(|open| &open.1)
    }

    /// How much more work this query should get on one thread.
    pub(crate) fn ticks_before_threads(&self, cnf: &Cnf, assumptions: &[Lit]) -> u64 {
        let open = self.open_query(cnf, assumptions);
        self.pace
            .before_threads
            .saturating_sub(open.map_or(0, |open| open.main_ticks + open.specialist_ticks))
    }

    /// A new solver like this one that searches differently, for the worker at `place`.
    pub(crate) fn variant(&self, place: u64) -> Self {
        let seed = self.options.get_seed().wrapping_add(self.models_adopted).wrapping_add(place);
        let options = self.options.seed(seed).simplify(place % 2 == 1);
        Self { uses_specialists: self.uses_specialists, ..Self::with_pace(options, self.pace) }
    }

    /// Forgets all but its settings and how much it has worked.
    pub(crate) fn start_again(&mut self) {
        let (uses_specialists, other_work, var_count) =
            (self.uses_specialists, self.work(), self.var_count());
        *self = Self { uses_specialists, other_work, ..Self::with_pace(self.options, self.pace) };
        self.main.ensure_vars(var_count);
    }
}

/// `budget`, with the conflict limit of `effort` if it has one.
pub(crate) fn with_conflict_limit(budget: &Budget, effort: Effort) -> Cow<'_, Budget> {
    match effort.conflict_limit() {
        Some(limit) => Cow::Owned(budget.clone().with_ledger(Ledger::new().conflict_limit(limit))),
        None => Cow::Borrowed(budget),
    }
}

impl Default for Auto {
    fn default() -> Self {
        Self::new()
    }
}
