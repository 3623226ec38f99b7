//! The arguments about structure. Each is tried again with more ticks whenever it runs out.

use tertium_limits::{Budget, Stop};
use tertium_structure::{Argument, Finding};

use super::enumeration::EnumerationSearch;
use super::min_conflicts::MinConflicts;
use super::second_search::SecondSearch;
use super::{Entry, Outlook, Query, Specialist, Standing, Turn};
use crate::features::Degree;

pub(super) const PARITY: Entry = entry(|query| Attempts::start(Argument::Parity, 1, query));
pub(super) const COUNTING: Entry = entry(|query| Attempts::start(Argument::Counting, 1, query));
pub(crate) const SYMMETRY: Entry = entry(|query| Attempts::start(Argument::Symmetry, 2, query));
pub(super) const CIRCUIT: Entry = entry(|query| Attempts::start(Argument::Circuit, 2, query));
pub(super) const DOMAINS: Entry = Entry {
    applies: |_, features| features.pairwise > Degree::NONE,
    ..entry(|query| Attempts::start(Argument::Domains, 1, query))
};
pub(super) const SYMMETRY_WITHOUT_UNITS: Entry = Entry {
    // More units are the data of the problem, such as the clues of a puzzle.
    applies: |query, features| (1..=1 + query.cnf.var_count() / 50).contains(&features.unit_count),
    ..entry(|query| Attempts::start(Argument::SymmetryWithoutUnits, 2, query))
};

const fn entry(start: fn(&Query<'_>) -> Box<dyn Specialist>) -> Entry {
    Entry { suits_proofs: false, applies: |_, _| true, start }
}

/// So many ticks of an argument take as long as one of the main engine.
const SPEED: u64 = 2;

/// For the argument whose next attempt is the smallest.
const CHEAPEST_SHARE: [f64; 2] = [0.01, 0.1];
/// For the parity argument on what may well be XORs.
const LIKELY_PARITY_SHARE: f64 = 0.25;
/// For the first attempts at counting and at domains, on what may well be at-most-one constraints.
const LIKELY_CHOICES_SHARE: f64 = 0.1;

#[derive(Clone, Debug)]
struct Attempts {
    argument: Argument,
    /// For the next attempt.
    allowance: u64,
    spent: u64,
}

impl Attempts {
    /// The first attempt may read the clauses some times for each of its `passes`.
    fn start(argument: Argument, passes: u64, query: &Query<'_>) -> Box<dyn Specialist> {
        Box::new(Self { argument, allowance: passes * (4000 + 8 * query.size()), spent: 0 })
    }
}

impl Specialist for Attempts {
    fn ticks(&self, _: &Query<'_>) -> u64 {
        // An attempt mostly takes far less than it may.
        (self.spent + self.allowance / 2) / SPEED
    }

    fn share(&self, standing: &Standing) -> f64 {
        let is_cheapest = self.allowance == standing.cheapest_attempt;
        let usual = if is_cheapest { standing.by_hardness(CHEAPEST_SHARE) } else { 0.0 };
        match self.argument {
            Argument::Parity => standing.features.balanced.blend(usual, LIKELY_PARITY_SHARE),
            Argument::Counting | Argument::Domains if self.spent == 0 => {
                standing.features.pairwise.blend(usual, LIKELY_CHOICES_SHARE)
            }
            _ => usual,
        }
    }

    fn work(&mut self, query: &Query<'_>, _: u64, budget: &Budget) -> Result<Turn, Stop> {
        /// An argument that needs more than this, or than fifty readings of the clauses, is given up.
        const MOST_TICKS: u64 = 10_000_000;
        /// Less is not worth a second search.
        const WORTHWHILE_BITS: u32 = 4;
        let assumptions = match self.argument {
            Argument::Domains => &query.needed_assumptions(),
            _ => query.assumptions,
        };
        let attempt = self.argument.attempt(query.cnf, assumptions, self.allowance, budget);
        self.spent += attempt.ticks();
        let finding = match attempt.into_finding() {
            Err(Stop::StepLimit) if self.allowance < MOST_TICKS.max(50 * query.size()) => {
                self.allowance *= 3;
                return Ok(Turn::Paused);
            }
            Err(Stop::StepLimit) => Finding::Nothing,
            finding => finding?,
        };
        Ok(Turn::HandedOver(match finding {
            Finding::Refuted => return Ok(Turn::Refuted),
            Finding::Model(model) => return Ok(Turn::Model(model)),
            Finding::Narrowed { clauses, is_relaxed, bits: bits @ WORTHWHILE_BITS.. } => {
                Box::new(SecondSearch::without_symmetries(query, &clauses, is_relaxed, bits))
            }
            Finding::Linear(system) => Box::new(SecondSearch::with_elimination(query, system)),
            Finding::Enumerable(search) => Box::new(EnumerationSearch::new(*search)),
            Finding::Repairable(search) => {
                Box::new(MinConflicts::new(search.seed(query.options.get_seed())))
            }
            _ => return Ok(Turn::GaveUp),
        }))
    }

    fn outlook(&self) -> Outlook {
        Outlook::Attempt { ticks: self.allowance }
    }
}
