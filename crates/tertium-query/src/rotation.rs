//! Recursive model rotation (Belov and Marques-Silva, 2011).
//!
//! An assignment that breaks just one group shows that the group is needed. Flipping one variable, and mending
//! the clauses outside the open groups, often gives another such assignment. That saves a call of the engine.

use rustc_hash::FxHashSet;
use tertium_cnf::{Assignment, Lit};
use tertium_limits::{Budget, Meter};

use crate::edits::{Edit, Editor};

/// An assignment on the path of rotations.
struct Step {
    /// The way here. The clauses that it leaves broken are all of one group.
    edit: Edit,
    /// How many literals of the first of them have been tried.
    tried: usize,
}

/// `first` and those of `open` that prove needed, given a model of all groups but `first`.
pub(crate) fn needed_groups(
    editor: &Editor<'_>,
    model: &Assignment,
    first: Lit,
    open: &[Lit],
    budget: &Budget,
) -> Vec<Lit> {
    if editor.is_observed(first) {
        return vec![first];
    }
    let mut open: FxHashSet<Lit> = open.iter().copied().collect();
    let mut needed: Vec<Lit> = vec![first];
    let (mut values, mut start): (Assignment, Edit) = (model.clone(), Edit::default());
    editor.set(first, &mut start, &mut values);
    let mut path: Vec<Step> = vec![Step { edit: start, tried: 0 }];
    let mut meter: Meter<'_> = budget.meter();
    while let Some(mut step) = path.pop() {
        let clause: &[Lit] = step.edit.broken.first().map_or(&[], |&index| editor.clause(index));
        let Some(&lit) = clause.get(step.tried) else {
            step.edit.undo(&mut values);
            continue;
        };
        step.tried += 1;
        let mut edit = Edit::from_broken(step.edit.broken.clone());
        path.push(step);
        if editor.is_pinned(lit) {
            continue;
        }
        editor.set(lit, &mut edit, &mut values);
        let is_settled = |clause: &[Lit]| !clause.iter().any(|&own| open.contains(&!own));
        let mended = (meter.spend(1 + editor.containing(!lit).len() as u64))
            .and_then(|()| editor.mend(&mut edit, &mut values, is_settled, &mut meter));
        if mended.is_err() {
            break;
        } else if let Some(selector) = only_group(editor, &edit.broken, &open) {
            open.remove(&selector);
            needed.push(selector);
            path.push(Step { edit, tried: 0 });
        } else {
            edit.undo(&mut values);
        }
    }
    needed
}

/// The open selector whose switching off mends all of `broken` and can break nothing else.
fn only_group(editor: &Editor<'_>, broken: &[u32], open: &FxHashSet<Lit>) -> Option<Lit> {
    let selector: Lit =
        editor.clause(*broken.first()?).iter().map(|&lit| !lit).find(|lit| open.contains(lit))?;
    let mends_all: bool = broken.iter().all(|&index| editor.clause(index).contains(&!selector));
    (mends_all && editor.containing(selector).is_empty()).then_some(selector)
}
