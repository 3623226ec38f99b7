//! Tries a few plain assignments before the search begins, since many large problems have such a model.

use tertium_cnf::{Lit, Var};
use tertium_limits::{Budget, Meter};

use crate::cdcl::store::{Meta, Store};

/// Starts at the root. Returns whether the trail is a model or the store refuted; if not, ends at the root.
pub(in crate::cdcl) fn try_luck(store: &mut Store, budget: &Budget) -> bool {
    let (mut meter, vars) = (budget.meter(), Var::first(store.var_count()));
    let ticks_before = store.stats.ticks;
    let is_settled = [false, true].into_iter().any(|value| {
        let literals = vars.clone().map(move |var| var.lit(value));
        sweep(store, literals.clone(), &mut meter) || sweep(store, literals.rev(), &mut meter)
    });
    store.stats.side_ticks += store.stats.ticks - ticks_before;
    is_settled
}

/// Decides each open literal in turn, or its complement if that conflicts. Returns whether all is settled.
fn sweep(store: &mut Store, literals: impl Iterator<Item = Lit>, meter: &mut Meter<'_>) -> bool {
    for lit in literals {
        let ticks_before = store.stats.ticks;
        let is_placed = !store.trail.is_open(lit.var()) || place(store, lit) || place(store, !lit);
        if store.is_refuted()
            || !is_placed
            || meter.spend(store.stats.ticks - ticks_before).is_err()
        {
            store.trail.backtrack(0);
            return store.is_refuted();
        }
    }
    true
}

/// Returns whether the literal's variable has a value afterwards.
fn place(store: &mut Store, lit: Lit) -> bool {
    let level = store.trail.level();
    store.trail.decide(lit);
    let Some(conflict) = store.propagate() else { return true };
    if level == 0 {
        store.cite_implications(&[!lit], &conflict);
    }
    store.trail.backtrack(level);
    if level == 0 {
        store.derive(&[!lit], Meta::ESSENTIAL);
        store.propagate();
    }
    level == 0
}
