//! The main engine behind the interface of all engines.

use tertium_cnf::{Assignment, Cnf, Lit, Var};
use tertium_engine::{Engine, EngineFactory, Step};
use tertium_limits::{Budget, Ledger, Stop, Work};

use super::{Cdcl, CdclOptions, Effort, Status};

impl EngineFactory for CdclOptions {
    fn engine(&self) -> Box<dyn Engine> {
        Box::new(Cdcl::with_options(*self))
    }
}

impl Engine for Cdcl {
    fn var_count(&self) -> usize {
        self.var_count()
    }

    fn ensure_vars(&mut self, count: usize) {
        self.ensure_vars(count);
    }

    fn load(&mut self, cnf: &Cnf, budget: &Budget) -> Result<(), Stop> {
        self.add_cnf_from(cnf, &mut 0, budget)
    }

    #[inline]
    fn search(&mut self, assumptions: &[Lit], ticks: u64, budget: &Budget) -> Result<Step, Stop> {
        counted(ticks, budget, |budget, effort| {
            let before = self.work();
            (self.solve_within(assumptions, budget, effort), self.work() - before)
        })
    }

    fn model(&self) -> &Assignment {
        self.model()
    }

    fn failed_assumptions(&self) -> &[Lit] {
        self.failed_assumptions()
    }

    #[inline]
    fn work(&self) -> Work {
        self.store.stats.work()
    }

    fn fork(&self) -> Box<dyn Engine> {
        Box::new(self.clone())
    }

    fn freeze(&mut self, var: Var) {
        self.freeze(var);
    }

    fn set_phase(&mut self, lit: Lit) {
        self.set_phase(lit);
    }

    fn prefer(&mut self, literals: &[Lit]) {
        self.prefer(literals);
    }

    fn fixed(&self, lit: Lit) -> Option<bool> {
        self.fixed(lit)
    }

    fn implied_by(&mut self, assumptions: &[Lit], _: &Budget) -> Result<Vec<Lit>, Stop> {
        Ok(self.implied_by(assumptions).unwrap_or_default())
    }
}

/// Lets `run` search for about `ticks`, in slices whose work is entered in the budget's ledger, if it has one.
#[inline]
pub(super) fn counted(
    mut ticks: u64,
    budget: &Budget,
    mut run: impl FnMut(&Budget, Effort) -> (Status, Work),
) -> Result<Step, Stop> {
    const SLICE: u64 = Ledger::TICKS_BETWEEN_REPORTS / 4;
    let Some(ledger) = budget.ledger() else {
        return run(budget, Effort::unlimited().ticks(ticks)).0.into_step();
    };
    let uncounted = budget.uncounted();
    loop {
        let slice = ticks.min(ledger.ticks_left()).min(SLICE);
        if ledger.ticks_left() == 0 {
            return Err(Stop::WorkLimit);
        }
        let (status, work) =
            run(&uncounted, Effort::unlimited().ticks(slice).conflicts(ledger.conflicts_left()));
        ledger.enter(work);
        ticks = ticks.saturating_sub(work.ticks);
        let step = status.into_step()?;
        if step != Step::Paused || ticks == 0 {
            return Ok(step);
        }
    }
}
