use tertium_structure::Repair;

use super::{Question, Specialist, Turn};

/// So many ticks of a repair take as long as one of the main engine.
const SPEED: u64 = 2;

impl Specialist for Repair {
    fn ticks(&self, _: &Question<'_>) -> u64 {
        Repair::ticks(self) / SPEED
    }

    fn work(&mut self, question: &Question<'_>, ticks: u64) -> Turn {
        Turn::Worked(self.run(ticks * SPEED, question.budget))
    }
}
