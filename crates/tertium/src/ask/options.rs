use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use tertium_cnf::Lit;
use tertium_engine::Engine;
use tertium_formula::{Formula, Value, ValueSet, Variable};
use tertium_limits::{Budget, Stop};
use tertium_query::Possibilities;
use tertium_tally::Tally;

use super::wide_range::{WIDTH_LIMIT, is_wide};
use crate::search::Literals;
use crate::{Error, Handle, Solver};

/// The values that each variable can still take.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    /// In the order of their declaration.
    variables: Arc<[Variable]>,
    /// One set for each variable; none if there is no model.
    possible: Option<Vec<ValueSet>>,
}

/// What earlier calls have found out about the values of some variables, wide ranges aside.
#[derive(Clone)]
pub(crate) struct ValueMemory {
    variables: Arc<[Variable]>,
    possibilities: Possibilities,
}

impl Options {
    /// Whether any state meets the rules and the choices. If none does, no value is possible.
    pub fn is_sat(&self) -> bool {
        self.possible.is_some()
    }

    /// The values that the variable has in some model, in the order of its domain.
    ///
    /// # Panics
    /// If the variable was not asked about.
    #[track_caller]
    pub fn of<H: Handle>(&self, variable: &H) -> Vec<H::Value> {
        values(variable, &self.set_of(variable.variable()))
    }

    /// The values that the variable has in no model.
    ///
    /// # Panics
    /// If the variable was not asked about.
    #[track_caller]
    pub fn dead<H: Handle>(&self, variable: &H) -> Vec<H::Value> {
        values(variable, &self.dead_set_of(variable.variable()))
    }

    /// The variable's value, if just one is possible.
    ///
    /// # Panics
    /// If the variable was not asked about.
    #[track_caller]
    pub fn forced<H: Handle>(&self, variable: &H) -> Option<H::Value> {
        self.set_of(variable.variable()).only().map(|index| variable.value_at(index))
    }

    /// Each variable with its possible values, in the order of their declaration.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Variable, Vec<Value>)> + Clone {
        let variables = self.variables.iter().enumerate();
        variables.map(|(place, variable)| (variable, values(variable, &self.set_at(place))))
    }

    #[track_caller]
    pub(super) fn dead_set_of(&self, variable: &Variable) -> ValueSet {
        self.set_of(variable).complement(variable.domain())
    }

    #[track_caller]
    fn set_of(&self, variable: &Variable) -> ValueSet {
        let place: usize = self.variables.partition_point(|own| own.index() < variable.index());
        assert!(
            self.variables.get(place) == Some(variable),
            "the options of `{variable}` were not asked for"
        );
        self.set_at(place)
    }

    fn set_at(&self, place: usize) -> ValueSet {
        self.possible.as_ref().map_or_else(ValueSet::new, |sets| sets[place].clone())
    }
}

pub(super) fn values<H: Handle>(handle: &H, set: &ValueSet) -> Vec<H::Value> {
    set.iter().map(|index| handle.value_at(index)).collect()
}

/// Writes one variable a line, as `mode: idle, grill`. A run of three or more numbers is `0..=9`.
impl fmt::Display for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (place, variable) in self.variables.iter().enumerate() {
            let separator: &str = if place == 0 { "" } else { "\n" };
            write!(
                f,
                "{separator}{}: {}",
                variable.quoted(),
                listed(variable, &self.set_at(place))
            )?;
        }
        Ok(())
    }
}

pub(super) fn listed(variable: &Variable, set: &ValueSet) -> String {
    let follows = |earlier: Value, later: Value| match (earlier, later) {
        (Value::Int(earlier), Value::Int(later)) => earlier.checked_add(1) == Some(later),
        _ => false,
    };
    let value = |index: u64| Handle::value_at(variable, index);
    let stretches: Vec<(u64, u64)> = if variable.domain().as_range().is_some() {
        set.runs().map(RangeInclusive::into_inner).collect()
    } else {
        let indices: Vec<u64> = set.iter().collect();
        let stretches = indices.chunk_by(|&earlier, &later| follows(value(earlier), value(later)));
        stretches.map(|stretch| (stretch[0], stretch[stretch.len() - 1])).collect()
    };
    let written = stretches.into_iter().map(|(first, last)| match (value(first), value(last)) {
        (only, _) if first == last => only.quoted().to_string(),
        (low, high) if follows(low.clone(), high.clone()) => format!("{low}, {high}"),
        (low, high) => format!("{low}..={high}"),
    });
    written.collect::<Vec<String>>().join(", ")
}

impl Solver {
    /// The values that each variable has in some state that meets the rules and the choices.
    ///
    /// The solver remembers what it finds, so a series of calls with more and more choices is cheap.
    ///
    /// ```
    /// let mut solver = tertium::Solver::parse("var x, y: 1..=3; x < y")?;
    /// let open = solver.options([solver.formula("y <= 2")?])?;
    /// assert_eq!(open.forced(&solver.variable("x")?), Some(1.into()));
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Stopped`] at a limit, or for a range of over 2^24 values; or if a variable is not
    /// this solver's.
    #[doc(alias("backbone", "valid domains"))]
    pub fn options(
        &mut self,
        choices: impl IntoIterator<Item = Formula>,
    ) -> Result<Options, Error> {
        let budget = self.budget();
        let choices: Vec<Formula> = self.admit(choices)?;
        let variables = self.theory.variables.clone();
        Ok(self.possible_values(variables.vocabulary().variables(), &choices, &budget)?)
    }

    /// As [`options`](Self::options), for some of the variables.
    ///
    /// # Errors
    /// As [`options`](Self::options).
    pub fn options_for(
        &mut self,
        variables: impl IntoIterator<Item = impl Handle>,
        choices: impl IntoIterator<Item = Formula>,
    ) -> Result<Options, Error> {
        let budget = self.budget();
        let choices: Vec<Formula> = self.admit(choices)?;
        let mut variables: Vec<Variable> =
            variables.into_iter().map(|each| each.variable().clone()).collect();
        variables
            .iter()
            .try_for_each(|each| self.theory.variables.vocabulary().check_variable(each))?;
        variables.sort_by_key(Variable::index);
        variables.dedup();
        Ok(self.possible_values(&variables, &choices, &budget)?)
    }

    pub(super) fn possible_values(
        &mut self,
        variables: &[Variable],
        choices: &[Formula],
        budget: &Budget,
    ) -> Result<Options, Stop> {
        let Some(tally) = self.tally_for(variables, choices, budget)? else {
            return self.search_values(variables, choices, budget);
        };
        if !tally.has_states() {
            return Ok(Options { variables: variables.into(), possible: None });
        }
        let known = variables.iter().map(|variable| tally.values_of(variable, budget));
        let known = known.collect::<Result<Vec<_>, _>>()?;
        let open = variables.iter().zip(&known).filter(|(_, set)| set.is_none());
        let open: Vec<_> = open.map(|(variable, _)| variable.clone()).collect();
        let searched = match open.is_empty() && tally.rest().is_empty() {
            true => Some(Vec::new()),
            false => self.search_values(&open, choices, budget)?.possible,
        };
        let possible = searched.map(Vec::into_iter).map(|mut searched| {
            known.into_iter().filter_map(|set| set.or_else(|| searched.next())).collect()
        });
        Ok(Options { variables: variables.into(), possible })
    }

    /// The structure of the rules with arithmetic. It is not sought again where it was of no use.
    fn tally_for(
        &self,
        variables: &[Variable],
        choices: &[Formula],
        budget: &Budget,
    ) -> Result<Option<Tally>, Stop> {
        let rules = self.theory.rule_formulas().chain(choices);
        let was_useless =
            self.session.values.as_ref().is_some_and(|memory| *memory.variables == *variables);
        if was_useless
            || self.theory.file().is_some()
            || !rules.clone().any(Formula::relates_numbers)
        {
            return Ok(None);
        }
        let mut wide = variables.iter().filter(|own| is_wide(own));
        wide.try_for_each(|own| WIDTH_LIMIT.admit(own.domain().last_index().saturating_add(1)))?;
        let is_asked =
            |own: &Variable| variables.binary_search_by_key(&own.index(), Variable::index).is_ok();
        Tally::of_values(rules, self.variables(), is_asked, budget)
    }

    fn search_values(
        &mut self,
        variables: &[Variable],
        choices: &[Formula],
        budget: &Budget,
    ) -> Result<Options, Stop> {
        let literals: Literals = self.session.prepare(&self.theory, choices, budget)?;
        let mut memory: Box<ValueMemory> = match self.session.values.take() {
            Some(memory) if *memory.variables == *variables => memory,
            _ => Box::new(self.value_literals(variables, budget)?),
        };
        let found = self.session.ask(|engine, encoding| {
            let inspect = |engine: &dyn Engine| {
                let (values, numbers) = (engine.model(), engine.values());
                debug_assert!(encoding.model(&self.theory, choices, values, numbers).is_ok());
            };
            memory.possibilities.find(engine, &literals, budget, inspect)
        });
        let variables: Arc<[Variable]> = memory.variables.clone();
        self.session.values = Some(memory);
        let Some(mut flags) = found?.map(Vec::into_iter) else {
            return Ok(Options { variables, possible: None });
        };
        let sets = variables.iter().map(|variable| {
            if is_wide(variable) {
                return self.possible_in_wide_range(variable, choices, budget);
            }
            let flagged = (0..=variable.domain().last_index()).zip(&mut flags);
            Ok(flagged.filter_map(|(index, is_possible)| is_possible.then_some(index)).collect())
        });
        let possible: Vec<ValueSet> = sets.collect::<Result<_, Stop>>()?;
        Ok(Options { variables, possible: Some(possible) })
    }

    fn value_literals(
        &mut self,
        variables: &[Variable],
        budget: &Budget,
    ) -> Result<ValueMemory, Stop> {
        let mut literals: Vec<Lit> = Vec::new();
        self.session.encode_for_query(&self.theory, |encoder, cnf| {
            for variable in variables {
                let last: u64 = variable.domain().last_index();
                if is_wide(variable) {
                    WIDTH_LIMIT.admit(last.saturating_add(1))?;
                    continue;
                }
                for index in 0..=last {
                    literals.push(encoder.value_literal(variable, index, cnf, budget)?);
                }
            }
            Ok::<(), Stop>(())
        })?;
        Ok(ValueMemory { variables: variables.into(), possibilities: Possibilities::new(literals) })
    }
}
