use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use tertium_formula::{Formula, Variable, all_of};

use super::{Cover, Field};
use crate::{Error, Model, Readable, Rule, Solver};

/// A struct that a solver can hold, with one variable for each field. Derive it.
///
/// A field is a [`Domain`](trait@crate::Domain), an integer with a range, another state, or an array of these.
///
/// ```
/// use tertium::prelude::*;
///
/// #[derive(State, Debug, PartialEq)]
/// struct Hob {
///     locked: bool,
///     #[tertium(range = 0..=9)]
///     plates: [u8; 2],
/// }
///
/// let mut solver = Solver::new();
/// let hob = solver.state::<Hob>("hob")?;
/// solver.rule("lock", hob.locked.is(true).implies(hob.plates[0].at_most(0)))?;
///
/// let found: Hob = solver.check_assuming([hob.plates[0].at_least(9)])?.model().unwrap().get(&hob);
/// assert!(!found.locked);
/// let broken = solver.rules_broken_by(&hob, &Hob { locked: true, plates: [3, 0] })?;
/// assert_eq!(broken[0].name(), "lock");
/// # Ok::<(), tertium::Error>(())
/// ```
///
/// An integer without a range does not compile.
///
/// ```compile_fail
/// #[derive(tertium::State)]
/// struct Hob { plate: u8 }
/// ```
pub trait State: Field<Range = (), Handle = Vars<Self>> {
    /// A struct with the same fields, which holds their variables.
    type Fields: Clone;
}

/// The variables of a [`State`], made by [`Solver::state`]. It has the state's fields: `oven.door` is a variable.
pub struct Vars<S: State> {
    fields: S::Fields,
    variables: Arc<[Variable]>,
}

impl<S: State> Vars<S> {
    #[doc(hidden)]
    pub fn declare(
        solver: &mut Solver,
        fields: impl FnOnce(&mut Solver) -> Result<S::Fields, Error>,
    ) -> Result<Self, Error> {
        let before: usize = solver.variables().len();
        let fields: S::Fields =
            fields(solver).inspect_err(|_| solver.theory.variables.truncate(before))?;
        Ok(Self { fields, variables: solver.variables()[before..].into() })
    }

    /// All the variables, in the order of the fields. The one for `door` in `oven` is named `oven.door`.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The variables have the values of `state`.
    ///
    /// # Errors
    /// If one of its numbers is outside its range.
    pub fn is(&self, state: &S) -> Result<Formula, Error> {
        Ok(has_indices(&self.variables, &self.indices_of(state)?))
    }

    pub(super) fn state_at(&self, mut indices: &[u64]) -> S {
        S::from_indices(self, &mut indices)
    }

    fn indices_of(&self, state: &S) -> Result<Vec<u64>, Error> {
        let mut indices: Vec<u64> = Vec::with_capacity(self.variables.len());
        state.to_indices(self, &mut indices).map(|()| indices)
    }
}

pub(super) fn has_indices(variables: &[Variable], indices: &[u64]) -> Formula {
    all_of(
        variables.iter().zip(indices).map(|(variable, &index)| {
            variable.is_index(index).expect("the index is in the domain")
        }),
    )
}

impl<S: State> Deref for Vars<S> {
    type Target = S::Fields;

    fn deref(&self) -> &S::Fields {
        &self.fields
    }
}

impl<S: State> Clone for Vars<S> {
    fn clone(&self) -> Self {
        Self { fields: self.fields.clone(), variables: self.variables.clone() }
    }
}

impl<S: State> fmt::Debug for Vars<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Vars").field(&self.variables).finish()
    }
}

impl<S: State> Readable for Vars<S> {
    type Value = S;

    fn read(&self, model: &Model) -> Result<S, Error> {
        let indices: Vec<u64> = self
            .variables
            .iter()
            .map(|variable| model.index_of(variable))
            .collect::<Result<_, _>>()?;
        Ok(self.state_at(&indices))
    }
}

impl Solver {
    /// Declares a variable for each field of `S`.
    ///
    /// # Errors
    /// If a name is taken, or a range is empty or reaches past `i64`.
    pub fn state<S: State>(&mut self, name: &str) -> Result<Vars<S>, Error> {
        S::declare(self, name, &())
    }

    /// Few legal states that contain every legal combination of `strength` fields' values.
    ///
    /// # Errors
    /// As [`States::cover`](super::States::cover).
    pub fn cover<S: State>(&self, vars: &Vars<S>, strength: usize) -> Result<Vec<S>, Error> {
        let rows: Vec<Model> = self
            .states()
            .over(vars.variables())?
            .cover(Cover::new(strength).seed(self.settings.seed))?;
        rows.iter().map(|row| vars.read(row)).collect()
    }

    /// The rules that `state` breaks; none if it is legal.
    ///
    /// These are the rules over its own variables that it makes false. If there are none, but no values of
    /// the other variables go with it, they are a set of rules that clash with it.
    ///
    /// # Errors
    /// If a number is outside its range, or the variables are another solver's; [`Error::Stopped`].
    pub fn rules_broken_by<S: State>(
        &mut self,
        vars: &Vars<S>,
        state: &S,
    ) -> Result<Vec<Rule>, Error> {
        let is_state: Formula = vars.is(state)?;
        self.theory.admit(&is_state)?;
        let indices: Vec<u64> = vars.indices_of(state)?;
        // A state's variables are declared in one run.
        let first: usize = vars.variables.first().map_or(0, Variable::index);
        let is_own =
            |variable: &Variable| (first..first + indices.len()).contains(&variable.index());
        let is_broken = |rule: &Formula| {
            rule.variables().iter().all(is_own)
                && !rule.evaluate_with(|variable| indices[variable.index() - first])
        };
        let places = self.theory.statement_count() - self.theory.rules().len()..;
        let broken = places.zip(self.theory.rule_formulas()).filter(|(_, rule)| is_broken(rule));
        let broken: Vec<Rule> = self.theory.cite(broken.map(|(place, _)| place));
        if !broken.is_empty()
            || (indices.len() == self.theory.variables.len() && self.theory.file().is_none())
        {
            return Ok(broken);
        }
        Ok(self
            .explain_assuming([is_state])?
            .map_or(Vec::new(), |conflict| conflict.details().to_vec()))
    }
}
