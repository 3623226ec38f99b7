//! The possible values of a range that is too wide to have a literal for each.
//!
//! A search asks for any value in a stretch that is still open. Its model then vouches for a whole
//! run: the values that the variable can be moved to while all the others stay as they are.

use std::ops::RangeInclusive;

use tertium_formula::{Formula, ValueSet, Variable, all_of};
use tertium_limits::{Budget, SizeLimit, Stop};

use crate::{Model, Solver};

pub(super) const WIDTH_LIMIT: SizeLimit =
    SizeLimit::new(1 << 24, "values in a range whose options are listed", OTHER_WAYS);

const RUN_LIMIT: SizeLimit =
    SizeLimit::new(1 << 16, "models to show the options of one range", OTHER_WAYS);

const OTHER_WAYS: &str = "ask for the other variables with `options_for`, and for this one's ends with `minimize` and `maximize`";

/// First and last indices into a variable's domain.
type Run = RangeInclusive<u64>;

pub(super) fn is_wide(variable: &Variable) -> bool {
    variable.domain().as_range().is_some() && variable.domain().size() > 1024
}

impl Solver {
    pub(super) fn possible_in_wide_range(
        &mut self,
        variable: &Variable,
        choices: &[Formula],
        budget: &Budget,
    ) -> Result<ValueSet, Stop> {
        let rules: Formula = all_of(self.theory.rule_formulas().chain(choices).cloned());
        let mut possible: Vec<Run> = Vec::new();
        let mut open: Vec<Run> = vec![0..=variable.domain().last_index()];
        while let Some(stretch) = open.pop() {
            let (first, last): (u64, u64) = (*stretch.start(), *stretch.end());
            // Asking away from the ends keeps a search from creeping along, one value at a time.
            let margin: u64 = (last - first) / 4;
            let mut taken: Run = first + margin..=last - margin;
            if let Some(model) = self.find_within(variable, taken.clone(), choices, budget)? {
                taken = Witness { rules: &rules, variable, model }.run_within(&stretch, budget)?;
                possible.push(taken.clone());
                RUN_LIMIT.admit(possible.len() as u64)?;
            } else if margin == 0 || self.find_within(variable, stretch, choices, budget)?.is_none()
            {
                continue;
            }
            open.extend((first < *taken.start()).then(|| first..=taken.start() - 1));
            open.extend((*taken.end() < last).then(|| taken.end() + 1..=last));
        }
        Ok(ValueSet::from_runs(possible))
    }

    fn find_within(
        &mut self,
        variable: &Variable,
        run: Run,
        choices: &[Formula],
        budget: &Budget,
    ) -> Result<Option<Model>, Stop> {
        let within: Formula =
            variable.is_in_set(run.into()).expect("a run is part of its variable's domain");
        self.session.find(&self.theory, &self.settings, &[choices, &[within]].concat(), budget)
    }
}

struct Witness<'a> {
    rules: &'a Formula,
    variable: &'a Variable,
    model: Model,
}

impl Witness<'_> {
    fn run_within(&self, stretch: &Run, budget: &Budget) -> Result<Run, Stop> {
        let own: u64 = self.model.indices()[self.variable.index()];
        let below: u64 =
            farthest(own - stretch.start(), budget, |step| self.vouches_for(own - step..=own - 1))?;
        let above: u64 =
            farthest(stretch.end() - own, budget, |step| self.vouches_for(own + 1..=own + step))?;
        Ok(own - below..=own + above)
    }

    fn vouches_for(&self, run: Run) -> bool {
        let possible = |variable: &Variable| match variable == self.variable {
            true => ValueSet::from(run.clone()),
            false => ValueSet::single(self.model.indices()[variable.index()]),
        };
        self.rules.truth_within(possible) == Some(true)
    }
}

/// The greatest step up to `most` that `reaches` accepts, or 0. It tries the usual answers first.
fn farthest(most: u64, budget: &Budget, reaches: impl Fn(u64) -> bool) -> Result<u64, Stop> {
    if most == 0 || !reaches(1) {
        return Ok(0);
    }
    if reaches(most) {
        return Ok(most);
    }
    let (mut reached, mut missed): (u64, u64) = (1, most);
    while missed - reached > 1 {
        budget.check()?;
        let step: u64 = reached.midpoint(missed);
        *(if reaches(step) { &mut reached } else { &mut missed }) = step;
    }
    Ok(reached)
}
