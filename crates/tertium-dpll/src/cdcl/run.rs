//! The main loop, and the question that it works on.

use tertium_cnf::{Lit, Var};
use tertium_limits::{Budget, SizeLimit, Stop};

use super::import::{Located, locate};
use super::search::try_luck;
use super::table::Renumbering;
use super::{Cdcl, Effort, Status};

/// About a millisecond.
const TICKS_BETWEEN_CHECKS: u64 = 50_000;

/// Half of what references can address, which leaves room for the passes.
const ARENA_LIMIT: SizeLimit = SizeLimit::new(1 << 31, "words of clauses", "split the problem");

/// What the caller is asking, in the caller's literals.
#[derive(Clone, Debug, Default)]
pub(super) struct Question {
    assumptions: Vec<Lit>,
    preferred: Vec<Lit>,
    /// The assumptions that the search has, which are those not known to be true.
    open_assumptions: Vec<Lit>,
    /// An assumption that is false and no longer has a variable.
    lost_assumption: Option<Lit>,
    /// Scratch for internal literals.
    internal: Vec<Lit>,
    /// The search stopped in the middle of this question.
    is_paused: bool,
    /// The caller has a say in the values, or there has been a search, so blind luck is out of place.
    pub(super) is_guided: bool,
}

impl Question {
    pub(super) fn prefer(&mut self, literals: &[Lit]) {
        literals.clone_into(&mut self.preferred);
        (self.is_paused, self.is_guided) = (false, true);
    }

    pub(super) fn note_answer(&mut self, status: Status) {
        self.is_paused = matches!(status, Status::Unknown(_));
        if !self.is_paused {
            self.preferred.clear();
        }
    }
}

/// Where one call must stop.
struct Limits {
    conflicts: u64,
    ticks: u64,
    next_check: u64,
}

impl Cdcl {
    pub(super) fn ask(&mut self, assumptions: &[Lit]) {
        self.take_in_batch();
        self.pin(assumptions);
        if !self.question.is_paused || self.question.assumptions != assumptions {
            assumptions.clone_into(&mut self.question.assumptions);
            self.search.forget_targets();
            self.pose_question();
            self.drop_fixed_vars_if_many();
        }
    }

    /// Hands the question to the search, in internal literals.
    pub(super) fn pose_question(&mut self) {
        let Question {
            assumptions, preferred, open_assumptions, lost_assumption, internal, ..
        } = &mut self.question;
        open_assumptions.clear();
        internal.clear();
        *lost_assumption = None;
        for &lit in assumptions.iter() {
            match locate(&self.store, lit) {
                Located::Internal(located) => {
                    open_assumptions.push(lit);
                    internal.push(located);
                }
                Located::Constant(true) => {}
                Located::Constant(false) => *lost_assumption = Some(lit),
                Located::Removed => unreachable!("an assumed variable is frozen"),
            }
        }
        for &lit in preferred.iter() {
            if let Located::Internal(located) = locate(&self.store, lit) {
                internal.push(located);
            }
        }
        let (assumed, preferred) = internal.split_at(open_assumptions.len());
        self.search.assume(&mut self.store, assumed, preferred);
    }

    pub(super) fn run(&mut self, budget: &Budget, effort: Effort) -> Status {
        let stats = &self.store.stats;
        let mut limits = Limits {
            conflicts: stats.conflicts.saturating_add(effort.conflicts.max(1)),
            ticks: stats.ticks.saturating_add(effort.ticks.max(1)),
            next_check: stats.ticks,
        };
        if !self.is_lucky(budget) {
            self.search.adopt_new_vars(&self.store);
        }
        loop {
            if self.store.is_refuted() {
                return Status::Unsat;
            } else if let Some(lost) = self.question.lost_assumption {
                self.failed.push(lost);
                return Status::Unsat;
            } else if let Some(conflict) = self.store.propagate() {
                self.search.learn_from(&mut self.store, conflict);
            } else if self.has_propagator() && self.has_propagator_acted() {
                if let Err(stop) = self.check(&mut limits, budget) {
                    return Status::Unknown(stop);
                }
            } else if let Some(assumption) = self.search.next_assumption(&self.store) {
                if self.store.trail.is_false(assumption) {
                    let failed = self.search.failed_assumptions(&mut self.store);
                    self.failed
                        .extend(failed.map(|position| self.question.open_assumptions[position]));
                    return Status::Unsat;
                } else if let Err(stop) = self.check(&mut limits, budget) {
                    return Status::Unknown(stop);
                }
                self.store.trail.decide(assumption);
            } else if self.store.trail.is_complete() {
                self.store.names.read_model(&self.store.trail, &mut self.model);
                return Status::Sat;
            } else if let Err(stop) = self.check(&mut limits, budget) {
                return Status::Unknown(stop);
            } else if self.simplifier.is_due(&self.store) {
                self.simplify(budget);
                limits.next_check = 0;
            } else if self.search.channel.is_due(&self.store) {
                self.exchange();
            } else if !self.search.maintain(&mut self.store, budget) {
                self.decide();
            }
        }
    }

    /// Lets the propagator have its say on a propagated trail, and its last word on a model.
    fn has_propagator_acted(&mut self) -> bool {
        self.propagate_externally()
            || self.store.trail.is_complete()
                && self.search.next_assumption(&self.store).is_none()
                && self.is_model_refused()
    }

    #[inline]
    fn decide(&mut self) {
        let asks_propagator =
            self.has_propagator() && self.search.next_preferred(&self.store).is_none();
        if !(asks_propagator && self.decide_externally()) {
            self.search.decide(&mut self.store);
        }
    }

    #[inline]
    fn check(&mut self, limits: &mut Limits, budget: &Budget) -> Result<(), Stop> {
        let ticks = self.store.stats.ticks;
        if self.store.stats.conflicts >= limits.conflicts {
            return Err(Stop::ConflictLimit);
        }
        if ticks >= limits.next_check {
            limits.next_check = limits.ticks.min(ticks + TICKS_BETWEEN_CHECKS);
            budget.check()?;
            budget.check_memory(self.store.memory())?;
            ARENA_LIMIT.admit(self.store.arena.word_count() as u64)?;
            // A failed proof is reported when it is flushed; any reason ends the search.
            if ticks >= limits.ticks || self.store.proof.has_failed() {
                return Err(Stop::StepLimit);
            }
        }
        Ok(())
    }

    /// Tries plain assignments before the first search. Returns whether that settled the question.
    fn is_lucky(&mut self, budget: &Budget) -> bool {
        let is_guided = std::mem::replace(&mut self.question.is_guided, true);
        !is_guided
            && self.question.assumptions.is_empty()
            && self.store.essential_count() >= self.options.schedule.fewest_clauses_for_luck
            && !self.store.is_refuted()
            && self.store.propagate().is_none()
            && try_luck(&mut self.store, budget)
    }

    /// Decides and propagates the assumptions alone. Returns whether that met no conflict.
    pub(super) fn propagate_assumptions(&mut self) -> bool {
        self.search.backtrack(&mut self.store, self.question.open_assumptions.len() as u32);
        self.search.adopt_new_vars(&self.store);
        self.question.is_paused = false;
        while !self.store.is_refuted() && self.question.lost_assumption.is_none() {
            if let Some(conflict) = self.store.propagate() {
                self.search.learn_from(&mut self.store, conflict);
                break;
            }
            let before = self.position();
            if self.has_propagator() && self.propagate_externally() && self.position() != before {
                continue;
            }
            match self.search.next_assumption(&self.store) {
                None => return true,
                Some(assumption) if self.store.trail.is_false(assumption) => break,
                Some(assumption) => self.store.trail.decide(assumption),
            }
        }
        false
    }

    /// Changes whenever a propagator moves the search on.
    pub(super) fn position(&self) -> (u32, usize, u64, bool) {
        let Self { store, .. } = self;
        (
            store.trail.level(),
            store.trail.literals().len(),
            store.stats.conflicts,
            store.is_refuted(),
        )
    }

    fn simplify(&mut self, budget: &Budget) {
        if self.search.return_to_root(&mut self.store) {
            // The passes are quicker too on variables in a good order.
            if !self.simplifier.has_run() {
                self.compact();
            }
            if budget.check().is_err() {
                return;
            }
            self.simplifier.run(&mut self.store, self.search.tiers(), budget);
            self.search.adopt_simplified(&self.store);
            self.compact();
        }
    }

    /// Keeps memory flat when many calls each retire a few variables.
    fn drop_fixed_vars_if_many(&mut self) {
        let fixed = self.store.trail.up_to(0).len();
        let is_worth_it = fixed >= self.options.schedule.fewest_fixed_to_compact
            && 2 * fixed >= self.store.var_count();
        if is_worth_it && self.question.is_guided && self.search.return_to_root(&mut self.store) {
            self.compact();
        }
    }

    /// Drops the fixed and the removed variables, so that the search never meets them. The others are numbered
    /// in the order in which the search tends to assign them, so that it moves through memory in order.
    /// For use at the root.
    fn compact(&mut self) {
        self.store.clean();
        if !self.store.is_refuted() {
            let mut kept: Vec<Var> = self.search.dive(&mut self.store, |trail| {
                trail.literals().iter().map(|lit| lit.var()).collect()
            });
            kept.retain(|&var| self.store.is_active(var));
            let renumbering = Renumbering::keeping(kept, self.store.var_count());
            self.store.renumber(&renumbering);
            self.search.renumber(&renumbering);
            self.store.stats.compactions += 1;
            self.pose_question();
        }
    }
}
