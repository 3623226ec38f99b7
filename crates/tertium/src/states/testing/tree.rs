//! Shrinking. Each candidate keeps the earlier fields, moves one toward its simplest value, and changes a
//! later one only where the rules ask for it. So it is legal, and its distances from the simplest values are
//! lower in dictionary order.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use proptest::strategy::ValueTree;
use tertium_formula::{Formula, ValueSet, Variable};

use super::strategy::Shared;
use crate::Solver;
use crate::states::State;
use crate::states::state::has_indices;

/// Up to this many values are tried one by one, since a failure need not be monotone. More are bisected.
const FEW_VALUES: u64 = 8;

/// A state that a [`StateStrategy`](super::StateStrategy) drew, with the means to shrink it.
pub struct StateTree<S: State> {
    shared: Arc<Shared<S>>,
    /// The simplest state known to fail, as the index of each variable's value.
    failing: Vec<u64>,
    candidate: Option<Vec<u64>>,
    field: usize,
    /// The least distance for that field that is still in question.
    low: u64,
    has_shrunk: bool,
    solver: Option<Box<Solver>>,
}

impl<S: State> StateTree<S> {
    pub(super) fn new(shared: Arc<Shared<S>>, failing: Vec<u64>) -> Self {
        Self { shared, failing, candidate: None, field: 0, low: 0, has_shrunk: false, solver: None }
    }

    fn propose(&mut self) -> Option<Vec<u64>> {
        loop {
            if self.field == self.failing.len() {
                // A lower later field may let an earlier one go lower too.
                std::mem::take(&mut self.has_shrunk).then_some(())?;
                self.field = 0;
            }
            let left: u64 = self.distance(&self.failing).saturating_sub(self.low);
            if left == 0 {
                (self.field, self.low) = (self.field + 1, 0);
                continue;
            }
            let lowest: u64 = self.low;
            let highest: u64 =
                if lowest == 0 || left <= FEW_VALUES { lowest } else { lowest + left / 2 };
            match self.highest_legal(lowest, highest) {
                Some(candidate) => return Some(self.with_later_fields_kept(candidate)),
                None => self.low = highest + 1,
            }
        }
    }

    /// How far the current field of a state is from its simplest value.
    fn distance(&self, state: &[u64]) -> u64 {
        state[self.field].abs_diff(simplest(&self.shared.vars.variables()[self.field]))
    }

    fn highest_legal(&mut self, lowest: u64, mut highest: u64) -> Option<Vec<u64>> {
        let mut best: Vec<u64> = self.with_field_within(lowest, highest)?;
        while self.distance(&best) < highest {
            let middle: u64 = highest - (highest - self.distance(&best)) / 2;
            match self.with_field_within(middle, highest) {
                Some(better) => best = better,
                None => highest = middle - 1,
            }
        }
        Some(best)
    }

    /// A state whose current field is this far from its simplest value, on the side of the failing one.
    fn with_field_within(&mut self, near: u64, far: u64) -> Option<Vec<u64>> {
        let variables: &[Variable] = self.shared.vars.variables();
        let origin: u64 = simplest(&variables[self.field]);
        let indices: RangeInclusive<u64> = if self.failing[self.field] < origin {
            origin - far..=origin - near
        } else {
            origin + near..=origin + far
        };
        let within: Formula =
            variables[self.field].is_in_set(ValueSet::from_runs([indices])).ok()?;
        self.find(has_indices(variables, &self.failing[..self.field]) & within)
    }

    fn with_later_fields_kept(&mut self, mut candidate: Vec<u64>) -> Vec<u64> {
        for later in self.field + 1..candidate.len() {
            if candidate[later] != self.failing[later] {
                let wanted: Vec<u64> = [&candidate[..later], &[self.failing[later]]].concat();
                candidate = self
                    .find(has_indices(self.shared.vars.variables(), &wanted))
                    .unwrap_or(candidate);
            }
        }
        candidate
    }

    /// A legal state that meets `condition`; none too if a limit ends the search.
    fn find(&mut self, condition: Formula) -> Option<Vec<u64>> {
        let solver: &mut Solver = self.solver.get_or_insert_with(|| Box::new(self.shared.solver()));
        let model = solver.check_assuming([condition]).ok()?.into_model()?;
        self.shared.vars.variables().iter().map(|variable| model.index_of(variable).ok()).collect()
    }
}

/// The index of the first variant, or of the number that is nearest to 0.
fn simplest(variable: &Variable) -> u64 {
    let range: Option<RangeInclusive<i64>> = variable.domain().as_range();
    range.map_or(0, |range| 0_i64.clamp(*range.start(), *range.end()).abs_diff(*range.start()))
}

impl<S: State + fmt::Debug> ValueTree for StateTree<S> {
    type Value = S;

    fn current(&self) -> S {
        self.shared.vars.state_at(self.candidate.as_ref().unwrap_or(&self.failing))
    }

    fn simplify(&mut self) -> bool {
        if let Some(candidate) = self.candidate.take() {
            (self.failing, self.has_shrunk) = (candidate, true);
        }
        self.candidate = self.propose();
        self.candidate.is_some()
    }

    fn complicate(&mut self) -> bool {
        let Some(passing) = self.candidate.take() else { return false };
        self.low = self.distance(&passing) + 1;
        self.candidate = self.propose();
        true
    }
}

impl<S: State> fmt::Debug for StateTree<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("StateTree").field("failing", &self.failing).finish_non_exhaustive()
    }
}
