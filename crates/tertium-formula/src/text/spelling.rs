//! How names, values and connectives are written.

use std::fmt::{self, Write};

use unicode_normalization::is_nfc;

use super::quotes::NO_BREAK_SPACES;
use crate::formula::Connective;
use crate::{Comparison, Value, Variable};

pub(super) const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];

/// The signs that a formula is printed with. Both read back in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Notation {
    /// `!p & q -> x != 3`
    #[default]
    Ascii,
    /// `¬p ∧ q → x ≠ 3`
    Unicode,
}

impl Notation {
    pub(super) fn pick(self, ascii: &'static str, unicode: &'static str) -> &'static str {
        match self {
            Self::Ascii => ascii,
            Self::Unicode => unicode,
        }
    }

    /// The sign between two operands, with its blanks.
    pub(super) fn separator(self, connective: Connective) -> &'static str {
        match connective {
            Connective::And => self.pick(" & ", " ∧ "),
            Connective::Xor => self.pick(" ^ ", " ⊕ "),
            Connective::Or => self.pick(" | ", " ∨ "),
            Connective::Implies => self.pick(" -> ", " → "),
            Connective::Iff => self.pick(" <-> ", " ↔ "),
            Connective::Not | Connective::Count(_) => ", ",
        }
    }

    pub(super) fn comparison(self, comparison: Comparison) -> &'static str {
        match comparison {
            Comparison::Equal => "=",
            Comparison::NotEqual => self.pick("!=", "≠"),
            Comparison::Less => "<",
            Comparison::AtMost => self.pick("<=", "≤"),
            Comparison::Greater => ">",
            Comparison::AtLeast => self.pick(">=", "≥"),
        }
    }
}

/// Higher binds tighter.
pub(super) fn tightness(connective: Connective) -> u8 {
    match connective {
        Connective::Iff => 1,
        Connective::Implies => 2,
        Connective::Or => 3,
        Connective::Xor => 4,
        Connective::And => 5,
        Connective::Not | Connective::Count(_) => 6,
    }
}

pub(super) fn starts_name(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c)
}

pub(super) fn continues_name(c: char) -> bool {
    c == '.' || unicode_ident::is_xid_continue(c) || c.is_alphanumeric()
}

/// Whether a word is `true` or `false` in any case. A reader would not take it for a variable.
pub(super) fn looks_like_truth(word: &str) -> bool {
    word.eq_ignore_ascii_case("true") || word.eq_ignore_ascii_case("false")
}

/// A name, in quotes if it needs them.
pub(super) struct Name<'a>(pub(super) &'a str);

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_reserved: bool =
            matches!(self.0, "not" | "and" | "or" | "xor" | "in") || looks_like_truth(self.0);
        let is_word: bool = self.0.starts_with(starts_name) && self.0.chars().all(continues_name);
        let is_composed: bool = is_nfc(self.0);
        if is_word && !is_reserved && is_composed {
            return f.write_str(self.0);
        }
        f.write_char('"')?;
        for c in self.0.chars() {
            match c {
                '"' | '\\' => write!(f, "\\{c}")?,
                '\n' => f.write_str("\\n")?,
                '\r' => f.write_str("\\r")?,
                '\t' => f.write_str("\\t")?,
                // These would steer a terminal, or the direction of the text around the name.
                '\0'..='\u{1f}'
                | '\u{7f}'..='\u{9f}'
                | '\u{2028}'..='\u{202e}'
                | '\u{2066}'..='\u{2069}' => write_escape(f, c)?,
                // The reader would even these out.
                _ if NO_BREAK_SPACES.contains(&c) || !is_composed && !c.is_ascii() => {
                    write_escape(f, c)?;
                }
                _ => f.write_char(c)?,
            }
        }
        f.write_char('"')
    }
}

fn write_escape(f: &mut fmt::Formatter<'_>, c: char) -> fmt::Result {
    match u32::from(c) {
        code @ ..=0xffff => write!(f, "\\u{code:04x}"),
        code => write!(f, "\\u{{{code:x}}}"),
    }
}

impl Value {
    /// The value as the text form writes it: a symbol is in quotes if it needs them.
    pub fn quoted(&self) -> impl fmt::Display + '_ {
        fmt::from_fn(move |f| match self {
            Self::Symbol(name) => write!(f, "{}", Name(name)),
            _ => write!(f, "{self}"),
        })
    }
}

impl Variable {
    /// The name as the text form writes it: in quotes if it needs them.
    pub fn quoted(&self) -> impl fmt::Display + '_ {
        Name(self.name())
    }
}
