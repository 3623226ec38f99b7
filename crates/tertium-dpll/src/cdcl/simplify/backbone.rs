//! Finds failed literals, whose complements are in every model, by probing over binary clauses alone
//! (Froleyks, Yu and Biere, 2023).
//!
//! A probe without a conflict satisfies every binary clause that it touches. So it can stay assigned while
//! the next is tried, and the literals that it made true need no probe of their own.

use tertium_cnf::Lit;

use super::allowance::Allowance;
use crate::cdcl::store::{Conflict, Reason, Store, Value};
use crate::cdcl::table::all_literals;

#[derive(Clone, Debug, Default)]
pub(super) struct Backbone {
    runs: usize,
    /// Where among the candidates the next run starts.
    offset: usize,
}

impl Backbone {
    /// Returns whether it found one.
    pub(super) fn run(&mut self, store: &mut Store, allowance: &mut Allowance<'_>) -> bool {
        let found_before = store.stats.failed_literals;
        self.runs += 1;
        let has_consequences =
            |&lit: &Lit| store.is_active(lit.var()) && !store.watches.binaries(!lit).is_empty();
        let mut candidates: Vec<Lit> =
            all_literals(store.var_count()).filter(has_consequences).collect();
        let (count, start) = (candidates.len(), self.offset % candidates.len().max(1));
        candidates.rotate_left(start);
        for _ in 0..(100 * self.runs).min(1000) {
            if candidates.is_empty() || !allowance.remains(store) {
                break;
            }
            probe_round(store, &mut candidates, allowance);
        }
        self.offset = start + count - candidates.len();
        store.stats.failed_literals > found_before
    }
}

/// Leaves the candidates that could not be tried yet.
fn probe_round(store: &mut Store, candidates: &mut Vec<Lit>, allowance: &mut Allowance<'_>) {
    let (mut units, mut is_consistent) = (Vec::new(), true);
    store.stats.ticks += candidates.len() as u64 / 8;
    candidates.retain(|&lit| match store.trail.value(lit) {
        Value::True => false,
        Value::False => store.trail.level_of(lit) > 0,
        Value::Open if !is_consistent || !allowance.remains(store) => true,
        Value::Open => {
            store.trail.decide(lit);
            let Some(conflict) = store.propagate_binaries() else { return false };
            let unit = !dominator(store, &conflict);
            store.cite_implications(&[unit], &conflict);
            store.proof.add(&[unit]);
            units.push(unit);
            store.trail.backtrack(store.trail.level() - 1);
            store.trail.decide(unit);
            is_consistent = store.propagate_binaries().is_none();
            false
        }
    });
    store.trail.backtrack(0);
    store.stats.failed_literals += units.len() as u64;
    units.into_iter().for_each(|unit| store.fix(unit));
    store.propagate();
}

/// The latest literal that implies both sides of the conflict.
fn dominator(store: &Store, conflict: &Conflict) -> Lit {
    let (trail, literals) = (&store.trail, store.conflict_literals(conflict));
    let (mut later, mut earlier) = (!literals[0], !literals[1]);
    while later != earlier {
        if trail.record(later).position < trail.record(earlier).position {
            (later, earlier) = (earlier, later);
        }
        let Reason::Binary(cause) = trail.record(later).reason else {
            unreachable!("one probe implied both")
        };
        later = !cause;
    }
    later
}
