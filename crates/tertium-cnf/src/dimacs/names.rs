//! The names that comments such as `c 12 NAME` give. Prose can look the same, so doubts are reported.

use rustc_hash::FxHashSet;
use unicode_normalization::UnicodeNormalization;

use super::text::excerpt;
use super::{Document, Warning};

/// After `c`, it says that the names are meant although some variables have none.
pub(super) const HELPERS_NOTE: &str = "unnamed variables belong to the encoding";

pub(super) struct NameComment {
    pub(super) number: u32,
    pub(super) name: String,
    line: u64,
}

impl NameComment {
    /// None for data, such as a clause that was commented out.
    pub(super) fn new(number: u32, text: &str, line: u64) -> Option<Self> {
        let is_name = text.split_whitespace().any(|word| word.parse::<i64>().is_err())
            || text.parse::<i64>().is_ok_and(|lone| lone != 0);
        is_name.then(|| Self { number, name: even_out(text), line })
    }
}

/// A variable keeps its first name, and a name its first variable. Only the gravest doubt is reported.
pub(super) fn assign(document: &mut Document, comments: &[NameComment]) {
    let total = document.numbering.total();
    let mut taken = FxHashSet::default();
    let (mut first, mut clash, mut second) = (None, None, None);
    for comment @ &NameComment { number, ref name, line } in comments {
        let Some(var) = document.var(number).filter(|_| *name != number.to_string()) else {
            continue;
        };
        if let Some(earlier) = document.names.get(&var) {
            if earlier != name {
                second.get_or_insert(Warning::SecondName { line, number });
            }
        } else if name.parse::<i64>().is_ok_and(|other| other.unsigned_abs() <= total.into()) {
            clash.get_or_insert_with(|| Warning::NumberAsName { number, name: name.clone() });
        } else if taken.insert(name) {
            document.names.insert(var, name.clone());
            first.get_or_insert(comment);
        } else {
            clash.get_or_insert_with(|| Warning::RepeatedName { number, name: name.clone() });
        }
    }
    let named = document.names.len() as u32;
    let some_named = first.filter(|_| named < total && !document.has_helpers).map(|first| {
        Warning::SomeNamed { named, total, number: first.number, name: excerpt(&first.name) }
    });
    document.warnings.extend(clash.or(some_named).or(second));
}

/// Composes accents and makes no-break spaces plain, as the text form does with names.
fn even_out(name: &str) -> String {
    if name.is_ascii() {
        return name.to_owned();
    }
    name.replace(['\u{A0}', '\u{2007}', '\u{202F}'], " ").nfc().collect()
}
