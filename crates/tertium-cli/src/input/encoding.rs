//! The one place where bytes become text: byte-order marks, UTF-16, Windows-1252 and line ends.

use std::io::{self, BufRead, Cursor, Read};
use std::mem;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::read_head;
use crate::failure::tell;

/// A stream of UTF-8 in which `\n` ends each line.
pub(super) struct Decoded {
    bytes: Box<dyn BufRead>,
    decoder: Decoder,
    /// The input's name, until the warning about Windows-1252 has been given.
    unwarned: Option<String>,
    text: Vec<u8>,
    consumed: usize,
    /// The bytes before the current ones; a malformed sequence may have begun in them.
    recent: [u8; 4],
    after_carriage_return: bool,
    ended: bool,
}

impl Decoded {
    pub(super) fn new(mut bytes: Box<dyn BufRead>, origin: &str) -> io::Result<Self> {
        let mut head: Vec<u8> = read_head(&mut bytes, 4)?;
        let (encoding, mark_len): (&Encoding, usize) = match head[..] {
            [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => {
                return Err(io::Error::other("it is in UTF-32; save it as UTF-8"));
            }
            [1..=127, 0, ..] => (UTF_16LE, 0),
            [0, 1..=127, ..] => (UTF_16BE, 0),
            _ => Encoding::for_bom(&head).unwrap_or((UTF_8, 0)),
        };
        head.drain(..mark_len);
        Ok(Self {
            bytes: Box::new(Cursor::new(head).chain(bytes)),
            decoder: encoding.new_decoder_without_bom_handling(),
            unwarned: Some(origin.to_owned()),
            text: Vec::new(),
            consumed: 0,
            recent: [0; 4],
            after_carriage_return: false,
            ended: false,
        })
    }

    /// Decodes the bytes at hand, up to the first malformed sequence.
    fn decode_some(&mut self) -> io::Result<()> {
        // Text in a legacy encoding stops the decoder often, and each stop clears this much.
        const STEP: usize = 1 << 13;
        let bytes: &[u8] = self.bytes.fill_buf()?;
        let (bytes, last): (&[u8], bool) = (&bytes[..bytes.len().min(STEP)], bytes.is_empty());
        self.text.resize(STEP + 16, 0);
        let (result, read, written): (DecoderResult, usize, usize) =
            self.decoder.decode_to_utf8_without_replacement(bytes, &mut self.text, last);
        self.text.truncate(written);
        self.consumed = 0;
        for &byte in &bytes[read.saturating_sub(4)..read] {
            self.recent.rotate_left(1);
            self.recent[3] = byte;
        }
        self.bytes.consume(read);
        self.ended = last;
        if let DecoderResult::Malformed(len, after) = result {
            self.take_as_windows_1252(usize::from(len), usize::from(after))?;
        }
        self.unify_line_ends();
        Ok(())
    }

    /// Rereads the `len` bytes that ended `after` bytes ago.
    fn take_as_windows_1252(&mut self, len: usize, after: usize) -> io::Result<()> {
        if self.decoder.encoding() != UTF_8 {
            return Err(io::Error::other("its UTF-16 text is cut short or damaged"));
        }
        if let Some(origin) = self.unwarned.take() {
            tell(format_args!("warning: {origin} is not in UTF-8, and is read as Windows-1252"));
        }
        let malformed: &[u8] = &self.recent[4 - after - len..4 - after];
        self.text.extend(WINDOWS_1252.decode_without_bom_handling(malformed).0.bytes());
        Ok(())
    }

    fn unify_line_ends(&mut self) {
        if self.after_carriage_return || self.text.contains(&b'\r') {
            self.text.retain_mut(|byte| {
                let after: bool = mem::replace(&mut self.after_carriage_return, *byte == b'\r');
                let keep: bool = !(after && *byte == b'\n');
                if *byte == b'\r' {
                    *byte = b'\n';
                }
                keep
            });
        }
    }
}

impl BufRead for Decoded {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.consumed == self.text.len() && !self.ended {
            self.decode_some()?;
        }
        Ok(&self.text[self.consumed..])
    }

    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
    }
}

impl Read for Decoded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count: usize = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

#[cfg(test)]
mod tests {
    use std::io::BufReader;

    use super::*;

    /// Decodes with every small buffer size, so that each sequence is split somewhere.
    fn decoded(bytes: &[u8]) -> Result<String, String> {
        let with_buffer = |size| {
            let reader = BufReader::with_capacity(size, Cursor::new(bytes.to_vec()));
            let text = Decoded::new(Box::new(reader), "test").and_then(io::read_to_string);
            text.map_err(|error| error.to_string())
        };
        (1..8).for_each(|size| assert_eq!(with_buffer(size), with_buffer(1000)));
        with_buffer(1000)
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "größe & “é” | à\ncafé";
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(order).collect()
        };
        let marked = format!("\u{feff}{text}");
        for bytes in [
            text.as_bytes().to_vec(),
            marked.as_bytes().to_vec(),
            WINDOWS_1252.encode(text).0.to_vec(),
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
        ] {
            assert_eq!(decoded(&bytes).as_deref(), Ok(text), "{bytes:?}");
        }
    }

    #[test]
    fn every_line_end_becomes_a_line_feed() {
        assert_eq!(decoded(b"a\r\nb\rc\n\r\r\nd\r").as_deref(), Ok("a\nb\nc\n\n\nd\n"));
    }

    #[test]
    fn utf16_that_is_cut_short_is_an_error() {
        assert!(decoded(b"\xff\xfea\0b").unwrap_err().contains("cut short"));
    }
}
