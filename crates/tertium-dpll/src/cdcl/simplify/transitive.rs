//! Deletes a binary clause when others make the same implication (Heule, Järvisalo and Biere, 2011).

use tertium_cnf::Lit;

use super::allowance::Allowance;
use crate::cdcl::store::Store;
use crate::cdcl::table::LitMap;

#[derive(Clone, Debug, Default)]
pub(super) struct TransitiveReduction {
    /// The code of the literal to go on with.
    next: usize,
}

impl TransitiveReduction {
    /// Returns whether it deleted enough to be worth running again soon.
    pub(super) fn run(&mut self, store: &mut Store, allowance: &mut Allowance<'_>) -> bool {
        let deleted_before = store.stats.transitive;
        self.reduce(store, allowance);
        1000 * (store.stats.transitive - deleted_before) > store.essential_count() as u64
    }

    fn reduce(&mut self, store: &mut Store, allowance: &mut Allowance<'_>) {
        let literal_count = 2 * store.var_count();
        let mut walk =
            Walk { is_reached: LitMap::filled(store.var_count(), false), reached: Vec::new() };
        let mut targets = Vec::new();
        for _ in 0..literal_count {
            self.next = (self.next + 1) % literal_count;
            let source = Lit::from_code(self.next as u32);
            store.watches.binaries(!source).clone_into(&mut targets);
            // With one way out there is no detour, and each clause is tried from one end only.
            for &target in targets.iter().filter(|&&target| targets.len() > 1 && !source < target) {
                if !allowance.remains(store) {
                    return;
                }
                if walk.finds_detour(store, source, target) {
                    store.remove_binary([!source, target]);
                    store.stats.transitive += 1;
                }
            }
        }
    }
}

struct Walk {
    is_reached: LitMap<bool>,
    reached: Vec<Lit>,
}

impl Walk {
    /// Whether `source` implies `target` without the clause that says so.
    fn finds_detour(&mut self, store: &mut Store, source: Lit, target: Lit) -> bool {
        self.reached.push(source);
        self.is_reached[source] = true;
        let mut next = 0;
        while !self.is_reached[target]
            && let Some(&lit) = self.reached.get(next)
        {
            next += 1;
            let implied = store.watches.binaries(!lit);
            store.stats.ticks += 1 + implied.len() as u64 / 8;
            for &other in implied {
                let is_that_clause =
                    (lit, other) == (source, target) || (lit, other) == (!target, !source);
                if !is_that_clause && !std::mem::replace(&mut self.is_reached[other], true) {
                    self.reached.push(other);
                }
            }
        }
        let has_detour = self.is_reached[target];
        self.reached.drain(..).for_each(|lit| self.is_reached[lit] = false);
        has_detour
    }
}
