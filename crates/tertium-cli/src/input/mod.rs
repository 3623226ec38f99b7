//! Reading files: bytes are decompressed, decoded, and told apart by content.

mod compression;
mod encoding;
mod format;
mod recent;

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::{Path, PathBuf};

use tertium::Budget;

use self::encoding::Decoded;
pub(crate) use self::format::Format;
use self::recent::Recent;
use crate::failure::{Failure, tell};

const BUFFER_BYTES: usize = 1 << 16;
/// The text form is held in memory whole, and a small compressed file can unpack to any size.
const MOST_TEXT_BYTES: usize = 1 << 28;
/// A line is read a second time up to this length, to be shown in an error.
const MOST_LINE_BYTES: u64 = 1 << 26;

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

/// A problem's text, as a stream of UTF-8 whose lines end with `\n`.
pub(crate) struct Input {
    pub(crate) origin: String,
    pub(crate) format: Format,
    stream: Stream,
}

enum Stream {
    /// A regular file, which can be read again.
    File(Box<dyn Read>, PathBuf),
    Once(Recent<Box<dyn Read>>),
}

impl Input {
    pub(crate) fn open(path: &Path) -> Result<Self, Failure> {
        let origin: String = origin(path);
        let warning: String =
            format!("warning: {origin} is not in UTF-8, and is read as Windows-1252");
        let name: String = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        let (format, text): (Format, Box<dyn Read>) =
            Decoded::new(open_bytes(path)?, move || tell(warning))
                .and_then(|decoded| format::detect(decoded, &name))
                .map_err(|error| cannot_read(&origin, &error))?;
        let stream: Stream = if path != "-" && path.is_file() {
            Stream::File(text, path.to_owned())
        } else {
            Stream::Once(Recent::new(text))
        };
        Ok(Self { origin, format, stream })
    }

    /// The text that `-e` gives.
    pub(crate) fn inline(text: &str) -> Result<Self, Failure> {
        let origin: String = "-e".to_owned();
        let (format, text): (Format, Box<dyn Read>) =
            Decoded::new(Box::new(Cursor::new(text.to_owned())), || ())
                .and_then(|decoded| format::detect(decoded, ""))
                .map_err(|error| cannot_read(&origin, &error))?;
        Ok(Self { origin, format, stream: Stream::Once(Recent::new(text)) })
    }

    /// All of a file in the text form.
    pub(crate) fn text(&mut self, budget: &Budget) -> Result<String, Failure> {
        let mut bytes: Vec<u8> = Vec::new();
        loop {
            let read: io::Result<usize> = self.take(BUFFER_BYTES as u64).read_to_end(&mut bytes);
            if read.map_err(|error| cannot_read(&self.origin, &error))? == 0 {
                break;
            } else if bytes.len() > MOST_TEXT_BYTES {
                let cause: &str =
                    "the limit of 256 MiB in the text form was reached; DIMACS has no such limit";
                return Err(Failure::in_file(&self.origin, cause));
            }
            budget.check()?;
        }
        let text: String =
            String::from_utf8(bytes).map_err(|error| Failure::in_file(&self.origin, error))?;
        // No rules would be satisfiable, but what leaves an empty file is mostly a step that failed.
        if !has_statement(&text) {
            let cause: &str =
                "it is empty, or has only comments; for a problem with no rules, write `true`";
            return Err(Failure::in_file(&self.origin, cause));
        }
        Ok(text)
    }

    /// A line that has been read, if it can still be had.
    pub(crate) fn line(&self, number: usize) -> Option<String> {
        let path: &Path = match &self.stream {
            Stream::File(_, path) => path,
            Stream::Once(recent) => return recent.line(number),
        };
        let mut text = BufReader::new(Decoded::new(open_bytes(path).ok()?, || ()).ok()?);
        (1..number).try_for_each(|_| text.skip_until(b'\n').map(drop)).ok()?;
        text.take(MOST_LINE_BYTES).lines().next()?.ok()
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.stream {
            Stream::File(text, _) => text.read(buffer),
            Stream::Once(recent) => recent.read(buffer),
        }
    }
}

fn has_statement(mut text: &str) -> bool {
    loop {
        text = text.trim_start();
        if !text.starts_with('#') && !text.starts_with("//") {
            return !text.is_empty();
        }
        text = text.split_once('\n').unwrap_or_default().1;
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
