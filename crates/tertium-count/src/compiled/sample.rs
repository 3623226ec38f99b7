//! Exactly uniform models: each branch is taken with a chance in proportion to its count.

use num_bigint::BigUint;
use rand::Rng;
use tertium_cnf::{Assignment, Lit};

use super::Compiled;
use super::circuit::{Node, NodeId};
use crate::natural::Natural;

impl Compiled {
    /// A model, each with the same chance; none if there is no model. Variables that were not counted are
    /// false. The same random numbers give the same model on every platform.
    pub fn sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Option<Assignment> {
        let root = self.counts.len().checked_sub(1)? as NodeId;
        let mut model = Assignment::all_false(self.var_count);
        let mut pending: Vec<NodeId> = Vec::new();
        let mut next: Option<NodeId> = Some(root);
        while let Some(id) = next.take().or_else(|| pending.pop()) {
            match (&self.counts[id as usize], self.circuit.nodes[id as usize]) {
                (&Natural::Small(count), _) => {
                    self.unrank(id, rng.random_range(0..count), &mut |lit| model.set(lit))
                }
                (Natural::Big(count), Node::Sum([first, second])) => {
                    let is_first: bool =
                        below(count, rng) < self.counts[first as usize].clone().into();
                    next = Some(if is_first { first } else { second });
                }
                (Natural::Big(_), Node::Product { fixed, free, parts }) => {
                    fixed.of(&self.circuit.literals).iter().for_each(|&lit| model.set(lit));
                    free.of(&self.circuit.vars)
                        .iter()
                        .for_each(|var| model.set(var.lit(rng.random())));
                    pending.extend(parts.of(&self.circuit.parts));
                }
            }
        }
        Some(model)
    }

    /// Gives the literals of model number `rank` of a node with a small count. The part with the most
    /// models is never recursed into, so the depth is at most 64.
    fn unrank(&self, mut id: NodeId, mut rank: u64, set: &mut impl FnMut(Lit)) {
        loop {
            match self.circuit.nodes[id as usize] {
                Node::Sum([first, second]) => {
                    (id, rank) = rank
                        .checked_sub(self.small_count(first))
                        .map_or((first, rank), |rest| (second, rest));
                }
                Node::Product { fixed, free, parts } => {
                    fixed.of(&self.circuit.literals).iter().for_each(|&lit| set(lit));
                    for var in free.of(&self.circuit.vars) {
                        set(var.lit(rank & 1 == 1));
                        rank >>= 1;
                    }
                    let parts: &[NodeId] = parts.of(&self.circuit.parts);
                    let Some(largest) =
                        (0..parts.len()).max_by_key(|&place| self.small_count(parts[place]))
                    else {
                        return;
                    };
                    for &part in parts[..largest].iter().chain(&parts[largest + 1..]) {
                        self.unrank(part, rank % self.small_count(part), set);
                        rank /= self.small_count(part);
                    }
                    id = parts[largest];
                }
            }
        }
    }

    #[inline]
    fn small_count(&self, id: NodeId) -> u64 {
        match self.counts[id as usize] {
            Natural::Small(count) => count,
            Natural::Big(_) => unreachable!("no part has more models than the whole"),
        }
    }
}

/// A uniform number below `bound`, by rejection.
#[doc(hidden)]
pub fn below<R: Rng + ?Sized>(bound: &BigUint, rng: &mut R) -> BigUint {
    let words: u64 = bound.bits().div_ceil(32);
    loop {
        let number: BigUint = BigUint::new((0..words).map(|_| rng.next_u32()).collect())
            >> (32 * words - bound.bits());
        if number < *bound {
            return number;
        }
    }
}
