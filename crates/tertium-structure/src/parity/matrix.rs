//! Gauss-Jordan elimination on bit-packed rows.
//!
//! Each row has a pivot column that no other row has. After the variables' columns comes one for the
//! constant 1, and a row says that an even number of its columns are true.

use rustc_hash::FxHashMap;
use tertium_cnf::{Assignment, Lit, Var};
use tertium_common::with_vectors;

use super::Equation;
use crate::work::{Halt, Work};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Matrix {
    /// By column.
    vars: Vec<Var>,
    /// The rows, end to end.
    words: Vec<u64>,
    pivots: Vec<usize>,
}

pub(super) enum Inference {
    /// This row is false.
    Conflict(usize),
    /// Each of these rows implies its literal.
    Units(Vec<(usize, Lit)>),
}

impl Matrix {
    const MOST_WORDS: usize = 1 << 22;

    /// Reduces `equations`, whose variables are `vars`, with each row's first column as its pivot.
    /// None if they are too many to try.
    pub(super) fn reduce(
        equations: &[Equation],
        vars: Vec<Var>,
        work: &mut Work<'_>,
    ) -> Result<Option<Self>, Halt> {
        let mut matrix = Self { vars, words: Vec::new(), pivots: Vec::new() };
        let (constant, width): (usize, usize) = (matrix.vars.len(), matrix.width());
        if equations.len().saturating_mul(width) > Self::MOST_WORDS {
            return Ok(None);
        }
        work.hold(8 * equations.len() * width)?;
        let column_of: FxHashMap<Var, usize> = matrix.vars.iter().copied().zip(0..).collect();
        let mut row_of_pivot: Vec<Option<usize>> = vec![None; constant];
        for equation in equations {
            let mut row: Vec<u64> = vec![0; width];
            flip_if(&mut row, constant, equation.is_odd);
            for column in equation.vars.iter().map(|var| column_of[var]) {
                flip_if(&mut row, column, true);
                if let Some(index) = row_of_pivot[column] {
                    work.spend(width / 4)?;
                    add(&mut row, matrix.row(index));
                }
            }
            work.spend(width + matrix.len())?;
            let Some(pivot) = ones(&row).next() else { continue };
            if pivot == constant {
                return Err(Halt::Refuted);
            }
            let index: usize = matrix.len();
            row_of_pivot[pivot] = Some(index);
            matrix.pivots.push(pivot);
            matrix.words.extend(row);
            let additions: usize = with_vectors(
                #[inline(always)]
                || matrix.make_pivot(index, pivot),
            );
            work.spend(additions * (2 + width / 4))?;
        }
        Ok(Some(matrix))
    }

    /// How many rows it has.
    pub(super) fn len(&self) -> usize {
        self.pivots.len()
    }

    pub(super) fn word_count(&self) -> usize {
        self.words.len()
    }

    pub(super) fn vars(&self) -> &[Var] {
        &self.vars
    }

    /// What a matrix fresh from [`Self::reduce`] says about the columns from `first` on.
    pub(super) fn projected(&self, first: usize) -> Self {
        let mut part =
            Self { vars: self.vars[first..].to_vec(), words: Vec::new(), pivots: Vec::new() };
        for index in (0..self.len()).filter(|&index| self.pivots[index] >= first) {
            let mut row: Vec<u64> = vec![0; part.width()];
            ones(self.row(index)).for_each(|column| flip_if(&mut row, column - first, true));
            part.words.extend(row);
            part.pivots.push(self.pivots[index] - first);
        }
        part
    }

    /// Gives each pivot the value that makes its row hold.
    pub(super) fn settle(&self, values: &mut Assignment) {
        let truths: Vec<u64> = self.mask(true, |column| values.value(self.vars[column]));
        for (index, &pivot) in self.pivots.iter().enumerate() {
            let is_wrong: bool = meets_oddly(self.row(index), &truths);
            values.set(self.vars[pivot].lit(has(&truths, pivot) != is_wrong));
        }
    }

    /// What the rows say under `values`, which go by column, and about how many words it touched to see that.
    ///
    /// A row moves its pivot to a variable without a value for as long as it has one. So no sum of rows
    /// implies more than the single rows do, and backtracking has nothing to undo (Han and Jiang, 2012).
    #[inline(always)]
    pub(super) fn infer(&mut self, values: &[Option<bool>]) -> (Inference, usize) {
        let mut open: Vec<u64> = self.mask(false, |column| values[column].is_none());
        let truths: Vec<u64> = self.mask(true, |column| values[column] == Some(true));
        let mut touched: usize = values.len() + self.len() * (4 + self.width() / 2);
        for index in 0..self.len() {
            if !has(&open, self.pivots[index])
                && let Some(column) = first_in_both(self.row(index), &open)
            {
                touched += self.len() + self.make_pivot(index, column) * (2 + self.width() / 4);
            }
        }
        self.pivots.iter().for_each(|&pivot| flip_if(&mut open, pivot, values[pivot].is_none()));
        let is_broken = |&index: &usize| {
            values[self.pivots[index]].is_some() && meets_oddly(self.row(index), &truths)
        };
        let is_unit = |&index: &usize| {
            values[self.pivots[index]].is_none() && first_in_both(self.row(index), &open).is_none()
        };
        let length =
            |&index: &usize| self.row(index).iter().map(|word| word.count_ones()).sum::<u32>();
        let unit = |index: usize| {
            (index, self.vars[self.pivots[index]].lit(meets_oddly(self.row(index), &truths)))
        };
        let inference = match (0..self.len()).filter(is_broken).min_by_key(length) {
            Some(shortest) => Inference::Conflict(shortest),
            None => Inference::Units((0..self.len()).filter(is_unit).map(unit).collect()),
        };
        (inference, touched)
    }

    /// Clears `column` in all rows but this one. Returns how many had it.
    #[inline(always)]
    fn make_pivot(&mut self, index: usize, column: usize) -> usize {
        let width: usize = self.width();
        self.pivots[index] = column;
        let (before, rest) = self.words.split_at_mut(index * width);
        let (row, after) = rest.split_at_mut(width);
        let mut additions: usize = 0;
        for others in [before, after] {
            for other in others.chunks_exact_mut(width) {
                if has(other, column) {
                    add(other, row);
                    additions += 1;
                }
            }
        }
        additions
    }

    /// The variables' columns that pass `test`, and the constant's if asked for.
    #[inline(always)]
    fn mask(&self, with_constant: bool, test: impl Fn(usize) -> bool) -> Vec<u64> {
        let mut mask: Vec<u64> = vec![0; self.width()];
        (0..self.vars.len()).for_each(|column| flip_if(&mut mask, column, test(column)));
        flip_if(&mut mask, self.vars.len(), with_constant);
        mask
    }

    #[inline(always)]
    fn width(&self) -> usize {
        self.vars.len() / 64 + 1
    }

    #[inline(always)]
    pub(super) fn row(&self, index: usize) -> &[u64] {
        &self.words[index * self.width()..][..self.width()]
    }
}

#[inline(always)]
fn has(row: &[u64], column: usize) -> bool {
    row[column / 64] >> (column % 64) & 1 == 1
}

#[inline(always)]
fn flip_if(row: &mut [u64], column: usize, condition: bool) {
    row[column / 64] ^= u64::from(condition) << (column % 64);
}

#[inline(always)]
fn add(row: &mut [u64], other: &[u64]) {
    for (word, other) in row.iter_mut().zip(other) {
        *word ^= other;
    }
}

#[inline(always)]
fn meets_oddly(row: &[u64], mask: &[u64]) -> bool {
    row.iter().zip(mask).fold(0, |sum, (word, mask)| sum ^ word & mask).count_ones() % 2 == 1
}

#[inline(always)]
fn first_in_both(row: &[u64], mask: &[u64]) -> Option<usize> {
    let place: usize = row.iter().zip(mask).position(|(word, mask)| word & mask != 0)?;
    Some(64 * place + (row[place] & mask[place]).trailing_zeros() as usize)
}

#[inline(always)]
pub(super) fn ones(row: &[u64]) -> impl Iterator<Item = usize> {
    row.iter().enumerate().flat_map(|(place, &word)| {
        let rests = std::iter::successors(Some(word), |rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(move |rest| 64 * place + rest.trailing_zeros() as usize)
    })
}
