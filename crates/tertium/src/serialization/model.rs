//! A model as a map from names to values, and back.
//!
//! A format such as postcard does not say what type a value has, so the variable's domain must. If that
//! mixes types, a format that is not for people gets each of its values as a string.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, Visitor};
use serde::ser::{Serialize, Serializer};
use tertium_formula::{Value, Variable};

use super::Plain;
use crate::{Model, Solver};

impl Serialize for Model {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let is_compact = !serializer.is_human_readable();
        let variables = self.variables().vocabulary().variables();
        serializer.collect_map(variables.iter().zip(self.iter()).map(
            |(variable, (name, value))| {
                let is_spelled = is_compact && Type::of_values(variable) == Type::Any;
                (name, Plain(if is_spelled { spelled(value, variable) } else { value }))
            },
        ))
    }
}

impl Solver {
    /// Reads a serialized [`Model`] as a state of this solver's variables, whether or not it meets the rules.
    /// The format need not describe itself.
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
            let value = match self.is_compact.then(|| Type::of_values(&variable)) {
                None => map.next_value_seed(Type::Any)?,
                Some(Type::Any) => {
                    // A format that cannot tell the type refuses before it reads anything.
                    let value = (map.next_value_seed(Type::Any))
                        .or_else(|error| map.next_value_seed(Type::Symbol).map_err(|_| error))?;
                    unspelled(value, &variable)
                }
                Some(only) => map.next_value_seed(only)?,
            };
            values.push((name, value));
        }
        self.solver.model_from(values).map_err(de::Error::custom)
    }
}

/// A string that stands for `value` and for no other of the variable's.
fn spelled(value: Value, variable: &Variable) -> Value {
    if let Value::Symbol(_) = value {
        return value;
    }
    let mut text = value.to_string();
    while variable.index_of(&text.as_str().into()).is_ok() {
        text.push('#');
    }
    text.as_str().into()
}

fn unspelled(found: Value, variable: &Variable) -> Value {
    let mut values = variable.domain().values();
    values.find(|value| spelled(value.clone(), variable) == found).unwrap_or(found)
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
