//! Local search on finite-domain choices.

use tertium_limits::{Budget, Stop};
use tertium_structure::Repair;

use super::approach::Approach;
use super::{Query, Specialist, Standing, Turn};

/// So many ticks of a repair take as long as one of the main engine.
const SPEED: u64 = 2;
const USUAL_SHARE: [f64; 2] = [0.1, 1.0];
const PROMISING_SHARE: f64 = 1.0;

#[derive(Clone, Debug)]
pub(super) struct MinConflicts {
    search: Repair,
    approach: Approach,
}

impl MinConflicts {
    pub(super) fn new(search: Repair) -> Self {
        Self { search, approach: Approach::default() }
    }
}

impl Specialist for MinConflicts {
    fn ticks(&self, _: &Query<'_>) -> u64 {
        self.search.ticks() / SPEED
    }

    fn share(&self, standing: &Standing) -> f64 {
        if self.approach.is_promising(standing) {
            PROMISING_SHARE
        } else {
            standing.by_hardness(USUAL_SHARE)
        }
    }

    fn work(&mut self, _: &Query<'_>, ticks: u64, budget: &Budget) -> Result<Turn, Stop> {
        let answer = self.search.run(ticks.saturating_mul(SPEED), budget);
        self.approach.note(self.search.ticks(), Some(self.search.fewest_in_conflict()));
        Turn::from_answer(answer)
    }
}
