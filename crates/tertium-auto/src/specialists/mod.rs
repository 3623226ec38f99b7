//! The engines that help the main one, and their turns.

mod analyst;
mod deputy;
mod enumerator;
mod forecast;
mod looker;
mod repairer;
mod shares;
mod walker;

use tertium_cnf::{Answer, Cnf, Lit};
use tertium_dpll::CdclOptions;
use tertium_limits::{Budget, Stop};
use tertium_structure::{Argument, Repair};

use crate::features::Features;
use analyst::Analyst;
use deputy::Deputy;
use enumerator::Enumerator;
use looker::Looker;
use shares::Standing;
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

    /// Works for about `ticks`.
    fn work(&mut self, question: &Question<'_>, ticks: u64) -> Turn;
}

/// How a specialist's turn ends.
enum Turn {
    Worked(Answer),
    /// It has no more to give, and may leave its seat to another.
    Left(Option<Member>),
}

impl Turn {
    const UNFINISHED: Self = Self::Worked(Answer::Unknown(Stop::StepLimit));

    /// A limit of memory or size stops only the specialist that meets it.
    fn after(stop: Stop) -> Self {
        match stop {
            Stop::Timeout | Stop::Interrupted => Self::Worked(Answer::Unknown(stop)),
            _ => Self::Left(None),
        }
    }
}

#[derive(Clone, Debug)]
enum Member {
    Analyst(Analyst),
    Walker(Box<Walker>),
    Looker(Box<Looker>),
    Deputy(Box<Deputy>),
    Enumerator(Box<Enumerator>),
    Repairer(Box<Repair>),
}

impl Member {
    fn specialist(&mut self) -> &mut dyn Specialist {
        match self {
            Self::Analyst(analyst) => analyst,
            Self::Walker(walker) => &mut **walker,
            Self::Looker(looker) => &mut **looker,
            Self::Deputy(deputy) => &mut **deputy,
            Self::Enumerator(enumerator) => &mut **enumerator,
            Self::Repairer(repair) => &mut **repair,
        }
    }
}

/// A specialist, and the work that it has been granted.
#[derive(Clone, Debug)]
struct Seat {
    member: Member,
    granted: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Team {
    features: Features,
    seats: Vec<Seat>,
    /// The main engine's work when the shares were last paid.
    paid_for: f64,
}

impl Team {
    pub(crate) fn new(question: &Question<'_>) -> Self {
        const ARGUMENTS: [Argument; 4] =
            [Argument::Parity, Argument::Counting, Argument::Symmetry, Argument::Circuit];
        /// Each node of a look-ahead reads all the clauses.
        const LARGEST_FOR_LOOKING: u64 = 150_000;
        let features = Features::of(question.cnf);
        let mut members: Vec<Member> =
            vec![Member::Walker(Box::new(Walker::new(features.is_random)))];
        if !question.needs_proof {
            if features.is_random || question.size() <= LARGEST_FOR_LOOKING {
                members.push(Member::Looker(Box::default()));
            }
            if features.is_pairwise && !features.is_random {
                members.push(Member::Analyst(Analyst::new(Argument::Domains, question)));
            }
            if !features.is_random {
                members.extend(
                    ARGUMENTS.map(|argument| Member::Analyst(Analyst::new(argument, question))),
                );
            }
        }
        let seats = members.into_iter().map(|member| Seat { member, granted: 0.0 }).collect();
        Self { features, seats, paid_for: 0.0 }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.seats.is_empty()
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
            let turn = (0..self.seats.len()).find_map(|place| self.turn_at(place, question, ticks));
            if turn.is_some() || self.paid_for >= main_ticks {
                return turn;
            }
            // The main engine may overrun its turn by far. Small instalments keep the shares current.
            self.pay(question, main_ticks.min(self.paid_for + ticks.div_ceil(4) as f64));
        }
    }

    fn turn_at(
        &mut self,
        place: usize,
        question: &Question<'_>,
        ticks: u64,
    ) -> Option<(u64, Answer)> {
        let seat: &mut Seat = &mut self.seats[place];
        // Shorter turns of a search would mostly reload the caches.
        let shortest: u64 = if matches!(seat.member, Member::Analyst(_)) { 0 } else { ticks / 4 };
        let specialist: &mut dyn Specialist = seat.member.specialist();
        let before: u64 = specialist.ticks(question);
        let owed: u64 = (seat.granted as u64).saturating_sub(before);
        if owed <= shortest {
            return None;
        }
        let turn: Turn = specialist.work(question, owed.min(ticks));
        let spent: u64 = specialist.ticks(question).saturating_sub(before);
        match turn {
            Turn::Worked(answer) => return Some((spent, answer)),
            Turn::Left(Some(member)) => *seat = Seat { member, granted: 0.0 },
            Turn::Left(None) => _ = self.seats.remove(place),
        }
        Some((spent, Answer::Unknown(Stop::StepLimit)))
    }

    fn pay(&mut self, question: &Question<'_>, main_ticks: f64) {
        let earned: f64 = main_ticks - std::mem::replace(&mut self.paid_for, main_ticks);
        let members = self.seats.iter().map(|seat| &seat.member);
        let standing = Standing::new(members, self.features, question, main_ticks);
        for seat in &mut self.seats {
            seat.granted += earned * standing.share_of(&seat.member);
        }
    }
}
