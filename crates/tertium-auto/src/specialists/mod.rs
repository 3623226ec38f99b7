//! The engines that help the main one, and the share of the work that each deserves.

mod analyst;
mod looker;
mod walker;

use tertium_cnf::{Answer, Cnf, Lit};
use tertium_dpll::CdclOptions;
use tertium_limits::{Budget, Stop};

use crate::features::{is_monotone, looks_random};
use analyst::Analyst;
use looker::Looker;
use walker::Walker;

/// What is being asked.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Question<'a> {
    pub(crate) cnf: &'a Cnf,
    pub(crate) assumptions: &'a [Lit],
    pub(crate) options: CdclOptions,
    pub(crate) needs_proof: bool,
    pub(crate) budget: &'a Budget,
}

impl Question<'_> {
    /// About the ticks that it takes to read the clauses.
    fn size(&self) -> u64 {
        (self.cnf.literal_count() + self.cnf.var_count()) as u64
    }
}

/// All work is in the main engine's ticks.
trait Specialist {
    /// Its work so far, with what it will take to start if it has not.
    fn ticks(&self, question: &Question<'_>) -> u64;

    /// Works for about `ticks`. None means that it gives up for good.
    fn work(&mut self, question: &Question<'_>, ticks: u64) -> Option<Answer>;
}

#[derive(Clone, Debug)]
pub(crate) struct Team {
    is_random: bool,
    is_monotone: bool,
    analyst: Option<Box<Seat<Analyst>>>,
    walker: Option<Box<Seat<Walker>>>,
    looker: Option<Box<Seat<Looker>>>,
    /// The main engine's work when the shares were last paid.
    paid_for: f64,
}

/// A specialist, and the work that it has been granted.
#[derive(Clone, Debug)]
struct Seat<S> {
    specialist: S,
    granted: f64,
}

/// Shares, as multiples of the main engine's work. On structured clauses they add up to under 3%.
mod share {
    pub(super) const ANALYST: f64 = 0.01;
    pub(super) const WALKER: f64 = 0.012;

    /// For a search whose symmetries are broken, which is the main one with less to do.
    pub(super) const NARROWED: f64 = 3.0;
    /// For a local search that is closing in on a model of monotone clauses. On circuits it gets as
    /// close, and seldom arrives.
    pub(super) const PROMISING_WALKER: f64 = 0.25;

    /// On random clauses, for the specialist that is the likelier to answer, and for the other.
    pub(super) const RANDOM_FAVOURITE: f64 = 32.0;
    pub(super) const RANDOM_OUTSIDER: f64 = 4.0;
    /// On random clauses that only the main engine may refute.
    pub(super) const RANDOM_WITH_PROOF: f64 = 0.5;
}

impl Team {
    pub(crate) fn new(question: &Question<'_>) -> Self {
        let is_random = looks_random(question.cnf);
        let may_look = !question.needs_proof && is_random;
        Self {
            is_random,
            is_monotone: is_monotone(question.cnf),
            analyst: (!is_random && !question.needs_proof)
                .then(|| Seat::new(Analyst::new(question))),
            walker: Some(Seat::new(Walker::new(is_random))),
            looker: may_look.then(|| Seat::new(Looker::default())),
            paid_for: 0.0,
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.analyst.is_none() && self.walker.is_none() && self.looker.is_none()
    }

    /// Lets a specialist that is owed work do about `ticks` of it, now that the main engine has done
    /// `main_ticks`. Returns the work and the answer; none if nobody is owed any.
    pub(crate) fn take_turn(
        &mut self,
        question: &Question<'_>,
        main_ticks: f64,
        ticks: u64,
    ) -> Option<(u64, Answer)> {
        loop {
            let turn = Seat::take_turn(&mut self.analyst, question, ticks)
                .or_else(|| Seat::take_turn(&mut self.walker, question, ticks))
                .or_else(|| Seat::take_turn(&mut self.looker, question, ticks));
            if turn.is_some() || self.paid_for >= main_ticks {
                return turn;
            }
            // The main engine may overrun its turn by far. Small instalments keep the shares current.
            self.pay(question, main_ticks.min(self.paid_for + ticks.div_ceil(4) as f64));
        }
    }

    fn pay(&mut self, question: &Question<'_>, main_ticks: f64) {
        let earned = main_ticks - std::mem::replace(&mut self.paid_for, main_ticks);
        let (walking, looking) = self.shares(question);
        let is_narrowed = self.analyst.as_ref().is_some_and(|seat| seat.specialist.is_narrowed());
        Seat::grant(
            &mut self.analyst,
            earned * if is_narrowed { share::NARROWED } else { share::ANALYST },
        );
        Seat::grant(&mut self.walker, earned * walking);
        Seat::grant(&mut self.looker, earned * looking);
    }

    fn shares(&self, question: &Question<'_>) -> (f64, f64) {
        /// Local search finds a random model in far less than it takes to refute such clauses.
        const REFUTING_OVER_WALKING: f64 = 16.0;
        let walker = self.walker.as_ref().map(|seat| &seat.specialist);
        let to_refute =
            self.looker.as_ref().map_or(f64::INFINITY, |seat| seat.specialist.ticks_to_go());
        let walked = walker.map_or(f64::INFINITY, |walker| walker.ticks(question) as f64);
        if !self.is_random {
            let is_promising = self.is_monotone && walker.is_some_and(Walker::is_promising);
            (if is_promising { share::PROMISING_WALKER } else { share::WALKER }, 0.0)
        } else if question.needs_proof {
            (share::RANDOM_WITH_PROOF, 0.0)
        } else if to_refute < REFUTING_OVER_WALKING * walked {
            (share::RANDOM_OUTSIDER, share::RANDOM_FAVOURITE)
        } else {
            (share::RANDOM_FAVOURITE, share::RANDOM_OUTSIDER)
        }
    }
}

impl<S: Specialist> Seat<S> {
    fn new(specialist: S) -> Box<Self> {
        Box::new(Self { specialist, granted: 0.0 })
    }

    fn grant(seat: &mut Option<Box<Self>>, ticks: f64) {
        seat.iter_mut().for_each(|seat| seat.granted += ticks);
    }

    fn take_turn(
        place: &mut Option<Box<Self>>,
        question: &Question<'_>,
        ticks: u64,
    ) -> Option<(u64, Answer)> {
        let seat = place.as_mut()?;
        let before = seat.specialist.ticks(question);
        let owed = (seat.granted as u64).saturating_sub(before);
        // Shorter turns would mostly reload the caches.
        if owed <= ticks / 4 {
            return None;
        }
        let answer = seat.specialist.work(question, owed.min(ticks));
        let spent = seat.specialist.ticks(question).saturating_sub(before);
        Some((
            spent,
            answer.unwrap_or_else(|| {
                *place = None;
                Answer::Unknown(Stop::StepLimit)
            }),
        ))
    }
}

/// What a specialist says when `stop` keeps it from starting. Lack of memory stops only itself.
fn after_stop(stop: Stop) -> Option<Answer> {
    matches!(stop, Stop::Timeout | Stop::Interrupted).then_some(Answer::Unknown(stop))
}
