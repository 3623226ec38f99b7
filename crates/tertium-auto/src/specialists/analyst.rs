use tertium_cnf::Answer;
use tertium_limits::Stop;
use tertium_structure::{Argument, Attempt, Finding};

use super::deputy::Deputy;
use super::enumerator::Enumerator;
use super::{Member, Question, Specialist, Turn};

/// So many ticks of an argument take as long as one of the main engine.
const SPEED: u64 = 2;

/// Tries one argument about structure, again with more ticks whenever it runs out.
#[derive(Clone, Debug)]
pub(super) struct Analyst {
    pub(super) argument: Argument,
    /// For the next attempt.
    pub(super) allowance: u64,
    pub(super) spent: u64,
}

impl Analyst {
    pub(super) fn new(argument: Argument, question: &Question<'_>) -> Self {
        let passes: u64 =
            if matches!(argument, Argument::Symmetry | Argument::Circuit) { 2 } else { 1 };
        Self { argument, allowance: passes * (4000 + 8 * question.size()), spent: 0 }
    }
}

impl Specialist for Analyst {
    fn ticks(&self, _: &Question<'_>) -> u64 {
        // An attempt mostly takes far less than it may.
        (self.spent + self.allowance / 2) / SPEED
    }

    fn work(&mut self, question: &Question<'_>, _: u64) -> Turn {
        const MOST_TICKS: u64 = 10_000_000;
        /// Less is not worth a second search.
        const WORTHWHILE_BITS: u32 = 4;
        let Question { cnf, assumptions, budget, .. } = *question;
        let attempt: Attempt = self.argument.attempt(cnf, assumptions, self.allowance, budget);
        self.spent += attempt.ticks();
        let successor = |member: Member| Turn::Left(Some(member));
        match attempt.into_finding() {
            Ok(Finding::Refuted) => Turn::Worked(Answer::Unsat),
            Ok(Finding::Model(model)) => Turn::Worked(Answer::Sat(model)),
            Ok(Finding::Narrowed { clauses, bits: bits @ WORTHWHILE_BITS.. }) => {
                successor(Member::Deputy(Box::new(Deputy::narrowed(question, &clauses, bits))))
            }
            Ok(Finding::Linear(system)) => {
                successor(Member::Deputy(Box::new(Deputy::eliminating(question, system))))
            }
            Ok(Finding::Enumerable(search)) => {
                successor(Member::Enumerator(Box::new(Enumerator::new(*search))))
            }
            Ok(Finding::Repairable(search)) => successor(Member::Repairer(search)),
            Ok(_) => Turn::Left(None),
            Err(Stop::StepLimit) if self.allowance < MOST_TICKS.max(50 * question.size()) => {
                self.allowance *= 3;
                Turn::UNFINISHED
            }
            Err(stop) => Turn::after(stop),
        }
    }
}
