//! How names, values and connectives are written.

use std::fmt::{self, Write};

use unicode_normalization::is_nfc;

use crate::formula::Connective;
use crate::{Comparison, Value, Variable};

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

/// A name, in quotes if it needs them.
pub(super) struct Name<'a>(pub(super) &'a str);

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_reserved: bool =
            matches!(self.0, "not" | "and" | "or" | "xor" | "in" | "true" | "false");
        let is_word: bool = self.0.starts_with(starts_name) && self.0.chars().all(continues_name);
        if is_word && !is_reserved && is_nfc(self.0) {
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
                | '\u{2066}'..='\u{2069}' => {
                    write!(f, "\\u{:04x}", u32::from(c))?;
                }
                _ => f.write_char(c)?,
            }
        }
        f.write_char('"')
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
