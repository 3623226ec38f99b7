//! Bounded variable addition (Manthey, Heule and Biere, 2012). When each of `f` literals stands in a clause
//! with each of `r` remainders, one helper variable turns those `f · r` clauses into `f + r`.

use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use tertium_cnf::{Lit, Var};
use tertium_common::scramble;

use super::allowance::Allowance;
use super::lists::Lists;
use crate::cdcl::store::{ClauseRef, Meta, Store};
use crate::cdcl::table::{LitMap, all_literals};

const LONGEST_CLAUSE: usize = 5;

/// Returns whether it added a variable.
pub(super) fn run(store: &mut Store, least_saving: usize, allowance: &mut Allowance<'_>) -> bool {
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
    let hash = |lit: Lit| scramble(lit.code().into());
    let whole = literals.iter().fold(0u64, |sum, &lit| sum.wrapping_add(hash(lit)));
    literals.iter().map(move |&lit| (lit, whole.wrapping_sub(hash(lit))))
}

fn id_of(ids: &mut FxHashMap<u64, RemainderId>, hash: u64) -> RemainderId {
    let next_id = ids.len() as RemainderId;
    *ids.entry(hash).or_insert(next_id)
}

/// The bipartite graph of literals and remainders, whose edges are clauses.
struct Graph {
    ids: FxHashMap<u64, RemainderId>,
    by_literal: Lists<(RemainderId, ClauseId)>,
    by_remainder: Lists<(Lit, ClauseId)>,
}

impl Graph {
    fn connect(&mut self, lit: Lit, remainder_hash: u64, clause: ClauseId, clauses: &[ClauseRef]) {
        let remainder = id_of(&mut self.ids, remainder_hash);
        let is_live = |id: ClauseId| clauses[id as usize] != ClauseRef::NONE;
        self.by_literal.push_among(lit.index(), (remainder, clause), |(_, id)| is_live(id));
        self.by_remainder.push_among(remainder as usize, (lit, clause), |(_, id)| is_live(id));
    }
}

struct Factoring {
    /// `ClauseRef::NONE` once it is gone.
    clauses: Vec<ClauseRef>,
    graph: Graph,
    /// With how many of the current remainders each literal stands.
    counts: LitMap<u32>,
    /// With how many of the chosen literals, counted from the first, each remainder stands.
    depths: Vec<u32>,
}

impl Factoring {
    fn new(store: &mut Store) -> Self {
        let arena = &store.arena;
        let is_open = |literals: &[Lit]| literals.iter().all(|lit| store.trail.is_open(lit.var()));
        let is_candidate = |&clause: &ClauseRef| {
            arena.len(clause) <= LONGEST_CLAUSE && is_open(arena.literals(clause))
        };
        let mut clauses = Vec::with_capacity(2 * store.essential_count());
        clauses.extend(arena.essential_clauses().filter(is_candidate));
        let edges = || {
            clauses.iter().zip(0..).flat_map(|(&clause, id)| {
                splits(arena.literals(clause)).map(move |split| (split, id))
            })
        };

        // Most remainders occur once. Counting them roughly first keeps those out of the graph.
        let long_count = clauses.iter().filter(|&&clause| arena.len(clause) > 2).count();
        let mut tallies = vec![0u8; (8 * (long_count + store.var_count())).next_power_of_two()];
        let slot = |hash: u64, len: usize| hash as usize & (len - 1);
        for ((_, hash), _) in edges() {
            let slot = slot(hash, tallies.len());
            tallies[slot] = tallies[slot].saturating_add(1);
        }
        let edges = || edges().filter(|&((_, hash), _)| tallies[slot(hash, tallies.len())] > 1);

        let mut ids: FxHashMap<u64, RemainderId> = FxHashMap::default();
        let (mut literal_degrees, mut remainder_degrees) =
            (LitMap::filled(store.var_count(), 0), Vec::new());
        for ((lit, hash), _) in edges() {
            let remainder = id_of(&mut ids, hash);
            remainder_degrees.resize(ids.len(), 0);
            remainder_degrees[remainder as usize] += 1;
            literal_degrees[lit] += 1;
        }
        let mut graph = Graph {
            ids,
            by_literal: Lists::with_room(literal_degrees.items(), (0, 0)),
            by_remainder: Lists::with_room(&remainder_degrees, (Lit::from_code(0), 0)),
        };
        edges().for_each(|((lit, hash), id)| graph.connect(lit, hash, id, &clauses));
        Self { clauses, graph, counts: LitMap::filled(store.var_count(), 0), depths: Vec::new() }
    }

    fn keyed(&self, lit: Lit) -> (usize, Lit) {
        (self.graph.by_literal.get(lit.index()).len(), lit)
    }

    /// Chooses greedily the literal that shares the most remainders with those before it.
    fn best_product(&mut self, store: &mut Store, first: Lit) -> Product {
        self.depths.resize(self.graph.ids.len(), 0);
        let mut chosen = vec![first];
        let mut all = Vec::new();
        self.deepen(first, 0, |remainder| all.push(remainder));
        let mut rivals = Vec::new();
        for &remainder in &all {
            self.graph
                .by_remainder
                .retain(remainder as usize, |(_, id)| self.clauses[id as usize] != ClauseRef::NONE);
            let members = self.graph.by_remainder.get(remainder as usize);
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
                self.graph
                    .by_remainder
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
        self.graph
            .by_literal
            .retain(lit.index(), |(_, id)| self.clauses[id as usize] != ClauseRef::NONE);
        for &(remainder, _) in self.graph.by_literal.get(lit.index()) {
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
            for (lit, id) in self.graph.by_remainder.get(remainder as usize) {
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
        let take = |id: ClauseId, clauses: &mut [ClauseRef]| {
            std::mem::replace(&mut clauses[id as usize], ClauseRef::NONE)
        };
        let table: Vec<ClauseRef> = self
            .clauses_of(store, product)?
            .into_iter()
            .map(|id| take(id, &mut self.clauses))
            .collect();
        let helper = Var::positive(store.names.add_helper());
        store.adopt_new_vars();

        self.counts.resize(store.var_count(), 0);
        product.literals.iter().for_each(|&lit| self.add(store, &[helper, lit]));
        for row in table.chunks(product.literals.len()) {
            for (&clause, &lit) in row.iter().zip(&product.literals) {
                store.proof.cite(&[helper, lit]);
                store.proof.cite(store.arena.literals(clause));
            }
            let remainder = store.arena.literals(row[0]).iter().copied();
            let clause: Vec<Lit> = [!helper]
                .into_iter()
                .chain(remainder.filter(|&lit| lit != product.literals[0]))
                .collect();
            self.add(store, &clause);
        }
        store.stats.ticks += 2 * table.len() as u64;
        table.into_iter().for_each(|clause| store.remove(clause));
        store.stats.factored += 1;
        Some(helper)
    }

    fn add(&mut self, store: &mut Store, literals: &[Lit]) {
        store.proof.add_blocked(literals);
        let clause = store.insert_unwatched(literals, Meta::ESSENTIAL);
        let id = self.clauses.len() as ClauseId;
        self.clauses.push(clause);
        splits(literals).for_each(|(lit, hash)| self.graph.connect(lit, hash, id, &self.clauses));
    }
}
