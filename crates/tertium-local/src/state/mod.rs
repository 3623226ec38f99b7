//! What every search keeps: the clauses, an interpretation, and a tally of how the two agree.

mod breaks;
mod clauses;
mod counts;
mod interpretation;

pub(crate) use breaks::CachedBreaks;
pub(crate) use clauses::{ClauseId, Clauses};
pub(crate) use counts::TrueCounts;
pub(crate) use interpretation::Interpretation;
use tertium_cnf::Lit;

/// Follows an interpretation through its flips, and knows which clauses are false in it.
pub(crate) trait Tally {
    fn new(clauses: &Clauses, values: &Interpretation) -> Self;

    /// The false clauses, in no fixed order.
    fn falsified(&self) -> &[ClauseId];

    /// Notes that `lit` has just become true.
    fn make_true(&mut self, clauses: &Clauses, lit: Lit);
}

/// A tally that also knows what a flip would cost.
pub(crate) trait Breaks: Tally {
    /// How many true clauses would become false if the false literal `lit` became true.
    fn breaks(&self, clauses: &Clauses, lit: Lit) -> u32;
}
