//! Tasks that take turns: overload checking, detectable precedences and edge finding (Vilím, 2004).
//!
//! Each rule is a quadratic sweep over the tasks in the order of their earliest starts. For the dozens of tasks that
//! share a machine, that is quicker than a tree.

use super::task::Window;
use super::{Point, Propagate, Scope, Task};
use crate::state::{Fact, Outcome, State};

/// Before any time.
const NEVER: i128 = -1 << 120;

#[derive(Clone, Debug)]
pub(crate) struct NoOverlap {
    /// The tasks, and their mirror images, each in the order that their earliest starts last had.
    sides: [Vec<Task>; 2],
    windows: Vec<Window>,
}

impl NoOverlap {
    pub(crate) fn new(tasks: Vec<Task>) -> Self {
        let mirrored = tasks.iter().map(|task| task.mirrored()).collect();
        Self { sides: [tasks, mirrored], windows: Vec::new() }
    }
}

struct Sweep<'a> {
    tasks: &'a [Task],
    windows: &'a [Window],
}

impl Sweep<'_> {
    /// The earliest time by which the chosen tasks can all be done, and the first of those that decide it.
    #[inline]
    fn completion(&self, is_chosen: impl Fn(usize, &Window) -> bool) -> (i128, usize) {
        let (mut time, mut first) = (NEVER, 0);
        for (place, window) in self.windows.iter().enumerate() {
            if window.is_present && is_chosen(place, window) {
                if window.earliest_start >= time {
                    (time, first) = (window.earliest_start, place);
                }
                time += window.length;
            }
        }
        (time, first)
    }

    /// The chosen tasks that are present, from the one at `first` on.
    fn chosen(
        &self,
        first: usize,
        is_chosen: impl Fn(usize, &Window) -> bool,
    ) -> impl Iterator<Item = (&Task, &Window)> {
        let all = self.tasks.iter().zip(self.windows).enumerate().skip(first);
        all.filter(move |(place, (_, window))| window.is_present && is_chosen(*place, window))
            .map(|(_, pair)| pair)
    }

    /// A task comes after all those that must start before it can end.
    fn detect_precedences(&self, state: &mut State) -> Outcome {
        for (own, (task, window)) in self.tasks.iter().zip(self.windows).enumerate() {
            let precedes =
                |place, other: &Window| place != own && other.latest_start < window.earliest_end;
            let (time, first) = self.completion(precedes);
            if task.is_delayed_by(state, time) {
                let opening = self.windows[first].earliest_start;
                let mut because = vec![task.end.at_least(window.earliest_end)];
                for (other, its) in self.chosen(first, precedes) {
                    because.extend(occupies(other, its, opening));
                    because.push(other.start.at_most(window.earliest_end - 1));
                }
                task.delay(state, time, &mut because)?;
            }
        }
        Ok(())
    }

    /// The tasks that are due by `deadline` must fit, and any other that does not fit among them comes after them.
    fn find_edges(&self, state: &mut State, deadline: i128) -> Outcome {
        let is_due = |_, window: &Window| window.latest_end <= deadline;
        let (time, critical) = self.completion(is_due);
        let due_from = |first: usize, opening: i128, deadline: i128| {
            self.chosen(first, is_due).flat_map(move |(task, window)| {
                occupies(task, window, opening).into_iter().chain([task.end.at_most(deadline)])
            })
        };
        let critical_start = self.windows[critical].earliest_start;
        if time > deadline {
            return state.fail(&due_from(critical, critical_start, time - 1).collect::<Vec<_>>());
        }
        let mut work_left: i128 = self.chosen(0, is_due).map(|(_, window)| window.length).sum();
        // The latest that the due tasks from some earlier place on can be done, and that place.
        let mut busiest = (NEVER, 0);
        for (place, (task, window)) in self.tasks.iter().zip(self.windows).enumerate() {
            if window.earliest_start >= time {
                break;
            }
            let from_here = (window.earliest_start + work_left, place);
            if window.is_present && is_due(place, window) {
                busiest = busiest.max(from_here);
                work_left -= window.length;
                continue;
            }
            let (done, first) = busiest.max(from_here);
            if done + window.length > deadline && task.is_delayed_by(state, time) {
                let (opening, last) =
                    (self.windows[first].earliest_start, done + window.length - 1);
                let mut because: Vec<_> = due_from(first, opening, last).collect();
                because.extend(due_from(critical, critical_start, last));
                because.extend([task.start.at_least(opening), task.length.at_least(window.length)]);
                task.delay(state, time, &mut because)?;
            }
        }
        Ok(())
    }
}

/// That a task takes up its length of time, no earlier than `opening`.
fn occupies(task: &Task, window: &Window, opening: i128) -> [Fact; 3] {
    [task.presence(), task.start.at_least(opening), task.length.at_least(window.length)]
}

impl Propagate for NoOverlap {
    fn scope(&self, _: &State) -> Scope {
        Task::scope(self.sides[0].iter())
    }

    fn propagate(&mut self, state: &mut State) -> Outcome {
        for tasks in &mut self.sides {
            state.ticks += (tasks.len() * (4 + tasks.len() / 2)) as u64;
            tasks.sort_by_key(|task| state.lower(task.start));
            self.windows.clear();
            self.windows.extend(tasks.iter().map(|task| Window::of(task, state)));
            let sweep = Sweep { tasks, windows: &self.windows };
            sweep.detect_precedences(state)?;
            for window in self.windows.iter().filter(|window| window.is_present) {
                sweep.find_edges(state, window.latest_end)?;
            }
        }
        Ok(())
    }

    fn holds(&self, state: &State, point: &Point) -> bool {
        let present = self.sides[0].iter().filter(|task| state.is_true(task.is_present));
        let mut spans: Vec<_> =
            present.map(|task| (point.get(task.start), point.get(task.end))).collect();
        spans.sort_unstable();
        spans.windows(2).all(|pair| pair[0].1 <= pair[1].0)
    }

    fn mend(&self, state: &State, point: &mut Point) {
        let mut time = NEVER;
        for task in self.sides[0].iter().filter(|task| state.is_true(task.is_present)) {
            point.set(state, task.start, time.max(point.get(task.start)));
            time = point.get(task.start) + point.get(task.length);
        }
    }
}
