use tertium_cnf::Lit;

use super::Scope;
use crate::state::{Fact, Int, Outcome, State};

/// Something that runs from its start up to its end, if it is present. Other constraints see to it that the end is
/// the start plus the length.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Task {
    pub(crate) start: Int,
    pub(crate) length: Int,
    pub(crate) end: Int,
    pub(crate) is_present: Lit,
}

impl Task {
    /// The task with time running backwards, so that a rule for starts serves for ends.
    pub(super) fn mirrored(self) -> Self {
        Self { start: -self.end, end: -self.start, ..self }
    }

    pub(super) fn presence(&self) -> Fact {
        Fact::True(self.is_present)
    }

    /// Acts on `because`, which shows that the task cannot start before `time` if it is present.
    pub(super) fn delay(&self, state: &mut State, time: i128, because: &mut Vec<Fact>) -> Outcome {
        if state.is_true(self.is_present) {
            because.push(self.presence());
            state.infer(self.start.at_least(time), because)
        } else if time > state.upper(self.start) {
            because.push(self.start.at_most(time - 1));
            state.infer(Fact::True(!self.is_present), because)
        } else {
            Ok(())
        }
    }

    /// Whether it would be news that the task cannot start before `time`.
    pub(super) fn is_delayed_by(&self, state: &State, time: i128) -> bool {
        let is_present = state.is_true(self.is_present);
        time > if is_present { state.lower(self.start) } else { state.upper(self.start) }
    }

    pub(super) fn scope<'a>(tasks: impl Iterator<Item = &'a Self> + Clone) -> Scope {
        let ints = tasks.clone().flat_map(|task| [task.start, task.length, task.end]);
        let literals = tasks.map(|task| task.is_present).collect();
        Scope { literals, is_costly: true, is_timed: true, ..Scope::both_ends(ints) }
    }
}

/// A task's bounds at the start of a sweep.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window {
    pub(super) earliest_start: i128,
    pub(super) latest_start: i128,
    pub(super) earliest_end: i128,
    pub(super) latest_end: i128,
    pub(super) length: i128,
    pub(super) is_present: bool,
}

impl Window {
    pub(super) fn of(task: &Task, state: &State) -> Self {
        Self {
            earliest_start: state.lower(task.start),
            latest_start: state.upper(task.start),
            earliest_end: state.lower(task.end),
            latest_end: state.upper(task.end),
            length: state.lower(task.length),
            is_present: state.is_true(task.is_present),
        }
    }
}
