//! Distinct values, tasks and round trips.
//!
//! A propagator enforces its constraint under a condition. Where the constraint can also have to be false, a free
//! integer stands for the value or the time at which it is broken.

use std::borrow::Borrow;

use tertium_engine::numbers::{Constraint, Sum, Task};
use tertium_formula::{Comparison, Variable};
use tertium_limits::Stop;
use tertium_normal::Signal;

use super::Number;
use crate::lowering::Lowering;
use crate::lowering::numbers::constraints::Job;

/// More tasks than this get no literal for the order of each pair.
const MOST_PAIRED_TASKS: usize = 100;

impl Lowering<'_> {
    /// Whether so many tasks or places can be more than clause learning sees through.
    pub(in crate::lowering::numbers) fn are_many(&self, count: usize) -> bool {
        self.is_too_much(count as u64, 1.0 / 200.0)
    }

    pub(in crate::lowering) fn are_too_wide_to_list(
        &self,
        variables: &[impl Borrow<Variable>],
    ) -> bool {
        let variables = || variables.iter().map(Borrow::borrow);
        let spans = || variables().map(|variable| self.codes.span(variable));
        (self.is_too_much(spans().fold(0, u64::saturating_add), 64.0)
            || spans().any(|span| self.is_too_much(span, 1.024)))
            && variables().all(|variable| variable.domain().bounds().is_some())
            && variables().any(|variable| variable.domain().as_range().is_some())
    }

    pub(in crate::lowering) fn require_whole_distinct(
        &mut self,
        condition: Signal,
        variables: &[Variable],
    ) -> Result<Vec<Sum>, Stop> {
        let items = variables.iter().map(|variable| self.whole_variable(variable));
        let (items, condition) = (items.collect::<Result<Vec<_>, _>>()?, self.lit(condition));
        self.post(Constraint::AllDifferent { condition, items: items.clone() })?;
        Ok(items)
    }

    pub(in crate::lowering) fn whole_distinct(
        &mut self,
        variables: &[Variable],
    ) -> Result<Signal, Stop> {
        let holds = self.circuit.input();
        let items = self.require_whole_distinct(holds, variables)?;
        let ends = items.iter().map(|item| self.wholes.problem.bounds(item));
        let (low, high) = ends.fold((0, 0), |(low, high), own| (own.0.min(low), own.1.max(high)));
        let shared = Sum::from(self.wholes.problem.number(low, high));
        let takers = items.into_iter().map(|item| self.is_zero(item - shared.clone()));
        let takers = takers.collect::<Result<Vec<_>, _>>()?;
        let are_apart = self.at_most_one(&takers)?;
        self.circuit.require([holds, !are_apart]);
        Ok(holds)
    }

    fn whole_tasks(&mut self, condition: Signal, jobs: &[Job<'_>]) -> Result<Vec<Task>, Stop> {
        let task = |job: &Job<'_>| {
            let (start, end) = (self.whole(&job.start)?, self.whole(&job.end)?);
            let is_present = self.circuit.and([condition, job.is_present]);
            Ok(Task {
                length: (end - start.clone()).merged(),
                start,
                is_present: self.lit(is_present),
            })
        };
        jobs.iter().map(task).collect()
    }

    /// Adds the propagator that sees more than the pairs do.
    pub(in crate::lowering::numbers) fn require_whole_no_overlap(
        &mut self,
        condition: Signal,
        jobs: &[Job<'_>],
    ) -> Result<(), Stop> {
        if jobs.len() <= MOST_PAIRED_TASKS {
            let tasks = self.whole_tasks(condition, jobs)?;
            self.post(Constraint::NoOverlap { tasks })?;
        }
        Ok(())
    }

    /// Whether tasks are too many for pairs, and take turns just when they fit a capacity of 1.
    pub(in crate::lowering::numbers) fn suit_one_resource(&self, jobs: &[Job<'_>]) -> bool {
        self.is_too_much(jobs.len() as u64, MOST_PAIRED_TASKS as f32 / 1000.0)
            && jobs.iter().all(|job| job.shortest > 0)
    }

    /// Whether checking the load at each time is too much.
    pub(in crate::lowering::numbers) fn suit_time_table(
        &self,
        jobs: &[Job<'_>],
        times: i128,
    ) -> bool {
        self.is_too_much((times * jobs.len() as i128).try_into().unwrap_or(u64::MAX), 1.0 / 8.0)
    }

    /// Whether the load never exceeds a capacity that is not negative. If there is a condition, that is required
    /// under it, and the signal is true.
    pub(in crate::lowering::numbers) fn whole_cumulative<'f>(
        &mut self,
        capacity: &Number<'f>,
        jobs: &[Job<'f>],
        required_if: Option<Signal>,
    ) -> Result<Signal, Stop> {
        let holds = required_if.unwrap_or_else(|| self.circuit.input());
        let demands =
            jobs.iter().map(|job| self.whole(&job.demand)).collect::<Result<Vec<_>, _>>()?;
        let tasks = self.whole_tasks(holds, jobs)?.into_iter().zip(demands).collect();
        let constraint = Constraint::Cumulative { capacity: self.whole(capacity)?, tasks };
        self.post(constraint)?;
        if required_if.is_some() {
            return Ok(Signal::TRUE);
        }
        let starts = jobs.iter().map(|job| job.start.bounds);
        let (first, last) =
            starts.reduce(|all, own| (all.0.min(own.0), all.1.max(own.1))).unwrap_or((0, 0));
        let now = Number::of_sum(self.wholes.problem.number(first, last).into(), (first, last));
        let needs = jobs.iter().map(|job| self.need(job, &now)).collect::<Result<Vec<_>, _>>()?;
        let load = Number::sum(needs.iter().map(|need| (1, need)));
        let fits = self.compare(&load, Comparison::AtMost, capacity)?;
        self.circuit.require([holds, !fits]);
        Ok(holds)
    }

    /// `arcs[from][to]` is the signal that one place follows another.
    pub(in crate::lowering::numbers) fn require_whole_round_trip(
        &mut self,
        condition: Signal,
        arcs: &[Vec<Signal>],
    ) -> Result<(), Stop> {
        for place in 0..arcs.len() {
            let leaving = arcs[place].iter().fold(Sum::default(), |sum, &arc| sum + self.flag(arc));
            let entering =
                arcs.iter().fold(Sum::default(), |sum, from| sum + self.flag(from[place]));
            self.hint_within(condition, leaving, (1, 1))?;
            self.hint_within(condition, entering, (1, 1))?;
        }
        let arcs =
            arcs.iter().map(|from| from.iter().map(|&arc| self.lit(arc)).collect()).collect();
        let condition = self.lit(condition);
        self.post(Constraint::Circuit { condition, arcs })
    }
}
