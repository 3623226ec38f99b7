//! Ways to know a flip's break count: how many true clauses it would make false.

use tertium_cnf::Lit;

use super::{ClauseId, Clauses, Interpretation, Ledger, Supports};

pub(crate) trait Breaks {
    fn new(clauses: &Clauses, values: &Interpretation) -> Self;

    /// The false clauses, in no fixed order.
    fn falsified(&self) -> &[ClauseId];

    /// The break count of making the false literal `lit` true.
    fn of(&self, clauses: &Clauses, lit: Lit) -> u32;

    /// Notes that `lit` has just become true.
    fn make_true(&mut self, clauses: &Clauses, lit: Lit);

    /// The ticks that this takes.
    #[inline]
    fn flip_cost(&self, clauses: &Clauses, lit: Lit) -> u64 {
        clauses.flip_cost(lit)
    }
}

/// Keeps every variable's break count up to date.
#[derive(Clone, Debug)]
pub(crate) struct CachedBreaks {
    supports: Supports,
    breaks: Vec<u32>,
}

struct BreakLedger<'a>(&'a mut [u32]);

impl Ledger for BreakLedger<'_> {
    #[inline]
    fn note_critical(&mut self, _: ClauseId, var: usize, change: i32) {
        self.0[var] = self.0[var].wrapping_add_signed(change);
    }
}

impl Breaks for CachedBreaks {
    fn new(clauses: &Clauses, values: &Interpretation) -> Self {
        let mut breaks = vec![0; clauses.var_count()];
        Self { supports: Supports::new(clauses, values, &mut BreakLedger(&mut breaks)), breaks }
    }

    #[inline]
    fn falsified(&self) -> &[ClauseId] {
        self.supports.falsified()
    }

    #[inline]
    fn of(&self, _: &Clauses, lit: Lit) -> u32 {
        self.breaks[lit.var().index()]
    }

    #[inline]
    fn make_true(&mut self, clauses: &Clauses, lit: Lit) {
        self.supports.make_true(clauses, lit, &mut BreakLedger(&mut self.breaks));
    }
}

/// Keeps only a byte for each clause, and counts breaks on demand.
#[derive(Clone, Debug)]
pub(crate) struct CountedBreaks {
    true_counts: Vec<u8>,
    falsified: Vec<ClauseId>,
    /// Where in `falsified` each false clause is.
    positions: Vec<u32>,
}

impl CountedBreaks {
    /// Whether counting is faster here than [`CachedBreaks`]. A count has one byte.
    pub(crate) fn suits(clauses: &Clauses) -> bool {
        clauses.mean_length() < 3.5 && clauses.longest() <= usize::from(u8::MAX)
    }
}

impl Breaks for CountedBreaks {
    fn new(clauses: &Clauses, values: &Interpretation) -> Self {
        let count = |id| clauses.literals(id).iter().filter(|&&lit| values.satisfies(lit)).count();
        let true_counts: Vec<u8> = clauses.ids().map(|id| count(id) as u8).collect();
        let mut falsified = Vec::with_capacity(clauses.len());
        let mut positions = vec![0; clauses.len()];
        for id in clauses.ids().filter(|&id| true_counts[id as usize] == 0) {
            positions[id as usize] = falsified.len() as u32;
            falsified.push(id);
        }
        Self { true_counts, falsified, positions }
    }

    #[inline]
    fn falsified(&self) -> &[ClauseId] {
        &self.falsified
    }

    #[inline]
    fn of(&self, clauses: &Clauses, lit: Lit) -> u32 {
        let is_critical = |&id: &ClauseId| u32::from(self.true_counts[id as usize] == 1);
        clauses.containing(!lit).iter().map(is_critical).sum()
    }

    #[inline]
    fn make_true(&mut self, clauses: &Clauses, lit: Lit) {
        let true_counts = self.true_counts.as_mut_slice();
        for &id in clauses.containing(lit) {
            true_counts[id as usize] += 1;
            if true_counts[id as usize] == 1 {
                let position = self.positions[id as usize];
                self.positions[self.falsified[self.falsified.len() - 1] as usize] = position;
                self.falsified.swap_remove(position as usize);
            }
        }
        for &id in clauses.containing(!lit) {
            true_counts[id as usize] -= 1;
            if true_counts[id as usize] == 0 {
                self.positions[id as usize] = self.falsified.len() as u32;
                self.falsified.push(id);
            }
        }
    }
}
