use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use tertium_limits::{Meter, Stop};

/// How many vertices [`Graph::grow_from`] lists.
const LONGEST_GROWTH: usize = 1100;

/// An undirected graph without loops, with its vertices ranked so that each has few neighbours above it.
pub(super) struct Graph {
    neighbours: Vec<Vec<u32>>,
    /// For each vertex, its neighbours of higher rank, the highest first.
    above: Vec<Vec<u32>>,
    ranks: Vec<u32>,
}

impl Graph {
    pub(super) fn new(
        vertex_count: usize,
        edges: &[(u32, u32)],
        meter: &mut Meter<'_>,
    ) -> Result<Self, Stop> {
        let mut neighbours: Vec<Vec<u32>> = vec![Vec::new(); vertex_count];
        for &(one, other) in edges {
            meter.spend(1)?;
            neighbours[one as usize].push(other);
            neighbours[other as usize].push(one);
        }
        for list in &mut neighbours {
            meter.spend(list.len() as u64)?;
            list.sort_unstable();
            list.dedup();
        }
        let ranks: Vec<u32> = ranks_by_removal(&neighbours, meter)?;
        let mut above: Vec<Vec<u32>> = Vec::with_capacity(vertex_count);
        for (list, &rank) in neighbours.iter().zip(&ranks) {
            meter.spend(list.len() as u64)?;
            let mut higher: Vec<u32> =
                list.iter().copied().filter(|&other| ranks[other as usize] > rank).collect();
            higher.sort_unstable_by_key(|&other| Reverse(ranks[other as usize]));
            above.push(higher);
        }
        Ok(Self { neighbours, above, ranks })
    }

    pub(super) fn vertex_count(&self) -> usize {
        self.neighbours.len()
    }

    pub(super) fn above(&self, vertex: u32) -> &[u32] {
        &self.above[vertex as usize]
    }

    /// The connected components that have an edge, each with its highest ranks first.
    pub(super) fn components(&self) -> Vec<Vec<u32>> {
        let mut is_seen: Vec<bool> = self.neighbours.iter().map(Vec::is_empty).collect();
        let mut components: Vec<Vec<u32>> = Vec::new();
        for start in 0..self.vertex_count() {
            if std::mem::replace(&mut is_seen[start], true) {
                continue;
            }
            let mut component: Vec<u32> = vec![start as u32];
            let mut next: usize = 0;
            while let Some(&vertex) = component.get(next) {
                let is_new =
                    |&&other: &&u32| !std::mem::replace(&mut is_seen[other as usize], true);
                component.extend(self.neighbours[vertex as usize].iter().filter(is_new));
                next += 1;
            }
            component.sort_unstable_by_key(|&vertex| Reverse(self.ranks[vertex as usize]));
            components.push(component);
        }
        components
    }

    /// The seed, and then again and again the vertex with most neighbours among those listed.
    pub(super) fn grow_from(&self, seed: &[u32]) -> Vec<u32> {
        // None once a vertex is listed.
        let mut links: FxHashMap<u32, Option<usize>> =
            seed.iter().map(|&vertex| (vertex, None)).collect();
        let mut candidates: BinaryHeap<(usize, usize, u32)> = BinaryHeap::new();
        let mut order: Vec<u32> = seed.to_vec();
        for next in 0..LONGEST_GROWTH {
            while next == order.len() {
                let Some((.., vertex)) = candidates.pop() else { return order };
                if links.insert(vertex, None) != Some(None) {
                    order.push(vertex);
                }
            }
            for &other in &self.neighbours[order[next] as usize] {
                if let Some(count) = links.entry(other).or_insert(Some(0)) {
                    *count += 1;
                    candidates.push((*count, self.neighbours[other as usize].len(), other));
                }
            }
        }
        order
    }
}

/// The order in which the vertices go when one of least degree is removed again and again.
fn ranks_by_removal(neighbours: &[Vec<u32>], meter: &mut Meter<'_>) -> Result<Vec<u32>, Stop> {
    const UNRANKED: u32 = u32::MAX;
    let mut degrees: Vec<usize> = neighbours.iter().map(Vec::len).collect();
    let mut by_degree: Vec<Vec<u32>> =
        vec![Vec::new(); degrees.iter().max().map_or(0, |most| most + 1)];
    (0..).zip(&degrees).for_each(|(vertex, &degree)| by_degree[degree].push(vertex));
    let mut ranks: Vec<u32> = vec![UNRANKED; neighbours.len()];
    let (mut rank, mut least): (u32, usize) = (0, 0);
    while least < by_degree.len() {
        let Some(vertex) = by_degree[least].pop() else {
            least += 1;
            continue;
        };
        if ranks[vertex as usize] == UNRANKED {
            meter.spend(neighbours[vertex as usize].len() as u64)?;
            ranks[vertex as usize] = rank;
            rank += 1;
            for &other in &neighbours[vertex as usize] {
                if ranks[other as usize] == UNRANKED {
                    degrees[other as usize] -= 1;
                    by_degree[degrees[other as usize]].push(other);
                }
            }
            least = least.saturating_sub(1);
        }
    }
    Ok(ranks)
}
