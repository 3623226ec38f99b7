use tertium_cnf::Answer;
use tertium_structure::Enumeration;

use super::forecast::Forecast;
use super::{Question, Specialist, Turn};

/// So many ticks of an enumeration take as long as one of the main engine.
const SPEED: u64 = 2;

/// Tries all the values of a circuit's inputs.
#[derive(Clone, Debug)]
pub(super) struct Enumerator {
    search: Enumeration,
    pub(super) forecast: Forecast,
}

impl Enumerator {
    pub(super) fn new(search: Enumeration) -> Self {
        Self { search, forecast: Forecast::default() }
    }
}

impl Specialist for Enumerator {
    fn ticks(&self, _: &Question<'_>) -> u64 {
        self.search.ticks() / SPEED
    }

    fn work(&mut self, question: &Question<'_>, ticks: u64) -> Turn {
        let answer: Answer = self.search.run(ticks * SPEED, question.budget);
        self.forecast.note(self.ticks(question), self.search.progress());
        Turn::Worked(answer)
    }
}
