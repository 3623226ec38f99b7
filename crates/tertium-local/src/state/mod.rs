//! What every search keeps: the clauses, an interpretation, and a tally of how the two agree.

mod breaks;
mod clauses;
mod interpretation;
mod packed;
mod supports;
mod units;

pub(crate) use breaks::{Breaks, CachedBreaks, CountedBreaks};
pub(crate) use clauses::{ClauseId, Clauses};
pub(crate) use interpretation::Interpretation;
pub(crate) use packed::PackedBreaks;
pub(crate) use supports::{Ledger, Supports};
pub(crate) use units::implied_by_units;
