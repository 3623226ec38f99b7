//! The options of a range that is too wide to have a literal for each value.

use tertium_formula::{Formula, ValueSet, Variable, all_of};
use tertium_limits::{Budget, SizeLimit, Stop};
use tertium_query::{RangeOracle, Run, possible_runs};

use crate::{Model, Solver};

pub(super) const WIDTH_LIMIT: SizeLimit =
    SizeLimit::new(1 << 24, "values in a range whose options are listed", OTHER_WAYS);

const RUN_LIMIT: SizeLimit =
    SizeLimit::new(1 << 16, "models to show the options of one range", OTHER_WAYS);

const OTHER_WAYS: &str = "ask for the other variables with `options_for`, and for this one's ends with `minimize` and `maximize`";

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
        let rules = all_of(self.theory.rule_formulas().chain(choices).cloned());
        let mut range = WideRange { solver: self, variable, choices, rules, budget };
        possible_runs(variable.domain().last_index(), &mut range, RUN_LIMIT, budget)
            .map(ValueSet::from_runs)
    }
}

struct WideRange<'a> {
    solver: &'a mut Solver,
    variable: &'a Variable,
    choices: &'a [Formula],
    /// With the choices.
    rules: Formula,
    budget: &'a Budget,
}

impl RangeOracle for WideRange<'_> {
    type Witness = Model;

    fn find(&mut self, run: Run) -> Result<Option<(Model, u64)>, Stop> {
        let within =
            self.variable.is_in_set(run.into()).expect("a run is part of its variable's domain");
        let Solver { session, theory, .. } = self.solver;
        let found = session.find(theory, &[self.choices, &[within]].concat(), self.budget)?;
        Ok(found.map(|model| {
            let index = model.indices()[self.variable.index()];
            (model, index)
        }))
    }

    fn vouches_for(&self, model: &Model, run: Run) -> bool {
        let possible = |variable: &Variable| match variable == self.variable {
            true => ValueSet::from(run.clone()),
            false => ValueSet::single(model.indices()[variable.index()]),
        };
        self.rules.truth_within(possible) == Some(true)
    }
}
