//! Fixes the literals that are true in every model.

use tertium_cnf::{Lit, Var};

use super::{Formula, Halt};
use crate::solver::{Attempt, Solver};

const TICKS_PER_LITERAL: u64 = 4000;

impl Formula<'_> {
    pub(super) fn fix_backbone(&mut self) -> Result<(), Halt> {
        let mut solver: Solver = self.solver()?;
        let mut meter = self.budget.meter();
        let vars: Vec<Var> = self.occurring_vars();
        let max_conflicts: u64 = self.schedule.conflicts_per_attempt;
        match solver.satisfy(&vars, max_conflicts, &mut meter)? {
            Attempt::Satisfied => {
                vars.iter().for_each(|&var| self.phases[var.index()] = solver.phase(var))
            }
            Attempt::Refuted(_) => return Err(Halt::NoModel),
            Attempt::GaveUp => self.find_hard_model()?,
        }
        solver.backtrack_to_level(0);

        let end: u64 = solver.ticks() + self.allowance(TICKS_PER_LITERAL);
        let mut candidates: Vec<Lit> = vars.iter().map(|var| self.phases[var.index()]).collect();
        while solver.ticks() < end
            && let Some(candidate) = candidates.pop()
        {
            if !solver.is_open(candidate.var()) {
                continue;
            }
            let ticks: u64 = solver.ticks();
            let attempt: Attempt = match solver.decide(!candidate) {
                Ok(()) => {
                    // The further the next model is from the first, the more candidates it rules out.
                    candidates.iter().for_each(|&lit| solver.set_phase(!lit));
                    let undecided = candidates.iter().rev().map(|lit| lit.var());
                    let order: Vec<Var> = undecided.chain(vars.iter().copied()).collect();
                    solver.satisfy(&order, max_conflicts, &mut meter)?
                }
                Err(conflict) => Attempt::Refuted(conflict),
            };
            if let Attempt::Satisfied = attempt {
                candidates.retain(|&lit| solver.is_true(lit));
            }
            solver.backtrack_to_level(0);
            if let Attempt::Refuted(_) = attempt {
                solver.add(&[candidate])?;
            }
            meter.spend(1 + (solver.ticks() - ticks) / 64)?;
        }
        self.remove_fixed(&solver);
        Ok(())
    }

    fn find_hard_model(&mut self) -> Result<(), Halt> {
        let mut engine = self.engines.engine();
        let mut meter = self.budget.meter();
        for clause in &self.clauses {
            meter.spend(1)?;
            engine.add_clause(clause);
        }
        if !engine.has_model(&[], self.budget)? {
            return Err(Halt::NoModel);
        }
        engine.model().literals().for_each(|lit| self.phases[lit.var().index()] = lit);
        Ok(())
    }
}
