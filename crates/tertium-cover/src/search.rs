//! Removes a row, and changes the others until they cover everything again. It is a tabu search (Lin, Luo,
//! Cai, Su, Hao and Zhang, 2015) in which combinations that stay uncovered gain weight.

use rand::Rng;
use rand::seq::{IndexedRandom, SliceRandom};
use tertium_limits::Stop;

use crate::Cell;
use crate::array::Array;
use crate::oracle::{Oracle, cells_of};

/// For each unit of effort: the work on one row's removal, for each combination and at most, and the work in all.
const PATIENCE_PER_TUPLE: u64 = 2_000;
const MAX_PATIENCE: u64 = 20_000_000;
const MAX_WORK: u64 = 100_000_000;
/// For how many steps a changed cell is left alone.
const TENURE: u64 = 4;
const STEPS_BETWEEN_JUMPS: u32 = 1000;
const STEPS_BETWEEN_REPORTS: u64 = 64;

pub(crate) fn shrink(
    array: Array<'_>,
    oracle: &mut Oracle<'_>,
    rng: &mut impl Rng,
    effort: u32,
    mut on_progress: impl FnMut(f64),
) -> Result<Vec<Vec<u32>>, Stop> {
    let legal_in = |group: std::ops::Range<usize>| {
        group.filter(|&tuple| array.times_covered(tuple) > 0).count()
    };
    let fewest_possible: usize = array.tuples.ranges().map(legal_in).max().unwrap_or(1);
    let patience: u64 =
        u64::from(effort) * MAX_PATIENCE.min(PATIENCE_PER_TUPLE * array.tuples.len() as u64);
    let (start, end): (u64, u64) = (oracle.work, oracle.work + u64::from(effort) * MAX_WORK);
    let mut best: Vec<Vec<u32>> = array.rows().to_vec();
    let free_from: Vec<Vec<u64>> = vec![vec![0; array.tuples.sizes.len()]; best.len()];
    let mut search = Search { array, oracle, rng, free_from, steps: 0, work: 0 };
    while best.len() > fewest_possible && search.spent() < end {
        let give_up: u64 = end.min(search.spent() + patience);
        search.remove_least_useful_row()?;
        while !search.array.uncovered().is_empty() {
            if search.spent() >= give_up {
                return Ok(best);
            }
            if search.steps.is_multiple_of(STEPS_BETWEEN_REPORTS) {
                on_progress((search.spent() - start) as f64 / (end - start) as f64);
            }
            search.step()?;
        }
        best.truncate(best.len() - 1);
        best.clone_from_slice(search.array.rows());
    }
    Ok(best)
}

struct Search<'a, 'b, R> {
    array: Array<'a>,
    oracle: &'a mut Oracle<'b>,
    rng: &'a mut R,
    /// For each row and parameter, the step from which it may change again.
    free_from: Vec<Vec<u64>>,
    steps: u64,
    work: u64,
}

impl<R: Rng> Search<'_, '_, R> {
    fn spent(&self) -> u64 {
        self.work + self.oracle.work
    }

    fn remove_least_useful_row(&mut self) -> Result<(), Stop> {
        let mut meter = self.oracle.budget.meter();
        let groups = self.array.tuples.ranges().count() as u64;
        let mut least: (usize, usize) = (usize::MAX, 0);
        for (index, row) in self.array.rows().iter().enumerate() {
            meter.spend(1 + groups / 128)?;
            self.work += groups + row.len() as u64;
            let unique: usize = self
                .array
                .tuples
                .of_row(row)
                .filter(|&tuple| self.array.times_covered(tuple) == 1)
                .count();
            least = least.min((unique, index));
        }
        self.array.swap_remove(least.1);
        Ok(())
    }

    /// Covers one uncovered combination.
    fn step(&mut self) -> Result<(), Stop> {
        self.oracle.budget.check()?;
        self.steps += 1;
        let tuple =
            *self.array.uncovered().choose(self.rng).expect("a combination is uncovered") as usize;
        self.array.raise_weight(tuple);
        let cells: Vec<Cell> = self.array.tuples.cells(tuple);
        if !self.rng.random_ratio(1, STEPS_BETWEEN_JUMPS) {
            for (index, cell) in self.moves(&cells) {
                if self.oracle.allows(&self.array.rows()[index], cell)? {
                    self.change(index, cell);
                    return Ok(());
                }
            }
        }
        self.force(&cells)
    }

    /// The changes of one cell that complete `cells` in some row, the best first.
    fn moves(&mut self, cells: &[Cell]) -> impl Iterator<Item = (usize, Cell)> + use<R> {
        let mut moves: Vec<(i64, u64, usize, Cell)> = Vec::new();
        self.work += 100 + self.array.rows().len() as u64;
        for (index, row) in self.array.rows().iter().enumerate() {
            let mut missing = cells.iter().filter(|cell| row[cell.parameter] != cell.value);
            if let (Some(&cell), None) = (missing.next(), missing.next())
                && let free_from = self.free_from[index][cell.parameter]
                && free_from <= self.steps
                && !self.oracle.is_known_to_clash(cell, |other| row[other.parameter] == other.value)
            {
                self.work += 10 + self.array.tuples.links(cell.parameter).len() as u64;
                moves.push((-self.array.gain(index, cell), free_from, index, cell));
            }
        }
        moves.sort_by_key(|&(loss, free_from, ..)| (loss, free_from));
        moves.into_iter().map(|(.., index, cell)| (index, cell))
    }

    /// Puts `cells` in a random row, with whatever else must change for that.
    fn force(&mut self, cells: &[Cell]) -> Result<(), Stop> {
        let index: usize = self.rng.random_range(0..self.array.rows().len());
        let mut old: Vec<Cell> = cells_of(&self.array.rows()[index]);
        old.shuffle(self.rng);
        let row: Vec<u32> =
            self.oracle.complete(cells, &old)?.expect("some row had the combination");
        for cell in cells_of(&row) {
            if self.array.rows()[index][cell.parameter] != cell.value {
                self.change(index, cell);
            }
        }
        Ok(())
    }

    fn change(&mut self, index: usize, cell: Cell) {
        self.work += 2 * self.array.tuples.links(cell.parameter).len() as u64;
        self.array.set(index, cell);
        self.free_from[index][cell.parameter] = self.steps + TENURE;
    }
}
