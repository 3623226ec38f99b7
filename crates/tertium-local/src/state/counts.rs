//! The lightest tally: how many true literals each clause has. Breaks are counted on demand.

use tertium_cnf::Lit;

use super::{Breaks, ClauseId, Clauses, Interpretation, Tally};

/// For clauses of at most [`TrueCounts::LONGEST`] literals.
#[derive(Clone, Debug)]
pub(crate) struct TrueCounts {
    counts: Vec<u8>,
    falsified: Vec<ClauseId>,
    /// Where in `falsified` each false clause is.
    positions: Vec<u32>,
}

impl TrueCounts {
    /// With longer clauses, keeping the breaks up to date is faster than counting them.
    pub(crate) const LONGEST: usize = 3;
}

impl Tally for TrueCounts {
    fn new(clauses: &Clauses, values: &Interpretation) -> Self {
        let count = |id| clauses.literals(id).iter().filter(|&&lit| values.satisfies(lit)).count();
        let counts: Vec<u8> = clauses.ids().map(|id| count(id) as u8).collect();
        let mut falsified = Vec::with_capacity(clauses.len());
        let mut positions = vec![0; clauses.len()];
        for id in clauses.ids().filter(|&id| counts[id as usize] == 0) {
            positions[id as usize] = falsified.len() as u32;
            falsified.push(id);
        }
        Self { counts, falsified, positions }
    }

    #[inline]
    fn falsified(&self) -> &[ClauseId] {
        &self.falsified
    }

    #[inline]
    fn make_true(&mut self, clauses: &Clauses, lit: Lit) {
        for &id in clauses.containing(lit) {
            self.counts[id as usize] += 1;
            if self.counts[id as usize] == 1 {
                let position = self.positions[id as usize];
                self.positions[self.falsified[self.falsified.len() - 1] as usize] = position;
                self.falsified.swap_remove(position as usize);
            }
        }
        for &id in clauses.containing(!lit) {
            self.counts[id as usize] -= 1;
            if self.counts[id as usize] == 0 {
                self.positions[id as usize] = self.falsified.len() as u32;
                self.falsified.push(id);
            }
        }
    }
}

impl Breaks for TrueCounts {
    #[inline]
    fn breaks(&self, clauses: &Clauses, lit: Lit) -> u32 {
        clauses.containing(!lit).iter().map(|&id| u32::from(self.counts[id as usize] == 1)).sum()
    }
}
