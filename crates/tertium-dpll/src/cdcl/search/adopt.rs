//! Takes in what another engine has found: a clause in the middle of the search, or a whole store.

use std::cmp::Reverse;

use tertium_cnf::{Lit, Var};

use super::Search;
use crate::cdcl::names::Place;
use crate::cdcl::store::{Meta, Store};
use crate::cdcl::table::Renumbering;

impl Search {
    /// Adds a learned clause that has no root literal. It backtracks only as far as the watches need.
    pub(in crate::cdcl) fn adopt_clause(
        &mut self,
        store: &mut Store,
        clause: &mut [Lit],
        glue: u32,
    ) {
        store.stats.ticks += 2 + clause.len() as u64 / 4;
        store.stats.adopted += 1;
        let meta = Meta::learned(glue.min(clause.len().saturating_sub(1) as u32));
        let trail = &store.trail;
        let false_at = |lit: Lit| if trail.is_false(lit) { trail.level_of(lit) } else { u32::MAX };
        if clause.len() > 1 {
            clause.select_nth_unstable_by_key(1, |&lit| Reverse(false_at(lit)));
        }
        match *clause {
            [first, second, ..] if trail.is_false(second) && !trail.is_true(first) => {
                let level = trail.level_of(second);
                let is_unit = false_at(first) > level;
                self.backtrack(store, if is_unit { level } else { level - 1 });
                let reason = store.insert(clause, meta);
                if is_unit {
                    store.trail.assign(first, level, reason);
                }
            }
            [_, _, ..] => drop(store.insert(clause, meta)),
            _ => {
                self.backtrack(store, 0);
                store.insert(clause, meta);
            }
        }
    }

    /// Carries the heuristics over from the variables of `old` to those of the same names in `new`,
    /// which is at the root. The assumptions have to be set again afterwards.
    pub(in crate::cdcl) fn move_to(&mut self, old: &mut Store, new: &Store) {
        if old.var_count() == 0 {
            return self.adopt_new_vars(new);
        }
        self.adopt_new_vars(old);
        self.retreat(old, 0);
        let mut origins: Vec<Option<Var>> = vec![None; new.var_count()];
        for var in Var::first(old.var_count()) {
            let name = old.names.of_internal(var.positive()).var();
            if let Place::Internal(moved) = new.names.place(name) {
                origins[moved.index()] = Some(var);
            }
        }
        let mut var_count = old.var_count();
        let mut add_helper = || {
            var_count += 1;
            Var::new(var_count - 1)
        };
        let kept = origins.into_iter().map(|var| var.unwrap_or_else(&mut add_helper)).collect();
        self.order.grow_at_the_back(var_count);
        self.phases.grow(var_count);
        self.renumber(&Renumbering::keeping(kept, var_count));
    }
}
