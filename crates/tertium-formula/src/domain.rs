use std::fmt;
use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{Error, Value};

/// The values that a variable can take, in order. It is never empty, and is cheap to clone.
#[derive(Clone, PartialEq, Eq)]
pub struct Domain(Kind);

#[derive(Clone, PartialEq, Eq)]
enum Kind {
    Boolean,
    Range { low: i64, high: i64 },
    Listed(Arc<List>),
}

#[derive(PartialEq, Eq)]
struct List {
    values: Vec<Value>,
    /// The least and the greatest value, if all are numbers.
    bounds: Option<(i64, i64)>,
    /// Both are empty for a short list, which is faster to scan.
    symbols: FxHashMap<Arc<str>, usize>,
    numbers: FxHashMap<i64, usize>,
}

impl List {
    const LONGEST_SCANNED: usize = 8;

    fn new(values: Vec<Value>) -> Result<Self, Error> {
        let bounds: Option<(i64, i64)> =
            values.iter().try_fold((i64::MAX, i64::MIN), |(low, high), value| {
                value.number().map(|number| (low.min(number), high.max(number)))
            });
        let mut list: Self =
            Self { values, bounds, symbols: FxHashMap::default(), numbers: FxHashMap::default() };
        for (index, value) in list.values.iter().enumerate() {
            let is_repeated: bool = match value {
                _ if list.is_short() => list.find(value) != Some(index),
                Value::Symbol(name) => list.symbols.insert(name.clone(), index).is_some(),
                _ => value
                    .number()
                    .is_some_and(|number| list.numbers.insert(number, index).is_some()),
            };
            if is_repeated {
                return Err(Error::RepeatedValue { value: value.clone() });
            }
        }
        Ok(list)
    }

    fn is_short(&self) -> bool {
        self.values.len() <= Self::LONGEST_SCANNED
    }

    fn find(&self, value: &Value) -> Option<usize> {
        match value {
            Value::Symbol(name) => self.find_symbol(name),
            _ => self.find_number(value.number()?),
        }
    }

    fn find_symbol(&self, name: &str) -> Option<usize> {
        if self.is_short() {
            self.values
                .iter()
                .position(|value| matches!(value, Value::Symbol(own) if **own == *name))
        } else {
            self.symbols.get(name).copied()
        }
    }

    fn find_number(&self, number: i64) -> Option<usize> {
        if self.is_short() {
            self.values.iter().position(|value| value.number() == Some(number))
        } else {
            self.numbers.get(&number).copied()
        }
    }
}

impl Domain {
    /// False, with the index 0, and true, with the index 1.
    pub const fn boolean() -> Self {
        Self(Kind::Boolean)
    }

    /// The whole numbers of a range, in rising order. They are never listed in memory.
    ///
    /// # Errors
    /// [`Error::EmptyDomain`].
    pub fn range(range: RangeInclusive<i64>) -> Result<Self, Error> {
        if range.is_empty() {
            return Err(Error::EmptyDomain);
        }
        Ok(Self(Kind::Range { low: *range.start(), high: *range.end() }))
    }

    /// The given values, in the given order.
    ///
    /// # Errors
    /// [`Error::EmptyDomain`] or [`Error::RepeatedValue`].
    pub fn listed(values: impl IntoIterator<Item = impl Into<Value>>) -> Result<Self, Error> {
        let values: Vec<Value> = values.into_iter().map(Into::into).collect();
        match values[..] {
            [] => Err(Error::EmptyDomain),
            [Value::Bool(false), Value::Bool(true)] => Ok(Self::boolean()),
            _ => Ok(Self(Kind::Listed(Arc::new(List::new(values)?)))),
        }
    }

    /// Whether this is [`Domain::boolean`].
    #[inline]
    pub fn is_boolean(&self) -> bool {
        matches!(self.0, Kind::Boolean)
    }

    /// The range, if this is a [`Domain::range`].
    #[inline]
    pub fn as_range(&self) -> Option<RangeInclusive<i64>> {
        match self.0 {
            Kind::Range { low, high } => Some(low..=high),
            _ => None,
        }
    }

    /// The values, if this is a [`Domain::listed`].
    #[inline]
    pub fn as_list(&self) -> Option<&[Value]> {
        match &self.0 {
            Kind::Listed(list) => Some(&list.values),
            _ => None,
        }
    }

    /// The index of the last value.
    #[inline]
    pub fn last_index(&self) -> u64 {
        match &self.0 {
            Kind::Boolean => 1,
            Kind::Range { low, high } => high.abs_diff(*low),
            Kind::Listed(list) => list.values.len() as u64 - 1,
        }
    }

    /// The number of values, from 1 to 2<sup>64</sup>.
    #[inline]
    pub fn size(&self) -> u128 {
        u128::from(self.last_index()) + 1
    }

    /// The least and the greatest value, if every value has a [`Value::number`].
    pub fn bounds(&self) -> Option<(i64, i64)> {
        match &self.0 {
            Kind::Boolean => Some((0, 1)),
            Kind::Range { low, high } => Some((*low, *high)),
            Kind::Listed(list) => list.bounds,
        }
    }

    /// The value with an index, if the domain is that large.
    #[inline]
    pub fn value(&self, index: u64) -> Option<Value> {
        (index <= self.last_index()).then(|| self.value_at(index))
    }

    #[inline]
    pub(crate) fn value_at(&self, index: u64) -> Value {
        match &self.0 {
            Kind::Boolean => Value::Bool(index == 1),
            Kind::Range { low, .. } => Value::Int(low.wrapping_add_unsigned(index)),
            Kind::Listed(list) => list.values[index as usize].clone(),
        }
    }

    /// The [`Value::number`] of the value with an index.
    #[inline]
    pub fn number(&self, index: u64) -> Option<i64> {
        match &self.0 {
            Kind::Listed(list) => list.values.get(usize::try_from(index).ok()?)?.number(),
            _ => self.value(index)?.number(),
        }
    }

    /// All values, in order.
    pub fn values(&self) -> impl DoubleEndedIterator<Item = Value> + '_ {
        (0..=self.last_index()).map(|index| self.value_at(index))
    }

    /// The index of a value. A truth value may be given as 0 or 1, but not the other way round.
    pub fn index_of(&self, value: &Value) -> Option<u64> {
        let index: u64 = self.index_of_equal(value)?;
        (!matches!(value, Value::Bool(_)) || self.value_at(index) == *value).then_some(index)
    }

    /// The index of the value that equals another variable's, in the sense of [`Value::comparable`].
    #[doc(hidden)]
    pub fn index_of_equal(&self, value: &Value) -> Option<u64> {
        match value {
            Value::Symbol(name) => self.index_of_symbol(name),
            _ => self.index_of_number(value.number()?),
        }
    }

    /// The index of a symbol.
    #[inline]
    pub(crate) fn index_of_symbol(&self, name: &str) -> Option<u64> {
        match &self.0 {
            Kind::Listed(list) => list.find_symbol(name).map(|index| index as u64),
            _ => None,
        }
    }

    /// The index of the value with this [`Value::number`].
    #[inline]
    #[doc(hidden)]
    pub fn index_of_number(&self, number: i64) -> Option<u64> {
        match &self.0 {
            Kind::Boolean => (0..=1).contains(&number).then_some(number as u64),
            Kind::Range { low, high } => {
                (*low..=*high).contains(&number).then(|| number.abs_diff(*low))
            }
            Kind::Listed(list) => list.find_number(number).map(|index| index as u64),
        }
    }
}

/// Writes the domain for a message: a long list is cut short.
impl fmt::Display for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const MOST_SHOWN: usize = 12;
        match &self.0 {
            Kind::Boolean => f.write_str("bool"),
            Kind::Range { low, high } => write!(f, "{low}..={high}"),
            Kind::Listed(list) => {
                for (index, value) in list.values.iter().take(MOST_SHOWN).enumerate() {
                    write!(f, "{}{value}", if index == 0 { "{" } else { ", " })?;
                }
                match list.values.len().saturating_sub(MOST_SHOWN) {
                    0 => f.write_str("}"),
                    hidden => write!(f, ", and {hidden} more}}"),
                }
            }
        }
    }
}

impl fmt::Debug for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
