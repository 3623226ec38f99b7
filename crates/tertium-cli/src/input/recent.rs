//! The last lines of an input that cannot be read twice, kept so that an error can show its line.

use std::io::{self, Read};

use memchr::memchr_iter;

/// More than any reader looks ahead.
const KEPT_BYTES: usize = 1 << 18;

/// Passes its input on, and remembers the end of what has passed.
pub(super) struct Recent<R> {
    input: R,
    text: Vec<u8>,
    /// The number of the line in which `text` starts.
    first_line: usize,
    is_cut: bool,
}

impl<R: Read> Recent<R> {
    pub(super) fn new(input: R) -> Self {
        Self { input, text: Vec::new(), first_line: 1, is_cut: false }
    }

    /// As much as has been read of a line, if its start is still there.
    pub(super) fn line(&self, number: usize) -> Option<String> {
        let index: usize = number.checked_sub(self.first_line)?;
        let line: &[u8] = self.text.split(|&byte| byte == b'\n').nth(index)?;
        (index > 0 || !self.is_cut).then(|| String::from_utf8_lossy(line).into_owned())
    }
}

impl<R: Read> Read for Recent<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.text.len() > 4 * KEPT_BYTES {
            let dropped: usize = self.text.len() - KEPT_BYTES;
            self.first_line += memchr_iter(b'\n', &self.text[..dropped]).count();
            self.text.drain(..dropped);
            self.is_cut = true;
        }
        let count: usize = self.input.read(buffer)?;
        self.text.extend_from_slice(&buffer[..count]);
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn late_lines_keep_their_numbers_and_early_ones_are_forgotten() {
        let text: String = (1..=20_000).map(|number| format!("{number:100}\n")).collect();
        let mut recent = Recent::new(text.as_bytes());
        io::copy(&mut recent, &mut io::sink()).unwrap();
        assert_eq!(recent.line(19_000), Some(format!("{:100}", 19_000)));
        assert_eq!([recent.line(1), recent.line(recent.first_line)], [None, None]);
    }
}
