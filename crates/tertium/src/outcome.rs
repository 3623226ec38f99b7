use tertium_limits::Stop;

use crate::Model;

/// Whether some state meets the rules.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Outcome {
    /// This one does.
    Sat(Model),
    /// None does.
    Unsat,
    /// The search stopped first.
    Unknown(Stop),
}

impl Outcome {
    /// Whether a model was found.
    pub fn is_sat(&self) -> bool {
        matches!(self, Self::Sat(_))
    }

    /// Whether there is certainly no model.
    pub fn is_unsat(&self) -> bool {
        matches!(self, Self::Unsat)
    }

    /// The model, if one was found.
    pub fn model(&self) -> Option<&Model> {
        if let Self::Sat(model) = self { Some(model) } else { None }
    }

    /// The model, if one was found.
    pub fn into_model(self) -> Option<Model> {
        if let Self::Sat(model) = self { Some(model) } else { None }
    }

    pub(crate) fn from_search(found: Result<Option<Model>, Stop>) -> Self {
        found.map_or_else(Self::Unknown, |model| model.map_or(Self::Unsat, Self::Sat))
    }
}

/// Whether a claim holds in every state that meets the rules.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Verdict {
    /// It does.
    Holds,
    /// It does not hold in this one.
    Fails(Model),
    /// The search stopped first.
    Unknown(Stop),
}

impl Verdict {
    /// Whether the claim certainly holds.
    pub fn holds(&self) -> bool {
        matches!(self, Self::Holds)
    }

    /// The state in which the claim fails, if one was found.
    pub fn counterexample(&self) -> Option<&Model> {
        if let Self::Fails(model) = self { Some(model) } else { None }
    }
}

/// The verdict on a claim, from the outcome of assuming that it is false.
impl From<Outcome> for Verdict {
    fn from(denial: Outcome) -> Self {
        match denial {
            Outcome::Sat(model) => Self::Fails(model),
            Outcome::Unsat => Self::Holds,
            Outcome::Unknown(stop) => Self::Unknown(stop),
        }
    }
}
