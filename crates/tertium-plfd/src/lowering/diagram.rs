//! The reduced decision diagram of "the terms add up to at least a bound".
//!
//! Each node records the interval of bounds for which it stands, so that no node is built twice
//! (Abío, Nieuwenhuis, Oliveras and Rodríguez-Carbonell).

use std::collections::BTreeMap;

use tertium_limits::{Meter, Stop};

/// Beyond any sum, with room to add one.
const FAR: i128 = i128::MAX / 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Constant(bool),
    Node(usize),
}

/// Chooses a target by the value of one term.
pub(super) struct Node {
    pub(super) term: usize,
    /// Rising levels of the term, each with the target from that level up to the next one listed.
    pub(super) edges: Vec<(usize, Target)>,
}

/// Nodes come after their targets.
pub(super) struct Diagram {
    pub(super) nodes: Vec<Node>,
    pub(super) root: Target,
}

/// A target, with the least and the greatest bound for which it is right.
type Solved = (Target, i128, i128);

/// A node under construction.
struct Frame {
    bound: i128,
    next_level: usize,
    edges: Vec<(usize, Target)>,
    least: i128,
    greatest: i128,
}

impl Frame {
    fn new(bound: i128) -> Self {
        Self { bound, next_level: 0, edges: Vec::new(), least: -FAR, greatest: FAR }
    }

    /// Adds the edge for the next level, and for all further ones that lead to the same target.
    fn add_edge(&mut self, levels: &[i128], (target, least, greatest): Solved) {
        let first: usize = self.next_level;
        self.next_level = levels.partition_point(|level| self.bound - level >= least);
        self.least = self.least.max(least + levels[self.next_level - 1]);
        self.greatest = self.greatest.min(greatest + levels[first]);
        self.edges.push((first, target));
    }
}

/// What is known of the sum of the terms from one on.
#[derive(Clone, Default)]
struct Layer {
    lowest: i128,
    highest: i128,
    by_greatest_bound: BTreeMap<i128, Solved>,
}

impl Layer {
    fn find(&self, bound: i128) -> Option<Solved> {
        if bound <= self.lowest {
            Some((Target::Constant(true), -FAR, self.lowest))
        } else if bound > self.highest {
            Some((Target::Constant(false), self.highest + 1, FAR))
        } else {
            let (_, &solved) = self.by_greatest_bound.range(bound..).next()?;
            (solved.1 <= bound).then_some(solved)
        }
    }
}

impl Diagram {
    /// The diagram for terms with the given rising `levels`; none if it has over `most_edges` edges.
    pub(super) fn build(
        levels: &[Vec<i128>],
        bound: i128,
        most_edges: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Option<Self>, Stop> {
        let mut layers: Vec<Layer> = vec![Layer::default(); levels.len() + 1];
        for (term, levels) in levels.iter().enumerate().rev() {
            layers[term].lowest = layers[term + 1].lowest + levels[0];
            layers[term].highest = layers[term + 1].highest + levels[levels.len() - 1];
        }
        let mut nodes: Vec<Node> = Vec::new();
        let mut path: Vec<Frame> = Vec::new();
        let mut edge_count: usize = 0;
        while edge_count <= most_edges {
            meter.spend(1)?;
            let depth: usize = path.len();
            let Some(frame) = path.last_mut() else {
                match layers[0].find(bound) {
                    Some((root, ..)) => return Ok(Some(Self { nodes, root })),
                    None => path.push(Frame::new(bound)),
                }
                continue;
            };
            let term: usize = depth - 1;
            if let Some(level) = levels[term].get(frame.next_level) {
                let remaining: i128 = frame.bound - level;
                if let Some(solved) = layers[depth].find(remaining) {
                    frame.add_edge(&levels[term], solved);
                    edge_count += 1;
                } else {
                    path.push(Frame::new(remaining));
                }
            } else {
                let solved: Solved = (Target::Node(nodes.len()), frame.least, frame.greatest);
                layers[term].by_greatest_bound.insert(frame.greatest, solved);
                nodes.extend(path.pop().map(|frame| Node { term, edges: frame.edges }));
            }
        }
        Ok(None)
    }
}
