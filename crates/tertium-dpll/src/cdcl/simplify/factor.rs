//! Bounded variable addition (Manthey, Heule and Biere, 2012). When each of `f` literals stands in a clause
//! with each of `r` remainders, one helper variable turns those `f · r` clauses into `f + r`.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use tertium_cnf::{Lit, Var};

use super::allowance::Allowance;
use super::lists::Lists;
use crate::cdcl::random::scramble;
use crate::cdcl::store::{ClauseRef, Meta, Store};
use crate::cdcl::table::{LitMap, all_literals};

const LONGEST_CLAUSE: usize = 5;

/// Returns whether it added a variable.
pub(super) fn run(store: &mut Store, least_saving: usize, allowance: &mut Allowance<'_>) -> bool {
    store.clean();
    store.detach();
    let factored_before = store.stats.factored;
    let mut factoring = Factoring::new(store);
    let mut queue: BinaryHeap<(usize, Lit)> =
        all_literals(store.var_count()).map(|lit| factoring.keyed(lit)).collect();
    while let Some((2.., lit)) = queue.pop()
        && allowance.remains(store)
        && store.names.has_room_for_helper()
    {
        let product = factoring.best_product(store, lit);
        if product.saving() >= least_saving
            && let Some(helper) = factoring.apply(store, &product)
        {
            queue.extend([lit, helper, !helper].map(|lit| factoring.keyed(lit)));
        }
    }
    drop(factoring);
    store.attach();
    store.stats.factored > factored_before
}

/// The numbers that this pass gives to remainders and to clauses.
type RemainderId = u32;
type ClauseId = u32;

#[derive(Default)]
struct Product {
    literals: Vec<Lit>,
    remainders: Vec<RemainderId>,
}

fn saving(literals: usize, remainders: usize) -> usize {
    (literals * remainders).saturating_sub(literals + remainders)
}

impl Product {
    fn saving(&self) -> usize {
        saving(self.literals.len(), self.remainders.len())
    }
}

/// Each literal of a clause, with a hash of the rest.
fn splits(literals: &[Lit]) -> impl Iterator<Item = (Lit, u64)> {
    let hash = |lit: Lit| scramble(u64::from(lit.code()) + 1);
    let whole = literals.iter().fold(0u64, |sum, &lit| sum.wrapping_add(hash(lit)));
    literals.iter().map(move |&lit| (lit, whole.wrapping_sub(hash(lit))))
}

/// The bipartite graph of literals and remainders, whose edges are clauses.
struct Factoring {
    /// `ClauseRef::NONE` once it is gone.
    clauses: Vec<ClauseRef>,
    ids: FxHashMap<u64, RemainderId>,
    by_literal: Lists<(RemainderId, ClauseId)>,
    by_remainder: Lists<(Lit, ClauseId)>,
    /// With how many of the current remainders each literal stands.
    counts: LitMap<u32>,
    /// With how many of the chosen literals, counted from the first, each remainder stands.
    depths: Vec<u32>,
}

impl Factoring {
    fn new(store: &mut Store) -> Self {
        let arena = &store.arena;
        let candidates =
            arena.essential_clauses().filter(|&clause| arena.len(clause) <= LONGEST_CLAUSE);
        // Most remainders occur once. Counting them roughly first keeps those out of the graph.
        let mut tallies = vec![0u8; (8 * store.essential_count()).next_power_of_two()];
        let mask = tallies.len() - 1;
        for (_, hash) in candidates.clone().flat_map(|clause| splits(arena.literals(clause))) {
            tallies[hash as usize & mask] = tallies[hash as usize & mask].saturating_add(1);
        }
        let mut factoring = Self {
            clauses: Vec::new(),
            ids: FxHashMap::default(),
            by_literal: Lists::new(),
            by_remainder: Lists::new(),
            counts: LitMap::filled(store.var_count(), 0),
            depths: Vec::new(),
        };
        candidates.for_each(|clause| {
            factoring.connect(store, clause, |hash| tallies[hash as usize & mask] > 1)
        });
        factoring
    }

    fn connect(&mut self, store: &Store, clause: ClauseRef, may_recur: impl Fn(u64) -> bool) {
        let id = self.clauses.len() as ClauseId;
        self.clauses.push(clause);
        for (lit, hash) in splits(store.arena.literals(clause)).filter(|&(_, hash)| may_recur(hash))
        {
            let next_id = self.ids.len() as RemainderId;
            let remainder = *self.ids.entry(hash).or_insert(next_id);
            self.by_literal.push(lit.index(), (remainder, id));
            self.by_remainder.push(remainder as usize, (lit, id));
        }
    }

    fn keyed(&self, lit: Lit) -> (usize, Lit) {
        (self.by_literal.get(lit.index()).len(), lit)
    }

    /// Chooses greedily the literal that shares the most remainders with those before it.
    fn best_product(&mut self, store: &mut Store, first: Lit) -> Product {
        self.depths.resize(self.ids.len(), 0);
        let mut chosen = vec![first];
        let mut all = Vec::new();
        self.deepen(first, 0, |remainder| all.push(remainder));
        let mut rivals = Vec::new();
        for &remainder in &all {
            self.by_remainder
                .retain(remainder as usize, |(_, id)| self.clauses[id as usize] != ClauseRef::NONE);
            let members = self.by_remainder.get(remainder as usize);
            store.stats.ticks += 2 + members.len() as u64 / 4;
            for &(lit, _) in members {
                rivals.extend((self.counts[lit] == 0 && lit != first).then_some(lit));
                self.counts[lit] += 1;
            }
        }
        let touched = rivals.clone();
        let (mut shared, mut best) = (all.clone(), (0, 0));
        loop {
            rivals.retain(|&lit| self.counts[lit] >= 2);
            let rank = |&index: &usize| (self.counts[rivals[index]], self.keyed(rivals[index]));
            let Some(next) =
                (0..rivals.len()).max_by_key(rank).map(|index| rivals.swap_remove(index))
            else {
                break;
            };
            store.stats.ticks += 1 + (rivals.len() + shared.len() + self.keyed(next).0) as u64 / 4;
            self.deepen(next, chosen.len() as u32, |_| {});
            chosen.push(next);
            for dropped in shared.extract_if(.., |remainder| {
                (self.depths[*remainder as usize] as usize) < chosen.len()
            }) {
                self.by_remainder
                    .get(dropped as usize)
                    .iter()
                    .for_each(|&(lit, _)| self.counts[lit] -= 1);
            }
            if saving(chosen.len(), shared.len()) > best.0 {
                best = (saving(chosen.len(), shared.len()), chosen.len());
            }
        }
        touched.into_iter().chain([first]).for_each(|lit| self.counts[lit] = 0);
        chosen.truncate(best.1);
        all.retain(|&remainder| {
            std::mem::take(&mut self.depths[remainder as usize]) as usize >= best.1
        });
        Product { literals: chosen, remainders: all }
    }

    /// Takes the remainders at `depth` that stand with `lit` one deeper.
    fn deepen(&mut self, lit: Lit, depth: u32, mut deepened: impl FnMut(RemainderId)) {
        self.by_literal.retain(lit.index(), |(_, id)| self.clauses[id as usize] != ClauseRef::NONE);
        for &(remainder, _) in self.by_literal.get(lit.index()) {
            if self.depths[remainder as usize] == depth {
                self.depths[remainder as usize] += 1;
                deepened(remainder);
            }
        }
    }

    /// The clauses of a product, a row for each remainder; none if two remainders only share their hash.
    fn clauses_of(&self, store: &Store, product: &Product) -> Option<Vec<ClauseId>> {
        let columns: FxHashMap<Lit, usize> = product.literals.iter().copied().zip(0..).collect();
        let mut table = vec![0; product.literals.len() * product.remainders.len()];
        for (row, &remainder) in table.chunks_mut(product.literals.len()).zip(&product.remainders) {
            for (lit, id) in self.by_remainder.get(remainder as usize) {
                columns.get(lit).into_iter().for_each(|&column| row[column] = *id);
            }
            let model = store.arena.literals(self.clauses[row[0] as usize]);
            let is_alike = |(&id, own): (&ClauseId, &Lit)| {
                let literals = store.arena.literals(self.clauses[id as usize]);
                let is_shared = |lit: &Lit| *lit != product.literals[0] && model.contains(lit);
                literals.len() == model.len()
                    && literals.iter().all(|lit| (lit == own) != is_shared(lit))
            };
            if !row.iter().zip(&product.literals).all(is_alike) {
                return None;
            }
        }
        Some(table)
    }

    /// Returns the helper's positive literal.
    fn apply(&mut self, store: &mut Store, product: &Product) -> Option<Lit> {
        let table = self.clauses_of(store, product)?;
        let helper = Var::positive(store.names.add_helper());
        store.adopt_new_vars();
        self.counts.resize(store.var_count(), 0);
        product.literals.iter().for_each(|&lit| self.add(store, &[helper, lit]));
        for row in table.chunks(product.literals.len()) {
            for (&id, &lit) in row.iter().zip(&product.literals) {
                store.proof.cite(&[helper, lit]);
                store.proof.cite(store.arena.literals(self.clauses[id as usize]));
            }
            let remainder = store.arena.literals(self.clauses[row[0] as usize]).iter().copied();
            let clause: Vec<Lit> = [!helper]
                .into_iter()
                .chain(remainder.filter(|&lit| lit != product.literals[0]))
                .collect();
            self.add(store, &clause);
        }
        store.stats.ticks += 2 * table.len() as u64;
        for id in table {
            store.remove(std::mem::replace(&mut self.clauses[id as usize], ClauseRef::NONE));
        }
        store.stats.factored += 1;
        Some(helper)
    }

    fn add(&mut self, store: &mut Store, literals: &[Lit]) {
        store.proof.add_blocked(literals);
        let clause = store.insert_unwatched(literals, Meta::ESSENTIAL);
        self.connect(store, clause, |_| true);
    }
}
