//! The gates of comparisons, tasks and round trips.

use tertium_engine::numbers::Sum;
use tertium_formula::{Comparison, Relation, Task};
use tertium_limits::Stop;
use tertium_normal::Signal;

use super::Number;
use crate::lowering::Lowering;
use crate::lowering::linear::allowed_by;

/// A task that may be present.
pub(super) struct Job<'f> {
    pub(super) start: Number<'f>,
    pub(super) end: Number<'f>,
    /// A lower bound on its length.
    pub(super) shortest: i128,
    pub(super) demand: Number<'f>,
    pub(super) is_present: Signal,
}

impl Lowering<'_> {
    /// With a condition in `required_if`, it may require a part under that, and leave it out of the signal.
    pub(super) fn constraint(
        &mut self,
        relation: Relation,
        truths: &[Signal],
        numbers: &[Number<'_>],
        required_if: Option<Signal>,
    ) -> Result<Signal, Stop> {
        let mut parts = Vec::new();
        match relation {
            Relation::Compare(comparison) => {
                parts.extend(numbers.iter().map(|number| number.has_value));
                parts.push(self.compare(&numbers[0], comparison, &numbers[1])?);
            }
            Relation::NoOverlap => {
                let jobs = self.jobs(relation, truths, numbers, &mut parts);
                if self.suit_one_resource(&jobs) {
                    parts.push(self.whole_cumulative(&Number::constant(1), &jobs, required_if)?);
                } else {
                    self.no_overlap(&jobs, &mut parts, required_if)?;
                }
            }
            Relation::Cumulative => {
                let jobs = self.jobs(relation, truths, numbers, &mut parts);
                self.cumulative(&numbers[0], &jobs, &mut parts, required_if)?;
            }
            Relation::Circuit => self.round_trip(numbers, &mut parts, required_if)?,
        }
        Ok(self.circuit.and(parts))
    }

    /// How the two compare, where both have a value.
    pub(super) fn compare(
        &mut self,
        left: &Number<'_>,
        comparison: Comparison,
        right: &Number<'_>,
    ) -> Result<Signal, Stop> {
        let Number { constant, terms, integers, bounds: (low, high), .. } =
            Number::sum([(1, left), (-1, right)]);
        let (least, most) = allowed_by(comparison, 0);
        let within = if most < low || high < least || least <= low && high <= most {
            Signal::from((least..=most).contains(&low))
        } else if integers.is_empty() {
            self.sum_within(&terms, least - constant, most - constant)?
        } else {
            self.whole_within(&terms, Sum { terms: integers, constant }, least, most)?
        };
        Ok(within ^ (comparison == Comparison::NotEqual))
    }

    /// It adds to `parts` that each present task has its numbers.
    fn jobs<'f>(
        &mut self,
        relation: Relation,
        truths: &[Signal],
        numbers: &[Number<'f>],
        parts: &mut Vec<Signal>,
    ) -> Vec<Job<'f>> {
        let mut jobs = Vec::new();
        for (Task { start, length, is_present: &is_present }, demand) in
            relation.tasks(numbers, truths)
        {
            let demand = demand.cloned().unwrap_or_else(|| Number::constant(1));
            let has_values = self.circuit.and([start, length, &demand].map(|own| own.has_value));
            parts.push(self.circuit.or([!is_present, has_values]));
            let end = Number::sum([(1, start), (1, length)]);
            // Both forms must see the same stand-in for a demand that has no value.
            let demand = Number { has_value: Signal::TRUE, ..demand };
            jobs.push(Job {
                start: start.clone(),
                end,
                shortest: length.bounds.0,
                demand,
                is_present,
            });
        }
        jobs.retain(|job| job.is_present != Signal::FALSE);
        jobs
    }

    fn no_overlap(
        &mut self,
        jobs: &[Job<'_>],
        parts: &mut Vec<Signal>,
        required_if: Option<Signal>,
    ) -> Result<(), Stop> {
        for (place, one) in jobs.iter().enumerate() {
            self.spend(place)?;
            for other in &jobs[..place] {
                let before = self.compare(&one.end, Comparison::AtMost, &other.start)?;
                let after = self.compare(&other.end, Comparison::AtMost, &one.start)?;
                let apart = self.circuit.or([!one.is_present, !other.is_present, before, after]);
                parts.extend((apart != Signal::TRUE).then_some(apart));
                if self.options.keeps_whole && one.shortest + other.shortest > 0 {
                    self.circuit.require([!before, !after]);
                }
            }
        }
        if self.are_many(jobs.len()) {
            let condition = required_if.unwrap_or_else(|| self.circuit.and(parts.iter().copied()));
            self.require_whole_no_overlap(condition, jobs)?;
        }
        Ok(())
    }

    /// The load rises only where a task starts. A short horizon is checked at every time, which
    /// propagates better (Schutt and others, "Why cumulative decomposition is not as bad as it sounds").
    fn cumulative<'f>(
        &mut self,
        capacity: &Number<'f>,
        jobs: &[Job<'f>],
        parts: &mut Vec<Signal>,
        required_if: Option<Signal>,
    ) -> Result<(), Stop> {
        parts.push(capacity.has_value);
        parts.push(self.compare(capacity, Comparison::AtLeast, &Number::constant(0))?);
        let first = jobs.iter().map(|job| job.start.bounds.0).min().unwrap_or(0);
        let last = jobs.iter().map(|job| job.start.bounds.1).max().unwrap_or(0);
        if self.suit_time_table(jobs, last - first + 1) {
            parts.push(self.whole_cumulative(capacity, jobs, required_if)?);
            return Ok(());
        }
        let moments: Vec<_> = if last - first < i128::from(self.options.sizes.narrow_range) {
            (first..=last).map(|time| (Number::constant(time), Signal::TRUE)).collect()
        } else {
            jobs.iter().map(|job| (job.start.clone(), job.is_present)).collect()
        };
        for (now, matters) in moments {
            self.spend(jobs.len())?;
            let needs =
                jobs.iter().map(|job| self.need(job, &now)).collect::<Result<Vec<_>, _>>()?;
            let load = Number::sum(needs.iter().map(|need| (1, need)));
            let fits = self.compare(&load, Comparison::AtMost, capacity)?;
            parts.push(self.circuit.or([!matters, fits]));
        }
        Ok(())
    }

    pub(super) fn need<'f>(&mut self, job: &Job<'f>, now: &Number<'f>) -> Result<Number<'f>, Stop> {
        let has_started = self.compare(&job.start, Comparison::AtMost, now)?;
        let has_ended = self.compare(&job.end, Comparison::AtMost, now)?;
        let runs = self.circuit.and([job.is_present, has_started, !has_ended]);
        let (least, most) = job.demand.bounds;
        if least == most {
            return Ok(Number::sum([(most, &Number::of_signal(runs))]));
        }
        self.select(&[runs, !runs], &[job.demand.clone(), Number::constant(0)], (0, most.max(0)))
    }

    /// The trip from place 0 is back after as many steps as there are places, and no sooner.
    fn round_trip(
        &mut self,
        successors: &[Number<'_>],
        parts: &mut Vec<Signal>,
        required_if: Option<Signal>,
    ) -> Result<(), Stop> {
        let count = successors.len();
        let mut arcs = Vec::with_capacity(count);
        let mut arrivals = vec![Vec::new(); count];
        for (from, successor) in successors.iter().enumerate() {
            let mut goes_to = self.places(successor, count)?;
            if count > 1 {
                goes_to[from] = Signal::FALSE;
            }
            parts.extend([successor.has_value, self.circuit.or(goes_to.iter().copied())]);
            arrivals.iter_mut().zip(&goes_to).for_each(|(ways, &way)| ways.push(way));
            arcs.push(goes_to);
        }
        // That each place is entered once follows from the rest, but propagates sooner.
        for ways in arrivals {
            parts.extend([self.at_most_one(&ways)?, self.circuit.or(ways)]);
        }
        if let Some(condition) = required_if.filter(|_| self.are_many(count)) {
            return self.require_whole_round_trip(condition, &arcs);
        }
        let step = |goes_to: &Vec<Signal>| {
            let cases: Vec<_> = (0..).zip(goes_to.iter().copied()).collect();
            self.complete_cases(Number::of_cases(&cases, (0, count as i128 - 1)))
        };
        let steps: Vec<_> = arcs.iter().map(step).collect();
        let home = Number::constant(0);
        let mut place = home.clone();
        for taken in 1..=count {
            place = self.element(&place, &steps, (0, count as i128 - 1))?;
            parts.push(self.compare(&place, Comparison::Equal, &home)? ^ (taken < count));
        }
        if self.are_many(count) {
            let holds = self.circuit.and(parts.iter().copied());
            self.require_whole_round_trip(holds, &arcs)?;
        }
        Ok(())
    }
}
