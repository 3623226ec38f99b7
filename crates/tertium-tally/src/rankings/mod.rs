//! A graph for ranges that are only compared with each other, whatever their width.
//!
//! The ends of the allowed ranges cut the numbers into stretches. A path goes through the stretches
//! from the lowest, and in each one places blocks of equal variables in rising order. `k` blocks fit
//! into a stretch of `n` numbers in `n` choose `k` ways. Variables that the rules treat alike are of
//! one kind, and a node knows only how many of each kind are left.

mod build;
mod relations;

use std::collections::BTreeSet;

use num_bigint::BigUint;
use rand::Rng;
use rand::seq::SliceRandom;
use tertium_formula::ValueSet;

/// Kinds, each with how many of its variables take one value.
type Block = Vec<(usize, usize)>;

#[derive(Clone, Debug)]
pub(crate) struct Rankings {
    /// The variables of each kind.
    kinds: Vec<Vec<usize>>,
    /// For each variable, its kind and the first number of its domain.
    variables: Vec<(usize, i128)>,
    /// The first number of each stretch, and the one after the last stretch.
    cuts: Vec<i128>,
    /// The first is where paths start.
    nodes: Vec<Node>,
}

#[derive(Clone, Debug, Default)]
struct Node {
    stretch: usize,
    /// How many blocks the stretch has so far.
    blocks: usize,
    edges: Vec<Edge>,
    /// The weight of all paths from here to the end.
    count: BigUint,
    /// The fewest blocks that those paths still put into this stretch.
    fewest_more: usize,
}

#[derive(Clone, Debug)]
struct Edge {
    /// An empty one ends the stretch.
    block: Block,
    weight: BigUint,
    target: usize,
}

impl Rankings {
    pub(crate) fn count(&self) -> &BigUint {
        &self.nodes[0].count
    }

    pub(crate) fn values_of(&self, place: usize) -> ValueSet {
        let (kind, base) = self.variables[place];
        let edges =
            self.nodes.iter().flat_map(|node| node.edges.iter().map(move |edge| (node, edge)));
        let placing = edges.filter(|(_, edge)| edge.block.iter().any(|&(own, _)| own == kind));
        ValueSet::from_runs(placing.map(|(node, edge)| {
            let first = self.cuts[node.stretch] + node.blocks as i128;
            let last =
                self.cuts[node.stretch + 1] - 1 - self.nodes[edge.target].fewest_more as i128;
            (first - base) as u64..=(last - base) as u64
        }))
    }

    /// The index of each variable's value. There must be a path.
    pub(crate) fn draw(&self, rng: &mut impl Rng) -> Vec<u64> {
        let mut waiting = self.kinds.clone();
        waiting.iter_mut().for_each(|members| members.shuffle(rng));
        let mut indices = vec![0; self.variables.len()];
        let (mut node, mut blocks) = (&self.nodes[0], Vec::<&Block>::new());
        while let Some(edge) = self.random_edge(node, rng) {
            if edge.block.is_empty() {
                let stretch = self.cuts[node.stretch]..self.cuts[node.stretch + 1];
                for (number, block) in
                    distinct_numbers(blocks.len(), stretch, rng).into_iter().zip(blocks.drain(..))
                {
                    for &(kind, count) in block {
                        let left = waiting[kind].len() - count;
                        waiting[kind]
                            .drain(left..)
                            .for_each(|own| indices[own] = (number - self.variables[own].1) as u64);
                    }
                }
            } else {
                blocks.push(&edge.block);
            }
            node = &self.nodes[edge.target];
        }
        indices
    }

    fn random_edge<'a>(&self, node: &'a Node, rng: &mut impl Rng) -> Option<&'a Edge> {
        if node.edges.len() <= 1 {
            return node.edges.first();
        }
        let (rank, mut passed) = (tertium_count::below(&node.count, rng), BigUint::ZERO);
        node.edges.iter().find(|edge| {
            passed += &edge.weight * &self.nodes[edge.target].count;
            rank < passed
        })
    }
}

/// A uniform subset, by Floyd's method.
fn distinct_numbers(
    count: usize,
    range: std::ops::Range<i128>,
    rng: &mut impl Rng,
) -> BTreeSet<i128> {
    let mut numbers = BTreeSet::new();
    for last in range.end - count as i128..range.end {
        if !numbers.insert(rng.random_range(range.start..=last)) {
            numbers.insert(last);
        }
    }
    numbers
}
