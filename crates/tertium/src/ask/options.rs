use std::fmt;
use std::sync::Arc;

use tertium_cnf::{Assignment, Lit};
use tertium_formula::{Formula, Value, Variable};
use tertium_limits::{Budget, SizeLimit, Stop};
use tertium_query::Possibilities;

use crate::search::Literals;
use crate::{Error, Handle, Solver};

const VALUE_LIMIT: SizeLimit = SizeLimit::new(
    1 << 16,
    "values of one variable whose options are listed",
    "ask for the other variables with `options_for`, and for this one's ends with `minimize` and `maximize`",
);

/// The values that each variable can still take.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    layout: Arc<Layout>,
    /// For each value of each variable; none if there is no model.
    possible: Option<Vec<bool>>,
}

/// Variables in the order of their declaration, each with the place of its first value among all values.
#[derive(Debug, PartialEq, Eq)]
struct Layout(Vec<(Variable, usize)>);

/// What earlier calls have found out about the values of some variables.
#[derive(Clone)]
pub(crate) struct ValueMemory {
    layout: Arc<Layout>,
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
        self.values(variable, self.start_of(variable.variable()), true)
    }

    /// The values that the variable has in no model.
    ///
    /// # Panics
    /// If the variable was not asked about.
    #[track_caller]
    pub fn dead<H: Handle>(&self, variable: &H) -> Vec<H::Value> {
        self.values(variable, self.start_of(variable.variable()), false)
    }

    /// The variable's value, if just one is possible.
    ///
    /// # Panics
    /// If the variable was not asked about.
    #[track_caller]
    pub fn forced<H: Handle>(&self, variable: &H) -> Option<H::Value> {
        <[H::Value; 1]>::try_from(self.of(variable)).ok().map(|[only]| only)
    }

    /// Each variable with its possible values, in the order of their declaration.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Variable, Vec<Value>)> {
        self.layout
            .0
            .iter()
            .map(|(variable, start)| (variable, self.values(variable, *start, true)))
    }

    #[track_caller]
    fn start_of(&self, variable: &Variable) -> usize {
        let Layout(entries) = &*self.layout;
        match entries.get(entries.partition_point(|(own, _)| own.index() < variable.index())) {
            Some((own, start)) if own == variable => *start,
            _ => panic!("the options of `{variable}` were not asked for"),
        }
    }

    fn values<H: Handle>(&self, handle: &H, start: usize, possible: bool) -> Vec<H::Value> {
        let is_possible =
            |index: u64| self.possible.as_ref().is_some_and(|all| all[start + index as usize]);
        let indices = 0..=handle.variable().domain().last_index();
        indices
            .filter(|&index| is_possible(index) == possible)
            .map(|index| handle.value_at(index))
            .collect()
    }
}

/// Writes one variable a line, as `mode: idle, grill`. A run of three or more numbers is `0..=9`.
impl fmt::Display for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (place, (variable, values)) in self.iter().enumerate() {
            write!(
                f,
                "{}{}: {}",
                if place == 0 { "" } else { "\n" },
                variable.quoted(),
                listed(&values)
            )?;
        }
        Ok(())
    }
}

pub(super) fn listed(values: &[Value]) -> String {
    let follows = |earlier: &Value, later: &Value| match (earlier, later) {
        (Value::Int(earlier), Value::Int(later)) => earlier.checked_add(1) == Some(*later),
        _ => false,
    };
    let runs = values.chunk_by(follows).flat_map(|run| match run {
        [first, _, .., last] => vec![format!("{first}..={last}")],
        _ => run.iter().map(|value| value.quoted().to_string()).collect(),
    });
    runs.collect::<Vec<String>>().join(", ")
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
    /// [`Error::Stopped`] at a limit, or for a variable of over 65,536 values; or if a variable is not
    /// this solver's.
    pub fn options(
        &mut self,
        choices: impl IntoIterator<Item = Formula>,
    ) -> Result<Options, Error> {
        let choices: Vec<Formula> = self.admit(choices)?;
        let variables = self.theory.variables.clone();
        Ok(self.possible_values(
            variables.vocabulary().variables(),
            &choices,
            &self.settings.budget(),
        )?)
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
        let choices: Vec<Formula> = self.admit(choices)?;
        let mut variables: Vec<Variable> =
            variables.into_iter().map(|each| each.variable().clone()).collect();
        variables
            .iter()
            .try_for_each(|each| self.theory.variables.vocabulary().check_variable(each))?;
        variables.sort_by_key(Variable::index);
        variables.dedup();
        Ok(self.possible_values(&variables, &choices, &self.settings.budget())?)
    }

    pub(super) fn possible_values(
        &mut self,
        variables: &[Variable],
        choices: &[Formula],
        budget: &Budget,
    ) -> Result<Options, Stop> {
        let literals: Literals =
            self.session.prepare(&self.theory, &self.settings, choices, budget)?;
        let mut memory: Box<ValueMemory> = match self.session.values.take() {
            Some(memory) if memory.layout.0.iter().map(|(own, _)| own).eq(variables) => memory,
            _ => Box::new(self.value_literals(variables, budget)?),
        };
        let (engine, translation) = self.session.engine(budget)?;
        let inspect = |values: &Assignment| {
            debug_assert!(translation.model(&self.theory, choices, values).is_ok());
        };
        let possible = memory.possibilities.under(engine, &literals, budget, inspect);
        let layout: Arc<Layout> = memory.layout.clone();
        self.session.values = Some(memory);
        Ok(Options { layout, possible: possible? })
    }

    fn value_literals(
        &mut self,
        variables: &[Variable],
        budget: &Budget,
    ) -> Result<ValueMemory, Stop> {
        variables
            .iter()
            .try_for_each(|each| VALUE_LIMIT.admit(each.domain().last_index().saturating_add(1)))?;
        let mut literals: Vec<Lit> = Vec::new();
        let mut entries: Vec<(Variable, usize)> = Vec::new();
        self.session.encode_for_query(&self.theory, |encoder, cnf| {
            for variable in variables {
                entries.push((variable.clone(), literals.len()));
                for index in 0..=variable.domain().last_index() {
                    literals.push(encoder.value_literal(variable, index, cnf, budget)?);
                }
            }
            Ok::<(), Stop>(())
        })?;
        Ok(ValueMemory {
            layout: Arc::new(Layout(entries)),
            possibilities: Possibilities::new(literals),
        })
    }
}
