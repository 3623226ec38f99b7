use std::mem::discriminant;

use tertium_limits::{SizeLimit, Stop};
use unicode_normalization::UnicodeNormalization;

use super::Warning;

const LIMIT: SizeLimit =
    SizeLimit::new(1 << 30, "bytes of names and chosen variables", "remove the comments");
/// About what it takes to keep a name, besides its text.
const BYTES_PER_NAME: usize = 64;

/// What a file's comments say of its variables, by their numbers in the file.
#[derive(Default)]
pub(super) struct Comments {
    pub(super) names: Vec<(u32, String)>,
    pub(super) shown: Option<Vec<u32>>,
    /// The first of each kind.
    pub(super) warnings: Vec<Warning>,
    name_bytes: usize,
}

impl Comments {
    /// Notes a comment line of the form `c 12 NAME`, `c p show 1 2 0` or `c ind 1 2 0`.
    pub(super) fn note(&mut self, line: &str, line_number: u64) -> Result<(), Stop> {
        // `Chapter 3 results` is a title, and names no variable.
        let ("c" | "C", text) = split_word(line) else { return Ok(()) };
        match split_word(text) {
            ("ind" | "IND", numbers) if numbers.starts_with(|c: char| c.is_ascii_digit()) => {
                self.note_shown(numbers, line_number);
            }
            ("p" | "P", rest) => match split_word(rest) {
                ("show" | "SHOW", numbers) => self.note_shown(numbers, line_number),
                ("weight" | "WEIGHT", _) => self.warn(Warning::LiteralWeights),
                _ => {}
            },
            (number, name) => {
                // A name such as `7` or `-7 0` is data, and could be taken for another variable's number.
                let is_name = name.split_whitespace().any(|word| word.parse::<i64>().is_err());
                if let Some(number @ 1..) = variable_number(number).filter(|_| is_name) {
                    self.names.push((number, even_out(name)));
                    self.name_bytes += name.len() + BYTES_PER_NAME;
                }
            }
        }
        LIMIT.admit((self.name_bytes + self.shown.as_deref().map_or(0, size_of_val)) as u64)
    }

    fn note_shown(&mut self, text: &str, line: u64) {
        let numbers: Option<Vec<u32>> = text.split_whitespace().map(variable_number).collect();
        if let Some(numbers) = numbers.filter(|numbers| !numbers.is_empty()) {
            self.shown.get_or_insert_default().extend(numbers.iter().filter(|&&number| number > 0));
        } else {
            self.warn(Warning::MalformedShow { line });
        }
    }

    fn warn(&mut self, warning: Warning) {
        if self.warnings.iter().all(|earlier| discriminant(earlier) != discriminant(&warning)) {
            self.warnings.push(warning);
        }
    }
}

/// Composes accents and makes no-break spaces plain, as the text form does with names.
fn even_out(name: &str) -> String {
    if name.is_ascii() {
        return name.to_owned();
    }
    name.replace(['\u{A0}', '\u{2007}', '\u{202F}'], " ").nfc().collect()
}

pub(super) fn variable_number(word: &str) -> Option<u32> {
    word.parse::<i32>().ok().and_then(|number| u32::try_from(number).ok())
}

fn split_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim()))
}
