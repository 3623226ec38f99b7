use tertium_cnf::Lit;
use tertium_limits::{Budget, Stop};

use super::Clauses;

/// What unit propagation makes true. It passes over conflicts, which later show as empty clauses.
pub(crate) fn implied_by_units(clauses: &Clauses, budget: &Budget) -> Result<Vec<Lit>, Stop> {
    let mut pending: Vec<_> = clauses.ids().filter(|&id| clauses.literals(id).len() == 1).collect();
    if pending.is_empty() {
        return Ok(Vec::new());
    }
    let mut meter = budget.meter();
    let mut unrefuted: Vec<u32> =
        clauses.ids().map(|id| clauses.literals(id).len() as u32).collect();
    let mut is_true = vec![false; 2 * clauses.var_count()];
    let mut implied = Vec::new();
    while let Some(id) = pending.pop() {
        let last = clauses.literals(id).iter().find(|&&lit| !is_true[(!lit).index()]);
        let Some(&lit) = last.filter(|lit| !is_true[lit.index()]) else { continue };
        meter.spend(clauses.flip_cost(lit))?;
        is_true[lit.index()] = true;
        implied.push(lit);
        for &shortened in clauses.containing(!lit) {
            unrefuted[shortened as usize] -= 1;
            if unrefuted[shortened as usize] == 1 {
                pending.push(shortened);
            }
        }
    }
    Ok(implied)
}
