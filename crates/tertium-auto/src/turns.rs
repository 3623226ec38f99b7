//! Who works next on a question.
//!
//! The main engine works in turns of a fixed length. Between them, each specialist may work until it
//! has had its share. The turns depend on counted work alone, and not on where a caller's slices end.

use tertium_cnf::{Answer, Assignment, Cnf};
use tertium_dpll::{Effort, Statistics, Status};
use tertium_limits::Stop;

use crate::specialists::{Question, Team};

/// The schedule's constants. Work is in the main engine's ticks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Pace {
    /// The main engine's first turn, to which the size of the clauses is added.
    pub(crate) head_start: u64,
    pub(crate) turn: u64,
    /// Multiplies the specialists' shares.
    pub(crate) generosity: f64,
    /// Below this, loading the main engine costs next to nothing.
    pub(crate) fewest_clauses_for_two_sat: usize,
}

impl Pace {
    pub(crate) const TUNED: Self = Self {
        head_start: 100_000,
        turn: 50_000,
        generosity: 1.0,
        fewest_clauses_for_two_sat: 1000,
    };

    /// Lets the specialists answer even the smallest question, for tests and fuzzing.
    pub(crate) fn tiny(seed: u64) -> Self {
        let generosity: f64 = [1.0, 2.0, 6.0, 25.0][seed as usize % 4];
        Self { head_start: 1, turn: 4, generosity, fewest_clauses_for_two_sat: 0 }
    }
}

/// How a call ended.
#[derive(Debug)]
pub(crate) enum Outcome {
    /// The main engine's answer, or any engine's stop.
    Main(Status),
    /// A specialist's model.
    Model(Assignment),
    /// A specialist found that there is none.
    Refuted,
}

#[derive(Clone, Debug)]
pub(crate) struct Turns {
    pace: Pace,
    /// The main engine's work on this question.
    main_ticks: u64,
    end_of_turn: u64,
    /// None until the head start is over.
    team: Option<Team>,
}

impl Turns {
    pub(crate) fn new(cnf: &Cnf, pace: Pace) -> Self {
        let size = (cnf.literal_count() + cnf.var_count()) as u64;
        Self {
            pace,
            main_ticks: 0,
            end_of_turn: pace.head_start + size.min(1000 * pace.head_start),
            team: None,
        }
    }

    /// Takes turns until there is an answer or a stop. `main` runs the main engine, whose work so far is `start`.
    #[inline]
    pub(crate) fn run<E>(
        &mut self,
        question: &Question<'_>,
        effort: Effort,
        start: Statistics,
        mut main: impl FnMut(Effort) -> Result<(Status, Statistics), E>,
    ) -> Result<Outcome, E> {
        let mut ticks_left = effort.tick_limit().unwrap_or(u64::MAX);
        let mut now = start;
        loop {
            let (spent, outcome) = if self.main_ticks < self.end_of_turn {
                let conflicts = now.conflicts() - start.conflicts();
                let conflicts_left = effort
                    .conflict_limit()
                    .map_or(u64::MAX, |limit| limit.saturating_sub(conflicts));
                let ticks = ticks_left.min(self.end_of_turn - self.main_ticks);
                let (status, after) =
                    main(Effort::unlimited().conflicts(conflicts_left).ticks(ticks))?;
                let spent = after.ticks() - std::mem::replace(&mut now, after).ticks();
                self.main_ticks += spent;
                (spent, Outcome::Main(status))
            } else {
                self.let_a_specialist_work(question)
            };
            ticks_left = ticks_left.saturating_sub(spent);
            if ticks_left == 0
                || !matches!(outcome, Outcome::Main(Status::Unknown(Stop::StepLimit)))
            {
                return Ok(outcome);
            }
        }
    }

    /// Begins the main engine's next turn if all have had their share.
    #[cold]
    fn let_a_specialist_work(&mut self, question: &Question<'_>) -> (u64, Outcome) {
        let team = self.team.get_or_insert_with(|| Team::new(question));
        let credit = self.main_ticks as f64 * self.pace.generosity;
        let Some((spent, answer)) = team.take_turn(question, credit, self.pace.turn) else {
            self.end_of_turn =
                if team.is_empty() { u64::MAX } else { self.main_ticks + self.pace.turn };
            return (0, Outcome::Main(Status::Unknown(Stop::StepLimit)));
        };
        let outcome = match answer {
            Answer::Sat(model) => Outcome::Model(model),
            Answer::Unsat => Outcome::Refuted,
            Answer::Unknown(stop) => Outcome::Main(Status::Unknown(stop)),
        };
        (spent, outcome)
    }
}
