use tertium_cnf::Answer;
use tertium_limits::Stop;
use tertium_local::{Ddfw, LocalSearch, ProbSat, Search, Walk};

use super::{Question, Specialist, Turn};

/// So many ticks of local search take as long as one of the main engine.
const SPEED: u64 = 6;

/// Local search: probSAT on random clauses, and clause weighting on others.
#[derive(Clone, Debug)]
pub(super) struct Walker {
    method: LocalSearch,
    search: Option<Search>,
    /// The search's ticks when it last came closer to a model.
    improved_at: u64,
}

impl Walker {
    pub(super) fn new(is_random: bool) -> Self {
        let method = if is_random {
            ProbSat::new().max_flips(u64::MAX).into()
        } else {
            Ddfw::new().max_flips(u64::MAX).into()
        };
        Self { method, search: None, improved_at: 0 }
    }

    /// Whether it is near a model, and has worked less than `patience` times as long as it took to get there.
    /// On unsatisfiable clauses it either stays far off, or comes as near as it can at once.
    pub(super) fn is_promising(&self, patience: u64) -> bool {
        const NEAR: usize = 20;
        self.search.as_ref().is_some_and(|search| {
            search.fewest_falsified().is_some_and(|count| count <= NEAR)
                && search.ticks() < patience * self.improved_at
        })
    }
}

impl Specialist for Walker {
    fn ticks(&self, question: &Question<'_>) -> u64 {
        question.size() + self.search.as_ref().map_or(0, Search::ticks) / SPEED
    }

    fn work(&mut self, question: &Question<'_>, ticks: u64) -> Turn {
        let search = match &mut self.search {
            Some(search) => search,
            None => {
                let walk = Walk::new(question.cnf, self.method).seed(question.options.get_seed());
                match walk.assuming(question.assumptions).begin(question.budget) {
                    Ok(search) => self.search.insert(search),
                    Err(stop) => return Turn::after(stop),
                }
            }
        };
        let before = (search.fewest_falsified(), search.ticks());
        let answer = search.run(ticks * SPEED, question.budget);
        if search.fewest_falsified() != before.0 {
            self.improved_at = before.1;
        }
        if answer == Answer::Unknown(Stop::StepLimit) && search.is_over() {
            Turn::Left(None)
        } else {
            Turn::Worked(answer)
        }
    }
}
