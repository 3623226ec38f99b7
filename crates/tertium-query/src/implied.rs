use tertium_cnf::{Assignment, Cnf, Lit};
use tertium_engine::EngineFactory;
use tertium_engine::numbers::Problem;
use tertium_limits::{Budget, Meter, Stop};

use crate::edits::{Edit, Editor};
use crate::subset::engine_for;

/// As [`implied_groups`](crate::implied_groups), for any engine, and with the constraints of `problem` too.
///
/// # Errors
/// The same.
pub fn redundant_groups(
    cnf: &Cnf,
    problem: &Problem,
    selectors: &[Lit],
    denials: &[Lit],
    engines: &dyn EngineFactory,
    budget: &Budget,
) -> Result<Vec<usize>, Stop> {
    let mut engine = engine_for(cnf, problem, &[selectors, denials].concat(), engines, budget)?;
    let editor = Editor::new(cnf, problem, selectors);
    let mut model = engine.has_model(selectors, budget)?.then(|| engine.model().clone());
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
        if !engine.has_model(&assumed, budget)? {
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
    if editor.is_pinned(denial) || editor.is_observed(selector) {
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
