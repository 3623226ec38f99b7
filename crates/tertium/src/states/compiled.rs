use rustc_hash::FxHashMap;
use tertium_cnf::Lit;
use tertium_formula::{Value, Variable};
use tertium_limits::{Budget, Stop};

use super::BigUint;
use super::space::Space;
use crate::Error;
use crate::theory::Variables;

const MAX_VALUES: u64 = 1024;

/// The legal states, compiled so that each count takes one pass. It is `Send + Sync`.
///
/// A choice names a variable and its value. The variable must be among those that the states are over, and
/// have at most 1,024 values.
///
/// ```
/// let solver = tertium::Solver::parse("var x, y: 0..=2; x < y")?;
/// let (x, y) = (solver.variable("x")?, solver.variable("y")?);
/// let compiled = solver.states().compile()?;
/// assert_eq!(compiled.count_with(&[(&y, 2.into())])?, 2_u8.into());
/// assert_eq!(compiled.value_counts(&[])?[0], (x, [2_u8, 1, 0].map(Into::into).to_vec()));
/// # Ok::<(), tertium::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Compiled {
    circuit: tertium_count::Compiled,
    variables: Variables,
    /// By a variable's index, a literal for each of its values.
    literals: FxHashMap<usize, Vec<Lit>>,
}

impl Compiled {
    pub(super) fn can_choose(variable: &Variable) -> bool {
        variable.domain().last_index() < MAX_VALUES
    }

    pub(super) fn new(
        space: &Space,
        literals: impl Iterator<Item = (usize, Vec<Lit>)>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        Ok(Self {
            circuit: space.counter().compile(budget)?,
            variables: space.theory.variables.clone(),
            literals: literals.filter(|(_, values)| !values.is_empty()).collect(),
        })
    }

    /// How many states there are.
    pub fn count(&self) -> BigUint {
        self.circuit.count()
    }

    /// How many states have all of `choices`.
    ///
    /// # Errors
    /// If a value is outside its domain, or a variable cannot be chosen.
    pub fn count_with(&self, choices: &[(&Variable, Value)]) -> Result<BigUint, Error> {
        Ok(self.circuit.count_assuming(&self.literals_of(choices)?))
    }

    /// For each variable that can be chosen and each of its values in order, how many states have that
    /// value along with all of `choices`.
    ///
    /// # Errors
    /// As [`count_with`](Self::count_with).
    pub fn value_counts(
        &self,
        choices: &[(&Variable, Value)],
    ) -> Result<Vec<(Variable, Vec<BigUint>)>, Error> {
        let counts = self.circuit.literal_counts(&self.literals_of(choices)?);
        let row = |variable: &Variable| {
            let values: &[Lit] = self.literals.get(&variable.index())?;
            Some((variable.clone(), values.iter().map(|&lit| counts.of(lit).clone()).collect()))
        };
        Ok(self.variables.vocabulary().variables().iter().filter_map(row).collect())
    }

    fn literals_of(&self, choices: &[(&Variable, Value)]) -> Result<Vec<Lit>, Error> {
        let literal = |&(variable, ref value): &(&Variable, Value)| -> Result<Lit, Error> {
            self.variables.vocabulary().check_variable(variable)?;
            let values = self
                .literals
                .get(&variable.index())
                .ok_or_else(|| Error::NotCompiled { name: variable.name().to_owned() })?;
            Ok(values[variable.index_of(value)? as usize])
        };
        choices.iter().map(literal).collect()
    }
}
