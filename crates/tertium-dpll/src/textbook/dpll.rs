use std::cmp::Reverse;
use std::fmt;

use tertium_cnf::{Answer, Assignment, Cnf, Lit, Var};
use tertium_limits::{Budget, Meter, SizeLimit, Stop};

use super::{PropagationStep, Residual};

const TRACE_LIMIT: SizeLimit =
    SizeLimit::new(1_000_000, "steps in a DPLL trace", "solving without a trace has no such limit");

type ChooseVar<'a> = Box<dyn FnMut(&Residual) -> Var + 'a>;

/// The Davis-Putnam-Logemann-Loveland procedure: propagate units, then pure literals, then try a variable
/// as true and as false. It learns nothing, and backtracks one decision at a time.
#[derive(Default)]
pub struct Dpll<'a> {
    skips_pure_literals: bool,
    choose_var: Option<ChooseVar<'a>>,
}

/// A step of [`Dpll`]. The steps walk its search tree depth first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DpllStep {
    /// Propagation makes a literal true.
    Propagate(PropagationStep),
    /// A branch starts. The positive literal comes first; the negative one, at the same depth, is its sibling.
    Branch {
        /// The literal that the branch makes true.
        lit: Lit,
        /// How many branches lie above it.
        depth: usize,
    },
    /// The branch ends in ⊥.
    Conflict {
        /// The index of the clause that became empty.
        clause: usize,
    },
    /// The branch ends in ⊤.
    Satisfied,
}

/// A finished run of [`Dpll`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DpllTrace {
    steps: Vec<DpllStep>,
    model: Option<Assignment>,
}

impl DpllTrace {
    /// The steps, in order.
    pub fn steps(&self) -> &[DpllStep] {
        &self.steps
    }

    /// The model, in which the variables that no step assigned are false; none if there is no model.
    pub fn model(&self) -> Option<&Assignment> {
        self.model.as_ref()
    }
}

impl<'a> Dpll<'a> {
    /// With both propagations, branching on the first of the variables that occur most often.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to propagate pure literals.
    #[must_use]
    pub fn pure_literals(mut self, propagate: bool) -> Self {
        self.skips_pure_literals = !propagate;
        self
    }

    /// Branches on what `choose` picks from [`Residual::vars`], which is never empty at that point. Any
    /// other variable would make no progress, and gives way to the default choice.
    #[must_use]
    pub fn choose_var(mut self, choose: impl FnMut(&Residual) -> Var + 'a) -> Self {
        self.choose_var = Some(Box::new(choose));
        self
    }

    /// Decides `cnf`.
    pub fn solve(&mut self, cnf: &Cnf, budget: &Budget) -> Answer {
        let result: Result<Option<Assignment>, Stop> = self.search(cnf, budget.meter(), |_| Ok(()));
        result.map_or_else(Answer::Unknown, |model| model.map_or(Answer::Unsat, Answer::Sat))
    }

    /// Decides `cnf`, and keeps the steps.
    ///
    /// # Errors
    /// A [`Stop`] if the budget runs out, or past a million steps.
    pub fn trace(&mut self, cnf: &Cnf, budget: &Budget) -> Result<DpllTrace, Stop> {
        let mut steps: Vec<DpllStep> = Vec::new();
        let model: Option<Assignment> = self.search(cnf, budget.meter(), |step| {
            steps.push(step);
            TRACE_LIMIT.admit(steps.len() as u64)
        })?;
        Ok(DpllTrace { steps, model })
    }

    fn search(
        &mut self,
        cnf: &Cnf,
        mut meter: Meter<'_>,
        mut record: impl FnMut(DpllStep) -> Result<(), Stop>,
    ) -> Result<Option<Assignment>, Stop> {
        let mut residual = Residual::new(cnf, &mut meter)?;
        let mut untried: Vec<Branch> = Vec::new();
        let mut depth: usize = 0;
        loop {
            residual.propagate_units(&mut meter, |step| record(DpllStep::Propagate(step)))?;
            if !self.skips_pure_literals && !residual.is_false() {
                residual.propagate_pure_literals(&mut meter, |step| {
                    record(DpllStep::Propagate(step))
                })?;
            }
            let lit: Lit = if residual.is_true() {
                record(DpllStep::Satisfied)?;
                return Ok(Some(residual.model()));
            } else if let Some(clause) = residual.empty_clause() {
                record(DpllStep::Conflict { clause })?;
                let Some(branch) = untried.pop() else { return Ok(None) };
                residual.backtrack(branch.assigned);
                depth = branch.depth;
                branch.lit
            } else {
                meter.spend(residual.var_count() as u64 / 64)?;
                let var: Var = self.choose(&residual);
                untried.push(Branch {
                    lit: var.negative(),
                    depth,
                    assigned: residual.assigned().len(),
                });
                var.positive()
            };
            record(DpllStep::Branch { lit, depth })?;
            residual.assign(lit, &mut meter)?;
            depth += 1;
        }
    }

    fn choose(&mut self, residual: &Residual) -> Var {
        let chosen: Option<Var> = self.choose_var.as_mut().map(|choose| choose(residual));
        chosen
            .filter(|&var| residual.frequency(var) > 0)
            .or_else(|| residual.vars().min_by_key(|&var| Reverse(residual.frequency(var))))
            .expect("clauses that are neither true nor empty have a variable")
    }
}

struct Branch {
    lit: Lit,
    depth: usize,
    assigned: usize,
}

impl fmt::Debug for Dpll<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Dpll")
            .field("pure_literals", &!self.skips_pure_literals)
            .finish_non_exhaustive()
    }
}
