//! Text to tokens.

use std::borrow::Cow;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

use super::error::count_line_ends;
use super::quotes::{self, Fault, TYPOGRAPHIC_QUOTES};
use super::spelling::{LINE_ENDS, continues_name, starts_name};
use super::{ParseError, ParseErrorKind};
use crate::Comparison;
use crate::formula::Connective;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Quoted,
    Number(u64),
    Truth(bool),
    Not,
    Binary(Connective),
    Compare(Comparison),
    In,
    NotIn,
    Plus,
    Minus,
    Times,
    Slash,
    Percent,
    /// `..=`
    Through,
    /// `..`
    Until,
    Open,
    Close,
    OpenSet,
    CloseSet,
    OpenList,
    CloseList,
    Comma,
    Colon,
    Semicolon,
    End,
}

impl Kind {
    pub(super) fn is_arithmetic(self) -> bool {
        matches!(self, Self::Plus | Self::Minus | Self::Times | Self::Slash | Self::Percent)
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) start: usize,
    pub(super) end: usize,
    pub(super) line: usize,
    pub(super) starts_line: bool,
}

impl Token {
    pub(super) fn span(&self) -> Range<usize> {
        self.start..self.end
    }

    pub(super) fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Quoted)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    pub(super) text: &'a str,
    at: usize,
    line: usize,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, at: 0, line: 1 }
    }

    pub(super) fn next(&mut self) -> Result<Token, ParseError> {
        let mut token: Token =
            Token { kind: Kind::End, start: 0, end: 0, line: 0, starts_line: false };
        self.read(&mut token).map(|()| token)
    }

    /// Writes in place: a token that is returned in a `Result` gets copied in a way that stalls the processor.
    pub(super) fn read(&mut self, token: &mut Token) -> Result<(), ParseError> {
        let (previous_end, previous_line): (usize, usize) = (self.at, self.line);
        self.skip_blanks();
        let (start, line): (usize, usize) = (self.at, self.line);
        let (kind, len): (Kind, usize) = self.recognize()?;
        self.at += len;
        *token = Token {
            kind,
            start,
            end: self.at,
            line,
            starts_line: previous_end == 0 || line != previous_line,
        };
        Ok(())
    }

    #[inline(always)]
    fn skip_blanks(&mut self) {
        loop {
            self.at += match &self.text.as_bytes()[self.at..] {
                // With the end-of-file mark of DOS.
                [b' ' | b'\t' | 0x0b | 0x0c | 0x1a, ..] | [b'\r', b'\n', ..] => 1,
                [b'\n' | b'\r', ..] => {
                    self.line += 1;
                    1
                }
                rest @ ([b'#', ..] | [b'/', b'/', ..]) => {
                    self.text[self.at..].find(LINE_ENDS).unwrap_or(rest.len())
                }
                [0x80..=0xff, ..] => match self.text[self.at..].chars().next() {
                    Some(c) if c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}') => {
                        self.line += usize::from(LINE_ENDS.contains(&c));
                        c.len_utf8()
                    }
                    _ => return,
                },
                _ => return,
            };
        }
    }

    #[inline(always)]
    fn recognize(&mut self) -> Result<(Kind, usize), ParseError> {
        Ok(match &self.text.as_bytes()[self.at..] {
            [] => (Kind::End, 0),
            [b'0'..=b'9', ..] => self.number()?,
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => self.word(),
            [b'"', ..] => (Kind::Quoted, self.quoted()?),
            [b',', ..] => (Kind::Comma, 1),
            [b'(', ..] => (Kind::Open, 1),
            [b')', ..] => (Kind::Close, 1),
            [b'{', ..] => (Kind::OpenSet, 1),
            [b'}', ..] => (Kind::CloseSet, 1),
            [b'[', ..] => (Kind::OpenList, 1),
            [b']', ..] => (Kind::CloseList, 1),
            [b':', ..] => (Kind::Colon, 1),
            [b';', ..] => (Kind::Semicolon, 1),
            [b'<', b'-' | b'=', b'>', ..] => (Kind::Binary(Connective::Iff), 3),
            [b'-' | b'=', b'>', ..] => (Kind::Binary(Connective::Implies), 2),
            [b'&', b'&', ..] => (Kind::Binary(Connective::And), 2),
            [b'&', ..] => (Kind::Binary(Connective::And), 1),
            [b'|', b'|', ..] => (Kind::Binary(Connective::Or), 2),
            [b'|', ..] => (Kind::Binary(Connective::Or), 1),
            [b'^', ..] => (Kind::Binary(Connective::Xor), 1),
            [b'=', b'=', ..] => (Kind::Compare(Comparison::Equal), 2),
            [b'=', ..] => (Kind::Compare(Comparison::Equal), 1),
            [b'!', b'=', ..] => (Kind::Compare(Comparison::NotEqual), 2),
            [b'<', b'=', ..] => (Kind::Compare(Comparison::AtMost), 2),
            [b'<', ..] => (Kind::Compare(Comparison::Less), 1),
            [b'>', b'=', ..] => (Kind::Compare(Comparison::AtLeast), 2),
            [b'>', ..] => (Kind::Compare(Comparison::Greater), 1),
            [b'!' | b'~', ..] => (Kind::Not, 1),
            [b'+', ..] => (Kind::Plus, 1),
            [b'-', ..] => (Kind::Minus, 1),
            [b'*', ..] => (Kind::Times, 1),
            [b'/', ..] => (Kind::Slash, 1),
            [b'%', ..] => (Kind::Percent, 1),
            [b'.', b'.', b'=', ..] => (Kind::Through, 3),
            [b'.', b'.', ..] => (Kind::Until, 2),
            _ => self.beyond_ascii()?,
        })
    }

    fn beyond_ascii(&mut self) -> Result<(Kind, usize), ParseError> {
        let c: char = self.text[self.at..].chars().next().unwrap_or_default();
        let kind: Kind = match c {
            '¬' => Kind::Not,
            '∧' => Kind::Binary(Connective::And),
            '∨' => Kind::Binary(Connective::Or),
            '⊕' => Kind::Binary(Connective::Xor),
            '→' => Kind::Binary(Connective::Implies),
            '↔' => Kind::Binary(Connective::Iff),
            '≠' => Kind::Compare(Comparison::NotEqual),
            '≤' => Kind::Compare(Comparison::AtMost),
            '≥' => Kind::Compare(Comparison::AtLeast),
            '∈' => Kind::In,
            '∉' => Kind::NotIn,
            '⊤' => Kind::Truth(true),
            '⊥' => Kind::Truth(false),
            '−' | '–' => Kind::Minus,
            _ if TYPOGRAPHIC_QUOTES.contains(&c) => return Ok((Kind::Quoted, self.quoted()?)),
            _ if starts_name(c) => return Ok(self.word()),
            _ => {
                let cause: String = format!("unexpected character `{}`", c.escape_debug());
                let hint: &str = "a name or a value with such a character goes in double quotes";
                return Err(self.error(c.len_utf8(), cause).with_hint(hint.to_owned()));
            }
        };
        Ok((kind, c.len_utf8()))
    }

    /// The number of bytes from here that can be in a name.
    #[inline]
    fn name_len(&self) -> usize {
        let rest: &str = &self.text[self.at..];
        let ascii: usize = rest
            .bytes()
            .take_while(|&b| b.is_ascii_alphanumeric() || b == b'_' || b == b'.')
            .count();
        if rest.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
            return ascii;
        }
        rest.find(|c: char| !continues_name(c)).unwrap_or(rest.len())
    }

    #[inline(always)]
    fn word(&self) -> (Kind, usize) {
        let len: usize = self.name_len();
        let kind: Kind = match &self.text.as_bytes()[self.at..self.at + len] {
            b"not" => Kind::Not,
            b"and" => Kind::Binary(Connective::And),
            b"or" => Kind::Binary(Connective::Or),
            b"xor" => Kind::Binary(Connective::Xor),
            b"in" => Kind::In,
            b"true" => Kind::Truth(true),
            b"false" => Kind::Truth(false),
            _ => Kind::Word,
        };
        (kind, len)
    }

    #[inline(always)]
    fn number(&self) -> Result<(Kind, usize), ParseError> {
        let rest: &str = &self.text[self.at..];
        let len: usize = rest.bytes().take_while(u8::is_ascii_digit).count();
        let (digits, after): (&str, &str) = rest.split_at(len);
        if !after.starts_with([',', ')', ' '])
            && after.starts_with(continues_name)
            && !after.starts_with("..")
        {
            let len: usize = self.name_len();
            let cause: String = format!("`{}` is neither a whole number nor a name", &rest[..len]);
            let hint: &str =
                "a name that starts with a digit goes in double quotes, and a product needs `*`";
            return Err(self.error(len, cause).with_hint(hint.to_owned()));
        }
        let number: u64 = digits.parse().map_err(|_| self.error(len, TOO_LARGE.to_owned()))?;
        Ok((Kind::Number(number), len))
    }

    fn quoted(&mut self) -> Result<usize, ParseError> {
        let rest: &str = &self.text[self.at..];
        match quotes::measure(rest) {
            Ok(len) => {
                self.line += count_line_ends(&rest[..len]);
                Ok(len)
            }
            Err(Fault::UnknownEscape(offset)) => Err(Self { at: self.at + offset, ..*self }
                .error(1, "unknown escape".to_owned())
                .with_hint(r#"write `\\` for a backslash and `\"` for a quote"#.to_owned())),
            Err(Fault::NeverClosed) => Err(self
                .error(rest.ceil_char_boundary(1), "this quote is never closed".to_owned())
                .with_hint(r#"end the name with a straight `"`"#.to_owned())),
        }
    }

    fn error(&self, len: usize, cause: String) -> ParseError {
        ParseError::new(self.text, self.at..self.at + len, ParseErrorKind::Syntax, cause)
    }

    /// The text of a token, without its quotes and escapes, and with its accents composed.
    #[inline]
    pub(super) fn name(&self, token: &Token) -> Cow<'a, str> {
        let source: &str = &self.text[token.span()];
        match token.kind {
            Kind::Quoted => quotes::unquote(source),
            _ if source.is_ascii() => Cow::Borrowed(source),
            _ => source.nfc().collect(),
        }
    }
}

pub(super) const TOO_LARGE: &str = "the number does not fit in 64 bits";
