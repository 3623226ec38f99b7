//! A model as a map from names to values, and back.
//!
//! A format such as postcard does not say what type a value has, so the variable's domain must.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, Visitor};
use serde::ser::{Serialize, Serializer};
use tertium_formula::{Value, Variable};

use super::Plain;
use crate::{Model, Solver};

impl Serialize for Model {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().map(|(name, value)| (name, Plain(value))))
    }
}

impl Solver {
    /// Reads a serialized [`Model`] as a state of this solver's variables, whether or not it meets the rules.
    /// The format need not describe itself, unless a domain mixes numbers and symbols.
    ///
    /// # Errors
    /// Those of the deserializer, and of [`model_from`](Self::model_from), which refuses a repeated key.
    pub fn deserialize_model<'de, D: Deserializer<'de>>(
        &self,
        deserializer: D,
    ) -> Result<Model, D::Error> {
        let is_compact = !deserializer.is_human_readable();
        deserializer.deserialize_map(ModelVisitor { solver: self, is_compact })
    }
}

struct ModelVisitor<'a> {
    solver: &'a Solver,
    is_compact: bool,
}

impl<'de> Visitor<'de> for ModelVisitor<'_> {
    type Value = Model;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a map from variables to their values")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Model, A::Error> {
        let mut values = Vec::new();
        while let Some(name) = map.next_key::<String>()? {
            let variable = self.solver.variable(&name).map_err(de::Error::custom)?;
            let expected = if self.is_compact { Type::of_values(&variable) } else { Type::Any };
            let value = map.next_value_seed(expected)?;
            values.push((name, value));
        }
        self.solver.model_from(values).map_err(de::Error::custom)
    }
}

/// What a deserializer is asked for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Type {
    Bool,
    Int,
    Symbol,
    Any,
}

impl Type {
    fn of_values(variable: &Variable) -> Self {
        if variable.domain().as_range().is_some() {
            return Self::Int;
        }
        let types = variable.domain().values().map(|value| match value {
            Value::Bool(_) => Self::Bool,
            Value::Int(_) => Self::Int,
            Value::Symbol(_) => Self::Symbol,
        });
        types.reduce(|one, other| if one == other { one } else { Self::Any }).unwrap_or(Self::Any)
    }
}

impl<'de> DeserializeSeed<'de> for Type {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        match self {
            Self::Bool => deserializer.deserialize_bool(ValueVisitor),
            Self::Int => deserializer.deserialize_i64(ValueVisitor),
            Self::Symbol => deserializer.deserialize_string(ValueVisitor),
            Self::Any => deserializer.deserialize_any(ValueVisitor),
        }
    }
}

struct ValueVisitor;

impl Visitor<'_> for ValueVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a Boolean, a whole number or a string")
    }

    fn visit_bool<E: de::Error>(self, truth: bool) -> Result<Value, E> {
        Ok(truth.into())
    }

    fn visit_i64<E: de::Error>(self, number: i64) -> Result<Value, E> {
        Ok(number.into())
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Value, E> {
        i64::try_from(number).map(Value::from).map_err(E::custom)
    }

    fn visit_str<E: de::Error>(self, name: &str) -> Result<Value, E> {
        Ok(name.into())
    }
}
