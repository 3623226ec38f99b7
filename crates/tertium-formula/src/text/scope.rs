//! What the names in a text mean.

use super::lexer::{Kind, Token};
use super::spelling::{Name, looks_like_truth};
use crate::{Domain, Variable, Vocabulary};

pub(super) struct Scope {
    pub(super) vocabulary: Vocabulary,
    pub(super) undeclared: Undeclared,
}

/// What becomes of a name that the vocabulary lacks.
pub(super) enum Undeclared {
    Refused,
    Boolean,
}

impl Scope {
    #[inline]
    pub(super) fn resolve(&mut self, name: &str, token: &Token) -> Option<Variable> {
        self.vocabulary.get(name).cloned().or_else(|| match self.undeclared {
            Undeclared::Refused => None,
            Undeclared::Boolean if token.kind == Kind::Word && looks_like_truth(name) => None,
            Undeclared::Boolean => self.vocabulary.declare(name, Domain::boolean()).ok(),
        })
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.vocabulary.variables().iter().map(Variable::name)
    }
}

/// A hint for a word that would be a keyword in lower case.
pub(super) fn suggest_lower_case(word: &str) -> Option<String> {
    const KEYWORDS: &str = "var rule prefer minimize maximize bool not and or xor in true false";
    let keyword: &str =
        KEYWORDS.split(' ').find(|&own| own != word && own.eq_ignore_ascii_case(word))?;
    Some(format!("did you mean `{keyword}`? Keywords are in lower case"))
}

/// A hint that names the candidate nearest to `name`.
pub(super) fn suggest<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    // Comparing is quadratic in the length of the names.
    let folded =
        |name: &str| name.chars().take(64).flat_map(char::to_lowercase).collect::<String>();
    let wanted: String = folded(name);
    let nearest: Option<&str> =
        candidates.min_by_key(|candidate| strsim::osa_distance(&wanted, &folded(candidate)));
    match nearest {
        Some(nearest) if nearest.to_lowercase() == name.to_lowercase() => {
            Some(format!("did you mean `{}`? It differs only by case", Name(nearest)))
        }
        _ => {
            suggest_lower_case(name).or_else(|| Some(format!("did you mean `{}`?", Name(nearest?))))
        }
    }
}
