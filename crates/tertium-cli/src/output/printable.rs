//! Keeps the control characters in names from acting on a terminal.

use std::borrow::Cow;
use std::io::{self, Write};

/// `text` with control characters as `\u001b`, which means the same in JSON and in a quoted name.
/// Line feeds and tabs stay.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let acts = |c: char| c.is_control() && !matches!(c, '\n' | '\t');
    if !text.contains(acts) {
        return text.into();
    }
    let escaped = |c: char| if acts(c) { format!("\\u{:04x}", u32::from(c)) } else { c.into() };
    text.chars().map(escaped).collect::<String>().into()
}

/// Passes on what it is given, made [`printable`] if `escapes`. Each write is of whole characters.
pub(crate) struct Printer<W> {
    pub(super) output: W,
    pub(super) escapes: bool,
}

impl<W: Write> Write for Printer<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.escapes {
            self.output.write_all(printable(&String::from_utf8_lossy(bytes)).as_bytes())?;
        } else {
            self.output.write_all(bytes)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
