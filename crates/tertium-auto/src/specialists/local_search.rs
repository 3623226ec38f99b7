//! Local search: probSAT for random clauses, and clause weighting (DDFW) for others.

use tertium_limits::{Budget, Stop};
use tertium_local::{Ddfw, LocalSearch, ProbSat, Search, Walk};

use super::approach::Approach;
use super::{Entry, Query, Specialist, Standing, Turn};
use crate::features::Degree;

pub(super) const PROBSAT: Entry = Entry {
    suits_proofs: true,
    applies: |_, features| features.random > Degree::NONE,
    start: |_| Walker::start(ProbSat::new().max_flips(u64::MAX).into()),
};

pub(super) const DDFW: Entry = Entry {
    suits_proofs: true,
    applies: |_, features| features.random < Degree::FULL,
    start: |_| Walker::start(Ddfw::new().max_flips(u64::MAX).into()),
};

/// So many ticks of local search take as long as one of the main engine.
const SPEED: u64 = 6;

const USUAL_SHARE: f64 = 0.01;
/// For a walk that is closing in on a model. On circuits it gets as close, and seldom arrives, so at first
/// this is for monotone clauses only.
const PROMISING_SHARE: [f64; 2] = [0.25, 1.0];
/// On random clauses that only the main engine may refute.
const SHARE_BESIDE_A_PROOF: f64 = 0.5;

#[derive(Clone, Debug)]
struct Walker {
    method: LocalSearch,
    search: Option<Search>,
    approach: Approach,
}

impl Walker {
    fn start(method: LocalSearch) -> Box<dyn Specialist> {
        Box::new(Self { method, search: None, approach: Approach::default() })
    }
}

impl Specialist for Walker {
    fn ticks(&self, query: &Query<'_>) -> u64 {
        query.size() + self.search.as_ref().map_or(0, Search::ticks) / SPEED
    }

    fn share(&self, standing: &Standing) -> f64 {
        let trust = standing.by_hardness([standing.features.monotone, Degree::FULL]);
        let by_progress = match self.approach.is_promising(standing) {
            true => trust.blend(USUAL_SHARE, standing.by_hardness(PROMISING_SHARE)),
            false => USUAL_SHARE,
        };
        let on_random = match self.method {
            LocalSearch::ProbSat(_) if standing.needs_proof => SHARE_BESIDE_A_PROOF,
            LocalSearch::ProbSat(_) => standing.share_on_random(false),
            _ => by_progress,
        };
        standing.features.random.blend(by_progress, on_random)
    }

    fn work(&mut self, query: &Query<'_>, ticks: u64, budget: &Budget) -> Result<Turn, Stop> {
        let search = match &mut self.search {
            Some(search) => search,
            None => {
                let walk = Walk::new(query.cnf, self.method).seed(query.options.get_seed());
                self.search.insert(walk.assuming(&query.needed_assumptions()).begin(budget)?)
            }
        };
        let turn = Turn::from_answer(search.run(ticks.saturating_mul(SPEED), budget))?;
        self.approach.note(search.ticks(), search.fewest_falsified());
        Ok(if matches!(turn, Turn::Paused) && search.is_over() { Turn::GaveUp } else { turn })
    }
}
