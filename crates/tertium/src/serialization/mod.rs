//! Answers as data, in the shapes that the command line prints with `--json`.

mod model;

use serde::ser::{Serialize, SerializeMap, Serializer};
use tertium_formula::{Formula, Value, Variable};

use crate::{Conflict, Health, Optimum, Options, Outcome, Repair, Rule, Verdict};

/// A value as a plain Boolean, number or string.
struct Plain(Value);

impl Serialize for Plain {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match &self.0 {
            Value::Bool(truth) => serializer.serialize_bool(*truth),
            Value::Int(number) => serializer.serialize_i64(*number),
            Value::Symbol(name) => serializer.serialize_str(name),
        }
    }
}

/// A map from variables to lists of values.
struct Lists<I>(I);

impl<'a, I: Iterator<Item = (&'a Variable, Vec<Value>)> + Clone> Serialize for Lists<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let plain = |values: Vec<Value>| values.into_iter().map(Plain).collect::<Vec<Plain>>();
        serializer
            .collect_map(self.0.clone().map(|(variable, values)| (variable.name(), plain(values))))
    }
}

/// Serializes a map of the given entries. One after `;` is left out if its value is `None`.
macro_rules! record {
    ($serializer:expr, $($key:literal: $value:expr),+ $(; $optional:literal: $option:expr)*) => {{
        let len: usize = [$($key),+].len() $(+ usize::from($option.is_some()))*;
        let mut map = $serializer.serialize_map(Some(len))?;
        $(map.serialize_entry($key, &$value)?;)+
        $(if let Some(value) = $option {
            map.serialize_entry($optional, &value)?;
        })*
        map.end()
    }};
}

impl Serialize for Outcome {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Sat(model) => record!(serializer, "status": "sat", "model": model),
            Self::Unsat => record!(serializer, "status": "unsat"),
            Self::Unknown(_) => record!(serializer, "status": "unknown"),
        }
    }
}

impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Holds => record!(serializer, "status": "holds"),
            Self::Fails(model) => record!(serializer, "status": "fails", "model": model),
            Self::Unknown(_) => record!(serializer, "status": "unknown"),
        }
    }
}

impl Serialize for Conflict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let assumed: Vec<String> = self.assumptions().iter().map(Formula::to_string).collect();
        record!(serializer, "status": "unsat", "rules": names(self.details());
            "assumptions": (!assumed.is_empty()).then_some(&assumed);
            "minimal": self.stop().map(|_| false))
    }
}

impl Serialize for Repair {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let status: &str = if self.details().is_empty() { "sat" } else { "unsat" };
        record!(serializer, "status": status, "give_up": names(self.details());
            "minimal": self.stop().map(|_| false))
    }
}

impl Serialize for Options {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if !self.is_sat() {
            return Outcome::Unsat.serialize(serializer);
        }
        record!(serializer, "status": "sat", "options": Lists(self.iter()))
    }
}

impl Serialize for Health {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        record!(serializer,
            "status": "sat",
            "dead_values": Lists(self.dead_values()),
            "redundant_rules": names(self.redundant_rules()),
            "idle_rules": names(self.idle_rules()))
    }
}

impl Serialize for Optimum {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Optimal(best) if best.costs().len() > 1 => record!(serializer,
                "status": "optimal",
                "cost": best.cost(),
                "costs": best.costs(),
                "model": best.model()),
            Self::Stopped(best, _) if best.costs().len() > 1 => record!(serializer,
                "status": "sat",
                "cost": best.cost(),
                "costs": best.costs(),
                "lower_bound": best.lower_bound(),
                "model": best.model()),
            Self::Optimal(best) => {
                record!(serializer, "status": "optimal", "cost": best.cost(), "model": best.model())
            }
            Self::Stopped(best, _) => record!(serializer,
                "status": "sat",
                "cost": best.cost(),
                "lower_bound": best.lower_bound(),
                "model": best.model()),
            Self::Unsat => Outcome::Unsat.serialize(serializer),
            Self::Unknown(stop) => Outcome::Unknown(*stop).serialize(serializer),
        }
    }
}

fn names(rules: &[Rule]) -> Vec<&str> {
    rules.iter().map(Rule::name).collect()
}
