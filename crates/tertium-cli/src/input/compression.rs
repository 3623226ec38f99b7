//! gzip, xz and bzip2, recognised by their first bytes.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use bzip2::bufread::MultiBzDecoder;
use flate2::bufread::MultiGzDecoder;
use lzma_rust2::XzReader;

use super::{BUFFER_BYTES, read_head};

pub(super) fn decompress(mut raw: Box<dyn Read>) -> io::Result<Box<dyn BufRead>> {
    let head: Vec<u8> = read_head(&mut raw, 6)?;
    let bytes = BufReader::with_capacity(BUFFER_BYTES, Cursor::new(head.clone()).chain(raw));
    let (name, decoder): (&str, Box<dyn Read>) = match head[..] {
        [0x1f, 0x8b, ..] => ("gzip", Box::new(MultiGzDecoder::new(bytes))),
        [0xfd, b'7', b'z', b'X', b'Z', ..] => ("xz", Box::new(XzReader::new(bytes, true))),
        [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41] | [b'B', b'Z', b'h', _, 0x17, 0x72] => {
            ("bzip2", Box::new(MultiBzDecoder::new(bytes)))
        }
        // The start of a bzip2 file would pass for the name of a variable.
        [b'B', b'Z', b'h']
        | [b'B', b'Z', b'h', b'1'..=b'9']
        | [b'B', b'Z', b'h', b'1'..=b'9', 0x31] => {
            return Err(io::Error::other("its bzip2 data is cut short"));
        }
        [0x5d, 0, 0, ..] => return Err(unsupported("lzma")),
        [b'7', b'z', 0xbc, 0xaf, ..] => return Err(unsupported("7z")),
        [b'P', b'K', 3, 4, ..] => return Err(unsupported("zip")),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => return Err(unsupported("zstd")),
        _ => return Ok(Box::new(bytes)),
    };
    Ok(Box::new(BufReader::with_capacity(BUFFER_BYTES, Unpacked { name, decoder })))
}

fn unsupported(name: &str) -> io::Error {
    io::Error::other(format!("it is packed with {name}; unpack it first, or use gzip, xz or bzip2"))
}

/// Words a decoder's errors for the user.
struct Unpacked {
    name: &'static str,
    decoder: Box<dyn Read>,
}

impl Read for Unpacked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::Interrupted => error,
            _ => io::Error::other(format!(
                "its {} data is cut short or damaged ({error})",
                self.name
            )),
        })
    }
}
