//! Replaces literals that imply each other through binary clauses by one of them.

use tertium_cnf::{Lit, Var};

use crate::cdcl::import::drop_repeats;
use crate::cdcl::store::{ClauseRef, Cursor, Meta, Store};
use crate::cdcl::table::{LitMap, all_literals};

pub(super) fn run(store: &mut Store) {
    // Substituting much makes new binary clauses, and so new cycles.
    if 100 * round(store) > store.var_count() && store.propagate().is_none() && !store.is_refuted()
    {
        round(store);
    }
}

/// Returns how many variables it replaced.
fn round(store: &mut Store) -> usize {
    let representatives = find_representatives(store);
    let merged =
        || store.active_vars().filter(|&var| representatives[var.positive()] != var.positive());
    let replaced: Vec<Var> = merged().filter(|&var| !store.flags[var].frozen).collect();
    let is_contradictory =
        |var: Var| representatives[var.positive()] == representatives[var.negative()];
    if replaced.is_empty() && !store.active_vars().any(is_contradictory) {
        return 0;
    }
    let links = prove_equivalences(store, &representatives);
    if store.is_refuted() {
        return 0;
    }
    replace(store, &representatives, &replaced);
    for link in links {
        if store.flags[link[1].var()].removed {
            store.proof.shelve(&link)
        } else {
            store.proof.delete(&link)
        }
    }
    replaced.len()
}

/// For each literal, the chosen member of its strongly connected component (Tarjan, 1972).
fn find_representatives(store: &mut Store) -> LitMap<Lit> {
    const DONE: u32 = u32::MAX;
    let mut representatives = LitMap::filled(store.var_count(), Lit::from_code(0));
    // The lowest discovery number that a literal is known to reach; 0 before its own discovery.
    let mut reach: LitMap<u32> = LitMap::filled(store.var_count(), 0);
    let (mut unfinished, mut discovered) = (Vec::new(), 0);
    // A literal, its discovery number, and how many of its implications have been followed.
    let mut path: Vec<(Lit, u32, usize)> = Vec::new();
    for root in all_literals(store.var_count()) {
        let mut entering = (reach[root] == 0).then_some(root);
        loop {
            if let Some(lit) = entering.take() {
                discovered += 1;
                reach[lit] = discovered;
                unfinished.push(lit);
                path.push((lit, discovered, 0));
            }
            let Some(&mut (lit, number, ref mut followed)) = path.last_mut() else { break };
            if let Some(&implied) = store.watches.binaries(!lit).get(*followed) {
                if reach[implied] == 0 {
                    entering = Some(implied);
                } else {
                    reach[lit] = reach[lit].min(reach[implied]);
                    *followed += 1;
                }
                continue;
            }
            path.pop();
            if reach[lit] == number {
                let start = unfinished.iter().rposition(|&member| member == lit).unwrap_or(0);
                // The choice is by variable, so that the complements' component chooses the complement.
                let rank = |member: &Lit| (!store.flags[member.var()].frozen, member.var());
                let chosen = unfinished[start..].iter().copied().min_by_key(rank).unwrap_or(lit);
                for member in unfinished.drain(start..) {
                    (representatives[member], reach[member]) = (chosen, DONE);
                }
            }
        }
    }
    store.stats.ticks += 2 * store.var_count() as u64;
    representatives
}

/// Adds to the proof that each representative implies the rest of its component, and returns those
/// clauses. Refutes the store if one implies its own complement.
fn prove_equivalences(store: &mut Store, representatives: &LitMap<Lit>) -> Vec<[Lit; 2]> {
    let mut is_reached = LitMap::filled(store.var_count(), false);
    let (mut links, mut frontier) = (Vec::new(), Vec::new());
    for root in all_literals(store.var_count()).filter(|&lit| representatives[lit] == lit) {
        frontier.extend(store.is_active(root.var()).then_some(root));
        is_reached[root] = true;
        while let Some(lit) = frontier.pop() {
            for index in 0..store.watches.binaries(!lit).len() {
                let implied = store.watches.binaries(!lit)[index];
                if representatives[implied] != root
                    || std::mem::replace(&mut is_reached[implied], true)
                {
                    continue;
                }
                if lit != root {
                    store.proof.cite(&[!root, lit]);
                }
                store.proof.cite(&[!lit, implied]);
                if implied == !root {
                    store.derive(&[!root], Meta::ESSENTIAL);
                    store.propagate();
                    return links;
                }
                store.proof.add(&[!root, implied]);
                links.push([!root, implied]);
                frontier.push(implied);
            }
        }
    }
    links
}

fn replace(store: &mut Store, representatives: &LitMap<Lit>, replaced: &[Var]) {
    for &var in replaced {
        let (lit, representative) = (var.positive(), representatives[var.positive()]);
        store.names.shelve(var, [&[lit, !representative][..], &[!lit, representative]].into_iter());
        store.flags[var].removed = true;
    }
    store.stats.substituted += replaced.len() as u64;
    store.detach();
    let (mut cursor, mut renamed) = (Cursor::at(ClauseRef::FIRST), Vec::new());
    while let Some(clause) = cursor.next(&store.arena) {
        let (literals, flags) = (store.arena.literals(clause), &store.flags);
        if !literals.iter().any(|lit| flags[lit.var()].removed) {
            continue;
        }
        renamed.clear();
        renamed.extend(
            literals
                .iter()
                .map(|&lit| if flags[lit.var()].removed { representatives[lit] } else { lit }),
        );
        if drop_repeats(&mut renamed) {
            store.remove(clause);
            continue;
        }
        for &lit in literals.iter().filter(|lit| flags[lit.var()].removed) {
            store.proof.cite(&[!lit, representatives[lit]]);
        }
        store.rewrite(clause, &renamed);
    }
    store.attach();
}
