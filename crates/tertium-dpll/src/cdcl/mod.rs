//! The main engine: conflict-driven clause learning, incremental, with simplification and proofs.
//!
//! `store` holds the clauses and the assignment, `search` the heuristics, `simplify` the passes, `run` the
//! loop that joins them, `propagator` the constraints that are not clauses, and `sharing` the work on several threads.

mod certified;
mod engine;
mod heap;
mod import;
mod names;
mod options;
mod parity;
mod proof;
pub mod propagator;
mod run;
mod schedule;
mod search;
mod sharing;
mod simplify;
mod statistics;
mod status;
mod store;
mod table;
#[cfg(test)]
mod tests;
#[cfg(any(test, tertium_tiny))]
mod tiny;

use std::fmt;
use std::ops::Range;

use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit, Var};
use tertium_limits::{Budget, Stop};

pub use certified::Certified;
use import::{Importer, Located, locate};
pub use options::CdclOptions;
pub use proof::ProofFormat;
use run::Question;
use schedule::threshold;
use search::Search;
pub use sharing::Follower;
use simplify::Simplifier;
pub use statistics::Statistics;
pub use status::{Effort, Status};
use store::{Store, Value};

/// Clauses wait in a batch of up to this many literals, so that memory is laid out once for them.
const LARGEST_BATCH: usize = threshold(1 << 22, 60);

/// An incremental SAT solver. Clauses and variables may be added between any two calls.
///
/// ```
/// use tertium_cnf::ClauseSink;
/// use tertium_dpll::{Cdcl, Status};
/// use tertium_limits::Budget;
///
/// let mut engine = Cdcl::new();
/// let (rain, wet) = (engine.new_var(), engine.new_var());
/// engine.add_clause(&[rain.negative(), wet.positive()]);
///
/// assert_eq!(engine.solve(&[rain.positive()], &Budget::unlimited()), Status::Sat);
/// assert!(engine.model().value(wet));
///
/// let assumptions = [rain.positive(), wet.negative()];
/// assert_eq!(engine.solve(&assumptions, &Budget::unlimited()), Status::Unsat);
/// assert_eq!(engine.failed_assumptions(), assumptions);
/// ```
///
/// A literal's variable, and every lower one, exists from when it is first named.
///
/// # Panics
/// Like a full `Vec`, past [`Var::LIMIT`] variables or 16 GiB of added clauses.
#[derive(Clone)]
#[doc(alias("VSIDS", "VMTF", "LBD", "BVE", "inprocessing"))]
pub struct Cdcl {
    options: CdclOptions,
    store: Store,
    search: Search,
    simplifier: Simplifier,
    importer: Importer,
    /// Clauses that the store has not seen. It also counts the caller's variables.
    batch: Cnf,
    question: Question,
    model: Assignment,
    failed: Vec<Lit>,
}

impl Cdcl {
    /// An engine with no clauses. It allocates nothing yet.
    pub fn new() -> Self {
        Self::with_options(CdclOptions::new())
    }

    /// The same, with other settings.
    pub fn with_options(options: CdclOptions) -> Self {
        Self {
            options,
            store: Store::default(),
            search: Search::new(&options),
            simplifier: Simplifier::new(&options),
            importer: Importer::default(),
            batch: Cnf::new(),
            question: Question::default(),
            model: Assignment::default(),
            failed: Vec::new(),
        }
    }

    /// How many variables the caller has.
    pub fn var_count(&self) -> usize {
        self.batch.var_count()
    }

    /// Makes sure that there are at least `count` variables.
    pub fn ensure_vars(&mut self, count: usize) {
        self.batch.ensure_vars(count);
    }

    /// Adds the variables and the clauses of `cnf`.
    pub fn add_cnf(&mut self, cnf: &Cnf) {
        self.ensure_vars(cnf.var_count());
        self.take_in_batch();
        self.take_in(cnf, 0..cnf.len());
    }

    /// As [`Self::add_cnf`], for the clauses from `next` on. It moves `next` past those that it adds.
    ///
    /// # Errors
    /// The end of the budget.
    #[doc(hidden)]
    pub fn add_cnf_from(
        &mut self,
        cnf: &Cnf,
        next: &mut usize,
        budget: &Budget,
    ) -> Result<(), Stop> {
        const CLAUSES_BETWEEN_CHECKS: usize = threshold(1 << 14, 5);
        self.ensure_vars(cnf.var_count());
        self.take_in_batch();
        loop {
            let end: usize = cnf.len().min(*next + CLAUSES_BETWEEN_CHECKS);
            self.take_in(cnf, std::mem::replace(next, end)..end);
            if end == cnf.len() {
                return Ok(());
            }
            budget.check()?;
        }
    }

    /// Looks for a model of the clauses in which `assumptions` are true. They hold for this call only.
    pub fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Status {
        self.solve_within(assumptions, budget, Effort::unlimited())
    }

    /// The same, with a limit on counted work. A search cut into such slices runs as an uncut one does.
    pub fn solve_within(&mut self, assumptions: &[Lit], budget: &Budget, effort: Effort) -> Status {
        self.failed.clear();
        self.ask(assumptions);
        let status = self.run(budget, effort);
        self.question.note_answer(status);
        status
    }

    /// The model behind the last [`Status::Sat`], over all the variables that there were then.
    pub fn model(&self) -> &Assignment {
        &self.model
    }

    /// After [`Status::Unsat`], assumptions that cannot all hold, in their given order.
    /// If there are none, the clauses alone have no model.
    #[doc(alias("unsat core", "analyze_final"))]
    pub fn failed_assumptions(&self) -> &[Lit] {
        &self.failed
    }

    /// The value that `lit` has in every model, if the engine has come to know it.
    pub fn fixed(&self, lit: Lit) -> Option<bool> {
        if lit.var().index() >= self.store.names.callers_count() {
            return None;
        }
        match locate(&self.store, lit) {
            Located::Constant(value) => Some(value),
            Located::Removed => None,
            Located::Internal(lit) => match self.store.trail.root_value(lit) {
                Value::Open => None,
                value => Some(value == Value::True),
            },
        }
    }

    /// The literals that unit propagation derives from the clauses and `assumptions`, which are among them;
    /// none if it meets a conflict. Variables that simplification has removed are left out.
    pub fn implied_by(&mut self, assumptions: &[Lit]) -> Option<Vec<Lit>> {
        self.ask(assumptions);
        self.propagate_assumptions().then(|| {
            let names = &self.store.names;
            let on_trail =
                self.store.trail.literals().iter().filter_map(|&lit| names.callers_literal(lit));
            names.dropped_units().chain(on_trail).collect()
        })
    }

    /// Suggests `lit` as the first value to try for its variable. The search drifts from it as it learns.
    pub fn set_phase(&mut self, lit: Lit) {
        self.admit(&[lit]);
        self.question.is_guided = true;
        if let Located::Internal(lit) = locate(&self.store, lit) {
            // Backtracking would overwrite the suggestion.
            let level = self.store.trail.level_of(lit);
            if self.store.trail.is_false(lit) && level > 0 {
                self.search.backtrack(&mut self.store, level - 1);
            }
            self.search.suggest(&self.store, lit);
        }
    }

    /// Has the search decide these literals first, in this order, until it next gives an answer.
    /// Unlike assumptions, they give way where the clauses rule them out.
    pub fn prefer(&mut self, literals: &[Lit]) {
        self.pin(literals);
        self.question.prefer(literals);
    }

    /// Keeps simplification from removing `var`. This is never needed, but saves bringing back a variable
    /// that a later call will name. An assumed variable is frozen too.
    pub fn freeze(&mut self, var: Var) {
        self.pin(&[var.positive()]);
    }

    /// Keeps a copy of each learned clause of up to `longest` literals for [`Self::take_learned`].
    /// At first `longest` is 0, which keeps none.
    pub fn export_learned(&mut self, longest: usize) {
        self.search.exports.longest = longest;
    }

    /// The clauses kept since the last call. Each follows from the caller's clauses alone.
    pub fn take_learned(&mut self) -> Cnf {
        std::mem::take(&mut self.search.exports.clauses)
    }

    /// The work done so far.
    pub fn statistics(&self) -> Statistics {
        self.store.stats
    }

    /// Gives the store every variable up to those of `literals`.
    fn admit(&mut self, literals: &[Lit]) {
        self.ensure_vars(literals.iter().max().map_or(0, |lit| lit.var().index() + 1));
        if self.var_count() > self.store.names.callers_count() {
            self.store.names.ensure_callers(self.batch.var_count());
            self.store.adopt_new_vars();
        }
    }

    /// Makes the variables of `literals` part of the problem, and keeps them there.
    fn pin(&mut self, literals: &[Lit]) {
        self.admit(literals);
        for &lit in literals {
            match locate(&self.store, lit) {
                Located::Internal(lit) => self.store.flags[lit.var()].frozen = true,
                Located::Constant(_) => {}
                Located::Removed => {
                    self.search.backtrack(&mut self.store, 0);
                    let name = self.store.names.of_callers(lit).var();
                    self.importer.restore(&mut self.store, name);
                }
            }
        }
    }

    fn take_in_batch(&mut self) {
        if !self.batch.is_empty() {
            let mut batch = std::mem::take(&mut self.batch);
            self.batch.ensure_vars(batch.var_count());
            self.take_in(&batch, 0..batch.len());
            // A small buffer serves the next batch; a large one is better freed.
            if batch.literal_count() < 1024 {
                batch.truncate(0);
                self.batch = batch;
            }
        }
    }

    fn take_in(&mut self, cnf: &Cnf, range: Range<usize>) {
        self.admit(&[]);
        if !range.is_empty() {
            self.leave_team();
            self.search.backtrack(&mut self.store, 0);
            self.importer.add_clauses(&mut self.store, cnf, range);
        }
    }
}

impl ClauseSink for Cdcl {
    fn new_var(&mut self) -> Var {
        self.batch.new_var()
    }

    #[inline]
    fn add_clause(&mut self, clause: &[Lit]) {
        self.batch.add_clause(clause);
        if self.batch.literal_count() > LARGEST_BATCH {
            self.take_in_batch();
        }
    }
}

impl Default for Cdcl {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Cdcl {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Cdcl").field("var_count", &self.var_count()))
            .field("statistics", &self.store.stats)
            .finish_non_exhaustive()
    }
}
