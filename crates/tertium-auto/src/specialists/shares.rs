//! How much work each specialist deserves, as a multiple of the main engine's.

use tertium_structure::Argument;

use super::analyst::Analyst;
use super::deputy::Edge;
use super::forecast::Forecast;
use super::{Member, Question, Specialist};
use crate::features::Features;

/// After so much work of the main engine, some seconds, a question counts as hard. Few are, so the
/// specialists can get more.
const HARD_AFTER: f64 = 200e6;

/// A share before and after that.
type Shares = [f64; 2];

/// For all the arguments together.
const ANALYSTS: Shares = [0.01, 0.1];
/// For the parity argument on what may well be XORs.
const LIKELY_PARITY: f64 = 0.25;
/// For the first attempts at counting and at domains, on what may well be at-most-one constraints.
const LIKELY_CHOICES: f64 = 0.1;
const WALKER: f64 = 0.01;
/// For a local search that is closing in on a model. On circuits it gets as close, and seldom arrives, so at
/// first this is for monotone clauses only.
const PROMISING_WALKER: Shares = [0.25, 1.0];
const REPAIRER: Shares = [0.1, 1.0];
const WALKERS_PATIENCE: [u64; 2] = [5, 16];
/// For a search whose symmetries are broken, which is the main one with less to do.
const NARROWED: f64 = 3.0;
const SLIGHTLY_NARROWED: Shares = [0.0, 1.0];
const MOST_BITS_OF_SLIGHTLY: u32 = 7;
const ELIMINATING: f64 = 1.0;

/// For an exhaustive search, so that it can tell how long it will take.
const SCOUTING_ENUMERATOR: Shares = [0.005, 0.02];
const SCOUTING_LOOKER: Shares = [0.0, 0.02];
/// For one that expects to need less than `IN_SIGHT` times the main engine's work so far.
const FINISHING: f64 = 8.0;
const IN_SIGHT: f64 = 2.0;

/// On random clauses, for the specialist that is the likelier to answer, and for the other.
const RANDOM_FAVOURITE: f64 = 32.0;
const RANDOM_OUTSIDER: f64 = 4.0;
/// On random clauses that only the main engine may refute.
const RANDOM_WITH_PROOF: f64 = 0.5;

/// What the shares depend on, besides each specialist's own state.
pub(super) struct Standing {
    features: Features,
    needs_proof: bool,
    main_ticks: f64,
    /// The argument whose next attempt is the smallest, which gets the share of all.
    next_argument: Option<Argument>,
    favours_refuting: bool,
}

impl Standing {
    pub(super) fn new<'a>(
        members: impl Iterator<Item = &'a Member>,
        features: Features,
        question: &Question<'_>,
        main_ticks: f64,
    ) -> Self {
        /// Local search finds a random model in far less than it takes to refute such clauses.
        const REFUTING_OVER_WALKING: f64 = 16.0;
        let (mut walked, mut to_refute): (f64, f64) = (f64::INFINITY, f64::INFINITY);
        let mut next: Option<&Analyst> = None;
        for member in members {
            match member {
                Member::Analyst(analyst)
                    if next.is_none_or(|next| analyst.allowance < next.allowance) =>
                {
                    next = Some(analyst)
                }
                Member::Walker(walker) => walked = walker.ticks(question) as f64,
                Member::Looker(looker) => to_refute = looker.forecast.ticks_to_go(),
                _ => {}
            }
        }
        let favours_refuting: bool = to_refute < REFUTING_OVER_WALKING * walked;
        Self {
            features,
            needs_proof: question.needs_proof,
            main_ticks,
            next_argument: next.map(|analyst| analyst.argument),
            favours_refuting,
        }
    }

    pub(super) fn share_of(&self, member: &Member) -> f64 {
        let Features { is_random, is_monotone, is_balanced, is_pairwise } = self.features;
        let on_random =
            |is_favourite: bool| if is_favourite { RANDOM_FAVOURITE } else { RANDOM_OUTSIDER };
        let stage = usize::from(self.main_ticks >= HARD_AFTER);
        let exhaustive = |forecast: &Forecast, scouting: Shares| {
            if forecast.ticks_to_go() < IN_SIGHT * self.main_ticks {
                FINISHING
            } else {
                scouting[stage]
            }
        };
        match member {
            Member::Analyst(analyst) if is_balanced && analyst.argument == Argument::Parity => {
                LIKELY_PARITY
            }
            Member::Analyst(Analyst {
                argument: Argument::Counting | Argument::Domains,
                spent: 0,
                ..
            }) if is_pairwise => LIKELY_CHOICES,
            Member::Analyst(analyst) if Some(analyst.argument) == self.next_argument => {
                ANALYSTS[stage]
            }
            Member::Analyst(_) => 0.0,
            Member::Walker(_) if is_random && self.needs_proof => RANDOM_WITH_PROOF,
            Member::Walker(_) if is_random => on_random(!self.favours_refuting),
            Member::Walker(walker)
                if (is_monotone || stage > 0) && walker.is_promising(WALKERS_PATIENCE[stage]) =>
            {
                PROMISING_WALKER[stage]
            }
            Member::Walker(_) => WALKER,
            Member::Repairer(_) => REPAIRER[stage],
            Member::Looker(_) if is_random => on_random(self.favours_refuting),
            Member::Looker(looker) => exhaustive(&looker.forecast, SCOUTING_LOOKER),
            Member::Enumerator(enumerator) => exhaustive(&enumerator.forecast, SCOUTING_ENUMERATOR),
            Member::Deputy(deputy) => match deputy.edge {
                Edge::Narrowed { bits: ..=MOST_BITS_OF_SLIGHTLY } => SLIGHTLY_NARROWED[stage],
                Edge::Narrowed { .. } => NARROWED,
                Edge::Parity(_) => ELIMINATING,
            },
        }
    }
}
