//! Tries both values of each variable. What follows from both is fixed, and what follows the variable
//! is replaced by it.

use tertium_cnf::{Lit, Var};

use super::{Formula, Halt, normalised};
use crate::solver::Solver;

const TICKS_PER_LITERAL: u64 = 1000;

impl Formula<'_> {
    pub(super) fn probe(&mut self) -> Result<(), Halt> {
        let mut solver: Solver = self.solver()?;
        let mut meter = self.budget.meter();
        let end: u64 = solver.ticks() + self.allowance(TICKS_PER_LITERAL);
        let mut replacements: Vec<Lit> = Var::first(self.roles.len()).map(Var::positive).collect();
        let mut is_probed: Vec<bool> = vec![false; self.roles.len()];
        // A variable replaces only those that come after it, so the highest roles go first.
        let mut vars: Vec<Var> = self.occurring_vars();
        vars.sort_by_key(|var| std::cmp::Reverse(self.roles[var.index()]));
        for var in vars {
            if solver.ticks() >= end {
                break;
            } else if std::mem::replace(&mut is_probed[var.index()], true) || !solver.is_open(var) {
                continue;
            }
            let ticks: u64 = solver.ticks();
            let (units, followers) = probe_both_values(&mut solver, var);
            for follower in followers {
                if !std::mem::replace(&mut is_probed[follower.var().index()], true) {
                    replacements[follower.var().index()] = var.lit(follower.is_positive());
                }
            }
            for unit in units {
                solver.add(&[unit])?;
            }
            meter.spend(1 + (solver.ticks() - ticks) / 64)?;
        }
        self.remove_fixed(&solver);
        self.substitute(&replacements, &solver)
    }

    fn substitute(&mut self, replacements: &[Lit], solver: &Solver) -> Result<(), Halt> {
        // Fixing one end of an equivalence that propagation found need not fix the other.
        let applies = |var: Var| {
            let other: Var = replacements[var.index()].var();
            other != var && solver.is_open(var) && solver.is_open(other)
        };
        for var in Var::first(self.roles.len()).filter(|&var| applies(var)) {
            let other: Lit = replacements[var.index()];
            self.retire(var, || vec![vec![var.positive(), !other], vec![var.negative(), other]]);
        }
        let replaced = |lit: Lit| {
            if applies(lit.var()) {
                replacements[lit.var().index()] ^ lit.is_negative()
            } else {
                lit
            }
        };
        let mut meter = self.budget.meter();
        for mut clause in std::mem::take(&mut self.clauses) {
            meter.spend(1)?;
            clause.iter_mut().for_each(|lit| *lit = replaced(*lit));
            self.clauses.extend(normalised(clause));
        }
        if self.clauses.iter().any(|clause| clause.len() < 2) {
            let solver: Solver = self.solver()?;
            self.remove_fixed(&solver);
        }
        Ok(())
    }
}

/// The literals that are true either way, and those that are true exactly when `var` is.
fn probe_both_values(solver: &mut Solver, var: Var) -> (Vec<Lit>, Vec<Lit>) {
    let root: usize = solver.trail().len();
    let implied: Option<Vec<Lit>> =
        solver.decide(var.positive()).ok().map(|()| solver.trail()[root + 1..].to_vec());
    solver.backtrack(root);
    let Some(implied) = implied else { return (vec![var.negative()], Vec::new()) };
    let found: (Vec<Lit>, Vec<Lit>) = match solver.decide(var.negative()) {
        Ok(()) => implied
            .into_iter()
            .filter(|lit| !solver.is_open(lit.var()))
            .partition(|&lit| solver.is_true(lit)),
        Err(_) => (vec![var.positive()], Vec::new()),
    };
    solver.backtrack(root);
    found
}
