use tertium_cnf::{Cnf, Lit};
use tertium_limits::{Budget, Meter, Stop};

use super::Residual;

/// A literal that propagation makes true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PropagationStep {
    /// It is all that is left of a clause.
    Unit {
        /// The literal.
        lit: Lit,
        /// The index of that clause.
        clause: usize,
    },
    /// It occurs in the remaining clauses, and its complement does not.
    Pure(Lit),
}

/// The steps of a propagation, and what they leave.
#[derive(Clone, Debug)]
pub struct Propagation {
    steps: Vec<PropagationStep>,
    residual: Residual,
}

impl Propagation {
    /// The steps, in order.
    pub fn steps(&self) -> &[PropagationStep] {
        &self.steps
    }

    /// What is left. It has a model exactly if the given clauses have one.
    pub fn residual(&self) -> &Residual {
        &self.residual
    }
}

/// Boolean constraint propagation: unit resolution, until no unit is left or a clause is empty.
///
/// # Errors
/// A [`Stop`] if the budget runs out.
pub fn propagate_units(cnf: &Cnf, budget: &Budget) -> Result<Propagation, Stop> {
    propagate(cnf, budget, |residual, meter, record| residual.propagate_units(meter, record))
}

/// Makes the pure literals true and removes their clauses, until no literal is pure.
///
/// # Errors
/// A [`Stop`] if the budget runs out.
pub fn propagate_pure_literals(cnf: &Cnf, budget: &Budget) -> Result<Propagation, Stop> {
    propagate(cnf, budget, |residual, meter, record| {
        residual.propagate_pure_literals(meter, record)
    })
}

type Record<'a> = &'a mut dyn FnMut(PropagationStep) -> Result<(), Stop>;

fn propagate(
    cnf: &Cnf,
    budget: &Budget,
    rule: impl FnOnce(&mut Residual, &mut Meter<'_>, Record<'_>) -> Result<(), Stop>,
) -> Result<Propagation, Stop> {
    let mut meter: Meter<'_> = budget.meter();
    let mut residual = Residual::new(cnf, &mut meter)?;
    let mut steps: Vec<PropagationStep> = Vec::new();
    rule(&mut residual, &mut meter, &mut |step| {
        steps.push(step);
        Ok(())
    })?;
    Ok(Propagation { steps, residual })
}
