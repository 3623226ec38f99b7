use tertium_cnf::{Assignment, Cnf, Lit};
use tertium_dpll::{Cdcl, CdclOptions};
use tertium_limits::{Budget, Meter, Stop};

use crate::decided;
use crate::edits::{Edit, Editor};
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
    let editor = Editor::new(cnf, selectors);
    let mut model: Option<Assignment> =
        decided(engine.solve(selectors, budget))?.then(|| engine.model().clone());
    let mut meter: Meter<'_> = budget.meter();
    let mut assumed: Vec<Lit> = selectors.to_vec();
    let mut implied: Vec<usize> = Vec::new();
    for (group, (&selector, &denial)) in selectors.iter().zip(denials).enumerate() {
        if let Some(values) = &mut model
            && is_nearly_denied(&editor, values, selector, denial, &mut meter)?
        {
            continue;
        }
        assumed[group] = denial;
        if !decided(engine.solve(&assumed, budget))? {
            implied.push(group);
        }
        assumed[group] = selector;
    }
    Ok(implied)
}

/// Whether a few flips turn a model of all the groups into one that denies just this group.
fn is_nearly_denied(
    editor: &Editor<'_>,
    values: &mut Assignment,
    selector: Lit,
    denial: Lit,
    meter: &mut Meter<'_>,
) -> Result<bool, Stop> {
    meter.spend(1)?;
    if editor.is_selector(denial) {
        return Ok(false);
    }
    let mut edit = Edit::default();
    editor.set(!selector, &mut edit, values);
    editor.set(denial, &mut edit, values);
    // A denial that was true already is no part of the edit, so mending may flip it.
    let is_denied: bool =
        editor.mend(&mut edit, values, |_| true, meter)? && values.satisfies(denial);
    edit.undo(values);
    Ok(is_denied)
}
