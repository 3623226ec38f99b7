//! Large cliques, by branch and bound with a greedy colouring as the bound (Tomita and Seki).
//!
//! Each vertex is tried with its neighbours of higher rank, for work in proportion to the clauses of
//! its edges. So the search may miss a clique, but never costs much more than the encoding.

use tertium_limits::{Meter, Stop};

use super::graph::Graph;

/// Steps of search for each clause that the edges make.
const EFFORT: usize = 16;
/// Larger neighbourhoods are cut to this size.
const MOST_NEIGHBOURS: usize = 2048;
const OUTSIDE: u32 = u32::MAX;

/// A set of places in a neighbourhood.
#[derive(Clone)]
struct Places(smallvec::SmallVec<[u64; 4]>);

impl Places {
    fn none(size: usize) -> Self {
        Self(smallvec::smallvec![0; size.div_ceil(64)])
    }

    fn flip(&mut self, place: usize) {
        self.0[place / 64] ^= 1 << (place % 64);
    }

    fn first(&self) -> Option<usize> {
        let word: usize = self.0.iter().position(|&word| word != 0)?;
        Some(word * 64 + self.0[word].trailing_zeros() as usize)
    }

    /// Keeps the places that are in `other` if `is_in`, and else those that are not.
    fn keep(&mut self, other: &Self, is_in: bool) {
        let flip: u64 = if is_in { 0 } else { u64::MAX };
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word &= other ^ flip);
    }
}

/// The vertices that could join a clique.
struct Candidates {
    places: Places,
    /// By rising colour. No clique among a place and those before it is larger than its colour.
    coloured: Vec<(usize, usize)>,
}

impl Candidates {
    fn new(places: Places, adjacent: &[Places]) -> Self {
        let mut coloured: Vec<(usize, usize)> = Vec::new();
        let mut uncoloured: Places = places.clone();
        let mut colour: usize = 0;
        while uncoloured.first().is_some() {
            colour += 1;
            let mut independent: Places = uncoloured.clone();
            while let Some(place) = independent.first() {
                coloured.push((place, colour));
                uncoloured.flip(place);
                independent.flip(place);
                independent.keep(&adjacent[place], false);
            }
        }
        Self { places, coloured }
    }
}

/// The cliques of one component that are worth keeping.
struct Harvest {
    value_count: usize,
    largest: Vec<u32>,
    /// Further cliques with as many variables as values.
    tight: Vec<Vec<u32>>,
    most_tight: usize,
}

impl Harvest {
    /// The least size that is of interest.
    fn wanted(&self) -> usize {
        let wants_tight: bool =
            self.largest.len() == self.value_count && self.tight.len() < self.most_tight;
        self.largest.len() + usize::from(!wants_tight)
    }

    fn offer(&mut self, clique: &[u32]) {
        if clique.len() > self.largest.len() {
            self.largest = clique.to_vec();
        } else if clique.len() == self.wanted() {
            self.tight.push(clique.to_vec());
        }
    }
}

pub(super) struct Search<'a> {
    graph: &'a Graph,
    /// Each vertex's place in the current neighbourhood.
    places: Vec<u32>,
}

impl<'a> Search<'a> {
    pub(super) fn new(graph: &'a Graph) -> Self {
        Self { graph, places: vec![OUTSIDE; graph.vertex_count()] }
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
        let adjacent: Vec<Places> = self.adjacency(neighbourhood, meter)?;
        let mut all: Places = Places::none(neighbourhood.len());
        (0..neighbourhood.len()).for_each(|place| all.flip(place));

        let mut steps_left: usize = EFFORT * (neighbourhood.len() + 1) * (harvest.value_count + 1);
        let mut clique: Vec<u32> = vec![vertex];
        let mut levels: Vec<Candidates> = vec![Candidates::new(all, &adjacent)];
        while let Some(level) = levels.last_mut().filter(|_| steps_left > 0) {
            match level.coloured.pop() {
                Some((place, colour)) if clique.len() + colour >= harvest.wanted() => {
                    level.places.flip(place);
                    let mut common: Places = level.places.clone();
                    common.keep(&adjacent[place], true);
                    let next: Candidates = Candidates::new(common, &adjacent);
                    clique.push(neighbourhood[place]);
                    if next.coloured.is_empty() {
                        harvest.offer(&clique);
                    }
                    meter.spend(next.coloured.len() as u64 + 1)?;
                    steps_left = steps_left.saturating_sub(next.coloured.len() + 1);
                    levels.push(next);
                }
                _ => {
                    levels.pop();
                    clique.pop();
                }
            }
        }
        if clique.len() > harvest.largest.len() {
            harvest.largest = clique;
        }
        Ok(())
    }

    fn adjacency(&mut self, vertices: &[u32], meter: &mut Meter<'_>) -> Result<Vec<Places>, Stop> {
        (0..).zip(vertices).for_each(|(place, &vertex)| self.places[vertex as usize] = place);
        let mut adjacent: Vec<Places> = vec![Places::none(vertices.len()); vertices.len()];
        for (place, &vertex) in vertices.iter().enumerate() {
            meter.spend(self.graph.above(vertex).len() as u64 / 8 + 1)?;
            for &other in self.graph.above(vertex) {
                let other_place: u32 = self.places[other as usize];
                if other_place != OUTSIDE {
                    adjacent[place].flip(other_place as usize);
                    adjacent[other_place as usize].flip(place);
                }
            }
        }
        vertices.iter().for_each(|&vertex| self.places[vertex as usize] = OUTSIDE);
        Ok(adjacent)
    }
}
