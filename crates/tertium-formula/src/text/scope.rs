//! What the names in a text mean.

use super::spelling::Name;
use crate::{Domain, Variable, Vocabulary};

pub(super) struct Scope<'a> {
    pub(super) vocabulary: Vocabulary,
    pub(super) undeclared: Undeclared<'a>,
}

/// What becomes of a name that the vocabulary lacks.
pub(super) enum Undeclared<'a> {
    Refused,
    Boolean,
    Resolved(&'a mut dyn FnMut(&str) -> Option<Variable>),
}

impl Scope<'_> {
    #[inline]
    pub(super) fn resolve(&mut self, name: &str) -> Option<Variable> {
        self.vocabulary.get(name).cloned().or_else(|| match &mut self.undeclared {
            Undeclared::Refused => None,
            Undeclared::Boolean => self.vocabulary.declare(name, Domain::boolean()).ok(),
            Undeclared::Resolved(resolve) => resolve(name),
        })
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.vocabulary.variables().iter().map(Variable::name)
    }
}

/// A hint that names the candidate nearest to `name`.
pub(super) fn suggest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    // Comparing is quadratic in the length of the names.
    let folded =
        |name: &str| name.chars().take(64).flat_map(char::to_lowercase).collect::<String>();
    let wanted: String = folded(name);
    let nearest: &str =
        candidates.min_by_key(|candidate| strsim::osa_distance(&wanted, &folded(candidate)))?;
    let remark: &str =
        if nearest.to_lowercase() == name.to_lowercase() { " It differs only by case" } else { "" };
    Some(format!("did you mean `{}`?{remark}", Name(nearest)))
}
