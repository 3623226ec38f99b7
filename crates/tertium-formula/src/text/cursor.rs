//! A place in the tokens, which knows where a statement ends.

use std::borrow::Cow;
use std::ops::Range;

use tertium_limits::{Budget, Meter};

use super::lexer::{Kind, Lexer, TOO_LARGE, Token};
use super::scope::suggest_lower_case;
use super::spelling::{continues_name, starts_name};
use super::{ParseError, ParseErrorKind};
use crate::Error;

pub(super) struct Cursor<'a> {
    /// The next token to read.
    pub(super) token: Token,
    lexer: Lexer<'a>,
    previous_end: usize,
    /// Where the brackets that are open start.
    brackets: Vec<usize>,
    meter: Meter<'a>,
}

/// A place between two statements.
#[derive(Clone, Copy)]
pub(super) struct Bookmark<'a>(Token, Lexer<'a>);

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str, budget: &'a Budget) -> Result<Self, ParseError> {
        let mut lexer: Lexer<'a> = Lexer::new(text);
        Ok(Self {
            token: lexer.next()?,
            lexer,
            previous_end: 0,
            brackets: Vec::new(),
            meter: budget.meter(),
        })
    }

    pub(super) fn bookmark(&self) -> Bookmark<'a> {
        Bookmark(self.token, self.lexer)
    }

    pub(super) fn go_to(&mut self, Bookmark(token, lexer): Bookmark<'a>) {
        (self.token, self.lexer) = (token, lexer);
    }

    /// Reads the next token.
    #[inline(always)]
    pub(super) fn advance(&mut self) -> Result<Token, ParseError> {
        let token: Token = self.token;
        self.skip().map(|()| token)
    }

    fn skip(&mut self) -> Result<(), ParseError> {
        if let Err(stop) = self.meter.spend(1) {
            return Err(self.error(
                self.token.span(),
                ParseErrorKind::Stopped(stop),
                stop.to_string(),
            ));
        }
        self.previous_end = self.token.end;
        self.lexer.read(&mut self.token)
    }

    /// The tokens after the next one, up to any fault.
    pub(super) fn ahead(&self) -> impl Iterator<Item = Token> + Clone + use<'a> {
        let mut lexer: Lexer<'a> = self.lexer;
        std::iter::from_fn(move || lexer.next().ok())
    }

    /// The kind of the next token, for a statement that could end here: `End` if a line end ends it.
    #[inline]
    pub(super) fn sequel(&self) -> Kind {
        if self.continues_with(&self.token) { self.token.kind } else { Kind::End }
    }

    /// Whether a statement that could end before `token` goes on.
    #[inline]
    pub(super) fn continues_with(&self, token: &Token) -> bool {
        !token.starts_line || !self.brackets.is_empty()
    }

    /// How many brackets are open.
    pub(super) fn depth(&self) -> usize {
        self.brackets.len()
    }

    /// Reads the next token if it is of this kind and in this statement.
    #[inline]
    pub(super) fn take(&mut self, kind: Kind) -> Result<bool, ParseError> {
        let is_there: bool = self.sequel() == kind;
        if is_there {
            self.advance()?;
        }
        Ok(is_there)
    }

    #[inline]
    pub(super) fn expect(&mut self, kind: Kind, expected: &str) -> Result<Token, ParseError> {
        if self.token.kind == kind { self.advance() } else { Err(self.unexpected(expected)) }
    }

    #[inline]
    pub(super) fn open(&mut self, kind: Kind, expected: &str) -> Result<(), ParseError> {
        let bracket: Token = self.expect(kind, expected)?;
        self.brackets.push(bracket.start);
        Ok(())
    }

    #[inline]
    pub(super) fn close(&mut self, kind: Kind, expected: &str) -> Result<(), ParseError> {
        self.expect(kind, expected)?;
        self.brackets.pop();
        Ok(())
    }

    /// Reads the comma after an item of a list, and the closing bracket if no item follows.
    #[inline]
    pub(super) fn has_next_item(&mut self, close: Kind) -> Result<bool, ParseError> {
        if self.take(Kind::Comma)? && self.token.kind != close {
            return Ok(true);
        }
        let expected = match close {
            Kind::Close => "`,` or `)`",
            Kind::CloseList => "`,` or `]`",
            _ => "`,` or `}`",
        };
        self.close(close, expected)?;
        Ok(false)
    }

    /// Reads the opening bracket of a list, and the closing one if the list is empty.
    #[inline]
    pub(super) fn has_first_item(&mut self, close: Kind) -> Result<bool, ParseError> {
        match close {
            Kind::Close => self.open(Kind::Open, "`(`")?,
            Kind::CloseList => self.open(Kind::OpenList, "`[`")?,
            _ => self.open(Kind::OpenSet, "`{`")?,
        }
        Ok(self.token.kind != close || self.has_next_item(close)?)
    }

    /// Reads a whole number with its sign.
    #[inline]
    pub(super) fn integer(&mut self) -> Result<i64, ParseError> {
        let start: usize = self.token.start;
        let is_negative: bool = self.token.kind == Kind::Minus;
        if is_negative {
            self.advance()?;
        }
        let Kind::Number(size) = self.token.kind else {
            return Err(self.unexpected("a whole number"));
        };
        self.advance()?;
        let number: Option<i64> =
            if is_negative { 0_i64.checked_sub_unsigned(size) } else { size.try_into().ok() };
        number.ok_or_else(|| {
            self.error(self.since(start), ParseErrorKind::Syntax, TOO_LARGE.to_owned())
        })
    }

    /// Reads the rest of `low..=high`, where `low` was read at `start`.
    pub(super) fn range_end(&mut self, start: usize, low: i64) -> Result<i64, ParseError> {
        if !self.take(Kind::Until)? {
            self.expect(Kind::Through, "`..=`")?;
            return self.integer();
        }
        let high: i64 = self.integer()?;
        let cause: String = format!("`{low}..{high}` can be read in two ways");
        let before: i64 = high.saturating_sub(1);
        let hint: String = format!(
            "write `{low}..={high}` to include {high}, or `{low}..={before}` to leave it out"
        );
        Err(self.error(self.since(start), ParseErrorKind::Ambiguous, cause).with_hint(hint))
    }

    #[inline]
    pub(super) fn name(&self, token: &Token) -> Cow<'a, str> {
        self.lexer.name(token)
    }

    #[inline]
    pub(super) fn source(&self, token: &Token) -> &'a str {
        &self.lexer.text[token.span()]
    }

    /// Whether the next token is a word such as `in`, which is no name but can be a value.
    pub(super) fn is_at_reserved_word(&self) -> bool {
        !self.token.is_name() && self.source(&self.token).starts_with(starts_name)
    }

    /// From `start` to the end of what has been read.
    pub(super) fn since(&self, start: usize) -> Range<usize> {
        start..self.previous_end
    }

    pub(super) fn error(
        &self,
        span: Range<usize>,
        kind: ParseErrorKind,
        cause: String,
    ) -> ParseError {
        ParseError::new(self.lexer.text, span, kind, cause)
    }

    /// The error for what has been read since `start`.
    #[cold]
    pub(super) fn invalid(&self, start: usize, error: Error) -> ParseError {
        self.error(self.since(start), ParseErrorKind::Invalid(error.clone()), error.to_string())
    }

    #[cold]
    pub(super) fn unexpected(&self, expected: &str) -> ParseError {
        let syntax =
            |span: Range<usize>, cause: String| self.error(span, ParseErrorKind::Syntax, cause);
        let unclosed: Option<ParseError> = self.brackets.last().map(|&at| {
            syntax(at..at + 1, format!("this `{}` is never closed", &self.lexer.text[at..=at]))
        });
        if self.token.kind == Kind::End {
            let cause: String = format!("expected {expected}, found the end of the text");
            let hint: String = "the statement is not complete; is the text cut short?".to_owned();
            return unclosed
                .unwrap_or_else(|| syntax(self.since(self.previous_end), cause))
                .with_hint(hint);
        }
        let found: String =
            self.source(&self.token).chars().take(40).filter(|c| !c.is_control()).collect();
        let hint: Option<String> = unclosed
            .filter(|bracket| self.token.starts_line && bracket.line() < self.token.line)
            .map(|bracket| {
                format!(
                    "the bracket in line {}, column {} is still open",
                    bracket.line(),
                    bracket.column()
                )
            });
        let previous: Option<&str> =
            self.lexer.text[..self.previous_end].rsplit(|c: char| !continues_name(c)).next();
        syntax(self.token.span(), format!("expected {expected}, found `{found}`")).with_hint(
            suggest_lower_case(&found).or_else(|| suggest_lower_case(previous?)).or(hint),
        )
    }
}
