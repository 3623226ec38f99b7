//! The values that a variable has on some path.
//!
//! Its digits are read from the highest. Prefixes that lead to the same set of nodes have the same
//! endings, so a range of a million values needs only a few sets for each digit.

use rustc_hash::FxHashMap;
use tertium_formula::ValueSet;

use super::{Layer, Layers, NOWHERE};
use crate::effort::{Effort, Failure};

/// Rising nodes of one layer.
type Nodes = Vec<u32>;

impl Layers {
    pub(crate) fn values_of(
        &self,
        owner: usize,
        effort: &mut Effort<'_>,
    ) -> Result<ValueSet, Failure> {
        let times: Vec<_> = (0..self.layers.len())
            .filter(|&time| self.layers[time].choice.owner == owner)
            .collect();
        let mut sets: Vec<Nodes> = vec![(0..self.layers[times[0]].nodes().len() as u32).collect()];
        // For each choice of the variable, each set and each alternative, the next set.
        let mut moves = Vec::new();
        for (place, &time) in times.iter().enumerate() {
            let (layer, until) = (&self.layers[time], times.get(place + 1));
            let (mut numbers, mut own_moves) = (FxHashMap::<Nodes, usize>::default(), Vec::new());
            for nodes in &sets {
                for alternative in 0..layer.choice.offsets.len() {
                    effort.spend(16 + nodes.len())?;
                    let targets = nodes.iter().map(|&node| layer.targets_of(node)[alternative]);
                    let mut targets = targets.filter(|&target| target != NOWHERE).peekable();
                    let count = numbers.len();
                    own_moves.push(match (targets.peek(), until) {
                        (None, _) => None,
                        (Some(_), None) => Some(0),
                        (Some(_), Some(&until)) => {
                            let reached = onward(targets, &self.layers[time + 1..until], effort)?;
                            Some(*numbers.entry(reached).or_insert(count))
                        }
                    });
                }
            }
            sets = vec![Vec::new(); numbers.len()];
            numbers.into_iter().for_each(|(nodes, number)| sets[number] = nodes);
            moves.push((&layer.choice.offsets, own_moves));
        }
        let mut endings = vec![ValueSet::single(self.bases[owner])];
        for (offsets, own_moves) in moves.into_iter().rev() {
            let of_set = |moves: &[Option<usize>]| join(moves, offsets, &endings, effort);
            endings =
                own_moves.chunks_exact(offsets.len()).map(of_set).collect::<Result<_, _>>()?;
        }
        Ok(endings.swap_remove(0))
    }
}

/// Where some nodes lead through layers, by any alternatives.
fn onward(
    nodes: impl Iterator<Item = u32>,
    layers: &[Layer],
    effort: &mut Effort<'_>,
) -> Result<Nodes, Failure> {
    let mut nodes = distinct(nodes);
    for layer in layers {
        effort.spend(16 + 4 * nodes.len() * layer.choice.offsets.len())?;
        nodes = distinct(nodes.iter().flat_map(|&node| layer.targets_of(node)).copied());
    }
    Ok(nodes)
}

fn distinct(targets: impl Iterator<Item = u32>) -> Nodes {
    let mut nodes: Nodes = targets.filter(|&target| target != NOWHERE).collect();
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

/// The endings of each alternative, raised by its offset.
fn join(
    moves: &[Option<usize>],
    offsets: &[u64],
    endings: &[ValueSet],
    effort: &mut Effort<'_>,
) -> Result<ValueSet, Failure> {
    let taken =
        moves.iter().zip(offsets).filter_map(|(&next, offset)| Some((&endings[next?], offset)));
    effort.spend(16 * taken.clone().map(|(ending, _)| ending.runs().len()).sum::<usize>())?;
    let raised = taken.flat_map(|(ending, offset)| {
        ending.runs().map(move |run| run.start() + offset..=run.end() + offset)
    });
    Ok(ValueSet::from_runs(raised))
}
