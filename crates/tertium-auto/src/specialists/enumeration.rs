//! Tries all the values of a circuit's inputs.

use tertium_limits::{Budget, Stop};
use tertium_structure::Enumeration;

use super::forecast::Forecast;
use super::{Outlook, Query, Specialist, Standing, Turn};

/// So many ticks of an enumeration take as long as one of the main engine.
const SPEED: u64 = 2;
const SCOUTING_SHARE: [f64; 2] = [0.005, 0.02];

#[derive(Clone, Debug)]
pub(super) struct EnumerationSearch {
    search: Enumeration,
    forecast: Forecast,
}

impl EnumerationSearch {
    pub(super) fn new(search: Enumeration) -> Self {
        Self { search, forecast: Forecast::default() }
    }
}

impl Specialist for EnumerationSearch {
    fn ticks(&self, _: &Query<'_>) -> u64 {
        self.search.ticks() / SPEED
    }

    fn share(&self, standing: &Standing) -> f64 {
        self.forecast.share(standing, SCOUTING_SHARE)
    }

    fn work(&mut self, query: &Query<'_>, ticks: u64, budget: &Budget) -> Result<Turn, Stop> {
        let answer = self.search.run(ticks.saturating_mul(SPEED), budget);
        self.forecast.note(self.ticks(query), self.search.progress());
        Turn::from_answer(answer)
    }

    fn outlook(&self) -> Outlook {
        Outlook::Exhaustive { ticks_to_go: self.forecast.ticks_to_go() }
    }
}
