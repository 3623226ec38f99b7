//! Picks the XORs that add up to a contradiction, for a proof to follow.

use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit, Var, sort_clause};
use tertium_limits::Budget;

use super::recover::Recovered;
use super::{Equation, Solved};
use crate::work::{Halt, Work};

/// XORs that `cnf` spells out and whose sum is 0 = 1, if about `ticks` ticks are enough to find such.
/// Each is a list of literals of which an odd number is true.
pub fn clashing_parities(cnf: &Cnf, ticks: u64, budget: &Budget) -> Option<Cnf> {
    let mut work = Work::new(ticks, budget);
    let equations: Vec<Equation> = spelled_out(cnf, &mut work).ok()?;
    let demands: Vec<Equation> = transposed(&equations, cnf.var_count());
    let solved: Solved = Solved::new(&demands, equations.len(), |_| false, &mut work).ok()??;
    let is_chosen: Assignment = solved.settle(Assignment::default(), equations.len());
    let chosen = equations.iter().zip(is_chosen.literals()).filter(|(_, lit)| lit.is_positive());
    Some(chosen.map(|(equation, _)| equation.literals()).collect())
}

/// Unit clauses are not propagated, since the proof cites the clauses as they are.
fn spelled_out(cnf: &Cnf, work: &mut Work<'_>) -> Result<Vec<Equation>, Halt> {
    work.spend(4 * cnf.literal_count() + 4 * cnf.var_count())?;
    let (mut sorted, mut literals): (Cnf, Vec<Lit>) = Default::default();
    sorted.ensure_vars(cnf.var_count());
    for clause in cnf.clauses() {
        clause.clone_into(&mut literals);
        if !sort_clause(&mut literals) && !literals.is_empty() {
            sorted.add_clause(&literals);
        }
    }
    let mut equations: Vec<Equation> = Recovered::new(&sorted, work)?.equations;
    equations.retain(|equation| {
        !equation.vars.is_empty() && equation.vars.iter().all(|var| var.index() < cnf.var_count())
    });
    Ok(equations)
}

/// With a variable for each equation that says whether it is chosen: the chosen ones have each variable
/// an even number of times, and an odd number of them are odd.
fn transposed(equations: &[Equation], var_count: usize) -> Vec<Equation> {
    let mut demands: Vec<Equation> = vec![Equation { vars: Vec::new(), is_odd: false }; var_count];
    let mut contradiction = Equation { vars: Vec::new(), is_odd: true };
    for (equation, choice) in equations.iter().zip(Var::first(equations.len())) {
        equation.vars.iter().for_each(|var| demands[var.index()].vars.push(choice));
        contradiction.vars.extend(equation.is_odd.then_some(choice));
    }
    demands.retain(|demand| !demand.vars.is_empty());
    demands.push(contradiction);
    demands
}
