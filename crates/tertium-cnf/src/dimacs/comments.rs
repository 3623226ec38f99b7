use tertium_limits::{Meter, SizeLimit, Stop};

use super::names::{HELPERS_NOTE, NameComment};
use super::scanner::Place;
use super::weighting::WeightComments;
use super::{Cause, foreign};

const LIMIT: SizeLimit =
    SizeLimit::new(1 << 30, "bytes of names, weights and chosen variables", "remove the comments");
/// About what it takes to keep a name, besides its text.
const BYTES_PER_NAME: usize = 64;

/// What a file's comments say of its variables, by their numbers in the file.
#[derive(Default)]
pub(super) struct Comments {
    pub(super) names: Vec<NameComment>,
    pub(super) has_helpers: bool,
    pub(super) shown: Option<Vec<u32>>,
    /// The line of the first list of shown variables that is none.
    pub(super) malformed_show: Option<u64>,
    /// Whether a `c t` line asks for a projected count.
    pub(super) is_projected: bool,
    pub(super) weights: WeightComments,
    name_bytes: usize,
}

impl Comments {
    /// Notes a comment line that names a variable, or says how to count.
    pub(super) fn note(
        &mut self,
        line: &str,
        place: Place,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        // `Chapter 3 results` is a title, and names no variable.
        let ("c" | "C", text) = split_word(line) else { return Ok(()) };
        let (first, rest) = split_word(text);
        if let Some(number @ 1..) = variable_number(first) {
            self.names.extend(NameComment::new(number, rest, place.line));
            self.name_bytes += rest.len() + BYTES_PER_NAME;
        } else if let Some(numbers) = after(text, &["p", "show"]) {
            self.note_shown(numbers, place.line);
        } else if let Some(numbers) = after(text, &["ind"]).filter(|rest| starts_number(rest)) {
            self.note_shown(numbers, place.line);
        } else if let Some(kind) = after(text, &["t"]) {
            self.note_type(&split_word(kind).0.to_ascii_lowercase(), place);
        } else if let Some(weight) = after(text, &["p", "weight"]) {
            self.weights.note_weight(weight, place, meter)?;
        } else if let Some(factor) = after(text, &["must", "multiply", "by"])
            && (first == "MUST" || starts_number(factor))
        {
            self.weights.note_multiplier(factor, place, meter)?;
        } else if let Some(spelling) = foreign::weights(after(text, &["p"]).unwrap_or(text)) {
            self.weights.refuse(place, Cause::ForeignWeights(spelling));
        } else {
            self.has_helpers |= text.eq_ignore_ascii_case(HELPERS_NOTE);
        }
        let shown_bytes = self.shown.as_deref().map_or(0, size_of_val);
        LIMIT.admit((self.name_bytes + self.weights.bytes + shown_bytes) as u64)
    }

    fn note_shown(&mut self, text: &str, line: u64) {
        let numbers: Option<Vec<u32>> = text.split_whitespace().map(variable_number).collect();
        if let Some(numbers) = numbers.filter(|numbers| !numbers.is_empty()) {
            self.shown.get_or_insert_default().extend(numbers.iter().filter(|&&number| number > 0));
        } else {
            self.malformed_show.get_or_insert(line);
        }
    }

    fn note_type(&mut self, kind: &str, place: Place) {
        let is_algebraic = kind.starts_with("amc");
        if is_algebraic {
            self.weights.refuse(place, Cause::Foreign("an algebraic counting problem"));
        }
        if is_algebraic || matches!(kind, "mc" | "pmc" | "wmc" | "pwmc" | "wpmc") {
            self.weights.is_weighted = Some(is_algebraic || kind.contains('w'));
            self.is_projected = !is_algebraic && kind.contains('p');
        }
    }
}

pub(super) fn variable_number(word: &str) -> Option<u32> {
    word.parse::<i32>().ok().and_then(|number| u32::try_from(number).ok())
}

fn starts_number(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

/// What follows `keywords`, if `text` starts with them in either case.
fn after<'a>(text: &'a str, keywords: &[&str]) -> Option<&'a str> {
    keywords.iter().try_fold(text, |text, keyword| {
        let (word, rest) = split_word(text);
        word.eq_ignore_ascii_case(keyword).then_some(rest)
    })
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim()))
}
