//! Tasks that share a resource, by time-tabling (Schutt, Feydy, Stuckey and Wallace, 2011).
//!
//! From its latest start to its earliest end, a present task is sure to run. Those parts add up to a profile, and
//! no task may run where it would not fit on top of that.

use std::cmp::Reverse;

use super::task::Window;
use super::{Point, Propagate, Scope, Task};
use crate::state::{Fact, Int, Outcome, State};

#[derive(Clone, Debug)]
pub(crate) struct Cumulative {
    capacity: Int,
    /// With their demands, the greatest first, so that reasons are short.
    tasks: Vec<(Task, Int)>,
    /// Each task's bounds and least demand at the start of a sweep.
    windows: Vec<(Window, i128)>,
    /// The times at which the profile changes, each with its height from then on.
    profile: Vec<(i128, i128)>,
}

/// Turns changes of height into heights.
fn accumulate(profile: &mut Vec<(i128, i128)>) {
    profile.sort_unstable_by_key(|change| change.0);
    let mut height = 0;
    for change in profile.iter_mut() {
        height += change.1;
        change.1 = height;
    }
    profile.dedup_by(|later, earlier| {
        if later.0 == earlier.0 {
            earlier.1 = later.1;
        }
        later.0 == earlier.0
    });
}

impl Cumulative {
    pub(crate) fn new(state: &State, capacity: Int, mut tasks: Vec<(Task, Int)>) -> Self {
        tasks.sort_by_key(|&(_, demand)| Reverse(state.lower(demand)));
        Self { capacity, tasks, windows: Vec::new(), profile: Vec::new() }
    }

    fn build_profile(&mut self, state: &State) {
        self.windows.clear();
        self.profile.clear();
        for (task, demand) in &self.tasks {
            let (window, demand) = (Window::of(task, state), state.lower(*demand));
            if window.is_present && demand > 0 && window.latest_start < window.earliest_end {
                self.profile
                    .extend([(window.latest_start, demand), (window.earliest_end, -demand)]);
            }
            self.windows.push((window, demand));
        }
        accumulate(&mut self.profile);
    }

    /// Why more than `room` is in use from `start` up to `end`, which lie in one stretch of the profile.
    fn explain_load(&self, start: i128, end: i128, mut room: i128) -> Vec<Fact> {
        let mut facts = Vec::new();
        for ((task, demand), (window, least)) in self.tasks.iter().zip(&self.windows) {
            let is_running = window.latest_start <= start && end <= window.earliest_end;
            if room >= 0 && window.is_present && is_running && *least > 0 {
                facts.extend([task.presence(), task.start.at_most(start), task.end.at_least(end)]);
                facts.push(demand.at_least(*least));
                room -= least;
            }
        }
        facts
    }

    fn bound_capacity(&self, state: &mut State) -> Outcome {
        let Some(peak) = self.profile.windows(2).max_by_key(|stretch| stretch[0].1) else {
            return Ok(());
        };
        let needed = peak[0].1.min(state.upper(self.capacity) + 1);
        if needed <= state.lower(self.capacity) || needed <= 0 {
            return Ok(());
        }
        let time = peak[0].0 + (peak[1].0 - peak[0].0) / 2;
        state.infer(self.capacity.at_least(needed), &self.explain_load(time, time + 1, needed - 1))
    }

    fn delay_starts(&self, state: &mut State) -> Outcome {
        let capacity = state.upper(self.capacity);
        for ((task, demand), &(window, least)) in self.tasks.iter().zip(&self.windows) {
            let is_fixed = window.is_present && window.earliest_start == window.latest_start;
            if is_fixed || least == 0 || window.length == 0 {
                continue;
            }
            let own =
                [task.length.at_least(1), demand.at_least(least), self.capacity.at_most(capacity)];
            if least > capacity {
                state.infer(Fact::True(!task.is_present), &own)?;
                continue;
            }
            let first = self.profile.partition_point(|change| change.0 <= window.earliest_start);
            for stretch in self.profile[first.saturating_sub(1)..].windows(2) {
                let ((start, height), (end, _)) = (stretch[0], stretch[1]);
                let earliest_end = state.lower(task.end);
                if start >= earliest_end {
                    break;
                }
                let is_own =
                    window.is_present && window.latest_start <= start && end <= window.earliest_end;
                if height + least > capacity && !is_own && task.is_delayed_by(state, end) {
                    let time = earliest_end.min(end) - 1;
                    let mut because = self.explain_load(time, end, capacity - least);
                    because.extend(own);
                    because.push(task.end.at_least(time + 1));
                    task.delay(state, end, &mut because)?;
                }
            }
        }
        Ok(())
    }

    /// The work of the tasks that start after any time must fit between then and the last end.
    fn check_energy(&self, state: &mut State) -> Outcome {
        let busy = self.tasks.iter().zip(&self.windows);
        let mut busy: Vec<_> = busy
            .filter(|(_, (window, least))| window.is_present && window.length > 0 && *least > 0)
            .collect();
        busy.sort_by_key(|(_, (window, _))| Reverse(window.earliest_start));
        let capacity = state.upper(self.capacity).max(0);
        let (mut energy, mut deadline) = (0i128, i128::MIN);
        for (place, (_, (window, least))) in busy.iter().enumerate() {
            energy = energy.saturating_add(window.length.saturating_mul(*least));
            deadline = deadline.max(window.latest_end);
            if energy > capacity.saturating_mul(deadline - window.earliest_start) {
                let mut facts = vec![self.capacity.at_most(capacity)];
                for ((task, demand), (its, least)) in &busy[..=place] {
                    facts.extend([
                        task.start.at_least(window.earliest_start),
                        task.end.at_most(deadline),
                    ]);
                    facts.extend([
                        task.presence(),
                        task.length.at_least(its.length),
                        demand.at_least(*least),
                    ]);
                }
                return state.fail(&facts);
            }
        }
        Ok(())
    }
}

impl Propagate for Cumulative {
    fn scope(&self, _: &State) -> Scope {
        let mut scope = Task::scope(self.tasks.iter().map(|(task, _)| task));
        scope.views.extend(self.tasks.iter().map(|(_, demand)| demand.view));
        scope.views.push(-self.capacity.view);
        scope
    }

    fn propagate(&mut self, state: &mut State) -> Outcome {
        state.ticks += 16 * self.tasks.len() as u64;
        self.build_profile(state);
        self.bound_capacity(state)?;
        self.check_energy(state)?;
        self.delay_starts(state)?;
        let mirror = |tasks: &mut [(Task, Int)]| {
            tasks.iter_mut().for_each(|task| task.0 = task.0.mirrored())
        };
        mirror(&mut self.tasks);
        self.build_profile(state);
        let outcome = self.delay_starts(state);
        mirror(&mut self.tasks);
        outcome
    }

    fn holds(&self, state: &State, point: &Point) -> bool {
        let (mut profile, mut is_used) = (Vec::new(), false);
        for (task, demand) in &self.tasks {
            let (start, end, demand) =
                (point.get(task.start), point.get(task.end), point.get(*demand));
            if state.is_true(task.is_present) && start < end {
                profile.extend([(start, demand), (end, -demand)]);
                is_used = true;
            }
        }
        accumulate(&mut profile);
        !is_used || profile.iter().all(|&(_, height)| height <= point.get(self.capacity))
    }
}
