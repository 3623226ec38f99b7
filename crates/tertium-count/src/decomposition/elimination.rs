//! A tree decomposition of the primal graph, by eliminating the vertex that needs the fewest new edges.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use tertium_cnf::Cnf;
use tertium_limits::{Meter, Stop};

/// A longer clause is joined as a path. Its clique would hide the structure, though any true literal ends it.
pub(crate) const LONGEST_CLIQUE: usize = 16;
const MAX_WORK: u64 = 400_000_000;

/// The vertices in the order of their elimination, each with its neighbours at that time.
pub(super) struct Elimination {
    pub(super) steps: Vec<(u32, Vec<u32>)>,
    /// The vertices that were left when the work ran out, or the bags grew too large.
    pub(super) rest: Vec<u32>,
}

#[derive(Clone)]
pub(super) struct Graph {
    /// Eliminated vertices linger here until the list is next walked.
    neighbours: Vec<Vec<u32>>,
    degrees: Vec<u64>,
    /// For each vertex, how many pairs of its neighbours are not adjacent.
    fills: Vec<u64>,
    is_eliminated: Vec<bool>,
    /// The vertices whose mark is `mark` are the neighbours of the vertex in focus.
    marks: Vec<u64>,
    mark: u64,
    work: u64,
}

impl Graph {
    /// None if it is too dense to be worth decomposing.
    pub(super) fn primal(cnf: &Cnf, meter: &mut Meter<'_>) -> Result<Option<Self>, Stop> {
        let count: usize = cnf.var_count();
        let window = |len: usize| if len > LONGEST_CLIQUE { 2 } else { len.max(1) };
        let cliques: Vec<_> =
            cnf.clauses().flat_map(|clause| clause.windows(window(clause.len()))).collect();
        if cliques.iter().map(|clique| (clique.len() as u64).pow(2)).sum::<u64>() > MAX_WORK / 8 {
            return Ok(None);
        }
        let mut graph = Self {
            neighbours: vec![Vec::new(); count],
            degrees: vec![0; count],
            fills: vec![0; count],
            is_eliminated: vec![false; count],
            marks: vec![0; count],
            mark: 0,
            work: 0,
        };
        for clique in cliques {
            meter.spend(clique.len() as u64)?;
            for lit in clique {
                let others = clique
                    .iter()
                    .filter(|&other| other != lit)
                    .map(|other| other.var().index() as u32);
                graph.neighbours[lit.var().index()].extend(others);
            }
        }
        for (list, degree) in graph.neighbours.iter_mut().zip(&mut graph.degrees) {
            meter.spend(1 + list.len() as u64 / 256)?;
            graph.mark += 1;
            list.retain(|&other| {
                std::mem::replace(&mut graph.marks[other as usize], graph.mark) != graph.mark
            });
            *degree = list.len() as u64;
        }
        Ok(graph.count_fills(meter)?.then_some(graph))
    }

    pub(super) fn neighbours(&self, vertex: usize) -> &[u32] {
        &self.neighbours[vertex]
    }

    pub(super) fn eliminate_all(self, meter: &mut Meter<'_>) -> Result<Elimination, Stop> {
        let is_ready: Vec<bool> = vec![true; self.neighbours.len()];
        self.eliminate_ready(is_ready, usize::MAX, meter)
    }

    /// Keeps to the front of what is eliminated, for as long as no bag has more than `widest` vertices.
    pub(super) fn eliminate_from(
        self,
        start: usize,
        widest: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Elimination, Stop> {
        let is_ready: Vec<bool> =
            (0..self.neighbours.len()).map(|vertex| vertex == start).collect();
        self.eliminate_ready(is_ready, widest, meter)
    }

    /// Ready vertices go first, and make their neighbours ready.
    fn eliminate_ready(
        mut self,
        mut is_ready: Vec<bool>,
        widest: usize,
        meter: &mut Meter<'_>,
    ) -> Result<Elimination, Stop> {
        let count: usize = self.neighbours.len();
        let entry = |graph: &Self, is_ready: &[bool], vertex: usize| {
            Reverse((!is_ready[vertex], graph.fills[vertex], graph.degrees[vertex], vertex))
        };
        let mut heap: BinaryHeap<_> =
            (0..count).map(|vertex| entry(&self, &is_ready, vertex)).collect();
        let (mut steps, mut changed): (Vec<(u32, Vec<u32>)>, Vec<u32>) = (Vec::new(), Vec::new());
        let mut is_queued: Vec<bool> = vec![false; count];
        self.work = 0;
        while self.work < MAX_WORK
            && let Some(top @ Reverse((.., vertex))) = heap.pop()
        {
            meter.spend(1)?;
            if self.is_eliminated[vertex] || top != entry(&self, &is_ready, vertex) {
                continue;
            } else if self.degrees[vertex] as usize >= widest {
                break;
            }
            let before: u64 = self.work;
            let bag: Vec<u32> = self.eliminate(vertex, |other| {
                if !std::mem::replace(&mut is_queued[other as usize], true) {
                    changed.push(other);
                }
            });
            bag.iter().for_each(|&other| is_ready[other as usize] = true);
            steps.push((vertex as u32, bag));
            self.work += 16 * changed.len() as u64;
            for other in changed.drain(..) {
                is_queued[other as usize] = false;
                heap.push(entry(&self, &is_ready, other as usize));
            }
            meter.spend(1 + (self.work - before) / 256)?;
        }
        let rest: Vec<u32> =
            (0..count as u32).filter(|&vertex| !self.is_eliminated[vertex as usize]).collect();
        Ok(Elimination { steps, rest })
    }

    fn count_fills(&mut self, meter: &mut Meter<'_>) -> Result<bool, Stop> {
        let mut triangles: Vec<u64> = vec![0; self.neighbours.len()];
        for vertex in 0..self.neighbours.len() {
            self.focus(vertex);
            for other in self.neighbours[vertex].iter().map(|&other| other as usize) {
                if (self.degrees[other], other) < (self.degrees[vertex], vertex) {
                    let common = self.neighbours[other]
                        .iter()
                        .filter(|&&third| self.is_marked(third))
                        .count() as u64;
                    triangles[vertex] += common;
                    triangles[other] += common;
                    self.work += self.degrees[other];
                    meter.spend(1 + self.degrees[other] / 256)?;
                }
            }
            if self.work > MAX_WORK {
                return Ok(false);
            }
        }
        for ((fill, &degree), twice) in self.fills.iter_mut().zip(&self.degrees).zip(triangles) {
            *fill = (degree * degree.saturating_sub(1) - twice) / 2;
        }
        Ok(true)
    }

    fn eliminate(&mut self, vertex: usize, mut on_change: impl FnMut(u32)) -> Vec<u32> {
        self.focus(vertex);
        let bag: Vec<u32> = self.neighbours[vertex].clone();
        for (index, &first) in bag.iter().enumerate() {
            if self.fills[vertex] == 0 {
                break;
            }
            self.focus(first as usize);
            for &second in &bag[index + 1..] {
                if !self.is_marked(second) {
                    self.connect(first as usize, second as usize, &mut on_change);
                }
            }
        }
        self.is_eliminated[vertex] = true;
        self.neighbours[vertex] = Vec::new();
        for &other in &bag {
            self.fills[other as usize] -= self.degrees[other as usize] - bag.len() as u64;
            self.degrees[other as usize] -= 1;
            on_change(other);
        }
        bag
    }

    /// Adds an edge to the vertex in focus, which is `first`.
    fn connect(&mut self, first: usize, second: usize, on_change: &mut impl FnMut(u32)) {
        let mut common: u64 = 0;
        for &third in &self.neighbours[second] {
            if self.is_marked(third) {
                self.fills[third as usize] -= 1;
                common += 1;
                on_change(third);
            }
        }
        self.work += self.neighbours[second].len() as u64;
        for (from, to) in [(first, second), (second, first)] {
            self.fills[from] += self.degrees[from] - common;
            self.degrees[from] += 1;
            self.neighbours[from].push(to as u32);
        }
        self.marks[second] = self.mark;
    }

    fn focus(&mut self, vertex: usize) {
        self.mark += 1;
        self.work += self.neighbours[vertex].len() as u64;
        self.neighbours[vertex].retain(|&other| !self.is_eliminated[other as usize]);
        self.neighbours[vertex].iter().for_each(|&other| self.marks[other as usize] = self.mark);
    }

    #[inline]
    fn is_marked(&self, vertex: u32) -> bool {
        self.marks[vertex as usize] == self.mark
    }
}
