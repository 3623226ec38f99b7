//! Simplification that keeps the number of models over the counted variables
//! (Lagniez and Marquis, 2014; Lagniez, Lonca and Marquis, 2016).

mod backbone;
mod definition;
mod eliminate;
mod probe;
mod vivify;

use tertium_cnf::{ClauseSink, Cnf, Lit, Var};
use tertium_engine::EngineFactory;
use tertium_limits::{Budget, Stop};

use self::eliminate::Daring;
use crate::Schedule;
use crate::decomposition::{Decomposition, sweeps};
use crate::solver::{Conflict, Solver};

/// About what the clauses take while they are simplified, with their watches and occurrence lists.
const BYTES_PER_CLAUSE: usize = 100;
const BYTES_PER_LITERAL: usize = 16;
const BYTES_PER_VAR: usize = 100;

/// What may happen to a variable. A later role outranks an earlier one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    /// It is out of the problem.
    Gone,
    /// Models that differ only in such variables count once.
    Hidden,
    /// It may go if the other counted variables determine it.
    Counted,
    /// It is counted, and the caller wants its values.
    Kept,
}

/// A problem with as many models as the given one, over variables that are numbered anew.
pub(crate) struct Simplified {
    /// No clause repeats a variable.
    pub(crate) cnf: Cnf,
    pub(crate) is_counted: Vec<bool>,
    /// For each variable, the given one if that is to be kept.
    pub(crate) kept_as: Vec<Option<Var>>,
    /// A model, to start the search from.
    pub(crate) phases: Vec<Lit>,
    pub(crate) decomposition: Decomposition,
    /// Other priorities than those of the decomposition, which may suit it better.
    pub(crate) sweeps: Vec<Vec<f32>>,
}

enum Halt {
    NoModel,
    Stopped(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

/// Only a conflict at the root is passed up.
impl From<Conflict> for Halt {
    fn from(_: Conflict) -> Self {
        Self::NoModel
    }
}

struct Formula<'a> {
    clauses: Vec<Vec<Lit>>,
    roles: Vec<Role>,
    /// The clauses that fix a kept variable, or tie it to another, once it is out of all other clauses.
    set_aside: Vec<Vec<Lit>>,
    phases: Vec<Lit>,
    schedule: &'a Schedule,
    engines: &'a dyn EngineFactory,
    budget: &'a Budget,
}

/// None if there is no model.
pub(crate) fn simplify<'a>(
    clauses: impl Iterator<Item = &'a [Lit]>,
    roles: Vec<Role>,
    schedule: &Schedule,
    engines: &dyn EngineFactory,
    budget: &Budget,
) -> Result<Option<Simplified>, Stop> {
    let (mut copies, mut meter): (Vec<Vec<Lit>>, _) = (Vec::new(), budget.meter());
    let mut bytes: usize = BYTES_PER_VAR * roles.len();
    for clause in clauses {
        bytes += BYTES_PER_CLAUSE + BYTES_PER_LITERAL * clause.len();
        budget.check_memory(bytes)?;
        meter.spend(1)?;
        copies.extend(normalised(clause.to_vec()));
    }
    let mut formula = Formula {
        clauses: copies,
        phases: Var::first(roles.len()).map(Var::negative).collect(),
        roles,
        set_aside: Vec::new(),
        schedule,
        engines,
        budget,
    };
    match formula.narrowest_form() {
        Ok(simplified) => Ok(Some(simplified)),
        Err(Halt::NoModel) => Ok(None),
        Err(Halt::Stopped(stop)) => Err(stop),
    }
}

/// Sorted and without repeats; none for a tautology.
pub(crate) fn normalised(mut clause: Vec<Lit>) -> Option<Vec<Lit>> {
    clause.sort_unstable();
    clause.dedup();
    clause.windows(2).all(|pair| pair[0] != !pair[1]).then_some(clause)
}

impl Formula<'_> {
    /// The search takes time exponential in the width, so bold elimination must not add much to that.
    fn narrowest_form(&mut self) -> Result<Simplified, Halt> {
        if self.schedule.simplification_rounds > 0 {
            self.probe()?;
            self.fix_backbone()?;
        }
        self.shrink(Daring::Careful)?;
        let mut careful: Simplified = self.renumbered()?;
        let width: usize = careful.decomposition.width;
        if width <= self.schedule.easy_width {
            return Ok(careful);
        }
        careful.sweeps = sweeps(&careful.cnf, width, &mut self.budget.meter())?;
        let gone: usize = self.gone_count();
        self.eliminate(Daring::Bold)?;
        if self.gone_count() - gone <= careful.cnf.var_count() / 100 {
            return Ok(careful);
        }
        self.shrink(Daring::Bold)?;
        let bold: Simplified = self.renumbered()?;
        let too_wide: usize = if careful.sweeps.is_empty() { width + 2 } else { width };
        Ok(if bold.decomposition.width < too_wide { bold } else { careful })
    }

    fn shrink(&mut self, daring: Daring) -> Result<(), Halt> {
        for _ in 0..self.schedule.simplification_rounds {
            let before: usize = self.size();
            self.probe()?;
            self.vivify()?;
            self.eliminate(daring)?;
            if self.size() >= before - before / 50 {
                break;
            }
        }
        Ok(())
    }

    fn size(&self) -> usize {
        self.clauses.iter().map(Vec::len).sum()
    }

    fn gone_count(&self) -> usize {
        self.roles.iter().filter(|&&role| role == Role::Gone).count()
    }

    /// The work that a pass may do, given what it may spend on each literal.
    fn allowance(&self, ticks_per_literal: u64) -> u64 {
        (ticks_per_literal * self.size() as u64).min(self.schedule.ticks_per_pass)
    }

    fn occurrence_counts(&self) -> Vec<u32> {
        let mut counts: Vec<u32> = vec![0; 2 * self.roles.len()];
        self.clauses.iter().flatten().for_each(|lit| counts[lit.index()] += 1);
        counts
    }

    fn occurring_vars(&self) -> Vec<Var> {
        let counts: Vec<u32> = self.occurrence_counts();
        let occurs =
            |var: &Var| counts[var.positive().index()] > 0 || counts[var.negative().index()] > 0;
        Var::first(self.roles.len()).filter(occurs).collect()
    }

    fn solver(&self) -> Result<Solver, Halt> {
        let mut meter = self.budget.meter();
        let mut solver = Solver::new(self.roles.len(), self.schedule);
        for clause in &self.clauses {
            meter.spend(1)?;
            solver.add(clause)?;
        }
        Ok(solver)
    }

    /// Takes out the variables that `solver` has fixed at the root.
    fn remove_fixed(&mut self, solver: &Solver) {
        self.clauses.retain(|clause| !clause.iter().any(|&lit| solver.is_true(lit)));
        self.clauses.iter_mut().for_each(|clause| clause.retain(|&lit| !solver.is_false(lit)));
        solver.trail().iter().for_each(|&lit| self.retire(lit.var(), || vec![vec![lit]]));
    }

    /// Notes that `var` is in no clause any more, and that `definition` gives its value.
    fn retire(&mut self, var: Var, definition: impl FnOnce() -> Vec<Vec<Lit>>) {
        match self.roles[var.index()] {
            Role::Kept => self.set_aside.extend(definition()),
            _ => self.roles[var.index()] = Role::Gone,
        }
    }

    fn renumbered(&self) -> Result<Simplified, Stop> {
        let clauses = self.clauses.iter().chain(&self.set_aside);
        let mut is_needed: Vec<bool> =
            self.roles.iter().map(|&role| role >= Role::Counted).collect();
        clauses.clone().flatten().for_each(|lit| is_needed[lit.var().index()] = true);
        let vars: Vec<Var> =
            Var::first(self.roles.len()).filter(|var| is_needed[var.index()]).collect();

        let mut cnf = Cnf::new();
        let mut new_vars: Vec<Var> = vec![Var::new(0); self.roles.len()];
        vars.iter().for_each(|var| new_vars[var.index()] = cnf.new_var());
        let renamed = |lit: Lit| new_vars[lit.var().index()].lit(lit.is_positive());
        let (mut copy, mut meter): (Vec<Lit>, _) = (Vec::new(), self.budget.meter());
        for clause in clauses {
            meter.spend(1)?;
            copy.splice(.., clause.iter().copied().map(renamed));
            cnf.add_clause(&copy);
        }
        Ok(Simplified {
            decomposition: Decomposition::new(&cnf, &mut meter)?,
            sweeps: Vec::new(),
            cnf,
            is_counted: vars.iter().map(|var| self.roles[var.index()] >= Role::Counted).collect(),
            kept_as: vars
                .iter()
                .map(|&var| (self.roles[var.index()] == Role::Kept).then_some(var))
                .collect(),
            phases: vars.iter().map(|var| renamed(self.phases[var.index()])).collect(),
        })
    }
}
