//! The engines that help the main one. Each works on one fixed query, and says what share of the work it is worth.

mod approach;
mod argument;
mod enumeration;
mod forecast;
mod local_search;
mod lookahead;
mod min_conflicts;
mod second_search;
mod two_sat;

use std::fmt::Debug;

use tertium_cnf::{Answer, Assignment, Cnf, Lit};
use tertium_dpll::CdclOptions;
use tertium_limits::{Budget, Stop};

#[cfg(test)]
pub(crate) use self::argument::SYMMETRY;
pub(crate) use self::lookahead::LOOKAHEAD;
pub(crate) use self::two_sat::TWO_SAT;
use crate::features::Features;

/// All who may take turns with the main engine. Of those that are owed work, the earlier goes first.
pub(crate) const SPECIALISTS: &[Entry] = &[
    local_search::PROBSAT,
    local_search::DDFW,
    lookahead::LOOKAHEAD,
    argument::DOMAINS,
    argument::PARITY,
    argument::COUNTING,
    argument::SYMMETRY,
    argument::CIRCUIT,
    argument::SYMMETRY_WITHOUT_UNITS,
];

/// A kind of specialist.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    /// Whether it may work beside a search that writes a proof. Only one that never refutes may.
    pub(crate) suits_proofs: bool,
    /// Whether it has any chance on the query.
    pub(crate) applies: fn(&Query<'_>, &Features) -> bool,
    /// Must be cheap: real work waits for the first turn.
    pub(crate) start: fn(&Query<'_>) -> Box<dyn Specialist>,
}

/// Is there a model of these clauses in which these literals are true?
#[derive(Clone, Copy, Debug)]
pub(crate) struct Query<'a> {
    pub(crate) cnf: &'a Cnf,
    pub(crate) assumptions: &'a [Lit],
    /// An assumption that only rules out mirror images of models, and that a model may therefore ignore.
    pub(crate) symmetry_breaker: Option<Lit>,
    pub(crate) options: CdclOptions,
    pub(crate) needs_proof: bool,
}

impl Query<'_> {
    /// About the ticks that it takes to read the clauses.
    pub(crate) fn size(&self) -> u64 {
        (self.cnf.literal_count() + self.cnf.var_count()) as u64
    }

    /// The assumptions for a local search, which needs every model that it can get.
    fn needed_assumptions(&self) -> Vec<Lit> {
        self.assumptions.iter().copied().filter(|&lit| Some(lit) != self.symmetry_breaker).collect()
    }

    /// A specialist's model, with just the query's variables.
    pub(crate) fn completed(&self, model: Assignment) -> Assignment {
        let assumed = self.assumptions.iter().map(|lit| lit.var().index() + 1);
        let mut values = Vec::from(model);
        values.resize(assumed.fold(self.cnf.var_count(), usize::max), false);
        values.into()
    }
}

/// All work is in the main engine's ticks. A specialist always gets the query that it was started for.
pub(crate) trait Specialist: CloneBoxed + Debug + Send + Sync {
    /// Its work so far, with what it will take to start if it has not.
    fn ticks(&self, query: &Query<'_>) -> u64;

    /// The work that it is worth now, as a multiple of the main engine's.
    fn share(&self, standing: &Standing) -> f64;

    /// Works for about `ticks`.
    fn work(&mut self, query: &Query<'_>, ticks: u64, budget: &Budget) -> Result<Turn, Stop>;

    fn outlook(&self) -> Outlook {
        Outlook::Open
    }
}

pub(crate) trait CloneBoxed {
    fn clone_boxed(&self) -> Box<dyn Specialist>;
}

impl<S: Specialist + Clone + 'static> CloneBoxed for S {
    fn clone_boxed(&self) -> Box<dyn Specialist> {
        Box::new(self.clone())
    }
}

impl Clone for Box<dyn Specialist> {
    fn clone(&self) -> Self {
        (**self).clone_boxed()
    }
}

/// How a specialist's turn ends.
#[derive(Debug)]
pub(crate) enum Turn {
    Paused,
    Model(Assignment),
    Refuted,
    /// It has found a form of the query that this other specialist can use.
    HandedOver(Box<dyn Specialist>),
    GaveUp,
}

impl Turn {
    /// For a search that says [`Stop::StepLimit`] when its ticks are used up.
    fn from_answer(answer: Answer) -> Result<Self, Stop> {
        match answer {
            Answer::Sat(model) => Ok(Self::Model(model)),
            Answer::Unsat => Ok(Self::Refuted),
            Answer::Unknown(Stop::StepLimit) => Ok(Self::Paused),
            Answer::Unknown(stop) => Err(stop),
        }
    }
}

/// What a specialist can tell of its future.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Outlook {
    /// It may answer at any time, or never.
    Open,
    /// It expects to have tried everything after so many more ticks.
    Exhaustive { ticks_to_go: f64 },
    /// It works in attempts that cannot pause, and the next may take so many ticks.
    Attempt { ticks: u64 },
}

/// What a share may depend on, besides the specialist's own state.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Standing {
    pub(crate) features: Features,
    pub(crate) needs_proof: bool,
    /// The main engine's work on the query.
    pub(crate) main_ticks: f64,
    /// The least that any exhaustive search expects to need yet.
    pub(crate) nearest_end: f64,
    /// The most that any search with an open outlook has had.
    pub(crate) longest_open: f64,
    /// The smallest of all the next attempts.
    pub(crate) cheapest_attempt: u64,
}

impl Standing {
    /// One of two values. The second is for a *hard* query, on which the main engine has worked for some seconds.
    /// Few are, so the specialists can get more there.
    fn by_hardness<T>(&self, [at_first, once_hard]: [T; 2]) -> T {
        const HARD_AFTER: f64 = 200e6;
        if self.main_ticks < HARD_AFTER { at_first } else { once_hard }
    }

    /// The share of a search that may refute random clauses, or else of one that may find their model. The one
    /// that is the likelier to answer gets most of all the work.
    fn share_on_random(&self, refutes: bool) -> f64 {
        const FAVOURITE: f64 = 32.0;
        const OUTSIDER: f64 = 4.0;
        /// Local search finds a random model in far less than it takes to refute such clauses.
        const REFUTING_OVER_WALKING: f64 = 16.0;
        let is_refuting_likelier = self.nearest_end < REFUTING_OVER_WALKING * self.longest_open;
        if refutes == is_refuting_likelier { FAVOURITE } else { OUTSIDER }
    }
}
