//! Reasoning modulo 2.

mod gauss;
mod recover;

pub(crate) use gauss::{Equation, solve};

use crate::Finding;
use crate::reduced::Reduced;
use crate::work::{Halt, Work};

pub(crate) fn argue(problem: &Reduced, work: &mut Work<'_>) -> Result<Finding, Halt> {
    let equations = recover::equations(&problem.clauses, work)?;
    if equations.is_empty() {
        return Ok(Finding::Nothing);
    }
    let solution = solve(&equations, problem.clauses.var_count(), work)?;
    Ok(solution.and_then(|values| problem.confirm(values)).map_or(Finding::Nothing, Finding::Model))
}
