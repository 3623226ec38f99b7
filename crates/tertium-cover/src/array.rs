use crate::Cell;
use crate::tuples::Tuples;

/// The weight of a combination that no model has.
const ILLEGAL: u32 = 0;

/// Rows, and how often they cover each combination.
pub(crate) struct Array<'a> {
    pub(crate) tuples: &'a Tuples,
    rows: Vec<Vec<u32>>,
    tallies: Vec<Tally>,
    /// The combinations that no row has, apart from those known to be illegal.
    uncovered: Vec<u32>,
    /// Where in `uncovered` each of them is.
    places: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Tally {
    rows: u32,
    /// What losing it costs. It grows while the combination stays uncovered.
    weight: u32,
}

impl<'a> Array<'a> {
    pub(crate) fn new(tuples: &'a Tuples) -> Self {
        let all: Vec<u32> = (0..tuples.len() as u32).collect();
        let tallies: Vec<Tally> = vec![Tally { rows: 0, weight: 1 }; all.len()];
        Self { tuples, rows: Vec::new(), tallies, uncovered: all.clone(), places: all }
    }

    pub(crate) fn rows(&self) -> &[Vec<u32>] {
        &self.rows
    }

    pub(crate) fn uncovered(&self) -> &[u32] {
        &self.uncovered
    }

    #[inline]
    pub(crate) fn times_covered(&self, tuple: usize) -> u32 {
        self.tallies[tuple].rows
    }

    /// Whether no row has the combination, and one may.
    #[inline]
    pub(crate) fn lacks(&self, tuple: usize) -> bool {
        (self.tallies[tuple].rows == 0) & (self.tallies[tuple].weight != ILLEGAL)
    }

    pub(crate) fn push(&mut self, row: Vec<u32>) {
        self.tuples.of_row(&row).for_each(|tuple| self.cover(tuple));
        self.rows.push(row);
    }

    pub(crate) fn swap_remove(&mut self, index: usize) {
        let row: Vec<u32> = self.rows.swap_remove(index);
        self.tuples.of_row(&row).for_each(|tuple| self.uncover(tuple));
    }

    pub(crate) fn set(&mut self, index: usize, Cell { parameter, value }: Cell) {
        let old: u32 = std::mem::replace(&mut self.rows[index][parameter], value);
        for link in self.tuples.links(parameter).filter(|_| old != value) {
            self.uncover(link.tuple(&self.rows[index], old));
            self.cover(link.tuple(&self.rows[index], value));
        }
    }

    /// The weight that [`set`](Self::set) would cover, less the weight that it would lose.
    pub(crate) fn gain(&self, index: usize, Cell { parameter, value }: Cell) -> i64 {
        let row: &[u32] = &self.rows[index];
        let weight_if = |tuple: usize, rows: u32| -> i64 {
            let tally: Tally = self.tallies[tuple];
            i64::from(tally.weight) * i64::from(tally.rows == rows)
        };
        let links = self.tuples.links(parameter);
        links
            .map(|link| {
                weight_if(link.tuple(row, value), 0) - weight_if(link.tuple(row, row[parameter]), 1)
            })
            .sum()
    }

    pub(crate) fn raise_weight(&mut self, tuple: usize) {
        self.tallies[tuple].weight = self.tallies[tuple].weight.saturating_add(1);
    }

    /// Stops asking for an uncovered combination. A row may still have it between two changes.
    pub(crate) fn rule_out(&mut self, tuple: usize) {
        self.strike(tuple);
        self.tallies[tuple].weight = ILLEGAL;
    }

    fn strike(&mut self, tuple: usize) {
        let place: u32 = self.places[tuple];
        self.uncovered.swap_remove(place as usize);
        if let Some(&moved) = self.uncovered.get(place as usize) {
            self.places[moved as usize] = place;
        }
    }

    fn cover(&mut self, tuple: usize) {
        self.tallies[tuple].rows += 1;
        if self.tallies[tuple].rows == 1 && self.tallies[tuple].weight != ILLEGAL {
            self.strike(tuple);
        }
    }

    fn uncover(&mut self, tuple: usize) {
        self.tallies[tuple].rows -= 1;
        if self.tallies[tuple].rows == 0 && self.tallies[tuple].weight != ILLEGAL {
            self.places[tuple] = self.uncovered.len() as u32;
            self.uncovered.push(tuple as u32);
        }
    }
}
