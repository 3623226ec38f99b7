use tertium_cnf::Answer;
use tertium_dpll::{Cdcl, Effort, Status};
use tertium_limits::Stop;
use tertium_structure::{Argument, Finding};

use super::{Question, Specialist, after_stop};

/// So many ticks of an argument take as long as one of the main engine.
const SPEED: u64 = 2;

/// Tries the arguments about structure, each again with more ticks if it ran out. Clauses that break
/// symmetries go to an engine of its own, so that the main one never loses a model.
#[derive(Clone, Debug)]
pub(super) struct Analyst {
    /// The arguments still to try, in order, with the ticks that each will get.
    agenda: Vec<(Argument, u64)>,
    spent: u64,
    narrowed: Option<Cdcl>,
}

impl Analyst {
    pub(super) fn new(question: &Question<'_>) -> Self {
        let ticks = 4000 + 8 * question.size();
        let agenda = vec![
            (Argument::Parity, ticks),
            (Argument::Counting, ticks),
            (Argument::Symmetry, 2 * ticks),
        ];
        Self { agenda, spent: 0, narrowed: None }
    }

    pub(super) fn is_narrowed(&self) -> bool {
        self.narrowed.is_some()
    }

    fn argue(&mut self, question: &Question<'_>) -> Option<Answer> {
        const MOST_TICKS: u64 = 10_000_000;
        /// Less is not worth a second search.
        const WORTHWHILE_BITS: u32 = 8;
        let &(argument, ticks) = self.agenda.first()?;
        let attempt = argument.attempt(question.cnf, question.assumptions, ticks, question.budget);
        self.spent += attempt.ticks();
        match attempt.into_finding() {
            Ok(Finding::Refuted) => return Some(Answer::Unsat),
            Ok(Finding::Model(model)) => return Some(Answer::Sat(model)),
            Ok(Finding::Narrowed { clauses, bits: WORTHWHILE_BITS.. }) => {
                let engine = self.narrowed.insert(Cdcl::with_options(question.options));
                let units = question.assumptions.chunks(1).collect();
                [&units, &clauses, question.cnf].into_iter().for_each(|cnf| engine.add_cnf(cnf));
            }
            Err(Stop::StepLimit) if ticks < MOST_TICKS => self.agenda.push((argument, 3 * ticks)),
            Ok(_) | Err(Stop::StepLimit) => {}
            Err(stop) => return after_stop(stop),
        }
        self.agenda.remove(0);
        Some(Answer::Unknown(Stop::StepLimit))
    }
}

impl Specialist for Analyst {
    fn ticks(&self, _: &Question<'_>) -> u64 {
        let searched = self.narrowed.as_ref().map_or(0, |engine| engine.statistics().ticks());
        // An attempt mostly takes far less than it may.
        searched + (self.spent + self.agenda.first().map_or(0, |&(_, ticks)| ticks / 2)) / SPEED
    }

    fn work(&mut self, question: &Question<'_>, ticks: u64) -> Option<Answer> {
        let Some(engine) = self.narrowed.as_mut().filter(|_| self.agenda.is_empty()) else {
            return self.argue(question);
        };
        match engine.solve_within(&[], question.budget, Effort::unlimited().ticks(ticks)) {
            Status::Sat => Some(Answer::Sat(engine.model().clone())),
            Status::Unsat => Some(Answer::Unsat),
            Status::Unknown(Stop::StepLimit) => Some(Answer::Unknown(Stop::StepLimit)),
            Status::Unknown(stop) => after_stop(stop),
        }
    }
}
