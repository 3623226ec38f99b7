use std::fmt;

use rustc_hash::FxHashMap;

use crate::{
    Atom, Error, Formula, Interpretation, Literal, Top, Value, ValueSet, Variable, Vocabulary,
};

/// What is known of some variables: each one's value, or a set that its value is in.
///
/// It stands for all the interpretations that extend it, and there always is one.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct PartialInterpretation {
    /// No set is empty.
    known: FxHashMap<Variable, ValueSet>,
}

impl PartialInterpretation {
    /// Knows nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// What some literals say together.
    ///
    /// # Errors
    /// [`Error::NotAboutOneVariable`], or [`Error::Contradictory`] as for complementary literals.
    pub fn from_literals(literals: impl IntoIterator<Item = Literal>) -> Result<Self, Error> {
        let mut partial: Self = Self::new();
        literals.into_iter().try_for_each(|literal| partial.assume(&literal))?;
        Ok(partial)
    }

    /// Adds what a literal says.
    ///
    /// # Errors
    /// As [`PartialInterpretation::from_literals`].
    pub fn assume(&mut self, literal: &Literal) -> Result<(), Error> {
        let membership =
            if let Top::Atom(atom) = literal.atom().top() { atom.as_membership() } else { None };
        let (variable, set): (&Variable, ValueSet) = membership
            .ok_or_else(|| Error::NotAboutOneVariable { literal: literal.to_string() })?;
        self.restrict(
            variable,
            &if literal.is_positive() { set } else { set.complement(variable.domain()) },
        )
    }

    /// Gives a variable a value, whatever was known of it.
    ///
    /// # Errors
    /// [`Error::OutsideDomain`].
    pub fn set(&mut self, variable: &Variable, value: impl Into<Value>) -> Result<(), Error> {
        self.insert(variable, ValueSet::single(variable.index_of(&value.into())?));
        Ok(())
    }

    /// Leaves a variable only those of its possible values that are in a set.
    ///
    /// # Errors
    /// [`Error::Contradictory`] if there is none.
    pub fn restrict(&mut self, variable: &Variable, set: &ValueSet) -> Result<(), Error> {
        let left: ValueSet = self.possible(variable).intersection(set);
        if left.is_empty() {
            return Err(Error::Contradictory { variable: variable.name().to_owned() });
        }
        self.insert(variable, left);
        Ok(())
    }

    pub(crate) fn insert(&mut self, variable: &Variable, set: ValueSet) {
        debug_assert!(set.last().is_some_and(|last| last <= variable.domain().last_index()));
        self.known.insert(variable.clone(), set);
    }

    pub(crate) fn forget(&mut self, variable: &Variable) {
        self.known.remove(variable);
    }

    /// The indices of the values that a variable can still take.
    pub fn possible(&self, variable: &Variable) -> ValueSet {
        self.known.get(variable).cloned().unwrap_or_else(|| ValueSet::full(variable.domain()))
    }

    /// A variable's value, if only one is possible.
    pub fn value(&self, variable: &Variable) -> Option<Value> {
        variable.domain().value(self.possible(variable).only()?)
    }

    /// The number of variables of which something is known.
    pub fn len(&self) -> usize {
        self.known.len()
    }

    /// Whether nothing is known.
    pub fn is_empty(&self) -> bool {
        self.known.is_empty()
    }

    /// The variables of which something is known, in the order of their declaration, with their possible values.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&Variable, &ValueSet)> {
        let mut entries: Vec<(&Variable, &ValueSet)> = self.known.iter().collect();
        entries.sort_by_key(|(variable, _)| (variable.index(), variable.name()));
        entries.into_iter()
    }

    /// One literal for each variable of which something is known: `p`, `!p`, `x = v` or `x in D`.
    pub fn literals(&self) -> Vec<Literal> {
        self.iter().map(|(variable, set)| literal_of(variable, set)).collect()
    }

    /// Whether an interpretation agrees with all that is known.
    pub fn is_extended_by(&self, interpretation: &Interpretation) -> bool {
        self.known.iter().all(|(variable, set)| {
            interpretation.index(variable).is_some_and(|index| set.contains(index))
        })
    }

    /// The extension in which each variable of a vocabulary has its first possible value.
    pub fn completed(&self, vocabulary: &Vocabulary) -> Interpretation {
        let first =
            |variable: &Variable| self.known.get(variable).and_then(ValueSet::first).unwrap_or(0);
        Interpretation::from_checked(vocabulary, vocabulary.variables().iter().map(first).collect())
    }

    /// All the extensions to a vocabulary. The last variable changes fastest.
    pub fn extensions(
        &self,
        vocabulary: &Vocabulary,
    ) -> impl Iterator<Item = Interpretation> + use<> {
        let sets: Vec<ValueSet> =
            vocabulary.variables().iter().map(|variable| self.possible(variable)).collect();
        std::iter::successors(Some(self.completed(vocabulary)), move |previous| {
            let mut indices: Vec<u64> = previous.indices().to_vec();
            for (index, set) in indices.iter_mut().zip(&sets).rev() {
                let later = set
                    .runs()
                    .find(|run| run.end() > index)
                    .map(|run| (*index + 1).max(*run.start()));
                *index = later.or(set.first())?;
                if later.is_some() {
                    return Some(Interpretation::from_checked(previous.vocabulary(), indices));
                }
            }
            None
        })
    }
}

/// The literal which says that a variable's value is in a set.
pub(crate) fn literal_of(variable: &Variable, set: &ValueSet) -> Literal {
    let (atom, is_positive): (Atom, bool) = match set.only() {
        Some(index) if variable.domain().is_boolean() => {
            (Atom::Is(variable.clone(), 1), index == 1)
        }
        Some(index) => (Atom::Is(variable.clone(), index), true),
        None => (Atom::In(variable.clone(), set.clone()), true),
    };
    Literal::new(Formula::atom(atom), is_positive)
}

impl From<&Interpretation> for PartialInterpretation {
    fn from(interpretation: &Interpretation) -> Self {
        let sets = interpretation.indices().iter().map(|&index| ValueSet::single(index));
        Self { known: interpretation.vocabulary().variables().iter().cloned().zip(sets).collect() }
    }
}

/// Writes the set of literals, such as `{p, !q, x = 3}`; `{:#}` writes it in Unicode.
impl fmt::Display for PartialInterpretation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        for (place, literal) in self.literals().iter().enumerate() {
            f.write_str(if place == 0 { "" } else { ", " })?;
            literal.fmt(f)?;
        }
        f.write_str("}")
    }
}

impl fmt::Debug for PartialInterpretation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}
