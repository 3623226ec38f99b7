//! Local search on finite-domain choices.

use tertium_limits::{Budget, Stop};
use tertium_structure::Repair;

use super::{Query, Specialist, Standing, Turn};

/// So many ticks of a repair take as long as one of the main engine.
const SPEED: u64 = 2;
const SHARE: [f64; 2] = [0.1, 1.0];

impl Specialist for Repair {
    fn ticks(&self, _: &Query<'_>) -> u64 {
        Repair::ticks(self) / SPEED
    }

    fn share(&self, standing: &Standing) -> f64 {
        standing.by_hardness(SHARE)
    }

    fn work(&mut self, _: &Query<'_>, ticks: u64, budget: &Budget) -> Result<Turn, Stop> {
        Turn::from_answer(self.run(ticks.saturating_mul(SPEED), budget))
    }
}
