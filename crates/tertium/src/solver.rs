//! The solver, and what can be stated to it. Each kind of question has its own module.

use std::fmt;
use std::io::Read;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

use tertium_cnf::dimacs::Warning;
use tertium_formula::{Domain as Values, Formula, Preference, Value, Variable, all_of};
use tertium_limits::{Budget, Interrupter};

use crate::builder::Settings;
use crate::search::Session;
use crate::theory::{ClauseFile, Theory};
use crate::variables::values_of;
use crate::{Choice, Domain, Error, Int, Model, SolverBuilder, Statistics, Var};

/// Variables, rules over them, and the means to answer questions about the states that meet the rules.
///
/// A question takes `&mut self` because the solver learns from it; no question changes the answer to
/// another. A clone is independent, and knows the variables that were declared before it was made. It is
/// `Send + Sync`, so a server can keep one behind an `Arc` and clone it for each request.
///
/// If a callback panics, the solver forgets what it has learned, and answers later questions as a new one would.
#[derive(Clone)]
pub struct Solver {
    pub(crate) settings: Settings,
    pub(crate) theory: Theory,
    pub(crate) session: Session,
}

impl Solver {
    /// A solver with no variables, no rules and no limits.
    pub fn new() -> Self {
        Self::builder().build()
    }

    /// The way to an engine, limits, a seed and other settings.
    pub fn builder() -> SolverBuilder {
        SolverBuilder::default()
    }

    /// A solver with the variables and rules of a text in the text form.
    ///
    /// ```
    /// let mut solver = tertium::Solver::parse("var mode: {idle, grill}; mode != idle")?;
    /// assert_eq!(solver.check().model().unwrap().value("mode"), Some("grill".into()));
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Parse`], with the line, the column and the cause.
    pub fn parse(text: &str) -> Result<Self, Error> {
        Self::builder().parse(text)
    }

    /// A solver with the clauses of a DIMACS CNF file.
    ///
    /// ```
    /// let mut solver = tertium::Solver::read_dimacs("p cnf 2 2\n1 2 0\n-1 0\n".as_bytes())?;
    /// assert_eq!(solver.check().model().unwrap().dimacs_literals().collect::<Vec<i32>>(), [-1, 2]);
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Dimacs`], with the line, the column and the cause.
    pub fn read_dimacs(input: impl Read) -> Result<Self, Error> {
        Self::builder().read_dimacs(input)
    }

    pub(crate) fn from_parts(settings: Settings, theory: Theory) -> Self {
        Self { session: Session::new(&theory, settings.engines()), settings, theory }
    }

    /// Declares a variable over the values of a type.
    ///
    /// # Errors
    /// If the name is taken.
    pub fn var<T: Domain>(&mut self, name: &str) -> Result<Var<T>, Error> {
        Ok(Var::new(self.theory.variables.declare(name, values_of::<T>()?)?))
    }

    /// Declares a variable over a range of whole numbers.
    ///
    /// # Errors
    /// If the name is taken or the range is empty.
    pub fn int(&mut self, name: &str, range: RangeInclusive<i64>) -> Result<Int, Error> {
        Ok(Int::new(self.theory.variables.declare(name, Values::range(range.clone())?)?, &range))
    }

    /// Declares a variable over a list of strings or numbers.
    ///
    /// ```
    /// let mut solver = tertium::Solver::new();
    /// let user = solver.choice("user", ["guest", "admin"])?;
    /// solver.require(!user.is("guest")?)?;
    /// assert_eq!(solver.check().model().unwrap().get(&user), "admin");
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the name is taken, the list is empty, or it has a value twice.
    pub fn choice<T: Clone + Into<Value>>(
        &mut self,
        name: &str,
        values: impl IntoIterator<Item = T>,
    ) -> Result<Choice<T>, Error> {
        let values: Arc<[T]> = values.into_iter().collect();
        let domain: Values = Values::listed(values.iter().cloned())?;
        Ok(Choice::new(self.theory.variables.declare(name, domain)?, values))
    }

    /// Adds a rule. Explanations call it by its name.
    ///
    /// # Errors
    /// If another rule has the name, or as [`require`](Self::require).
    pub fn rule(&mut self, name: &str, formula: impl Into<Formula>) -> Result<(), Error> {
        self.theory.add_rule(Some(name), formula.into())
    }

    /// Adds a rule with no name. Explanations call it by its place among all the rules: `rule 3`.
    ///
    /// # Errors
    /// If a variable is not this solver's, a number can overflow, or a task's length or demand can be
    /// negative.
    pub fn require(&mut self, formula: impl Into<Formula>) -> Result<(), Error> {
        self.theory.add_rule(None, formula.into())
    }

    /// Adds a wish that only [`optimize`](Self::optimize) heeds: a state that breaks it costs `weight`.
    ///
    /// ```
    /// let mut solver = tertium::Solver::new();
    /// let heat = solver.int("heat", 0..=250)?;
    /// solver.prefer(3, "hot", heat.at_least(200))?;
    /// solver.prefer(1, "cool", heat.at_most(50))?;
    /// assert_eq!(solver.optimize()?.best().unwrap().cost(), 1);
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`require`](Self::require).
    pub fn prefer(
        &mut self,
        weight: u64,
        name: &str,
        formula: impl Into<Formula>,
    ) -> Result<(), Error> {
        let formula: Formula = formula.into();
        self.theory.admit(&formula)?;
        let mut preference = Preference::new(weight, formula);
        preference.name = Some(name.to_owned());
        self.theory.preferences.push(preference);
        Ok(())
    }

    /// Opens a scope, which [`pop`](Self::pop) closes.
    ///
    /// ```
    /// let mut solver = tertium::Solver::parse("p | q")?;
    /// solver.push();
    /// solver.require(solver.formula("!p & !q")?)?;
    /// assert!(solver.check().is_unsat());
    /// solver.pop()?;
    /// assert!(solver.check().is_sat());
    /// # Ok::<(), tertium::Error>(())
    /// ```
    pub fn push(&mut self) {
        self.theory.push();
    }

    /// Takes back the variables, rules and preferences since the last [`push`](Self::push). What the
    /// solver learned from the others stays.
    ///
    /// # Errors
    /// [`Error::PopWithoutPush`].
    pub fn pop(&mut self) -> Result<(), Error> {
        let scope = self.theory.pop()?;
        self.session.close(scope, self.theory.scopes().len());
        Ok(())
    }

    /// All the variables, in the order of their declaration.
    pub fn variables(&self) -> &[Variable] {
        self.theory.variables.vocabulary().variables()
    }

    /// The variable with this name, or with this number in a DIMACS file.
    ///
    /// # Errors
    /// [`Error::UnknownVariable`].
    pub fn variable(&self, name: &str) -> Result<Variable, Error> {
        let found: Option<&Variable> = self.theory.variables.find(name);
        found.cloned().ok_or_else(|| Error::UnknownVariable { name: name.to_owned() })
    }

    /// Reads a formula over the solver's variables. For a DIMACS file it may also be a list of
    /// literals that all hold, such as `3 -7`.
    ///
    /// # Errors
    /// [`Error::Parse`] or [`Error::UnknownVariable`].
    pub fn formula(&self, text: &str) -> Result<Formula, Error> {
        let numbers: Result<Vec<i32>, _> = text.split_whitespace().map(str::parse).collect();
        match (self.theory.file(), numbers) {
            (Some(file), Ok(numbers)) if !numbers.is_empty() => literals(file, &numbers),
            _ => Ok(self.theory.variables.vocabulary().parse_formula(text)?),
        }
    }

    /// The state that gives each named variable its value, whether or not it meets the rules.
    ///
    /// # Errors
    /// If a name is unknown, a value is outside its domain, or a variable does not get exactly one.
    pub fn model_from(
        &self,
        values: impl IntoIterator<Item = (impl AsRef<str>, impl Into<Value>)>,
    ) -> Result<Model, Error> {
        let not_one = |variable: &Variable| Error::NotOneValue { name: variable.name().to_owned() };
        let mut indices: Vec<Option<u64>> = vec![None; self.theory.variables.len()];
        for (name, value) in values {
            let variable: Variable = self.variable(name.as_ref())?;
            if indices[variable.index()].replace(variable.index_of(&value.into())?).is_some() {
                return Err(not_one(&variable));
            }
        }
        let indices =
            self.variables().iter().map(|each| indices[each.index()].ok_or_else(|| not_one(each)));
        Ok(Model::new(self.theory.variables.clone(), indices.collect::<Result<_, Error>>()?))
    }

    /// What was odd about the DIMACS file that the solver was read from.
    pub fn warnings(&self) -> &[Warning] {
        self.theory.file().map_or(&[], |file| file.document().warnings())
    }

    /// Changes the time that each later query may take; `None` lifts that limit.
    pub fn set_timeout(&mut self, timeout: impl Into<Option<Duration>>) {
        self.settings.timeout = timeout.into();
    }

    /// A handle that ends the running query from another thread.
    pub fn interrupter(&self) -> Interrupter {
        self.settings.interrupter().clone()
    }

    /// The size of the encoding, and the work so far.
    pub fn statistics(&self) -> Statistics {
        self.session.statistics()
    }

    /// The budget of a query that starts now. A query takes it before anything else, since an earlier interrupt
    /// does not reach it.
    pub(crate) fn budget(&self) -> Budget {
        self.settings.budget(|| self.statistics())
    }

    /// The same for `check` and `prove`.
    pub(crate) fn check_budget(&self) -> Budget {
        self.settings.check_budget(|| self.statistics())
    }

    /// Collects assumptions, and checks that their variables are this solver's.
    pub(crate) fn admit<List: FromIterator<Formula>>(
        &self,
        assumptions: impl IntoIterator<Item = Formula>,
    ) -> Result<List, Error> {
        assumptions.into_iter().map(|each| self.theory.admit(&each).map(|()| each)).collect()
    }
}

fn literals(file: &ClauseFile, numbers: &[i32]) -> Result<Formula, Error> {
    let literal = |&number: &i32| match file.var(number.unsigned_abs()) {
        Some(var) => Ok(file.literal_formula(var.lit(number > 0))),
        None => Err(Error::UnknownVariable { name: number.unsigned_abs().to_string() }),
    };
    Ok(all_of(numbers.iter().map(literal).collect::<Result<Vec<Formula>, Error>>()?))
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver")
            .field("variables", &self.theory.variables.len())
            .field("rules", &self.theory.rules().len())
            .field("engine", &self.settings.engine)
            .finish_non_exhaustive()
    }
}
