use std::sync::OnceLock;

use tertium_formula::{Domain as Values, Value};

use crate::FormulaError;

/// A type with finitely many values, numbered from 0. Derive it for an enum without fields.
///
/// `bool` is a domain, and so is the `Option` of a domain.
///
/// ```
/// use tertium::Domain;
///
/// #[derive(Domain, Debug, PartialEq)]
/// enum Door { Open, Closed }
///
/// assert_eq!(Door::from_index(1), Some(Door::Closed));
/// assert_eq!(Some(Door::Open).to_value().to_string(), "Some(Open)");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a domain",
    note = "put `#[derive(Domain)]` on an enum; for numbers use `Solver::int`, and for a list of values `Solver::choice`"
)]
pub trait Domain: Sized {
    /// How many values there are.
    const SIZE: usize;

    /// The value with this index; none from [`SIZE`](Self::SIZE) on.
    fn from_index(index: usize) -> Option<Self>;

    /// The index of this value.
    fn to_index(&self) -> usize;

    /// How the value is written in text. No two values are written alike.
    fn to_value(&self) -> Value;

    #[doc(hidden)]
    fn cache() -> Option<&'static DomainCache> {
        None
    }
}

/// Keeps a derived domain's list of values, so that a declaration need not make it anew.
#[doc(hidden)]
#[derive(Debug, Default)]
pub struct DomainCache(OnceLock<Result<Values, FormulaError>>);

impl DomainCache {
    pub const fn new() -> Self {
        Self(OnceLock::new())
    }
}

pub(crate) fn values_of<T: Domain>() -> Result<Values, FormulaError> {
    let list = || Values::listed((0..T::SIZE).map_while(T::from_index).map(|one| one.to_value()));
    T::cache().map_or_else(list, |cache| cache.0.get_or_init(list).clone())
}

impl Domain for bool {
    const SIZE: usize = 2;

    fn from_index(index: usize) -> Option<Self> {
        (index < 2).then_some(index == 1)
    }

    fn to_index(&self) -> usize {
        usize::from(*self)
    }

    fn to_value(&self) -> Value {
        Value::Bool(*self)
    }

    fn cache() -> Option<&'static DomainCache> {
        static CACHE: DomainCache = DomainCache::new();
        Some(&CACHE)
    }
}

impl<T: Domain> Domain for Option<T> {
    const SIZE: usize = T::SIZE + 1;

    fn from_index(index: usize) -> Option<Self> {
        index.checked_sub(1).map_or(Some(None), |inner| T::from_index(inner).map(Some))
    }

    fn to_index(&self) -> usize {
        self.as_ref().map_or(0, |inner| inner.to_index() + 1)
    }

    fn to_value(&self) -> Value {
        self.as_ref().map_or("None".into(), |inner| format!("Some({})", inner.to_value()).into())
    }
}
