use tertium_cnf::Lit;

/// A fixed list for each literal, all in one allocation.
#[derive(Clone, Debug)]
pub(super) struct ByLiteral<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> ByLiteral<T> {
    /// Sorts `entries`, of which there are fewer than 2^32, by counting. Each list keeps their order.
    pub(super) fn new(
        var_count: usize,
        entries: impl DoubleEndedIterator<Item = (Lit, T)> + Clone,
    ) -> Self {
        let mut starts: Vec<u32> = vec![0; 2 * var_count + 1];
        entries.clone().for_each(|(lit, _)| starts[lit.index()] += 1);
        let mut total: u32 = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut items: Vec<T> =
            entries.clone().next().map_or(Vec::new(), |(_, any)| vec![any; total as usize]);
        entries.rev().for_each(|(lit, item)| {
            starts[lit.index()] -= 1;
            items[starts[lit.index()] as usize] = item;
        });
        Self { starts, items }
    }

    #[inline]
    pub(super) fn of(&self, lit: Lit) -> &[T] {
        &self.items[self.starts[lit.index()] as usize..self.starts[lit.index() + 1] as usize]
    }
}
