//! Counts a small component with its truth table, 64 rows to a word. That beats any search.

use tertium_cnf::{Lit, Var};

const WORD_VARS: u32 = 6;
/// The rows of a word in which each of its variables is true.
const COLUMNS: [u64; WORD_VARS as usize] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

/// The counted variables take the first columns, so the rows that differ only in the others lie whole
/// words apart.
pub(super) struct Table {
    max_columns: u32,
    columns: Vec<u32>,
    words: Vec<u64>,
}

impl Table {
    pub(super) fn new(var_count: usize, max_columns: u32) -> Self {
        Self { max_columns, columns: vec![0; var_count], words: Vec::new() }
    }

    /// None if there are too many `vars`. The clauses have no other variables.
    pub(super) fn count(
        &mut self,
        vars: &[Var],
        is_counted: &[bool],
        clauses: impl Iterator<Item = impl Iterator<Item = Lit>>,
    ) -> Option<u64> {
        if vars.len() > self.max_columns as usize {
            return None;
        }
        let counted = vars.iter().filter(|var| is_counted[var.index()]).count() as u32;
        let first_hidden: u32 = counted.max(WORD_VARS);
        let mut next: [u32; 2] = [first_hidden, 0];
        for var in vars {
            let column: &mut u32 = &mut next[usize::from(is_counted[var.index()])];
            self.columns[var.index()] = *column;
            *column += 1;
        }
        if next[0] > self.max_columns {
            return None;
        }
        self.words.clear();
        self.words.resize(1 << (next[0] - WORD_VARS), u64::MAX);
        clauses.for_each(|clause| self.strike_false_rows(clause));

        let (kept, others) = self.words.split_at_mut(1 << (first_hidden - WORD_VARS));
        for other in others.chunks_exact(kept.len()) {
            kept.iter_mut().zip(other).for_each(|(word, more)| *word |= more);
        }
        Some(
            kept.iter().map(|word| u64::from(word.count_ones())).sum::<u64>()
                >> (first_hidden - counted),
        )
    }

    #[inline]
    fn strike_false_rows(&mut self, clause: impl Iterator<Item = Lit>) {
        // The bits of a word's index are the values of the later columns.
        let (mut true_rows, mut falsifying, mut unnamed): (u64, usize, usize) =
            (0, 0, self.words.len() - 1);
        for lit in clause {
            let column: u32 = self.columns[lit.var().index()];
            match column.checked_sub(WORD_VARS) {
                None => {
                    true_rows |=
                        COLUMNS[column as usize] ^ u64::from(lit.is_negative()).wrapping_neg()
                }
                Some(bit) => {
                    falsifying |= usize::from(lit.is_negative()) << bit;
                    unnamed &= !(1 << bit);
                }
            }
        }
        let mut subset: usize = unnamed;
        loop {
            self.words[falsifying | subset] &= true_rows;
            let Some(below) = subset.checked_sub(1) else { return };
            subset = below & unnamed;
        }
    }
}
