//! Large cliques, by branch and bound with a greedy colouring as the bound (Tomita and Seki, 2003).

use smallvec::{SmallVec, smallvec};
use tertium_limits::{Meter, Stop};

const OUTSIDE: u32 = u32::MAX;

/// What a search is after.
pub trait Harvest {
    /// The least size that is of interest now.
    fn wanted(&self) -> usize;

    /// Takes a clique that no candidate extends, or the one that the search had when its steps ran out.
    fn offer(&mut self, clique: &[u32], is_maximal: bool);
}

/// Looks for cliques among some vertices of a graph at a time.
#[derive(Debug)]
pub struct CliqueFinder {
    /// By vertex: its place among the candidates.
    places: Vec<u32>,
}

/// The graph that some vertices induce, by their places.
struct Subgraph {
    adjacent: Vec<Places>,
}

impl CliqueFinder {
    /// For a graph of so many vertices.
    pub fn new(vertex_count: usize) -> Self {
        Self { places: vec![OUTSIDE; vertex_count] }
    }

    /// Shows `harvest` the cliques that extend `clique` by some of the distinct `candidates`, which must all be
    /// adjacent to it, for about `steps` steps. `neighbours` must name each edge from at least one end.
    ///
    /// # Errors
    /// The end of the budget.
    pub fn search<Neighbours: ExactSizeIterator<Item = u32>>(
        &mut self,
        mut clique: Vec<u32>,
        candidates: &[u32],
        neighbours: impl Fn(u32) -> Neighbours,
        mut steps: usize,
        harvest: &mut impl Harvest,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        let graph = self.induce(candidates, neighbours, meter)?;
        let mut levels = vec![graph.colour(Places::all(candidates.len()))];
        while let Some(level) = levels.last_mut().filter(|_| steps > 0) {
            match level.coloured.pop() {
                Some((place, colour)) if clique.len() + colour >= harvest.wanted() => {
                    let next = graph.branch(level, place);
                    clique.push(candidates[place]);
                    if next.coloured.is_empty() {
                        harvest.offer(&clique, true);
                    }
                    meter.spend(next.coloured.len() as u64 + 1)?;
                    steps = steps.saturating_sub(next.coloured.len() + 1);
                    levels.push(next);
                }
                _ => {
                    levels.pop();
                    clique.pop();
                }
            }
        }
        if !levels.is_empty() {
            harvest.offer(&clique, false);
        }
        Ok(())
    }

    /// One maximal clique among the distinct `candidates`: the first that [`search`](Self::search) would find.
    ///
    /// # Errors
    /// The end of the budget.
    pub fn maximal<Neighbours: ExactSizeIterator<Item = u32>>(
        &mut self,
        candidates: &[u32],
        neighbours: impl Fn(u32) -> Neighbours,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<u32>, Stop> {
        let graph = self.induce(candidates, neighbours, meter)?;
        let (mut level, mut clique) = (graph.colour(Places::all(candidates.len())), Vec::new());
        while let Some(&(place, colour)) = level.coloured.last() {
            // Only a clique needs a colour for each vertex.
            if colour == level.coloured.len() {
                clique.extend(level.coloured.iter().map(|&(place, _)| candidates[place]));
                break;
            }
            meter.spend(level.coloured.len() as u64)?;
            clique.push(candidates[place]);
            level = graph.branch(&mut level, place);
        }
        Ok(clique)
    }

    fn induce<Neighbours: ExactSizeIterator<Item = u32>>(
        &mut self,
        vertices: &[u32],
        neighbours: impl Fn(u32) -> Neighbours,
        meter: &mut Meter<'_>,
    ) -> Result<Subgraph, Stop> {
        (0..).zip(vertices).for_each(|(place, &vertex)| self.places[vertex as usize] = place);
        let mut adjacent = vec![Places::none(vertices.len()); vertices.len()];
        let outcome = vertices.iter().enumerate().try_for_each(|(place, &vertex)| {
            let neighbours = neighbours(vertex);
            meter.spend(neighbours.len() as u64 / 8 + 1)?;
            for other in neighbours.map(|other| self.places[other as usize]) {
                if other != OUTSIDE {
                    adjacent[place].insert(other as usize);
                    adjacent[other as usize].insert(place);
                }
            }
            Ok(())
        });
        vertices.iter().for_each(|&vertex| self.places[vertex as usize] = OUTSIDE);
        outcome.map(|()| Subgraph { adjacent })
    }
}

/// The vertices that could join a clique.
struct Level {
    places: Places,
    /// By rising colour. No clique among a place and those before it is larger than its colour.
    coloured: Vec<(usize, usize)>,
}

impl Subgraph {
    fn colour(&self, places: Places) -> Level {
        let (mut coloured, mut uncoloured, mut colour) = (Vec::new(), places.clone(), 0);
        while uncoloured.first().is_some() {
            colour += 1;
            let mut independent = uncoloured.clone();
            while let Some(place) = independent.first() {
                coloured.push((place, colour));
                uncoloured.remove(place);
                independent.remove(place);
                independent.keep(&self.adjacent[place], false);
            }
        }
        Level { places, coloured }
    }

    /// Takes `place` out of `level`, and gives what could join a clique that has it.
    fn branch(&self, level: &mut Level, place: usize) -> Level {
        level.places.remove(place);
        let mut common = level.places.clone();
        common.keep(&self.adjacent[place], true);
        self.colour(common)
    }
}

/// A set of places. The search makes several at each step, so up to 256 places need no allocation.
#[derive(Clone)]
struct Places(SmallVec<[u64; 4]>);

impl Places {
    fn none(size: usize) -> Self {
        Self(smallvec![0; size.div_ceil(64)])
    }

    fn all(size: usize) -> Self {
        let mut all = Self::none(size);
        (0..size).for_each(|place| all.insert(place));
        all
    }

    #[inline]
    fn insert(&mut self, place: usize) {
        self.0[place / 64] |= 1 << (place % 64);
    }

    fn remove(&mut self, place: usize) {
        self.0[place / 64] &= !(1 << (place % 64));
    }

    fn first(&self) -> Option<usize> {
        let word = self.0.iter().position(|&word| word != 0)?;
        Some(word * 64 + self.0[word].trailing_zeros() as usize)
    }

    /// Keeps the places that are in `other` if `is_in`, and else those that are not.
    fn keep(&mut self, other: &Self, is_in: bool) {
        let flip = if is_in { 0 } else { u64::MAX };
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word &= other ^ flip);
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use tertium_limits::Budget;

    use super::*;

    const VERTICES: u32 = 9;

    impl Harvest for Vec<u32> {
        fn wanted(&self) -> usize {
            self.len() + 1
        }

        fn offer(&mut self, clique: &[u32], _: bool) {
            if clique.len() > self.len() {
                clique.clone_into(self);
            }
        }
    }

    proptest! {
        #![proptest_config(crate::seeded_cases())]

        #[test]
        fn cliques_are_maximal_and_a_whole_search_finds_a_largest(
            edges in prop::collection::vec((0..VERTICES, 0..VERTICES), 0..80),
        ) {
            let joins = |a, b| a != b && (edges.contains(&(a, b)) || edges.contains(&(b, a)));
            let is_clique = |set: &[u32]| (0..set.len()).all(|at| set[..at].iter().all(|&other| joins(set[at], other)));
            let below = |vertex| (0..vertex).filter(|&other| joins(vertex, other)).collect::<Vec<_>>().into_iter();
            let all: Vec<_> = (0..VERTICES).collect();
            let (mut finder, budget) = (CliqueFinder::new(all.len()), Budget::unlimited());

            let maximal = finder.maximal(&all, below, &mut budget.meter()).unwrap();
            prop_assert!(is_clique(&maximal));
            prop_assert!(!all.iter().any(|&more| is_clique(&[&maximal[..], &[more]].concat())));

            let mut largest = Vec::new();
            finder.search(Vec::new(), &all, below, usize::MAX, &mut largest, &mut budget.meter()).unwrap();
            let subsets = (0..1 << VERTICES).map(|bits| (0..VERTICES).filter(|at| bits >> at & 1 == 1).collect::<Vec<_>>());
            prop_assert!(is_clique(&largest));
            prop_assert_eq!(Some(largest.len()), subsets.filter(|set| is_clique(set)).map(|set| set.len()).max());
        }
    }
}
