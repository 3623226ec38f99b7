//! Large cliques of variables that must differ.
//!
//! Each vertex is tried with its neighbours of higher rank, for work in proportion to the clauses of
//! its edges. So the search may miss a clique, but never costs much more than the encoding.

use tertium_common::{CliqueFinder, Harvest as _};
use tertium_limits::{Meter, Stop};

use super::graph::Graph;

/// Steps of search for each clause that the edges make.
const EFFORT: usize = 16;
/// Larger neighbourhoods are cut to this size.
const MOST_NEIGHBOURS: usize = 2048;

/// The cliques of one component that are worth keeping.
struct Harvest {
    value_count: usize,
    largest: Vec<u32>,
    /// Further cliques with as many variables as values.
    tight: Vec<Vec<u32>>,
    most_tight: usize,
}

impl tertium_common::Harvest for Harvest {
    fn wanted(&self) -> usize {
        let wants_tight: bool =
            self.largest.len() == self.value_count && self.tight.len() < self.most_tight;
        self.largest.len() + usize::from(!wants_tight)
    }

    fn offer(&mut self, clique: &[u32], is_maximal: bool) {
        if clique.len() > self.largest.len() {
            self.largest = clique.to_vec();
        } else if is_maximal && clique.len() == self.wanted() {
            self.tight.push(clique.to_vec());
        }
    }
}

pub(super) struct Search<'a> {
    graph: &'a Graph,
    finder: CliqueFinder,
}

impl<'a> Search<'a> {
    pub(super) fn new(graph: &'a Graph) -> Self {
        Self { graph, finder: CliqueFinder::new(graph.vertex_count()) }
    }

    /// The largest clique found in a component, and then others of size `value_count`.
    pub(super) fn cliques(
        &mut self,
        component: &[u32],
        value_count: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Vec<u32>>, Stop> {
        let edge_count: usize =
            component.iter().map(|&vertex| self.graph.above(vertex).len()).sum();
        let most_tight: usize = 2 * edge_count / value_count.max(1);
        let mut harvest: Harvest =
            Harvest { value_count, largest: Vec::new(), tight: Vec::new(), most_tight };
        for &vertex in component {
            if harvest.largest.len() > value_count {
                return Ok(vec![harvest.largest]);
            }
            if self.graph.above(vertex).len() + 1 >= harvest.wanted() {
                self.search_above(vertex, &mut harvest, meter)?;
            }
        }
        harvest.tight.insert(0, harvest.largest);
        Ok(harvest.tight)
    }

    fn search_above(
        &mut self,
        vertex: u32,
        harvest: &mut Harvest,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let above: &[u32] = self.graph.above(vertex);
        let neighbourhood: &[u32] = &above[..above.len().min(MOST_NEIGHBOURS)];
        let steps = EFFORT * (neighbourhood.len() + 1) * (harvest.value_count + 1);
        let edges = |vertex| self.graph.above(vertex).iter().copied();
        self.finder.search(vec![vertex], neighbourhood, edges, steps, harvest, meter)
    }
}
