use std::fmt;
use std::ops::Range;

use tertium_limits::Stop;

use super::spelling::LINE_ENDS;
use crate::Error;

/// Why a text could not be read, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ParseErrorKind,
    span: Range<usize>,
    line: usize,
    column: usize,
    cause: String,
    hint: Option<String>,
}

/// The kinds of [`ParseError`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// The text does not follow the grammar.
    Syntax,
    /// A name is not declared.
    Undeclared,
    /// The text can be read in two ways.
    Ambiguous,
    /// A rule's name or a preference's name is given twice.
    Repeated,
    /// The text says something that cannot be built.
    Invalid(Error),
    /// A formula is nested more than 2<sup>21</sup> deep, or a number more than 2<sup>18</sup>.
    TooDeep,
    /// The budget ran out.
    Stopped(Stop),
}

impl ParseError {
    #[cold]
    pub(super) fn new(text: &str, span: Range<usize>, kind: ParseErrorKind, cause: String) -> Self {
        let before: &str = text[..span.start].trim_start_matches('\u{feff}');
        let column: usize = before.chars().rev().take_while(|c| !LINE_ENDS.contains(c)).count() + 1;
        Self(Box::new(Details {
            kind,
            span,
            line: count_line_ends(before) + 1,
            column,
            cause,
            hint: None,
        }))
    }

    /// The first hint that is given stays.
    pub(super) fn with_hint(mut self, hint: impl Into<Option<String>>) -> Self {
        self.0.hint = self.0.hint.or(hint.into());
        self
    }

    /// The kind of fault.
    pub fn kind(&self) -> &ParseErrorKind {
        &self.0.kind
    }

    /// The bytes of the text that are at fault.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.0.line
    }

    /// The column, counted in characters from 1.
    pub fn column(&self) -> usize {
        self.0.column
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// What may put it right.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The reason, if the budget ran out and the text is not at fault.
    pub fn stop(&self) -> Option<Stop> {
        match self.0.kind {
            ParseErrorKind::Stopped(stop) => Some(stop),
            _ => None,
        }
    }
}

pub(super) fn count_line_ends(text: &str) -> usize {
    text.matches(LINE_ENDS).count() - text.matches("\r\n").count()
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}: {}", self.line(), self.column(), self.cause())?;
        self.hint().map_or(Ok(()), |hint| write!(f, " ({hint})"))
    }
}

impl std::error::Error for ParseError {}
