//! A tally that keeps each variable's break count up to date.

use tertium_cnf::Lit;

use super::{Breaks, ClauseId, Clauses, Interpretation, Tally};

/// What holds a clause true.
#[derive(Clone, Copy, Debug, Default)]
struct Support {
    true_count: u32,
    /// The XOR of the true literals' variables, which names a lone one. A false clause has no use
    /// for that, and keeps its position among the false clauses here.
    witness: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct CachedBreaks {
    supports: Vec<Support>,
    falsified: Vec<ClauseId>,
    breaks: Vec<u32>,
    /// Room for the clauses of one occurrence list that need more than a new count.
    critical: Vec<ClauseId>,
}

impl Tally for CachedBreaks {
    fn new(clauses: &Clauses, values: &Interpretation) -> Self {
        let mut tally = Self {
            supports: Vec::with_capacity(clauses.len()),
            falsified: Vec::with_capacity(clauses.len()),
            breaks: vec![0; clauses.var_count()],
            critical: vec![0; clauses.most_occurrences() + 1],
        };
        for id in clauses.ids() {
            let mut support = Support::default();
            for &lit in clauses.literals(id) {
                let is_true = u32::from(values.satisfies(lit));
                support.true_count += is_true;
                support.witness ^= is_true * lit.var().index() as u32;
            }
            if support.true_count == 0 {
                support.witness = tally.falsified.len() as u32;
                tally.falsified.push(id);
            } else if support.true_count == 1 {
                tally.breaks[support.witness as usize] += 1;
            }
            tally.supports.push(support);
        }
        tally
    }

    #[inline]
    fn falsified(&self) -> &[ClauseId] {
        &self.falsified
    }

    #[inline]
    fn make_true(&mut self, clauses: &Clauses, lit: Lit) {
        let var = lit.var().index() as u32;
        let Self { supports, falsified, breaks, critical } = self;
        let mut made = 0;
        for &id in recount::<true>(clauses.containing(lit), var, supports, critical) {
            let support = &mut supports[id as usize];
            let former_witness = support.witness ^ var;
            if support.true_count == 1 {
                support.witness = var;
                made += 1;
                falsified.swap_remove(former_witness as usize);
                if let Some(&moved) = falsified.get(former_witness as usize) {
                    // A moved clause that this flip satisfies too still awaits its turn.
                    let moved = &mut supports[moved as usize];
                    moved.witness = former_witness ^ (moved.true_count * var);
                }
            } else {
                breaks[former_witness as usize] -= 1;
            }
        }
        for &id in recount::<false>(clauses.containing(!lit), var, supports, critical) {
            let support = &mut supports[id as usize];
            if support.true_count == 0 {
                support.witness = falsified.len() as u32;
                falsified.push(id);
            } else {
                breaks[support.witness as usize] += 1;
            }
        }
        breaks[var as usize] = made;
    }
}

/// Gives each of `ids` one true literal more or less, and returns those that had or have at most one.
/// It does not branch on what it reads, so that the cache misses overlap and nothing is mispredicted.
#[inline]
fn recount<'a, const GAIN: bool>(
    ids: &[ClauseId],
    var: u32,
    supports: &mut [Support],
    critical: &'a mut [ClauseId],
) -> &'a [ClauseId] {
    let mut len = 0;
    for &id in ids {
        let support = &mut supports[id as usize];
        let without_var = support.true_count - u32::from(!GAIN);
        support.true_count = without_var + u32::from(GAIN);
        support.witness ^= var;
        critical[len] = id;
        len += usize::from(without_var <= 1);
    }
    &critical[..len]
}

impl Breaks for CachedBreaks {
    #[inline]
    fn breaks(&self, _: &Clauses, lit: Lit) -> u32 {
        self.breaks[lit.var().index()]
    }
}
