use std::fmt;

use tertium_cnf::{Assignment, Var};
use tertium_formula::{Formula, Value, Variable};
use tertium_limits::Stop;

use crate::theory::{ClauseFile, Theory, Variables};
use crate::{Error, Handle};

/// A value for each of a solver's variables.
#[derive(Clone)]
pub struct Model {
    variables: Variables,
    /// The index of each variable's value.
    indices: Vec<u64>,
}

/// Something whose value a [`Model`] holds: a variable, a group of them, or a [`Sum`](crate::Sum).
pub trait Readable {
    /// The type of the value.
    type Value;

    /// The value in `model`.
    ///
    /// # Errors
    /// If the model has no value for one of the variables.
    fn read(&self, model: &Model) -> Result<Self::Value, Error>;
}

impl<H: Handle> Readable for H {
    type Value = H::Value;

    fn read(&self, model: &Model) -> Result<H::Value, Error> {
        Ok(self.value_at(model.index_of(self.variable())?))
    }
}

impl Model {
    pub(crate) fn new(variables: Variables, indices: Vec<u64>) -> Self {
        debug_assert_eq!(variables.len(), indices.len());
        Self { variables, indices }
    }

    /// The value of a variable, in its own type, or of a [`Sum`](crate::Sum).
    ///
    /// # Panics
    /// If the variable is another solver's, or newer than the model, or if a number has no value here or
    /// can overflow. [`try_get`](Self::try_get) returns an error instead.
    #[track_caller]
    pub fn get<R: Readable>(&self, variable: &R) -> R::Value {
        match variable.read(self) {
            Ok(value) => value,
            Err(error) => panic!("{error}"),
        }
    }

    /// The value of a variable, in its own type, or of a [`Sum`](crate::Sum).
    ///
    /// # Errors
    /// Where [`get`](Self::get) panics.
    pub fn try_get<R: Readable>(&self, variable: &R) -> Result<R::Value, Error> {
        variable.read(self)
    }

    /// The value of the variable with this name, or with this number in a DIMACS file.
    pub fn value(&self, name: &str) -> Option<Value> {
        self.variables.find(name).map(|variable| self.get(variable))
    }

    /// Each variable's name and value, in the order of their declaration.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, Value)> {
        let variables = self.variables.vocabulary().variables().iter();
        variables
            .zip(&self.indices)
            .map(|(variable, &index)| (variable.name(), variable.value_at(index)))
    }

    /// The true literal of each variable that came from a DIMACS file, as the file numbers it.
    pub fn dimacs_literals(&self) -> impl Iterator<Item = i32> {
        self.variables.file().into_iter().flat_map(|file| {
            let values = Var::first(file.clauses().var_count()).zip(&self.indices);
            values.map(|(var, &index)| file.document().number(var.lit(index == 1)))
        })
    }

    /// Whether `formula` holds.
    ///
    /// # Errors
    /// If the model has no value for one of its variables.
    pub fn satisfies(&self, formula: &Formula) -> Result<bool, Error> {
        self.variables.vocabulary().check(formula)?;
        Ok(self.evaluate(formula))
    }

    pub(crate) fn variables(&self) -> &Variables {
        &self.variables
    }

    pub(crate) fn indices(&self) -> &[u64] {
        &self.indices
    }

    pub(crate) fn index_of(&self, variable: &Variable) -> Result<u64, Error> {
        self.variables.vocabulary().check_variable(variable)?;
        Ok(self.indices[variable.index()])
    }

    /// For a formula over the model's variables.
    pub(crate) fn evaluate(&self, formula: &Formula) -> bool {
        formula.evaluate_with(|variable| self.indices[variable.index()])
    }

    /// The values of the variables of `file`.
    pub(crate) fn assignment(&self, file: &ClauseFile) -> Assignment {
        let numbered = self.indices.iter().take(file.clauses().var_count());
        numbered.map(|&index| index == 1).collect::<Vec<bool>>().into()
    }

    /// Evaluates the user's own rules, so that no fault in an encoding or an engine becomes an answer.
    pub(crate) fn checked(self, theory: &Theory, assumptions: &[Formula]) -> Result<Self, Stop> {
        let formulas = theory.rule_formulas().chain(assumptions);
        let holds: bool = Formula::first_false(formulas, |variable| self.indices[variable.index()])
            .is_none()
            && theory
                .file()
                .is_none_or(|file| file.clauses().is_satisfied_by(&self.assignment(file)));
        if holds { Ok(self) } else { Err(Stop::Fault("the engine's model breaks a rule")) }
    }
}

/// Two models are equal if they give the same names the same values.
impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Model {}

/// Writes `mode = idle, lamp = true`, with names and values as in the text form; `{:#}` puts each
/// variable on its own line.
impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let separator: &str = if f.alternate() { "\n" } else { ", " };
        for (variable, &index) in self.variables.vocabulary().variables().iter().zip(&self.indices)
        {
            let before: &str = if variable.index() == 0 { "" } else { separator };
            write!(f, "{before}{} = {}", variable.quoted(), variable.value_at(index).quoted())?;
        }
        Ok(())
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{{{self}}}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Solver;

    #[test]
    fn a_model_that_breaks_a_rule_is_a_fault() {
        let theory = Solver::parse("p").unwrap().theory;
        let checked = |p: u64| Model::new(theory.variables.clone(), vec![p]).checked(&theory, &[]);
        assert!(matches!((checked(1), checked(0)), (Ok(_), Err(Stop::Fault(_)))));
    }
}
