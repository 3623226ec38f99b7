use tertium_cnf::{Cnf, Lit};
use tertium_dpll::{Cdcl, CdclOptions};
use tertium_limits::{Budget, Stop};

use crate::decided;
use crate::subset::engine_for;

/// The groups that follow from all the others. Each has a selector, and a *denial*: a literal that
/// can be true just when the group does not hold.
///
/// # Errors
/// The reason, if the budget ran out.
pub fn implied_groups(
    cnf: &Cnf,
    selectors: &[Lit],
    denials: &[Lit],
    options: CdclOptions,
    budget: &Budget,
) -> Result<Vec<usize>, Stop> {
    let mut engine: Cdcl = engine_for(cnf, &[selectors, denials].concat(), options, budget)?;
    let mut assumed: Vec<Lit> = selectors.to_vec();
    let mut implied: Vec<usize> = Vec::new();
    for (group, (&selector, &denial)) in selectors.iter().zip(denials).enumerate() {
        assumed[group] = denial;
        if !decided(engine.solve(&assumed, budget))? {
            implied.push(group);
        }
        assumed[group] = selector;
    }
    Ok(implied)
}
