use std::fmt;

use crate::{Error, Literal, PartialInterpretation, Value, Variable, Vocabulary};

/// A value for every variable of a vocabulary.
#[derive(Clone, PartialEq, Eq)]
pub struct Interpretation {
    vocabulary: Vocabulary,
    indices: Vec<u64>,
}

impl Interpretation {
    /// Gives every variable the first value of its domain; a Boolean is false.
    pub fn first(vocabulary: &Vocabulary) -> Self {
        Self { vocabulary: vocabulary.clone(), indices: vec![0; vocabulary.len()] }
    }

    /// Takes the index of each variable's value, in the order of the vocabulary.
    ///
    /// # Errors
    /// [`Error::WrongLength`] or [`Error::IndexOutsideDomain`].
    pub fn from_indices(vocabulary: &Vocabulary, indices: Vec<u64>) -> Result<Self, Error> {
        if indices.len() != vocabulary.len() {
            return Err(Error::WrongLength { expected: vocabulary.len(), found: indices.len() });
        }
        vocabulary
            .variables()
            .iter()
            .zip(&indices)
            .try_for_each(|(variable, &index)| variable.check_index(index))?;
        Ok(Self::from_checked(vocabulary, indices))
    }

    pub(crate) fn from_checked(vocabulary: &Vocabulary, indices: Vec<u64>) -> Self {
        Self { vocabulary: vocabulary.clone(), indices }
    }

    /// Makes the given variables true, and gives all others their first value.
    ///
    /// # Errors
    /// [`Error::ForeignVariable`], or [`Error::OutsideDomain`] for a variable that cannot be true.
    pub fn from_herbrand_set<'a>(
        vocabulary: &Vocabulary,
        true_variables: impl IntoIterator<Item = &'a Variable>,
    ) -> Result<Self, Error> {
        let mut interpretation: Self = Self::first(vocabulary);
        true_variables.into_iter().try_for_each(|variable| interpretation.set(variable, true))?;
        Ok(interpretation)
    }

    /// The variables that are true.
    pub fn herbrand_set(&self) -> Vec<&Variable> {
        self.iter()
            .filter(|(_, value)| *value == Value::Bool(true))
            .map(|(variable, _)| variable)
            .collect()
    }

    /// One literal for each variable: `p`, `!p` or `x = v`.
    pub fn literals(&self) -> Vec<Literal> {
        PartialInterpretation::from(self).literals()
    }

    /// Every interpretation of a vocabulary. The last variable changes fastest.
    pub fn all(vocabulary: &Vocabulary) -> impl Iterator<Item = Self> + use<> {
        PartialInterpretation::new().extensions(vocabulary)
    }

    /// The variables that have a value.
    pub fn vocabulary(&self) -> &Vocabulary {
        &self.vocabulary
    }

    /// The index of each variable's value, in the order of the vocabulary.
    #[inline]
    pub fn indices(&self) -> &[u64] {
        &self.indices
    }

    /// The index of a variable's value, unless the variable is foreign.
    #[inline]
    pub fn index(&self, variable: &Variable) -> Option<u64> {
        self.vocabulary.contains(variable).then(|| self.indices[variable.index()])
    }

    /// A variable's value, unless the variable is foreign.
    pub fn value(&self, variable: &Variable) -> Option<Value> {
        variable.domain().value(self.index(variable)?)
    }

    /// Changes a variable's value.
    ///
    /// # Errors
    /// [`Error::ForeignVariable`] or [`Error::OutsideDomain`].
    pub fn set(&mut self, variable: &Variable, value: impl Into<Value>) -> Result<(), Error> {
        self.set_index(variable, variable.index_of(&value.into())?)
    }

    /// Changes a variable's value to the one with an index.
    ///
    /// # Errors
    /// [`Error::ForeignVariable`] or [`Error::IndexOutsideDomain`].
    pub fn set_index(&mut self, variable: &Variable, index: u64) -> Result<(), Error> {
        self.vocabulary.check_variable(variable)?;
        variable.check_index(index)?;
        self.indices[variable.index()] = index;
        Ok(())
    }

    /// Each variable with its value, in the order of the vocabulary.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Variable, Value)> {
        let variables: &[Variable] = self.vocabulary.variables();
        variables
            .iter()
            .zip(&self.indices)
            .map(|(variable, &index)| (variable, variable.domain().value_at(index)))
    }
}

impl fmt::Debug for Interpretation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map()
            .entries(self.iter().map(|(variable, value)| (variable.name(), value)))
            .finish()
    }
}
