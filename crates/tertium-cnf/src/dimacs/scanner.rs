//! Words and numbers from a stream, through one small buffer.

use std::io::{self, Read};

use tertium_limits::{Budget, SizeLimit};

use super::text::{blank_length, decode, line_end_length};
use super::utf16::Transcoder;
use super::{Cause, Error};

const BUFFER_SIZE: usize = 1 << 16;
/// So much is in the buffer at the start of a word, unless the input ends first.
const LOOKAHEAD: usize = 64;
const LINE_LIMIT: SizeLimit =
    SizeLimit::new(1 << 26, "bytes in a comment or a title", "break the line");

/// A line and a column, both counted from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Place {
    pub(super) line: u64,
    column: u64,
}

impl Place {
    pub(super) fn error(self, cause: Cause) -> Error {
        Error::Malformed { line: self.line, column: self.column, cause }
    }
}

pub(super) struct Scanner<'a> {
    input: Transcoder<'a>,
    budget: &'a Budget,
    buffer: Vec<u8>,
    position: usize,
    filled: usize,
    is_exhausted: bool,
    /// How many bytes came before those in the buffer.
    offset: u64,
    line: u64,
    /// The offset of the line, moved on by what its characters so far take beyond a byte each.
    line_start: u64,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(input: &'a mut dyn Read, budget: &'a Budget) -> Result<Self, Error> {
        Ok(Self {
            input: Transcoder::new(input)?,
            budget,
            buffer: vec![0; BUFFER_SIZE],
            position: 0,
            filled: 0,
            is_exhausted: false,
            offset: 0,
            line: 1,
            line_start: 0,
        })
    }

    #[inline]
    pub(super) fn place(&self) -> Place {
        Place { line: self.line, column: self.offset + self.position as u64 - self.line_start + 1 }
    }

    /// Skips blanks and line ends, and shows the first byte of the next word.
    #[inline]
    pub(super) fn next_word(&mut self) -> Result<Option<u8>, Error> {
        loop {
            self.look_ahead()?;
            match *self.rest() {
                [] => return Ok(None),
                [byte @ b'!'..=b'~', ..] => return Ok(Some(byte)),
                [b'\r', b'\n', ..] => self.start_line(2),
                [b'\n' | b'\r', ..] => self.start_line(1),
                [b' ' | b'\t', ..] => self.position += 1,
                [byte, ..] => {
                    if !self.skip_odd_blank() {
                        return Ok(Some(byte));
                    }
                }
            }
        }
    }

    /// Tells whether there was one.
    #[cold]
    fn skip_odd_blank(&mut self) -> bool {
        let is_mark = self.rest().starts_with("\u{FEFF}".as_bytes());
        match (blank_length(self.rest()), line_end_length(self.rest())) {
            (0, 0) => return false,
            (0, length) => self.start_line(length),
            (length, _) => self.advance(length, usize::from(!is_mark)),
        }
        true
    }

    fn advance(&mut self, bytes: usize, columns: usize) {
        self.position += bytes;
        self.line_start += (bytes - columns) as u64;
    }

    /// Takes the usual word, of at most seven digits with an optional minus, and one space after it.
    /// Gives its sign and magnitude. Any other word is left for [`word`](Self::word).
    #[inline]
    pub(super) fn short_number(&mut self) -> Option<(bool, u32)> {
        let bytes: &[u8; 9] = self.rest().first_chunk()?;
        let is_negative = bytes[0] == b'-';
        let sign_length = usize::from(is_negative);
        let (magnitude, digit_count) = leading_digits(*bytes[sign_length..].first_chunk()?);
        if !(1..8).contains(&digit_count) {
            return None;
        }
        let length = sign_length + digit_count;
        if !matches!(bytes[length], b' ' | b'\n' | b'\r' | b'\t') {
            return None;
        }
        self.position += length + usize::from(bytes[length] == b' ');
        Some((is_negative, magnitude))
    }

    /// Takes the `x` that opens an XOR line, and tells whether it is one. A literal may follow at once.
    pub(super) fn xor_mark(&mut self) -> bool {
        let is_mark = match self.rest() {
            [b'x' | b'X', b'0'..=b'9' | b'-' | b'+', ..] => true,
            [b'x' | b'X', rest @ ..] => blank_length(rest) > 0 || rest.starts_with("−".as_bytes()),
            _ => false,
        };
        self.position += usize::from(is_mark);
        is_mark
    }

    /// Takes the word that [`next_word`](Self::next_word) found. One too long to be a number ends in `…`.
    pub(super) fn word(&mut self) -> String {
        let rest = self.rest();
        let is_end =
            |&at: &usize| line_end_length(&rest[at..]) > 0 || blank_length(&rest[at..]) > 0;
        let longest = rest.len().min(LOOKAHEAD / 2);
        let length = (1..longest).find(is_end).unwrap_or(longest);
        let mut word = decode(&rest[..length]).replace(char::is_control, "\u{FFFD}");
        self.advance(length, word.chars().count());
        if length == LOOKAHEAD / 2 {
            word.push('…');
        }
        word
    }

    /// Shows the next word, and the one after it if that is near and on the same line.
    pub(super) fn peek_words(&mut self) -> Vec<String> {
        let (start, line_start) = (self.position, self.line_start);
        let mut words: Vec<String> = vec![self.word()];
        while let length @ 1.. = blank_length(self.rest()) {
            self.position += length;
        }
        let has_more = !self.rest().is_empty() && line_end_length(self.rest()) == 0;
        if self.position - start < LOOKAHEAD / 2 && has_more {
            words.push(self.word());
        }
        (self.position, self.line_start) = (start, line_start);
        words
    }

    /// Takes the text up to the line's end.
    pub(super) fn rest_of_line(&mut self) -> Result<String, Error> {
        let mut line: Vec<u8> = Vec::new();
        loop {
            self.look_ahead()?;
            let rest = self.rest();
            if rest.is_empty() || line_end_length(rest) > 0 {
                return Ok(decode(&line));
            }
            let may_end = |byte: &u8| matches!(byte, b'\n' | b'\r' | 0xC2 | 0xE2);
            let length = 1 + rest[1..].iter().take_while(|byte| !may_end(byte)).count();
            line.extend_from_slice(&rest[..length]);
            self.position += length;
            LINE_LIMIT.admit(line.len() as u64)?;
            self.budget.check_memory(line.len())?;
        }
    }

    #[inline]
    fn rest(&self) -> &[u8] {
        &self.buffer[self.position..self.filled]
    }

    #[inline]
    fn start_line(&mut self, line_end_length: usize) {
        self.position += line_end_length;
        self.line += 1;
        self.line_start = self.offset + self.position as u64;
    }

    #[inline]
    fn look_ahead(&mut self) -> Result<(), Error> {
        if self.position + LOOKAHEAD > self.filled { self.refill() } else { Ok(()) }
    }

    #[cold]
    fn refill(&mut self) -> Result<(), Error> {
        self.buffer.copy_within(self.position..self.filled, 0);
        self.offset += self.position as u64;
        self.filled -= self.position;
        self.position = 0;
        while self.filled < LOOKAHEAD && !self.is_exhausted {
            self.budget.check()?;
            match self.input.read(&mut self.buffer[self.filled..]) {
                Ok(0) => self.is_exhausted = true,
                Ok(count) => self.filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error.into()),
            }
        }
        Ok(())
    }
}

/// The value and the count of the digits that `bytes` start with, all eight bytes at a time.
#[inline]
fn leading_digits(bytes: [u8; 8]) -> (u32, usize) {
    const EACH_BYTE: u64 = u64::MAX / 0xFF;
    let values = u64::from_le_bytes(bytes) ^ (EACH_BYTE * u64::from(b'0'));
    let above_nine = (values.wrapping_add(EACH_BYTE * 0x76) | values) & (EACH_BYTE * 0x80);
    let count = above_nine.trailing_zeros() / 8;
    let digits = values.unbounded_shl(64 - 8 * count);
    let pairs = (digits.wrapping_mul(10) + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (pairs.wrapping_mul(100) + (pairs >> 16)) & 0x0000_FFFF_0000_FFFF;
    ((fours.wrapping_mul(10_000) + (fours >> 32)) as u32, count as usize)
}
