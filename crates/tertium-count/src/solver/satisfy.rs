use std::collections::BinaryHeap;

use tertium_cnf::Var;
use tertium_limits::{Meter, Stop};

use super::{Conflict, Solver};

pub(crate) enum Attempt {
    Satisfied,
    /// The levels that were there before have no model.
    Refuted(Conflict),
    GaveUp,
}

const FIRST_RESTART: u64 = 64;
const DECAY: f32 = 1.05;

impl Solver {
    /// Gives a value to each of `vars` by conflict-driven search above the current level. The trail is left
    /// as the search ends.
    pub(crate) fn satisfy(
        &mut self,
        vars: &[Var],
        max_conflicts: u64,
        meter: &mut Meter<'_>,
    ) -> Result<Attempt, Stop> {
        let base: usize = self.level();
        let (mut conflicts, mut next_restart): (u64, u64) = (0, FIRST_RESTART);
        // The saved phases are often a model still, so the first descent is not worth sorting.
        let mut outcome: Result<(), Conflict> = self.decide_all(vars.iter().copied());
        loop {
            self.ticks += vars.len() as u64;
            let Err(conflict) = outcome else { return Ok(Attempt::Satisfied) };
            if self.level_of(conflict) <= base {
                return Ok(Attempt::Refuted(conflict));
            } else if conflicts == max_conflicts {
                return Ok(Attempt::GaveUp);
            }
            // Only here can the caller go on later: the conflict goes with the levels above `base`.
            meter.spend(4 + vars.len() as u64 / 16)?;
            conflicts += 1;
            let lesson = self.learn(conflict);
            self.decay(DECAY);
            self.backtrack_to_level(lesson.level.max(base));
            outcome = self.apply(lesson).and_then(|()| {
                if conflicts >= next_restart {
                    next_restart += FIRST_RESTART + conflicts / 8;
                    self.backtrack_to_level(base);
                }
                self.decide_by_activity(vars)
            });
        }
    }

    fn decide_all(&mut self, mut vars: impl Iterator<Item = Var>) -> Result<(), Conflict> {
        vars.try_for_each(
            |var| if self.is_open(var) { self.decide(self.phase(var)) } else { Ok(()) },
        )
    }

    fn decide_by_activity(&mut self, vars: &[Var]) -> Result<(), Conflict> {
        // The bits of a positive float are ordered as its value is.
        let open = vars.iter().filter(|&&var| self.is_open(var));
        let mut heap: BinaryHeap<(u32, Var)> =
            open.map(|&var| (self.activity(var).to_bits(), var)).collect();
        self.decide_all(std::iter::from_fn(|| heap.pop().map(|(_, var)| var)))
    }
}
