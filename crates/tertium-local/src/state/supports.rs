//! Follows an interpretation through its flips: which clauses are false, and which hang on one literal.

use tertium_cnf::{Lit, Var};

use super::{ClauseId, Clauses, Interpretation};

/// Keeps a search's scores. `change` is 1 when a clause enters the state named, and -1 when it leaves.
pub(crate) trait Ledger {
    /// The clause is false.
    fn note_false(&mut self, _clauses: &Clauses, _id: ClauseId, _change: i32) {}

    /// The variable at `var` alone makes the clause true.
    fn note_critical(&mut self, _id: ClauseId, _var: usize, _change: i32) {}
}

/// For a search without scores.
impl Ledger for () {}

/// What holds a clause true.
#[derive(Clone, Copy, Debug, Default)]
struct Support {
    true_count: u32,
    /// The XOR of the true literals' variables, which names a lone one. A false clause has no use
    /// for that, and keeps its position among the false clauses here.
    witness: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Supports {
    supports: Vec<Support>,
    falsified: Vec<ClauseId>,
    /// Room for the clauses of one occurrence list that need more than a new count.
    changed: Vec<ClauseId>,
}

impl Supports {
    pub(crate) fn new(
        clauses: &Clauses,
        values: &Interpretation,
        ledger: &mut impl Ledger,
    ) -> Self {
        let mut supports = Vec::with_capacity(clauses.len());
        let mut falsified = Vec::with_capacity(clauses.len());
        for id in clauses.ids() {
            let mut support = Support::default();
            for &lit in clauses.literals(id) {
                let is_true = u32::from(values.satisfies(lit));
                support.true_count += is_true;
                support.witness ^= is_true * lit.var().index() as u32;
            }
            if support.true_count == 0 {
                support.witness = falsified.len() as u32;
                falsified.push(id);
                ledger.note_false(clauses, id, 1);
            } else if support.true_count == 1 {
                ledger.note_critical(id, support.witness as usize, 1);
            }
            supports.push(support);
        }
        Self { supports, falsified, changed: vec![0; clauses.most_occurrences() + 1] }
    }

    /// The false clauses, in no fixed order.
    #[inline]
    pub(crate) fn falsified(&self) -> &[ClauseId] {
        &self.falsified
    }

    #[inline]
    pub(crate) fn is_true(&self, id: ClauseId) -> bool {
        self.supports[id as usize].true_count > 0
    }

    /// The variable that alone makes the clause true, if there is one.
    #[inline]
    pub(crate) fn critical_var(&self, id: ClauseId) -> Option<Var> {
        let support = self.supports[id as usize];
        (support.true_count == 1).then(|| Var::new(support.witness as usize))
    }

    /// Notes that `lit` has just become true.
    #[inline]
    pub(crate) fn make_true(&mut self, clauses: &Clauses, lit: Lit, ledger: &mut impl Ledger) {
        let var = lit.var().index() as u32;
        let Self { supports, falsified, changed } = self;
        let supports = supports.as_mut_slice();
        for &id in recount::<true>(clauses.containing(lit), var, supports, changed) {
            let support = &mut supports[id as usize];
            let former_witness = support.witness ^ var;
            if support.true_count == 1 {
                support.witness = var;
                falsified.swap_remove(former_witness as usize);
                if let Some(&moved) = falsified.get(former_witness as usize) {
                    // If this flip satisfies the moved clause too, it still awaits its turn.
                    let moved = &mut supports[moved as usize];
                    moved.witness = former_witness ^ (moved.true_count * var);
                }
                ledger.note_critical(id, var as usize, 1);
                ledger.note_false(clauses, id, -1);
            } else {
                ledger.note_critical(id, former_witness as usize, -1);
            }
        }
        for &id in recount::<false>(clauses.containing(!lit), var, supports, changed) {
            let support = &mut supports[id as usize];
            if support.true_count == 0 {
                support.witness = falsified.len() as u32;
                falsified.push(id);
                ledger.note_critical(id, var as usize, -1);
                ledger.note_false(clauses, id, 1);
            } else {
                ledger.note_critical(id, support.witness as usize, 1);
            }
        }
    }
}

/// Gives each of `ids` one true literal more or less, and returns those that had or have at most one.
/// It does not branch on what it reads, so that cache misses overlap and nothing is mispredicted.
#[inline]
fn recount<'a, const GAIN: bool>(
    ids: &[ClauseId],
    var: u32,
    supports: &mut [Support],
    changed: &'a mut [ClauseId],
) -> &'a [ClauseId] {
    let mut len = 0;
    for &id in ids {
        let support = &mut supports[id as usize];
        let without_var = support.true_count - u32::from(!GAIN);
        support.true_count = without_var + u32::from(GAIN);
        support.witness ^= var;
        changed[len] = id;
        len += usize::from(without_var <= 1);
    }
    &changed[..len]
}
