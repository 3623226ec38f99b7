use std::convert::Infallible;

use tertium_cnf::{Answer, Assignment, ClauseSink, Cnf, Lit};
use tertium_dpll::textbook::TwoSat;
use tertium_dpll::{Cdcl, CdclOptions, Effort, Statistics, Status};
use tertium_limits::{Budget, Stop};

use crate::specialists::Question;
use crate::turns::{Outcome, Pace, Turns};

/// An incremental SAT solver that chooses its own engines.
///
/// The caller keeps the clauses, and lends them to each call. Between calls they may grow at the end,
/// and must not change otherwise.
///
/// # Panics
/// A call panics if it is lent fewer clauses than an earlier one.
#[derive(Clone, Debug)]
pub struct Auto {
    cdcl: Cdcl,
    options: CdclOptions,
    pace: Pace,
    /// How many of the clauses `cdcl` has.
    loaded: usize,
    is_first_question: bool,
    /// The question that the last call left open.
    open: Option<Box<OpenQuestion>>,
    /// The last model, if it is not that of `cdcl`.
    found: Option<Assignment>,
}

#[derive(Clone, Debug)]
struct OpenQuestion {
    size: (usize, usize),
    assumptions: Vec<Lit>,
    turns: Turns,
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
            cdcl: Cdcl::with_options(options),
            options,
            pace,
            loaded: 0,
            is_first_question: true,
            open: None,
            found: None,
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
        if let Some(status) = self.try_two_sat(cnf, assumptions, budget) {
            return status;
        }
        if let Err(stop) = self.load(cnf, budget) {
            return Status::Unknown(stop);
        }
        let size = (cnf.var_count(), cnf.len());
        let open =
            self.open.take().filter(|open| open.size == size && open.assumptions == assumptions);
        let mut turns = open.map_or_else(|| Turns::new(cnf, self.pace), |open| open.turns);
        let question =
            Question { cnf, assumptions, options: self.options, needs_proof: false, budget };
        let Ok(outcome) = turns.run(&question, effort, self.cdcl.statistics(), |effort| {
            Ok::<_, Infallible>((
                self.cdcl.solve_within(assumptions, budget, effort),
                self.cdcl.statistics(),
            ))
        });
        match outcome {
            Outcome::Main(status @ Status::Unknown(_)) => {
                self.open =
                    Some(Box::new(OpenQuestion { size, assumptions: assumptions.to_vec(), turns }));
                status
            }
            Outcome::Main(Status::Sat) => {
                self.found = None;
                Status::Sat
            }
            Outcome::Main(Status::Unsat) => Status::Unsat,
            Outcome::Model(model) => {
                // The next question is likely to have a model nearby.
                model.literals().for_each(|lit| self.cdcl.set_phase(lit));
                self.found = Some(model);
                Status::Sat
            }
            Outcome::Refuted => self.note_refutation(assumptions),
        }
    }

    /// The model behind the last [`Status::Sat`] of this solver's own `solve` or `solve_within`.
    pub fn model(&self) -> &Assignment {
        self.found.as_ref().unwrap_or(self.cdcl.model())
    }

    /// After [`Status::Unsat`], assumptions that cannot all hold. If there are none, the clauses alone have no model.
    pub fn failed_assumptions(&self) -> &[Lit] {
        self.cdcl.failed_assumptions()
    }

    /// The work that the conflict-driven engine has done so far.
    pub fn statistics(&self) -> Statistics {
        self.cdcl.statistics()
    }

    /// The conflict-driven engine, with all of `cnf`. Any clause added to it must follow from `cnf`.
    ///
    /// # Errors
    /// The end of the budget, while new clauses are loaded. The next call goes on from there.
    #[doc(hidden)]
    pub fn cdcl(&mut self, cnf: &Cnf, budget: &Budget) -> Result<&mut Cdcl, Stop> {
        self.is_first_question = false;
        self.load(cnf, budget)?;
        Ok(&mut self.cdcl)
    }

    #[inline]
    fn load(&mut self, cnf: &Cnf, budget: &Budget) -> Result<(), Stop> {
        assert!(cnf.len() >= self.loaded, "clauses that a solver has seen cannot be taken back");
        if cnf.len() == self.loaded {
            self.cdcl.ensure_vars(cnf.var_count());
            return Ok(());
        }
        self.cdcl.add_cnf_from(cnf, &mut self.loaded, budget)
    }

    /// 2-SAT starts afresh each time, so it takes only a first question, which may well be the last.
    fn try_two_sat(&mut self, cnf: &Cnf, assumptions: &[Lit], budget: &Budget) -> Option<Status> {
        let is_first = std::mem::take(&mut self.is_first_question);
        if !is_first || !assumptions.is_empty() || cnf.len() < self.pace.fewest_clauses_for_two_sat
        {
            return None;
        }
        Some(match TwoSat::new(cnf).ok()?.solve(budget) {
            Answer::Sat(model) => {
                self.found = Some(model);
                Status::Sat
            }
            Answer::Unsat => self.note_refutation(&[]),
            Answer::Unknown(stop) => Status::Unknown(stop),
        })
    }

    /// Tells the main engine, which then remembers it and names the failed assumptions.
    fn note_refutation(&mut self, assumptions: &[Lit]) -> Status {
        self.cdcl.add_clause(&assumptions.iter().map(|&lit| !lit).collect::<Vec<Lit>>());
        self.cdcl.solve(assumptions, &Budget::unlimited())
    }
}

impl Default for Auto {
    fn default() -> Self {
        Self::new()
    }
}
