use std::fmt;
use std::sync::Arc;

/// A value that a variable can take.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Value {
    /// A truth value.
    Bool(bool),
    /// A whole number.
    Int(i64),
    /// A name.
    Symbol(Arc<str>),
}

impl Value {
    /// What the value counts as in a sum: a number is itself, and a truth value is 0 or 1.
    pub fn number(&self) -> Option<i64> {
        match *self {
            Self::Bool(truth) => Some(truth.into()),
            Self::Int(number) => Some(number),
            Self::Symbol(_) => None,
        }
    }

    /// The form in which the values of two variables are compared: a truth value becomes 0 or 1.
    #[must_use]
    #[doc(hidden)]
    pub fn comparable(self) -> Self {
        self.number().map_or(self, Self::Int)
    }
}

/// Writes a symbol as it is, without quotes.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(truth) => truth.fmt(f),
            Self::Int(number) => number.fmt(f),
            Self::Symbol(name) => name.fmt(f),
        }
    }
}

macro_rules! value_from {
    ($variant:ident: $($source:ty),+) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )+};
}

value_from!(Bool: bool);
value_from!(Int: i64, i32, u32);
value_from!(Symbol: &str, String, Arc<str>);

impl From<&Value> for Value {
    fn from(value: &Value) -> Self {
        value.clone()
    }
}
