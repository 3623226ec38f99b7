//! Reading files: bytes are decompressed, decoded, and told apart by content.

mod compression;
mod encoding;
mod format;

use std::fs::File;
use std::io::{self, BufRead, Cursor, Read};
use std::path::Path;

pub(crate) use self::format::Format;
use crate::failure::Failure;

const BUFFER_BYTES: usize = 1 << 16;

/// The name of `path` in messages.
pub(crate) fn origin(path: &Path) -> String {
    if path == "-" { "standard input".to_owned() } else { path.display().to_string() }
}

/// The decompressed bytes of the file at `path`, or of standard input for `-`.
pub(crate) fn open_bytes(path: &Path) -> Result<Box<dyn BufRead>, Failure> {
    let open = || -> io::Result<Box<dyn BufRead>> {
        let raw: Box<dyn Read> =
            if path == "-" { Box::new(io::stdin().lock()) } else { Box::new(File::open(path)?) };
        compression::decompress(raw)
    };
    open().map_err(|error| cannot_read(&origin(path), &error))
}

/// Turns bytes in any of the usual encodings into UTF-8 whose lines end with `\n`.
pub(crate) fn decode(bytes: Box<dyn BufRead>, origin: &str) -> Result<Box<dyn BufRead>, Failure> {
    match encoding::Decoded::new(bytes, origin) {
        Ok(decoded) => Ok(Box::new(decoded)),
        Err(error) => Err(cannot_read(origin, &error)),
    }
}

/// A problem's text, ready to be streamed.
pub(crate) struct Input {
    pub(crate) origin: String,
    pub(crate) format: Format,
    pub(crate) reader: Box<dyn BufRead>,
}

impl Input {
    pub(crate) fn open(path: &Path) -> Result<Self, Failure> {
        let origin: String = origin(path);
        Self::sniff(decode(open_bytes(path)?, &origin)?, origin)
    }

    /// The text that `-e` gives.
    pub(crate) fn inline(text: &str) -> Result<Self, Failure> {
        Self::sniff(Box::new(Cursor::new(text.to_owned())), "-e".to_owned())
    }

    fn sniff(mut reader: Box<dyn BufRead>, origin: String) -> Result<Self, Failure> {
        let (format, head): (Format, Vec<u8>) =
            format::detect(&mut reader).map_err(|error| cannot_read(&origin, &error))?;
        Ok(Self { origin, format, reader: Box::new(Cursor::new(head).chain(reader)) })
    }

    /// All the text that is left.
    pub(crate) fn text(&mut self) -> Result<String, Failure> {
        io::read_to_string(&mut self.reader).map_err(|error| cannot_read(&self.origin, &error))
    }
}

pub(crate) fn cannot_read(origin: &str, error: &io::Error) -> Failure {
    Failure::Input(format!("cannot read {origin}: {error}"))
}

/// The first `count` bytes, or all if there are fewer. A pipe may give them one at a time.
fn read_head(reader: &mut impl Read, count: u64) -> io::Result<Vec<u8>> {
    let mut head: Vec<u8> = Vec::new();
    reader.take(count).read_to_end(&mut head)?;
    Ok(head)
}
