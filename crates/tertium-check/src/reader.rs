//! Turns the bytes of a proof into steps.

use std::io::{ErrorKind, Read};

use tertium_limits::{Budget, SizeLimit};

use crate::plain::Plain;
use crate::{Error, Format, Reason};

const STEP_LIMIT: SizeLimit =
    SizeLimit::new(1 << 25, "numbers in one step of a proof", "split the step");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Action {
    Add,
    Delete,
}

/// One step as written. DRAT has only literals; an LRAT deletion has its ids as hints.
#[derive(Default)]
pub(crate) struct Step {
    pub(crate) id: u64,
    pub(crate) literals: Vec<i32>,
    pub(crate) hints: Vec<i64>,
}

pub(crate) struct Reader<'a> {
    source: &'a mut dyn Read,
    format: Format,
    budget: &'a Budget,
    plain: Plain,
    buffer: Vec<u8>,
    /// The next byte of `buffer`.
    position: usize,
    bytes_before_buffer: u64,
    step_number: u64,
    step_offset: u64,
}

impl<'a> Reader<'a> {
    const SMALLEST_BUFFER: usize = 1 << 10;
    const LARGEST_BUFFER: usize = 1 << 16;

    pub(crate) fn new(source: &'a mut dyn Read, format: Format, budget: &'a Budget) -> Self {
        Self {
            source,
            format,
            budget,
            plain: Plain::default(),
            buffer: Vec::new(),
            position: 0,
            bytes_before_buffer: 0,
            step_number: 0,
            step_offset: 0,
        }
    }

    pub(crate) fn format(&self) -> Format {
        self.format
    }

    pub(crate) fn offset(&self) -> u64 {
        self.bytes_before_buffer + self.position as u64
    }

    /// The number of the step last asked for.
    pub(crate) fn step_number(&self) -> u64 {
        self.step_number
    }

    #[cold]
    pub(crate) fn refuse(&self, reason: Reason) -> Error {
        Error::Refused { step: self.step_number, reason }
    }

    /// Fills `step` with the next step; none at the end of the proof.
    pub(crate) fn read(&mut self, step: &mut Step) -> Result<Option<Action>, Error> {
        self.step_number += 1;
        self.step_offset = self.offset();
        step.literals.clear();
        step.hints.clear();
        let action =
            if self.format.is_binary() { self.binary_head(step) } else { self.text_head(step) }?;
        let Some(action) = action else { return Ok(None) };
        if action == Action::Add || !self.format.has_hints() {
            while let number @ (..=-1 | 1..) = self.number()? {
                let literal = i32::try_from(number).ok().filter(|&literal| literal != i32::MIN);
                push(&mut step.literals, literal.ok_or_else(|| self.refuse(Reason::OutOfRange))?)?;
            }
        }
        if self.format.has_hints() {
            while let hint @ (..=-1 | 1..) = self.number()? {
                if hint < 0 && action == Action::Delete {
                    return Err(self.unexpected("the id of a clause", Some(b'-')));
                }
                push(&mut step.hints, hint)?;
            }
        }
        Ok(Some(action))
    }

    fn binary_head(&mut self, step: &mut Step) -> Result<Option<Action>, Error> {
        let action = match self.peek()? {
            None => return Ok(None),
            Some(b'a') => Action::Add,
            Some(b'd') => Action::Delete,
            other => return Err(self.unexpected("'a' or 'd'", other)),
        };
        self.position += 1;
        if self.format.has_hints() && action == Action::Add {
            step.id = self.id()?;
        }
        Ok(Some(action))
    }

    fn text_head(&mut self, step: &mut Step) -> Result<Option<Action>, Error> {
        while matches!(self.skip_blanks()?, Some(b'c' | b'C')) {
            while self.peek()?.is_some_and(|byte| !matches!(byte, b'\n' | b'\r')) {
                self.position += 1;
            }
        }
        if self.peek()?.is_none() {
            return Ok(None);
        }
        if self.format.has_hints() {
            step.id = self.id()?;
        }
        let is_deletion = self.skip_blanks()? == Some(b'd');
        self.position += usize::from(is_deletion);
        Ok(Some(if is_deletion { Action::Delete } else { Action::Add }))
    }

    fn id(&mut self) -> Result<u64, Error> {
        u64::try_from(self.number()?).map_err(|_| self.unexpected("the id of a clause", Some(b'-')))
    }

    #[inline(always)]
    fn number(&mut self) -> Result<i64, Error> {
        if self.format.is_binary() { self.binary_number() } else { self.text_number() }
    }

    #[inline(always)]
    fn binary_number(&mut self) -> Result<i64, Error> {
        let mut code: u64 = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let byte = self.peek()?.ok_or_else(|| self.refuse(Reason::CutShort))?;
            self.position += 1;
            code |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                if code == 1 || (shift == 63 && byte > 1) {
                    break;
                }
                let magnitude = (code >> 1) as i64;
                return Ok(if code & 1 == 0 { magnitude } else { -magnitude });
            }
        }
        Err(self.refuse(Reason::OutOfRange))
    }

    #[inline(always)]
    fn text_number(&mut self) -> Result<i64, Error> {
        let is_negative = self.skip_blanks()? == Some(b'-');
        self.position += usize::from(is_negative);
        let mut next = self.peek()?;
        if !next.is_some_and(|byte| byte.is_ascii_digit()) {
            return Err(self.unexpected("a number", next));
        }
        let mut magnitude: i64 = 0;
        while let Some(digit @ b'0'..=b'9') = next {
            let longer =
                magnitude.checked_mul(10).and_then(|tens| tens.checked_add((digit - b'0').into()));
            magnitude = longer.ok_or_else(|| self.refuse(Reason::OutOfRange))?;
            self.position += 1;
            next = self.peek()?;
        }
        if next.is_some_and(|byte| !byte.is_ascii_whitespace()) {
            return Err(self.unexpected("a digit or a blank", next));
        }
        Ok(if is_negative { -magnitude } else { magnitude })
    }

    #[cold]
    fn unexpected(&self, expected: &'static str, found: Option<u8>) -> Error {
        self.refuse(found.map_or(Reason::CutShort, |found| Reason::Syntax { expected, found }))
    }

    /// Returns the first byte that is no blank, and leaves it unread.
    #[inline(always)]
    fn skip_blanks(&mut self) -> Result<Option<u8>, Error> {
        loop {
            match self.peek()? {
                Some(byte) if byte.is_ascii_whitespace() => self.position += 1,
                other => return Ok(other),
            }
        }
    }

    #[inline(always)]
    fn peek(&mut self) -> Result<Option<u8>, Error> {
        match self.buffer.get(self.position) {
            Some(&byte) => Ok(Some(byte)),
            None => self.refill(),
        }
    }

    #[cold]
    fn refill(&mut self) -> Result<Option<u8>, Error> {
        self.budget.check()?;
        // A step that never ends would otherwise grow unseen.
        self.budget.check_memory(
            usize::try_from(self.offset() - self.step_offset).unwrap_or(usize::MAX),
        )?;
        self.bytes_before_buffer = self.offset();
        self.position = 0;
        let size = (2 * self.buffer.capacity()).clamp(Self::SMALLEST_BUFFER, Self::LARGEST_BUFFER);
        loop {
            self.buffer.resize(size, 0);
            let count = match self.source.read(&mut self.buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {
                    self.budget.check()?;
                    continue;
                }
                result => result?,
            };
            self.buffer.truncate(count);
            if !self.format.is_binary() {
                self.plain.rewrite(&mut self.buffer, count == 0);
            }
            if count == 0 || !self.buffer.is_empty() {
                return Ok(self.buffer.first().copied());
            }
        }
    }
}

/// Looks at the limit only when the list has to grow, which it does by doubling.
#[inline(always)]
fn push<T>(numbers: &mut Vec<T>, number: T) -> Result<(), Error> {
    if numbers.len() == numbers.capacity() {
        STEP_LIMIT.admit(numbers.len() as u64 + 1)?;
    }
    numbers.push(number);
    Ok(())
}
