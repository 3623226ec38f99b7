use rustc_hash::FxHashMap;
use tertium_cnf::Lit;
use tertium_count::LiteralCounts;
use tertium_formula::{Value, Variable};
use tertium_limits::{Budget, Stop};

use super::BigUint;
use super::space::Space;
use super::spelling::Spelling;
use crate::Error;
use crate::theory::Variables;

/// The legal states, compiled so that each count takes one pass. It is `Send + Sync`.
///
/// A choice names a variable and its value. The variable must be among those that the states are over.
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
    /// By a variable's index.
    spellings: FxHashMap<usize, Spelling>,
}

impl Compiled {
    pub(super) fn new(
        mut space: Space,
        chosen: &[Variable],
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut spellings: FxHashMap<usize, Spelling> = FxHashMap::default();
        for variable in chosen {
            spellings.insert(variable.index(), space.spelling(variable, budget)?);
        }
        space.choose(&chosen.iter().map(Variable::index).collect::<Vec<usize>>(), budget)?;
        Ok(Self { circuit: space.compile(budget)?, variables: space.theory.variables, spellings })
    }

    /// How many states there are.
    pub fn count(&self) -> BigUint {
        self.circuit.count()
    }

    /// How many states have all of `choices`.
    ///
    /// # Errors
    /// If a value is outside its domain, or the states are not over a variable.
    pub fn count_with(&self, choices: &[(&Variable, Value)]) -> Result<BigUint, Error> {
        let literals: Option<Vec<Lit>> = self.literals_of(choices)?;
        Ok(literals.map_or(BigUint::ZERO, |literals| self.circuit.count_assuming(&literals)))
    }

    /// For each variable and each of its values in order, how many states have that value along with all
    /// of `choices`. A range of more than 1,024 values is left out; [`count_with`](Self::count_with) takes
    /// any of them.
    ///
    /// # Errors
    /// As [`count_with`](Self::count_with).
    pub fn value_counts(
        &self,
        choices: &[(&Variable, Value)],
    ) -> Result<Vec<(Variable, Vec<BigUint>)>, Error> {
        let counts: Option<LiteralCounts> =
            self.literals_of(choices)?.map(|literals| self.circuit.literal_counts(&literals));
        let count = |lit: Lit| counts.as_ref().map_or(BigUint::ZERO, |all| all.of(lit).clone());
        let row = |variable: &Variable| {
            let values: Vec<Lit> = self.spellings.get(&variable.index())?.literals();
            Some((variable.clone(), values.into_iter().map(count).collect()))
        };
        let variables = self.variables.vocabulary().variables().iter();
        Ok(variables.filter(|variable| Spelling::lists(variable)).filter_map(row).collect())
    }

    /// None if the rules never allow one of the choices.
    fn literals_of(&self, choices: &[(&Variable, Value)]) -> Result<Option<Vec<Lit>>, Error> {
        let mut literals: Vec<Option<Vec<Lit>>> = Vec::new();
        for (variable, value) in choices {
            self.variables.vocabulary().check_variable(variable)?;
            let spelling: &Spelling = self
                .spellings
                .get(&variable.index())
                .ok_or_else(|| Error::NotCompiled { name: variable.name().to_owned() })?;
            literals.push(spelling.spell(variable.index_of(value)?));
        }
        Ok(literals.into_iter().collect::<Option<Vec<Vec<Lit>>>>().map(|each| each.concat()))
    }
}
