use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::{Atom, Domain, Error, Formula, Value, ValueSet};

/// A variable that a [`Vocabulary`](crate::Vocabulary) declared. It is cheap to clone, and equals only
/// its own clones: not another declaration of the same name.
#[derive(Clone)]
pub struct Variable(Arc<Declaration>);

struct Declaration {
    name: Arc<str>,
    domain: Domain,
    index: usize,
}

impl Variable {
    pub(crate) fn new(name: Arc<str>, domain: Domain, index: usize) -> Self {
        Self(Arc::new(Declaration { name, domain, index }))
    }

    /// The name.
    #[inline]
    pub fn name(&self) -> &str {
        &self.0.name
    }

    pub(crate) fn shared_name(&self) -> Arc<str> {
        self.0.name.clone()
    }

    /// The values that it can take.
    #[inline]
    pub fn domain(&self) -> &Domain {
        &self.0.domain
    }

    /// Its place in the vocabulary that declared it, counted from 0.
    #[inline]
    pub fn index(&self) -> usize {
        self.0.index
    }

    /// The index of a value in the domain.
    ///
    /// # Errors
    /// [`Error::OutsideDomain`].
    pub fn index_of(&self, value: &Value) -> Result<u64, Error> {
        self.domain().index_of(value).ok_or_else(|| Error::OutsideDomain {
            variable: self.name().to_owned(),
            value: value.clone(),
            domain: self.domain().clone(),
        })
    }

    #[inline]
    pub(crate) fn check_index(&self, index: u64) -> Result<(), Error> {
        if index <= self.domain().last_index() {
            Ok(())
        } else {
            Err(Error::IndexOutsideDomain { variable: self.name().to_owned(), index })
        }
    }

    /// The atom `x = value`. For a Boolean `p`, the atom `p` is `p.is(true)`.
    ///
    /// # Errors
    /// [`Error::OutsideDomain`].
    pub fn is(&self, value: impl Into<Value>) -> Result<Formula, Error> {
        self.is_index(self.index_of(&value.into())?)
    }

    /// The atom `x = v`, for the value with an index.
    ///
    /// # Errors
    /// [`Error::IndexOutsideDomain`].
    #[inline]
    pub fn is_index(&self, index: u64) -> Result<Formula, Error> {
        self.check_index(index)?;
        Ok(Formula::atom(Atom::Is(self.clone(), index)))
    }

    /// The atom `x in {values}`.
    ///
    /// # Errors
    /// [`Error::OutsideDomain`].
    pub fn is_in(
        &self,
        values: impl IntoIterator<Item = impl Into<Value>>,
    ) -> Result<Formula, Error> {
        self.is_in_set(
            values
                .into_iter()
                .map(|value| self.index_of(&value.into()))
                .collect::<Result<_, Error>>()?,
        )
    }

    /// The atom `x in D`, for a set of indices.
    ///
    /// # Errors
    /// [`Error::IndexOutsideDomain`].
    pub fn is_in_set(&self, set: ValueSet) -> Result<Formula, Error> {
        self.check_index(set.last().unwrap_or(0))?;
        Ok(Formula::atom(Atom::In(self.clone(), set)))
    }

    /// The atom `x = y`. It compares values, so the two domains may differ.
    pub fn same_as(&self, other: &Self) -> Formula {
        Formula::atom(Atom::Same(self.clone(), other.clone()))
    }
}

impl PartialEq for Variable {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Variable {}

impl Hash for Variable {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        // Not the address, so that the order of a hash map is the same in every run.
        self.index().hash(state);
    }
}

impl fmt::Display for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.name().fmt(f)
    }
}

impl fmt::Debug for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name(), self.domain())
    }
}
