//! Brings the caller's clauses and literals into the store, with any removed variable that they name.

use std::ops::Range;

use tertium_cnf::{Cnf, Lit, Var, sort_clause};

use super::names::Place;
use super::schedule::threshold;
use super::store::{Meta, Store, Value};

/// A literal of the caller, as the store knows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Located {
    Internal(Lit),
    Constant(bool),
    Removed,
}

pub(super) fn locate(store: &Store, callers: Lit) -> Located {
    locate_name(store, store.names.of_callers(callers))
}

#[inline]
pub(super) fn locate_name(store: &Store, named: Lit) -> Located {
    match store.names.place(named.var()) {
        Place::Internal(var) => Located::Internal(var.lit(named.is_positive())),
        Place::Fixed(value) => Located::Constant(value == named.is_positive()),
        Place::Removed(_) => Located::Removed,
    }
}

/// Scratch for importing. The store must be at the root.
#[derive(Clone, Debug, Default)]
pub(super) struct Importer {
    named: Vec<Lit>,
    internal: Vec<Lit>,
}

impl Importer {
    pub(super) fn add_clauses(&mut self, store: &mut Store, cnf: &Cnf, range: Range<usize>) {
        if range.start == 0 {
            store.reserve_for(cnf);
        }
        let mut named = std::mem::take(&mut self.named);
        for clause in range.map(|index| cnf.clause(index)) {
            named.clear();
            // This branch is for speed alone: a first, large clause set takes it.
            if store.names.is_identity() {
                named.extend_from_slice(clause);
            } else {
                named.extend(clause.iter().map(|&lit| store.names.of_callers(lit)));
                named.iter().for_each(|lit| self.restore(store, lit.var()));
            }
            let is_tautology = drop_repeats(&mut named);
            store.proof.original(&named, !is_tautology && named.len() < clause.len());
            if !is_tautology {
                self.add_named(store, &named);
            }
        }
        self.named = named;
    }

    /// Makes the variable `name` part of the problem again if it was removed (Fazekas, Biere and Scholl,
    /// 2019). It is frozen then, since a variable named once is often named again.
    pub(super) fn restore(&mut self, store: &mut Store, name: Var) {
        if !matches!(store.names.place(name), Place::Removed(_)) {
            return;
        }
        let (mut clauses, first_restored) = (Cnf::new(), Var::new(store.var_count()));
        store.stats.restored += store.names.restore(name, &mut clauses) as u64;
        store.adopt_new_vars();
        store.flags[first_restored].frozen = true;
        clauses.clauses().for_each(|clause| self.add_named(store, clause));
    }

    #[inline]
    fn add_named(&mut self, store: &mut Store, named: &[Lit]) {
        self.internal.clear();
        for &lit in named {
            match locate_name(store, lit) {
                Located::Internal(lit) => match store.trail.value(lit) {
                    Value::Open => self.internal.push(lit),
                    Value::True => return,
                    Value::False => {}
                },
                Located::Constant(true) => return,
                Located::Constant(false) => {}
                Located::Removed => unreachable!("the clause's variables were restored"),
            }
        }
        if self.internal.len() < named.len() || named.is_empty() {
            store.proof.add_shortened(named, &self.internal);
        }
        store.insert(&self.internal, Meta::ESSENTIAL);
    }
}

/// Leaves each literal once. Returns whether the clause has a literal and its complement.
#[inline]
pub(super) fn drop_repeats(clause: &mut Vec<Lit>) -> bool {
    const LONGEST_COMPARED_IN_PAIRS: usize = threshold(12, 5);
    let repeats_a_var =
        |index: usize| clause[..index].iter().any(|lit| lit.var() == clause[index].var());
    if clause.len() <= LONGEST_COMPARED_IN_PAIRS && !(1..clause.len()).any(repeats_a_var) {
        return false;
    }
    sort_clause(clause)
}
