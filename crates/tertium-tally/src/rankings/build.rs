//! The graph of rankings, stretch by stretch and block by block.

use num_bigint::BigUint;
use rustc_hash::FxHashMap;
use tertium_formula::ValueSet;

use super::relations::{Relations, Ways};
use super::{Block, Edge, Node, Rankings};
use crate::effort::{Effort, Failure};
use crate::groups::Narrowed;

/// The steps that an edge takes, apart from those for each kind. They bound its memory too.
const EDGE_COST: usize = 128;

/// The nodes with one stretch and one number of blocks, by how many variables of each kind are left.
type Level = FxHashMap<Vec<usize>, usize>;

struct Builder<'r, 'b> {
    graph: Rankings,
    relations: Relations,
    /// For each kind, the numbers that it may take, counted from `i64::MIN`.
    allowed: Vec<ValueSet>,
    /// The nodes, each before its targets.
    order: Vec<usize>,
    effort: &'r mut Effort<'b>,
}

const ORIGIN: i128 = i64::MIN as i128;

impl Rankings {
    pub(crate) fn new(rules: &Narrowed<'_>, effort: &mut Effort<'_>) -> Result<Self, Failure> {
        let graph = Self {
            kinds: Vec::new(),
            variables: Vec::new(),
            cuts: Vec::new(),
            nodes: vec![Node::default()],
        };
        let relations = Relations::new(rules, effort)?;
        let mut builder =
            Builder { graph, relations, allowed: Vec::new(), order: Vec::new(), effort };
        builder.sort_into_kinds(rules)?;
        let mut level = Level::from_iter([(builder.graph.kinds.iter().map(Vec::len).collect(), 0)]);
        for stretch in 0..builder.graph.cuts.len().saturating_sub(1) {
            level = builder.cross(stretch, level)?;
        }
        level.into_values().for_each(|end| builder.graph.nodes[end].count = 1_u8.into());
        builder.count_paths()?;
        Ok(builder.graph)
    }
}

impl Builder<'_, '_> {
    fn sort_into_kinds(&mut self, rules: &Narrowed<'_>) -> Result<(), Failure> {
        let Rankings { kinds, variables, cuts, .. } = &mut self.graph;
        for (place, (variable, indices)) in rules.variables.iter().zip(&rules.allowed).enumerate() {
            self.effort.spend(kinds.len() * (4 + rules.variables.len() / 16))?;
            let base = i128::from(variable.domain().number(0).unwrap_or(0));
            let shift = (base - ORIGIN) as u64;
            let allowed = ValueSet::from_runs(
                indices.runs().map(|run| run.start() + shift..=run.end() + shift),
            );
            let is_alike = |&kind: &usize| {
                self.allowed[kind] == allowed && self.relations.are_twins(kinds[kind][0], place)
            };
            let kind = (0..kinds.len()).find(is_alike).unwrap_or(kinds.len());
            if kind == kinds.len() {
                cuts.extend(allowed.runs().flat_map(|run| {
                    [ORIGIN + i128::from(*run.start()), ORIGIN + i128::from(*run.end()) + 1]
                }));
                kinds.push(Vec::new());
                self.allowed.push(allowed);
            }
            kinds[kind].push(place);
            variables.push((kind, base));
        }
        cuts.sort_unstable();
        cuts.dedup();
        Ok(())
    }

    /// How a variable of one kind may compare to another variable, of any kind.
    fn ways(&self, one: usize, other: usize) -> Ways {
        let (ours, theirs) = (&self.graph.kinds[one], &self.graph.kinds[other]);
        self.relations.between(ours[0], theirs[theirs.len() - 1])
    }

    /// Gives the nodes at the start of the next stretch.
    fn cross(&mut self, stretch: usize, mut level: Level) -> Result<Level, Failure> {
        let (first, end) =
            (self.graph.cuts[stretch] - ORIGIN, self.graph.cuts[stretch + 1] - ORIGIN);
        let fits: Vec<_> = self.allowed.iter().map(|own| own.contains(first as u64)).collect();
        let goes_on: Vec<_> = self
            .allowed
            .iter()
            .map(|own| own.last().is_some_and(|last| i128::from(last) >= end))
            .collect();
        let (mut after, mut spreads, mut blocks) = (Level::default(), BigUint::from(1_u8), 0);
        while !level.is_empty() {
            let (mut next, free) = (Level::default(), end - first - blocks as i128);
            for (left, node) in level {
                self.order.push(node);
                if left.iter().zip(&goes_on).all(|(&count, &goes_on)| count == 0 || goes_on) {
                    let target = self.node(&mut after, left.clone(), stretch + 1, 0);
                    self.link(node, Edge { block: Block::new(), weight: spreads.clone(), target })?;
                }
                for block in if free > 0 { self.blocks(&left, &fits)? } else { Vec::new() } {
                    let (mut rest, mut weight) = (left.clone(), BigUint::from(1_u8));
                    for &(kind, count) in &block {
                        self.effort.spend(count * (1 + count / 64))?;
                        for taken in 1..=count {
                            weight = weight * rest[kind] / taken;
                            rest[kind] -= 1;
                        }
                    }
                    let target = self.node(&mut next, rest, stretch, blocks + 1);
                    self.link(node, Edge { block, weight, target })?;
                }
            }
            blocks += 1;
            (level, spreads) = (next, spreads * free as u128 / blocks);
        }
        Ok(after)
    }

    fn node(
        &mut self,
        level: &mut Level,
        left: Vec<usize>,
        stretch: usize,
        blocks: usize,
    ) -> usize {
        *level.entry(left).or_insert_with(|| {
            self.graph.nodes.push(Node { stretch, blocks, ..Node::default() });
            self.graph.nodes.len() - 1
        })
    }

    fn link(&mut self, node: usize, edge: Edge) -> Result<(), Failure> {
        self.effort.spend(EDGE_COST + 4 * self.allowed.len() + edge.weight.bits() as usize / 16)?;
        self.graph.nodes[node].edges.push(edge);
        Ok(())
    }

    /// The blocks that can take the next value: its members may be equal, and less than all that stay.
    fn blocks(&mut self, left: &[usize], fits: &[bool]) -> Result<Vec<Block>, Failure> {
        let present: Vec<_> = (0..left.len()).filter(|&kind| left[kind] > 0).collect();
        let mut blocks = vec![Block::new()];
        for (decided, &kind) in present.iter().enumerate() {
            let inner = self.ways(kind, kind);
            let most = if !fits[kind] {
                0
            } else if inner.may_be_equal() {
                left[kind]
            } else {
                1
            };
            let mut longer = Vec::new();
            for block in blocks {
                self.effort.spend(8 * (1 + block.len()))?;
                let stays = |other: usize| !block.contains(&(other, left[other]));
                let is_not_held_back =
                    |&other: &usize| self.ways(kind, other).may_be_less() || !stays(other);
                let may_join = block.iter().all(|&(own, _)| self.ways(own, kind).may_be_equal())
                    && present[..decided].iter().rev().all(is_not_held_back);
                let may_stay = block.iter().all(|&(own, _)| self.ways(own, kind).may_be_less());
                let counts = (1..=most)
                    .filter(|&count| count == left[kind] || may_stay && inner.may_be_less());
                for count in counts.take_while(|_| may_join) {
                    self.effort.spend(EDGE_COST + decided + 4 * block.len())?;
                    longer.push([&block[..], &[(kind, count)]].concat());
                }
                longer.extend(may_stay.then_some(block));
            }
            blocks = longer;
        }
        blocks.retain(|block| !block.is_empty());
        Ok(blocks)
    }

    /// It drops the edges to dead ends.
    fn count_paths(&mut self) -> Result<(), Failure> {
        let nodes = &mut self.graph.nodes;
        for &node in self.order.iter().rev() {
            let mut edges = std::mem::take(&mut nodes[node].edges);
            edges.retain(|edge| nodes[edge.target].count != BigUint::ZERO);
            let count: BigUint =
                edges.iter().map(|edge| &edge.weight * &nodes[edge.target].count).sum();
            self.effort.spend(edges.len() * count.bits() as usize / 16)?;
            let more = |edge: &Edge| {
                if edge.block.is_empty() { 0 } else { nodes[edge.target].fewest_more + 1 }
            };
            let fewest_more = edges.iter().map(more).min().unwrap_or(0);
            nodes[node] = Node { edges, count, fewest_more, ..nodes[node] };
        }
        Ok(())
    }
}
