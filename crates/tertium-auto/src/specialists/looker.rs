use tertium_dpll::lookahead::Lookahead;

use super::forecast::Forecast;
use super::{Question, Specialist, Turn};

/// So many ticks of look-ahead take as long as one of the main engine.
const SPEED: u64 = 2;

/// The look-ahead engine, and how fast it gets on.
#[derive(Clone, Debug, Default)]
pub(super) struct Looker {
    search: Option<Lookahead>,
    pub(super) forecast: Forecast,
}

impl Specialist for Looker {
    fn ticks(&self, question: &Question<'_>) -> u64 {
        // Its first node alone takes several passes.
        self.search
            .as_ref()
            .map_or(2 * question.size(), |search| question.size() + search.ticks() / SPEED)
    }

    fn work(&mut self, question: &Question<'_>, ticks: u64) -> Turn {
        let search = match &mut self.search {
            Some(search) => search,
            None => match Lookahead::new(question.cnf, question.assumptions, question.budget) {
                Ok(search) => self.search.insert(search),
                Err(stop) => return Turn::after(stop),
            },
        };
        let answer = search.run(ticks * SPEED, question.budget);
        self.forecast.note(search.ticks() / SPEED, search.progress());
        Turn::Worked(answer)
    }
}
