//! Input for the readers.

use std::io::{self, Read};

/// Keeps what is UTF-8, and turns each other byte into one of `phrases`. So real files serve as
/// seeds, and a single mutation can add a whole construct.
pub fn spell_out(bytes: &[u8], phrases: &[&str]) -> String {
    let mut text: String = String::new();
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        text.extend(chunk.invalid().iter().map(|&byte| phrases[usize::from(byte) % phrases.len()]));
    }
    text
}

/// Hands out three bytes at a time, as a slow pipe may.
pub struct Drip<'a>(pub &'a [u8]);

impl Read for Drip<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Read::take(&mut self.0, 3).read(buffer)
    }
}
