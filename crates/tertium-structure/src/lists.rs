use std::ops::Index;

use tertium_cnf::{Cnf, Lit};

/// A list for each literal, all in one block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lists<T> {
    items: Vec<T>,
    starts: Vec<usize>,
}

impl<T: Copy> Lists<T> {
    /// Each list keeps the order of `entries`, which is read twice.
    pub(crate) fn new(var_count: usize, entries: impl Iterator<Item = (Lit, T)> + Clone) -> Self {
        let mut starts = vec![0; 2 * var_count + 2];
        entries.clone().for_each(|(lit, _)| starts[lit.index() + 2] += 1);
        (2..starts.len()).for_each(|index| starts[index] += starts[index - 1]);
        let mut items = entries
            .clone()
            .next()
            .map_or(Vec::new(), |(_, item)| vec![item; starts[2 * var_count + 1]]);
        entries.for_each(|(lit, item)| {
            items[starts[lit.index() + 1]] = item;
            starts[lit.index() + 1] += 1;
        });
        Self { items, starts }
    }
}

impl Lists<u32> {
    /// The indices of the clauses that hold each literal.
    pub(crate) fn occurrences(cnf: &Cnf) -> Self {
        let entries = cnf
            .clauses()
            .zip(0..)
            .flat_map(|(clause, index)| clause.iter().map(move |&lit| (lit, index)));
        Self::new(cnf.var_count(), entries)
    }
}

impl<T> Index<Lit> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, lit: Lit) -> &[T] {
        &self.items[self.starts[lit.index()]..self.starts[lit.index() + 1]]
    }
}
