//! Look-ahead, which refutes random clauses, and now and then a small, hard problem of another kind.

use tertium_dpll::lookahead::Lookahead;
use tertium_limits::{Budget, Stop};

use super::forecast::Forecast;
use super::{Entry, Outlook, Query, Specialist, Standing, Turn};
use crate::features::Degree;

pub(crate) const LOOKAHEAD: Entry = Entry {
    suits_proofs: false,
    applies: |query, features| features.random > Degree::NONE || query.size() <= LARGEST_STRUCTURED,
    start: |_| Box::<LookaheadSearch>::default(),
};

/// Each node reads all the clauses.
const LARGEST_STRUCTURED: u64 = 150_000;
/// So many ticks of look-ahead take as long as one of the main engine.
const SPEED: u64 = 2;
const SCOUTING_SHARE: [f64; 2] = [0.0, 0.02];

#[derive(Clone, Debug, Default)]
struct LookaheadSearch {
    search: Option<Lookahead>,
    forecast: Forecast,
}

impl Specialist for LookaheadSearch {
    fn ticks(&self, query: &Query<'_>) -> u64 {
        // Its first node alone takes several passes.
        self.search
            .as_ref()
            .map_or(2 * query.size(), |search| query.size() + search.ticks() / SPEED)
    }

    fn share(&self, standing: &Standing) -> f64 {
        let by_progress = self.forecast.share(standing, SCOUTING_SHARE);
        standing.features.random.blend(by_progress, standing.share_on_random(true))
    }

    fn work(&mut self, query: &Query<'_>, ticks: u64, budget: &Budget) -> Result<Turn, Stop> {
        let search = match &mut self.search {
            Some(search) => search,
            None => self.search.insert(Lookahead::new(query.cnf, query.assumptions, budget)?),
        };
        let answer = search.run(ticks.saturating_mul(SPEED), budget);
        self.forecast.note(search.ticks() / SPEED, search.progress());
        Turn::from_answer(answer)
    }

    fn outlook(&self) -> Outlook {
        Outlook::Exhaustive { ticks_to_go: self.forecast.ticks_to_go() }
    }
}
