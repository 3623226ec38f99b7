//! Reasoning modulo 2.

mod clash;
mod equation;
mod gauss;
mod matrix;
mod propagator;
mod recover;
mod system;

use tertium_cnf::Assignment;

pub use clash::clashing_parities;
pub(crate) use equation::Equation;
pub(crate) use gauss::Solved;
pub use propagator::GaussJordan;
pub use system::ParitySystem;

use crate::Finding;
use crate::reduced::Reduced;
use crate::work::{Halt, Work};
use recover::Recovered;

pub(crate) fn argue(problem: &Reduced, work: &mut Work<'_>) -> Result<Finding, Halt> {
    let recovered = Recovered::new(&problem.clauses, work)?;
    if recovered.equations.is_empty() {
        return Ok(Finding::Nothing);
    }
    let Some(solved) =
        Solved::new(&recovered.equations, recovered.products.var_count(), |_| false, work)?
    else {
        return Ok(Finding::Nothing);
    };
    let guess: Assignment = solved.settle(Assignment::default(), problem.clauses.var_count());
    if let Some(model) = problem.confirm(guess) {
        return Ok(Finding::Model(model));
    }
    let system = ParitySystem::if_promising(problem, &recovered, solved.rank(), work)?;
    Ok(system.map_or(Finding::Nothing, |system| Finding::Linear(Box::new(system))))
}
