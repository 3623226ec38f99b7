//! Brute force on clauses.

use tertium_cnf::{Assignment, Cnf, Lit, Var};

/// The rows of a truth table that some clauses leave, a bit for each.
#[derive(Clone)]
pub struct Rows {
    var_count: usize,
    words: Vec<u64>,
}

impl Rows {
    /// A table for more would slow the fuzzer down.
    pub const MOST_VARS: usize = 16;

    /// The models of `cnf`.
    pub fn of(cnf: &Cnf) -> Self {
        let row_count: usize = 1 << cnf.var_count();
        let full_word: u64 = u64::MAX >> 64_usize.saturating_sub(row_count);
        let words: Vec<u64> = vec![full_word; row_count.div_ceil(64)];
        let mut rows: Self = Self { var_count: cnf.var_count(), words };
        cnf.clauses().for_each(|clause| rows.require(clause));
        rows
    }

    /// Keeps the rows that satisfy `clause`.
    pub fn require(&mut self, clause: &[Lit]) {
        for (place, word) in self.words.iter_mut().enumerate().filter(|(_, word)| **word != 0) {
            *word &= clause.iter().fold(0, |any, &lit| any | column(lit, place));
        }
    }

    /// The rows in which all of `literals` hold.
    pub fn assuming(&self, literals: &[Lit]) -> Self {
        let mut rows: Self = self.clone();
        literals.chunks(1).for_each(|unit| rows.require(unit));
        rows
    }

    /// Whether every row satisfies `clause`.
    pub fn entail(&self, clause: &[Lit]) -> bool {
        self.assuming(&clause.iter().map(|&lit| !lit).collect::<Vec<Lit>>()).count() == 0
    }

    /// How many rows are left.
    pub fn count(&self) -> u32 {
        self.words.iter().map(|word| word.count_ones()).sum()
    }

    /// The first row.
    pub fn first(&self) -> Option<Assignment> {
        let place: usize = self.words.iter().position(|&word| word != 0)?;
        let row: usize = 64 * place + self.words[place].trailing_zeros() as usize;
        let mut values: Assignment = Assignment::all_false(self.var_count);
        Var::first(self.var_count).for_each(|var| values.set(var.lit(row >> var.index() & 1 == 1)));
        Some(values)
    }
}

/// The values of `lit` in the 64 rows of the word at `place`.
fn column(lit: Lit, place: usize) -> u64 {
    let of_var: u64 = match lit.var().index() {
        index @ 0..6 => !(u64::MAX / ((1 << (1 << index)) + 1)),
        index => 0_u64.wrapping_sub((place >> (index - 6) & 1) as u64),
    };
    if lit.is_positive() { of_var } else { !of_var }
}
