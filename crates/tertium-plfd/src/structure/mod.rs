//! What the rules show beyond their clauses: which variables must differ, and which values can be swapped.

mod classes;
mod cliques;
mod graph;
mod matching;

use std::cmp::Reverse;

use rustc_hash::FxHashSet;
use tertium_formula::Variable;
use tertium_limits::{Meter, Stop};
use tertium_normal::Signal;

use crate::codes::Codes;
use classes::Classes;
pub(crate) use classes::has_classes;
use graph::Graph;
pub(crate) use matching::can_match_all;

/// Symmetry is broken in so many components of the graph, the largest.
const MOST_SEQUENCES: usize = 64;

/// Connected variables, the most constrained first. They start with a clique.
#[derive(Clone, Debug)]
pub(crate) struct Sequence {
    pub(crate) vertices: Vec<u32>,
    pub(crate) clique_size: usize,
}

/// A vertex is the index of a variable that has views.
#[derive(Clone, Debug, Default)]
pub(crate) struct Structure {
    pub(crate) classes: Classes,
    /// Variables over one domain that differ for good, the lower index first.
    edges: Vec<(u32, u32)>,
    /// Above every vertex.
    vertex_count: usize,
    studied_edges: usize,
    sequences: Vec<Sequence>,
    breaker: Option<Signal>,
}

impl Structure {
    pub(crate) fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub(crate) fn has_edges(&self) -> bool {
        !self.edges.is_empty()
    }

    pub(crate) fn add_clique(&mut self, variables: &[&Variable]) {
        for (place, one) in variables.iter().enumerate() {
            self.vertex_count = self.vertex_count.max(one.index() + 1);
            for other in variables[..place].iter().filter(|&other| other != one) {
                let (one, other): (u32, u32) = (one.index() as u32, other.index() as u32);
                self.edges.push((one.min(other), one.max(other)));
            }
        }
    }

    /// Whether the graph has grown by a quarter since it was studied, which keeps all studies together
    /// within a multiple of the last.
    pub(crate) fn is_due(&self, fewest_edges: usize) -> bool {
        self.edges.len() >= fewest_edges.max(self.studied_edges + self.studied_edges / 4 + 1)
    }

    /// Orders each component, and gives its largest clique found and those with no value to spare.
    pub(crate) fn study(
        &mut self,
        codes: &Codes,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Vec<u32>>, Stop> {
        let graph: Graph = Graph::new(self.vertex_count, &self.edges, meter)?;
        let mut search: cliques::Search<'_> = cliques::Search::new(&graph);
        let mut found: Vec<Vec<u32>> = Vec::new();
        let mut seeds: Vec<(usize, Vec<u32>)> = Vec::new();
        for component in graph.components() {
            let views = codes.views(component[0] as usize);
            let value_count: usize =
                views.map_or(0, |views| views.variable.domain().size() as usize);
            let cliques: Vec<Vec<u32>> = search.cliques(&component, value_count, meter)?;
            seeds.extend(cliques.first().map(|largest| (component.len(), largest.clone())));
            found.extend(cliques.into_iter().filter(|clique| clique.len() > 2));
        }
        seeds.sort_by_key(|&(size, _)| Reverse(size));
        let sequence = |(_, clique): (usize, Vec<u32>)| Sequence {
            clique_size: clique.len(),
            vertices: graph.grow_from(&clique),
        };
        self.sequences = seeds.into_iter().take(MOST_SEQUENCES).map(sequence).collect();
        self.studied_edges = self.edges.len();
        self.breaker = None;
        // A refutation should come before any work on the others.
        found.sort_by_key(|clique| Reverse(clique.len()));
        Ok(found)
    }

    pub(crate) fn study_if_symmetric(
        &mut self,
        codes: &Codes,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let mut variables = (0..self.vertex_count).filter_map(|vertex| codes.views(vertex));
        if variables.any(|views| self.classes.interchangeable(&views.variable).len() > 1) {
            self.study(codes, meter)?;
        }
        self.studied_edges = self.edges.len();
        Ok(())
    }

    /// The last breaker, unless a class that it orders has changed since.
    pub(crate) fn breaker(&self) -> Option<Signal> {
        self.breaker.filter(|_| !self.classes.has_watched_change())
    }

    pub(crate) fn remember_breaker(&mut self, breaker: Signal) {
        self.breaker = Some(breaker);
        self.classes.clear_watched_change();
    }

    /// At most one sequence for each class, since a swap moves the values of the whole class.
    pub(crate) fn sequences_of_distinct_classes(&mut self) -> Vec<Sequence> {
        let mut seen: FxHashSet<usize> = FxHashSet::default();
        let is_first =
            |sequence: &&Sequence| seen.insert(self.classes.watch(sequence.vertices[0] as usize));
        self.sequences.iter().filter(is_first).cloned().collect()
    }

    /// Returns to an earlier number of edges. The classes stay, since caution about them is never wrong.
    pub(crate) fn roll_back(&mut self, edge_count: usize) {
        if edge_count < self.edges.len() {
            self.edges.truncate(edge_count);
            self.forget_study();
        }
        self.breaker = None;
    }

    pub(crate) fn forget_from(&mut self, index: usize) {
        self.classes.truncate(index);
        if index < self.vertex_count {
            self.vertex_count = index;
            self.edges.retain(|&(_, higher)| (higher as usize) < index);
            self.forget_study();
        }
    }

    fn forget_study(&mut self) {
        self.studied_edges = 0;
        self.sequences.clear();
        self.breaker = None;
    }
}
