use std::ops::RangeInclusive;

use smallvec::SmallVec;

use crate::Domain;

/// A set of values of some domain, by their indices. Its memory grows with its runs, not with its values.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct ValueSet {
    /// First and last indices, rising, with a gap between any two runs.
    runs: SmallVec<[(u64, u64); 1]>,
}

impl ValueSet {
    /// The empty set.
    pub fn new() -> Self {
        Self::default()
    }

    /// The set of one index.
    pub fn single(index: u64) -> Self {
        Self::from(index..=index)
    }

    /// All the indices of a domain.
    pub fn full(domain: &Domain) -> Self {
        Self::from(0..=domain.last_index())
    }

    /// The union of some runs, which may come in any order, overlap or be empty.
    pub fn from_runs(runs: impl IntoIterator<Item = RangeInclusive<u64>>) -> Self {
        let mut runs: SmallVec<[(u64, u64); 8]> = runs
            .into_iter()
            .filter(|run| !run.is_empty())
            .map(RangeInclusive::into_inner)
            .collect();
        runs.sort_unstable();
        let mut set: Self = Self::new();
        for (first, last) in runs {
            match set.runs.last_mut() {
                Some((_, end)) if first <= end.saturating_add(1) => *end = last.max(*end),
                _ => set.runs.push((first, last)),
            }
        }
        set
    }

    /// Whether the set has no index.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    /// The number of indices.
    pub fn len(&self) -> u128 {
        self.runs.iter().map(|&(first, last)| u128::from(last - first) + 1).sum()
    }

    /// The least index.
    pub fn first(&self) -> Option<u64> {
        self.runs.first().map(|&(first, _)| first)
    }

    /// The greatest index.
    pub fn last(&self) -> Option<u64> {
        self.runs.last().map(|&(_, last)| last)
    }

    /// The index, if there is exactly one.
    pub fn only(&self) -> Option<u64> {
        self.first().filter(|&first| self.last() == Some(first))
    }

    /// Whether the set has an index.
    #[inline]
    pub fn contains(&self, index: u64) -> bool {
        self.covers(index, index)
    }

    /// Whether `other` has every index of this set.
    pub fn is_subset(&self, other: &Self) -> bool {
        self.runs.iter().all(|&(first, last)| other.covers(first, last))
    }

    #[inline]
    fn covers(&self, first: u64, last: u64) -> bool {
        let place: usize = self.runs.partition_point(|&(_, end)| end < last);
        self.runs.get(place).is_some_and(|&(start, _)| start <= first)
    }

    /// The longest runs of consecutive indices, rising.
    pub fn runs(
        &self,
    ) -> impl ExactSizeIterator<Item = RangeInclusive<u64>> + DoubleEndedIterator + Clone + '_ {
        self.runs.iter().map(|&(first, last)| first..=last)
    }

    /// The indices, rising.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = u64> + Clone + '_ {
        self.runs().flatten()
    }

    /// The indices of `domain` that this set lacks.
    #[must_use]
    pub fn complement(&self, domain: &Domain) -> Self {
        let end: u64 = domain.last_index();
        let mut gaps: Self = Self::new();
        let mut start: u64 = 0;
        for &(first, last) in self.runs.iter().take_while(|&&(first, _)| first <= end) {
            if start < first {
                gaps.runs.push((start, first - 1));
            }
            if last >= end {
                return gaps;
            }
            start = last + 1;
        }
        gaps.runs.push((start, end));
        gaps
    }

    /// The indices in both sets.
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        let mut common: Self = Self::new();
        let mut left: &[(u64, u64)] = &self.runs;
        let mut right: &[(u64, u64)] = &other.runs;
        while let (Some(ours), Some(theirs)) = (left.first(), right.first()) {
            let (first, last): (u64, u64) = (ours.0.max(theirs.0), ours.1.min(theirs.1));
            if first <= last {
                common.runs.push((first, last));
            }
            if ours.1 == last {
                left = &left[1..];
            } else {
                right = &right[1..];
            }
        }
        common
    }

    /// The indices up to the middle between the least and the greatest. Of two or more, it leaves some out.
    #[must_use]
    #[doc(hidden)]
    pub fn lower_half(&self) -> Self {
        let ends: Option<(u64, u64)> = self.first().zip(self.last());
        ends.map_or_else(Self::new, |(first, last)| {
            self.intersection(&Self::from(first..=first.midpoint(last)))
        })
    }

    /// The indices in either set.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self::from_runs(self.runs().chain(other.runs()))
    }
}

impl From<RangeInclusive<u64>> for ValueSet {
    fn from(run: RangeInclusive<u64>) -> Self {
        if run.is_empty() {
            Self::new()
        } else {
            Self { runs: SmallVec::from_buf([run.into_inner()]) }
        }
    }
}

impl FromIterator<u64> for ValueSet {
    fn from_iter<I: IntoIterator<Item = u64>>(indices: I) -> Self {
        Self::from_runs(indices.into_iter().map(|index| index..=index))
    }
}
