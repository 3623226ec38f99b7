//! One specialist as an engine of its own.

use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit, Var};
use tertium_dpll::CdclOptions;
use tertium_engine::{Engine, Step};
use tertium_limits::{Budget, Ledger, Stop, Work};

use crate::query_key::QueryKey;
use crate::specialists::{Entry, LOOKAHEAD, Query, Specialist, Turn};

/// It starts afresh for each query, and a refutation blames all the assumptions.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Standalone {
    entry: Entry,
    options: CdclOptions,
    cnf: Cnf,
    open: Option<(QueryKey, Box<dyn Specialist>)>,
    ticks: u64,
    model: Assignment,
    failed: Vec<Lit>,
}

impl Standalone {
    /// Look-ahead, with no clauses yet.
    pub fn lookahead() -> Self {
        Self::new(LOOKAHEAD, CdclOptions::new())
    }

    pub(crate) fn new(entry: Entry, options: CdclOptions) -> Self {
        let (cnf, model, failed) = Default::default();
        Self { entry, options, cnf, open: None, ticks: 0, model, failed }
    }
}

impl ClauseSink for Standalone {
    fn new_var(&mut self) -> Var {
        self.cnf.new_var()
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.cnf.add_clause(clause);
    }
}

impl Engine for Standalone {
    fn var_count(&self) -> usize {
        self.cnf.var_count()
    }

    fn ensure_vars(&mut self, count: usize) {
        self.cnf.ensure_vars(count);
    }

    fn load(&mut self, cnf: &Cnf, budget: &Budget) -> Result<(), Stop> {
        self.cnf.append(cnf);
        budget.check()
    }

    fn search(&mut self, assumptions: &[Lit], ticks: u64, budget: &Budget) -> Result<Step, Stop> {
        assumptions.iter().for_each(|lit| self.cnf.ensure_vars(lit.var().index() + 1));
        let query = Query {
            cnf: &self.cnf,
            assumptions,
            symmetry_breaker: None,
            options: self.options,
            needs_proof: false,
        };
        self.open.take_if(|(key, _)| !key.is_for(&query));
        let start = || (QueryKey::new(&query), (self.entry.start)(&query));
        let (_, specialist) = self.open.get_or_insert_with(start);
        let end = self.ticks.saturating_add(ticks.max(1));
        while self.ticks < end {
            budget.check()?;
            let allowed = budget.ledger().map_or(u64::MAX, Ledger::ticks_left);
            let slice = (end - self.ticks).min(allowed).min(Ledger::TICKS_BETWEEN_REPORTS);
            let before = specialist.ticks(&query);
            let turn = specialist.work(&query, slice, &budget.uncounted());
            let ticks = specialist.ticks(&query).saturating_sub(before).max(1);
            self.ticks += ticks;
            budget.ledger().inspect(|ledger| ledger.enter(Work { ticks, ..Work::default() }));
            let ending = match turn? {
                Turn::Paused => continue,
                Turn::HandedOver(successor) => {
                    *specialist = successor;
                    continue;
                }
                Turn::Model(model) => {
                    self.model = query.completed(model);
                    Ok(Step::Sat)
                }
                Turn::Refuted => {
                    assumptions.clone_into(&mut self.failed);
                    Ok(Step::Unsat)
                }
                Turn::GaveUp => Err(Stop::StepLimit),
            };
            self.open = None;
            return ending;
        }
        Ok(Step::Paused)
    }

    fn model(&self) -> &Assignment {
        &self.model
    }

    fn failed_assumptions(&self) -> &[Lit] {
        &self.failed
    }

    fn work(&self) -> Work {
        Work { ticks: self.ticks, ..Work::default() }
    }

    fn fork(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }
}
