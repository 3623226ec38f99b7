//! Finds the few clauses that spoil the symmetries of all the others.
//!
//! A refutation of the others is one of all. Only clauses of a rare length are suspected: those of one length
//! belong if they treat alike the literals that the common clauses do.

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_cnf::Cnf;

use super::colouring::Colouring;
use crate::work::{Halt, Work};

/// A length is rare if at most one clause in so many has it.
const RARITY: usize = 40;
/// Clauses are left out only if that leaves so many times fewer kinds of literal.
const LEAST_GAIN: usize = 4;

/// Leaves such clauses out. Returns whether there were any.
pub(super) fn leave_out(clauses: &mut Cnf, work: &mut Work<'_>) -> Result<bool, Halt> {
    work.spend(4 * clauses.len())?;
    let mut counts = FxHashMap::<usize, usize>::default();
    clauses.clauses().for_each(|clause| *counts.entry(clause.len()).or_default() += 1);
    let mut suspects: FxHashSet<_> =
        counts.keys().copied().filter(|length| RARITY * counts[length] <= clauses.len()).collect();
    if suspects.is_empty() {
        return Ok(false);
    }
    let common = refined(&without(clauses, &suspects), work)?;
    if LEAST_GAIN * common.count() > common.used().count() {
        return Ok(false);
    }
    work.spend(suspects.len() * (clauses.len() + 8 * clauses.var_count()))?;
    suspects.retain(|&length| !is_even(clauses, length, &common));
    if suspects.is_empty() || LEAST_GAIN * common.count() > refined(clauses, work)?.count() {
        return Ok(false);
    }
    *clauses = without(clauses, &suspects);
    Ok(true)
}

fn without(clauses: &Cnf, lengths: &FxHashSet<usize>) -> Cnf {
    let mut rest: Cnf =
        clauses.clauses().filter(|clause| !lengths.contains(&clause.len())).collect();
    rest.ensure_vars(clauses.var_count());
    rest
}

fn refined(clauses: &Cnf, work: &mut Work<'_>) -> Result<Colouring, Halt> {
    let mut colouring = Colouring::new(clauses.var_count());
    colouring.refine(clauses, work).map(|()| colouring)
}

/// Whether the literals of each colour are all in equally many clauses of this `length`.
fn is_even(clauses: &Cnf, length: usize, colouring: &Colouring) -> bool {
    let mut occurrences = vec![0_u32; 2 * clauses.var_count()];
    let group = clauses.clauses().filter(|clause| clause.len() == length);
    group.flatten().for_each(|lit| occurrences[lit.index()] += 1);
    let mut usual = FxHashMap::default();
    colouring.used().all(|lit| {
        let count = occurrences[lit.index()];
        *usual.entry(colouring.of(lit)).or_insert(count) == count
    })
}
