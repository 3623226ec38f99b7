use tertium_cnf::Answer;
use tertium_dpll::lookahead::Lookahead;

use super::{Question, Specialist, after_stop};

/// So many ticks of look-ahead take as long as one of the main engine.
const SPEED: u64 = 2;

/// The look-ahead engine, and how fast it gets on.
#[derive(Clone, Debug, Default)]
pub(super) struct Looker {
    search: Option<Lookahead>,
    /// Two earlier states, renewed whenever the work has doubled.
    marks: [Mark; 2],
}

#[derive(Clone, Copy, Debug, Default)]
struct Mark {
    ticks: u64,
    progress: f64,
}

impl Looker {
    /// What the rest of a refutation would take at the slower of its recent paces. A lucky branch
    /// near the root is one leap, and so does not mislead.
    pub(super) fn ticks_to_go(&self) -> f64 {
        let Some(search) = &self.search else { return f64::INFINITY };
        let now = Mark { ticks: search.ticks() / SPEED, progress: search.progress() };
        let pace = |from: Mark, to: Mark| {
            (to.progress - from.progress) / (to.ticks - from.ticks).max(1) as f64
        };
        let [older, newer] = self.marks;
        (1.0 - now.progress)
            / f64::min(
                pace(older, now),
                if 4 * now.ticks > 5 * newer.ticks { pace(newer, now) } else { f64::INFINITY },
            )
    }
}

impl Specialist for Looker {
    fn ticks(&self, question: &Question<'_>) -> u64 {
        // Its first node alone takes several passes.
        self.search
            .as_ref()
            .map_or(2 * question.size(), |search| question.size() + search.ticks() / SPEED)
    }

    fn work(&mut self, question: &Question<'_>, ticks: u64) -> Option<Answer> {
        let search = match &mut self.search {
            Some(search) => search,
            None => match Lookahead::new(question.cnf, question.assumptions, question.budget) {
                Ok(search) => self.search.insert(search),
                Err(stop) => return after_stop(stop),
            },
        };
        let answer = search.run(ticks * SPEED, question.budget);
        if search.ticks() / SPEED >= 2 * self.marks[1].ticks {
            self.marks = [
                self.marks[1],
                Mark { ticks: search.ticks() / SPEED, progress: search.progress() },
            ];
        }
        Some(answer)
    }
}
