//! The four formats, and how their openings tell them apart.

use std::fmt;
use std::io::Read;

use tertium_limits::Budget;

use crate::plain::Plain;
use crate::reader::{Action, Reader, Step};
use crate::{Error, Reason};

/// How a proof is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Lemmas and deletions, one a line.
    Drat,
    /// DRAT, with numbers in groups of seven bits.
    BinaryDrat,
    /// Numbered lemmas, each with the clauses that prove it.
    Lrat,
    /// LRAT, with numbers in groups of seven bits.
    BinaryLrat,
}

impl Format {
    pub(crate) fn has_hints(self) -> bool {
        matches!(self, Self::Lrat | Self::BinaryLrat)
    }

    pub(crate) fn is_binary(self) -> bool {
        matches!(self, Self::BinaryDrat | Self::BinaryLrat)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Drat => "DRAT",
            Self::BinaryDrat => "binary DRAT",
            Self::Lrat => "LRAT",
            Self::BinaryLrat => "binary LRAT",
        })
    }
}

const FIRST_OPENING: usize = 1 << 12;
const LONGEST_OPENING: usize = 1 << 26;

/// Reads from `proof` into `opening` until the format shows. A wrong guess can only refuse a proof.
pub(crate) fn detect(
    proof: &mut dyn Read,
    opening: &mut Vec<u8>,
    original_count: u64,
    budget: &Budget,
) -> Result<Format, Error> {
    let mut wanted = FIRST_OPENING;
    loop {
        proof.take((wanted - opening.len()) as u64).read_to_end(opening)?;
        let (guess, is_sure) = match opening[..] {
            // A deletion in UTF-16.
            [b'd', 0, b' ' | b'\t' | 0xA0, 0, ..] => guess_text(opening),
            [b'a', ..] => guess_binary(opening, original_count, budget)?,
            [b'd', ..] if opening.contains(&0) => guess_binary(opening, original_count, budget)?,
            _ => guess_text(opening),
        };
        if is_sure || opening.len() < wanted || wanted >= LONGEST_OPENING {
            return Ok(guess);
        }
        wanted *= 4;
    }
}

/// An LRAT line has `d` as its second word, or goes on after its first 0.
fn guess_text(opening: &[u8]) -> (Format, bool) {
    let mut text = opening.to_vec();
    Plain::default().rewrite(&mut text, true);
    let mut lines = text.split_inclusive(|byte| matches!(byte, b'\n' | b'\r'));
    let Some(line) = lines.find(|line| !matches!(line.trim_ascii_start(), [] | [b'c' | b'C', ..]))
    else {
        return (Format::Drat, false);
    };
    let words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
    let starts_with_id = matches!(line.trim_ascii_start(), [b'1'..=b'9', ..]);
    let is_deletion = words.clone().nth(1) == Some(b"d");
    let goes_on = words.skip_while(|&word| word != b"0").nth(1).is_some();
    let format =
        if starts_with_id && (is_deletion || goes_on) { Format::Lrat } else { Format::Drat };
    // A binary deletion can hold a line break before its closing zero byte.
    (format, line.ends_with(b"0\n") || line.ends_with(b"0\r"))
}

/// The two binary grammars overlap, so the one that reads more of the opening wins.
fn guess_binary(
    opening: &[u8],
    original_count: u64,
    budget: &Budget,
) -> Result<(Format, bool), Error> {
    let drat = Trial::run(opening, Format::BinaryDrat, original_count, budget)?;
    let lrat = Trial::run(opening, Format::BinaryLrat, original_count, budget)?;
    let format = if lrat > drat { Format::BinaryLrat } else { Format::BinaryDrat };
    Ok((format, !(drat.is_plausible && lrat.is_plausible)))
}

/// How well an opening reads in one format. The greater trial is the better.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Trial {
    is_plausible: bool,
    has_empty_clause: bool,
    bytes_read: u64,
}

impl Trial {
    fn run(
        mut opening: &[u8],
        format: Format,
        original_count: u64,
        budget: &Budget,
    ) -> Result<Self, Error> {
        let mut reader = Reader::new(&mut opening, format, budget);
        let mut step = Step::default();
        let mut trial = Self { is_plausible: true, has_empty_clause: false, bytes_read: 0 };
        while trial.is_plausible {
            match reader.read(&mut step) {
                Ok(Some(Action::Add))
                    if format.has_hints() && !is_lrat_like(&step, original_count) =>
                {
                    trial.is_plausible = false;
                }
                Ok(Some(action)) => {
                    trial.has_empty_clause |= action == Action::Add && step.literals.is_empty();
                    trial.bytes_read = reader.offset();
                }
                Ok(None) => break,
                Err(Error::Refused { reason: Reason::CutShort, .. }) => {
                    trial.is_plausible = step.id == 0 || step.id > original_count;
                    break;
                }
                Err(Error::Refused { .. }) => trial.is_plausible = false,
                Err(error) => return Err(error),
            }
        }
        Ok(trial)
    }
}

/// DRAT's empty clause, `a` and a zero, also reads as a lone negative hint.
fn is_lrat_like(step: &Step, original_count: u64) -> bool {
    let lacks_pivot = step.literals.is_empty() && step.hints.iter().any(|&hint| hint < 0);
    step.id > original_count && !lacks_pivot
}
