//! Deletes clauses that contain another, and shortens those that would but for one sign.
//!
//! Clauses are taken from the shortest on. Each is compared with the earlier ones, which are listed under
//! one of their variables only (Zhang, 2005).

use tertium_cnf::{Lit, Var};

use super::allowance::Allowance;
use super::dense::Dense;
use super::lists::Lists;
use crate::cdcl::schedule::threshold;
use crate::cdcl::store::ClauseRef;
use crate::cdcl::table::LitMap;

const LONGEST_CLAUSE: usize = threshold(1000, 7);
const LONGEST_LIST: usize = threshold(1000, 12);
/// Binary clauses come by the million, and can only repeat each other.
const LONGEST_LIST_FOR_A_BINARY: usize = threshold(32, 4);

#[derive(Clone, Copy)]
struct Entry {
    /// A bit for each variable, by a hash, which rules out most pairs without reading the clause.
    signature: u32,
    clause: ClauseRef,
}

fn signature(literals: &[Lit]) -> u32 {
    literals.iter().fold(0, |bits, lit| {
        bits | 1 << ((lit.var().index() as u32).wrapping_mul(0x9e37_79b1) >> 27)
    })
}

enum Relation {
    Subsumed,
    /// This literal can go, by resolution with this clause.
    Strengthened(Lit, ClauseRef),
}

pub(super) fn run(dense: &mut Dense<'_>, allowance: &mut Allowance<'_>) {
    let var_count = dense.store.var_count();
    let is_new: Vec<bool> =
        Var::first(var_count).map(|var| dense.store.flags[var].to_subsume).collect();
    let new_count =
        |literals: &[Lit]| literals.iter().filter(|lit| is_new[lit.var().index()]).count();
    let arena = &dense.store.arena;
    let is_candidate = |&clause: &ClauseRef| {
        arena.len(clause) <= LONGEST_CLAUSE && new_count(arena.literals(clause)) >= 2
    };
    let mut candidates: Vec<(u32, ClauseRef)> = Vec::with_capacity(dense.store.essential_count());
    candidates.extend(
        arena
            .essential_clauses()
            .filter(is_candidate)
            .map(|clause| (arena.len(clause) as u32, clause)),
    );
    candidates.sort_unstable();
    dense.store.flags.items_mut().iter_mut().for_each(|flags| flags.to_subsume = false);

    let mut index = Index { lists: Lists::new(), is_in_clause: LitMap::filled(var_count, false) };
    for (_, clause) in candidates {
        if dense.store.arena.is_garbage(clause) {
        } else if allowance.remains(dense.store) {
            index.simplify(dense, clause);
            if !dense.store.arena.is_garbage(clause)
                && new_count(dense.literals(clause)) == dense.literals(clause).len()
            {
                index.insert(dense, clause);
            }
        } else {
            let store = &mut *dense.store;
            store
                .arena
                .literals(clause)
                .iter()
                .for_each(|lit| store.flags[lit.var()].to_subsume = true);
        }
    }
}

struct Index {
    lists: Lists<Entry>,
    is_in_clause: LitMap<bool>,
}

impl Index {
    fn insert(&mut self, dense: &Dense<'_>, clause: ClauseRef) {
        let literals = dense.literals(clause);
        let rarest = literals.iter().min_by_key(|&&lit| dense.count(lit) + dense.count(!lit));
        if let Some(list) = rarest.map(|lit| lit.var().index())
            && self.lists.get(list).len() < LONGEST_LIST
        {
            self.lists.push(list, Entry { signature: signature(literals), clause });
        }
    }

    fn simplify(&mut self, dense: &mut Dense<'_>, clause: ClauseRef) {
        while !dense.store.arena.is_garbage(clause) {
            dense.literals(clause).iter().for_each(|&lit| self.is_in_clause[lit] = true);
            let (relation, ticks) = self.find_relation(dense, clause);
            dense.literals(clause).iter().for_each(|&lit| self.is_in_clause[lit] = false);
            dense.store.stats.ticks += ticks;
            match relation {
                None => return,
                Some(Relation::Subsumed) => {
                    dense.remove(clause);
                    dense.store.stats.subsumed += 1;
                }
                Some(Relation::Strengthened(lit, by)) => {
                    dense.store.proof.cite(dense.store.arena.literals(by));
                    dense.strengthen(clause, lit);
                    dense.propagate();
                    dense.store.stats.strengthened += 1;
                }
            }
        }
    }

    fn find_relation(&self, dense: &Dense<'_>, clause: ClauseRef) -> (Option<Relation>, u64) {
        let literals = dense.literals(clause);
        let (missing_bits, mut ticks) = (!signature(literals), 0);
        for lit in literals {
            let entries = self.lists.get(lit.var().index());
            if literals.len() == 2 && entries.len() > LONGEST_LIST_FOR_A_BINARY {
                continue;
            }
            ticks += 1 + entries.len() as u64 / 16;
            for entry in entries.iter().filter(|entry| entry.signature & missing_bits == 0) {
                ticks += 1;
                let mut strangers =
                    dense.literals(entry.clause).iter().filter(|&&other| !self.is_in_clause[other]);
                let relation = match strangers.next() {
                    None => Relation::Subsumed,
                    Some(&other) if self.is_in_clause[!other] && strangers.next().is_none() => {
                        Relation::Strengthened(!other, entry.clause)
                    }
                    Some(_) => continue,
                };
                if !dense.store.arena.is_garbage(entry.clause) {
                    return (Some(relation), ticks);
                }
            }
        }
        (None, ticks)
    }
}
