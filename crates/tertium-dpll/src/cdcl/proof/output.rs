//! Buffers the numbers of a proof, as text or bytes, and remembers the first failure.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use tertium_cnf::Lit;

use super::numbers::{push_binary, push_text};
use crate::cdcl::schedule::threshold;

pub(super) struct Output {
    /// Never locked: the mutex only makes the engine `Sync`.
    writer: Mutex<Box<dyn Write + Send>>,
    buffer: Vec<u8>,
    is_binary: bool,
    failure: Option<io::Error>,
}

impl Output {
    const BUFFER_BYTES: usize = threshold(1 << 16, 200);

    pub(super) fn new(writer: Box<dyn Write + Send>, is_binary: bool) -> Self {
        Self { writer: Mutex::new(writer), buffer: Vec::new(), is_binary, failure: None }
    }

    pub(super) fn is_binary(&self) -> bool {
        self.is_binary
    }

    pub(super) fn begin_addition(&mut self) {
        if self.is_binary {
            self.buffer.push(b'a');
        }
    }

    pub(super) fn begin_deletion(&mut self) {
        self.buffer.extend_from_slice(if self.is_binary { b"d" } else { b"d " });
    }

    pub(super) fn number(&mut self, number: i64) {
        self.numbers([number]);
    }

    #[inline]
    pub(super) fn numbers(&mut self, numbers: impl IntoIterator<Item = i64>) {
        if self.is_binary {
            numbers.into_iter().for_each(|number| push_binary(&mut self.buffer, number));
        } else {
            numbers.into_iter().for_each(|number| push_text(&mut self.buffer, number));
        }
    }

    pub(super) fn literals(&mut self, literals: &[Lit]) {
        self.numbers(literals.iter().map(|lit| lit.to_dimacs().into()));
    }

    pub(super) fn end_step(&mut self) {
        self.buffer.extend_from_slice(if self.is_binary { b"\0" } else { b"0\n" });
        if self.buffer.len() >= Self::BUFFER_BYTES {
            self.drain();
        }
    }

    fn drain(&mut self) {
        if self.failure.is_none() {
            self.failure = exclusive(&mut self.writer).write_all(&self.buffer).err();
        }
        self.buffer.clear();
    }

    pub(super) fn fail(&mut self, failure: io::Error) {
        self.failure.get_or_insert(failure);
    }

    pub(super) fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    /// After one failure every later flush fails too, since the proof has a gap.
    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.drain();
        if self.failure.is_none() {
            self.failure = exclusive(&mut self.writer).flush().err();
        }
        match &mut self.failure {
            None => Ok(()),
            Some(failure) => {
                Err(std::mem::replace(failure, io::Error::new(failure.kind(), failure.to_string())))
            }
        }
    }
}

fn exclusive<T>(mutex: &mut Mutex<T>) -> &mut T {
    mutex.get_mut().unwrap_or_else(PoisonError::into_inner)
}
