//! The possible values of a range that is too wide to have a literal for each.
//!
//! A search asks for any value in a stretch that is still open. Its model then vouches for a whole run of
//! values around its own.

use std::ops::RangeInclusive;

use tertium_limits::{Budget, SizeLimit, Stop};

/// Values that follow each other, counted from the range's first.
pub type Run = RangeInclusive<u64>;

/// The rules, as far as they bear on one range.
pub trait RangeOracle {
    /// A model.
    type Witness;

    /// A model whose value is in `run`, and that value, if there is one.
    ///
    /// # Errors
    /// The reason, if the search stopped.
    fn find(&mut self, run: Run) -> Result<Option<(Self::Witness, u64)>, Stop>;

    /// Whether it is plain that `witness` stays a model with any value of `run` in place of its own.
    fn vouches_for(&self, witness: &Self::Witness, run: Run) -> bool;
}

/// Disjoint runs that have just the possible values from 0 to `last`.
///
/// # Errors
/// The reason, if the budget ran out or the runs are past their `limit`.
#[doc(hidden)]
pub fn possible_runs(
    last: u64,
    oracle: &mut impl RangeOracle,
    limit: SizeLimit,
    budget: &Budget,
) -> Result<Vec<Run>, Stop> {
    let (mut possible, mut open) = (Vec::new(), vec![0..=last]);
    while let Some(stretch) = open.pop() {
        let (first, last) = (*stretch.start(), *stretch.end());
        // Asking away from the ends keeps a search from creeping along, one value at a time.
        let margin = (last - first) / 4;
        let mut settled = first + margin..=last - margin;
        if let Some((witness, own)) = oracle.find(settled.clone())? {
            let vouches_for = |run| oracle.vouches_for(&witness, run);
            let below = farthest(own - first, budget, |step| vouches_for(own - step..=own - 1))?;
            let above = farthest(last - own, budget, |step| vouches_for(own + 1..=own + step))?;
            settled = own - below..=own + above;
            possible.push(settled.clone());
            limit.admit(possible.len() as u64)?;
        } else if margin == 0 || oracle.find(stretch)?.is_none() {
            continue;
        }
        open.extend((first < *settled.start()).then(|| first..=settled.start() - 1));
        open.extend((*settled.end() < last).then(|| settled.end() + 1..=last));
    }
    Ok(possible)
}

/// The greatest step up to `most` that `reaches` accepts, or 0. It tries the usual answers first.
fn farthest(most: u64, budget: &Budget, reaches: impl Fn(u64) -> bool) -> Result<u64, Stop> {
    if most == 0 || !reaches(1) {
        return Ok(0);
    }
    if reaches(most) {
        return Ok(most);
    }
    let (mut reached, mut missed) = (1, most);
    while missed - reached > 1 {
        budget.check()?;
        let step = u64::midpoint(reached, missed);
        *(if reaches(step) { &mut reached } else { &mut missed }) = step;
    }
    Ok(reached)
}
