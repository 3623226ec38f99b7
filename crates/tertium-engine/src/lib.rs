//! The one interface between questions and whatever searches. It may change in any version.
//!
//! A question (an unsatisfiable core, a backbone, an optimum, a count) is written against [`Engine`], and never
//! learns which engine it has. The time limit, the interrupt, the limit on work and the progress report all
//! come with the [`Budget`], so a question only has to pass that on.

#![forbid(unsafe_code)]
#![doc(hidden)]

pub mod numbers;

use std::fmt::Debug;
use std::panic::RefUnwindSafe;

use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit, Var};
use tertium_limits::{Budget, Stop, Work};

use self::numbers::{Problem, Sum};

/// How a stretch of search ended, unless something stopped the question itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    /// There is a [model](Engine::model).
    Sat,
    /// There is none, because of the [failed assumptions](Engine::failed_assumptions).
    Unsat,
    /// The ticks are used up. The same call goes on from here.
    Paused,
}

/// An incremental, resumable search for a model of clauses. Clauses may be added between any two calls.
///
/// The methods from [`freeze`](Self::freeze) on are hints and shortcuts. An engine may ignore them.
pub trait Engine: ClauseSink + Debug + Send + Sync {
    /// How many variables there are.
    fn var_count(&self) -> usize;

    /// Makes sure that there are at least `count` variables.
    fn ensure_vars(&mut self, count: usize);

    /// Adds the variables and the clauses of `cnf`.
    ///
    /// # Errors
    /// The end of the budget. The engine then has only some of the clauses.
    fn load(&mut self, cnf: &Cnf, budget: &Budget) -> Result<(), Stop>;

    /// Looks for a model in which `assumptions` are true, for about `ticks` ticks. On one thread, the search is
    /// the same wherever it pauses. Its work is entered in the budget's ledger.
    ///
    /// # Errors
    /// The end of the budget, or [`Stop::StepLimit`] if an incomplete engine gives up. The engine stays usable.
    fn search(&mut self, assumptions: &[Lit], ticks: u64, budget: &Budget) -> Result<Step, Stop>;

    /// The model behind [`Step::Sat`], until the next search.
    fn model(&self) -> &Assignment;

    /// After [`Step::Unsat`], assumptions that cannot all hold. If there are none, the clauses have no model.
    fn failed_assumptions(&self) -> &[Lit];

    /// All the work that it has done on the caller's thread.
    fn work(&self) -> Work;

    /// An independent copy.
    fn fork(&self) -> Box<dyn Engine>;

    /// As [`load`](Self::load), with no limit.
    fn add_cnf(&mut self, cnf: &Cnf) {
        self.load(cnf, &Budget::unlimited()).expect("an unlimited budget never ends");
    }

    /// Searches until it knows whether there is a model in which `assumptions` are true.
    ///
    /// # Errors
    /// As [`search`](Self::search).
    #[inline]
    fn has_model(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<bool, Stop> {
        loop {
            match self.search(assumptions, u64::MAX, budget)? {
                Step::Paused => {}
                step => return Ok(step == Step::Sat),
            }
        }
    }

    /// Its side for integers, if it can keep constraints whole.
    fn numbers(&mut self) -> Option<&mut dyn NumberEngine> {
        None
    }

    /// Whether it has been given any numbers.
    fn has_numbers(&self) -> bool {
        false
    }

    /// The value of each number that it has, in the [model](Self::model).
    fn values(&self) -> &[i128] {
        &[]
    }

    /// Says that later calls will name `var`.
    fn freeze(&mut self, _var: Var) {}

    /// Suggests `lit` as the first value to try for its variable.
    fn set_phase(&mut self, _lit: Lit) {}

    /// Asks that the next model have as many of the first `literals` as come easily.
    fn prefer(&mut self, _literals: &[Lit]) {}

    /// The value that `lit` has in every model, if the engine has come to know it.
    fn fixed(&self, _lit: Lit) -> Option<bool> {
        None
    }

    /// Some literals that are true in every model of `assumptions`, found without search.
    ///
    /// # Errors
    /// The end of the budget.
    fn implied_by(&mut self, _assumptions: &[Lit], _budget: &Budget) -> Result<Vec<Lit>, Stop> {
        Ok(Vec::new())
    }
}

/// What an [`Engine`] can do with integers.
pub trait NumberEngine {
    /// From now on a model must satisfy `problem` too. That may only have grown since the last call.
    fn load_numbers(&mut self, problem: &Problem);

    /// Has the search lean toward models in which `cost` is low, and bound it. There must be numbers.
    ///
    /// # Errors
    /// The end of the budget.
    fn aim(&mut self, cost: &Sum, budget: &Budget) -> Result<(), Stop>;

    /// A cost that no model is below. There must be an [aim](Self::aim).
    fn least_cost(&self) -> i128;

    /// A literal that is true just when the cost is at most `most`. There must be an [aim](Self::aim).
    ///
    /// # Errors
    /// The end of the budget.
    fn cost_at_most(&mut self, most: i128, budget: &Budget) -> Result<Lit, Stop>;
}

/// The engine's side for integers.
///
/// # Errors
/// A fault if it has none.
pub fn numbers_of(engine: &mut dyn Engine) -> Result<&mut dyn NumberEngine, Stop> {
    engine.numbers().ok_or(Stop::Fault("an engine for clauses alone was given numbers"))
}

/// Makes engines, for a question that needs its own.
pub trait EngineFactory: Debug + Send + Sync + RefUnwindSafe {
    /// An engine with no clauses.
    fn engine(&self) -> Box<dyn Engine>;
}

impl Clone for Box<dyn Engine> {
    fn clone(&self) -> Self {
        self.fork()
    }
}
