//! The one place where bytes become text: byte-order marks, UTF-16, Windows-1252 and line ends.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};
use std::mem;

use encoding_rs::{Decoder, DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use memchr::{memchr, memrchr2};

use super::{BUFFER_BYTES, read_head};

/// A stream of UTF-8 in which `\n` ends each line.
pub(super) struct Decoded {
    bytes: Box<dyn BufRead>,
    utf16: Option<Decoder>,
    on_first_legacy_line: Option<Box<dyn FnOnce()>>,
    /// The start of a line whose end has not come yet.
    held: Vec<u8>,
    text: Vec<u8>,
    consumed: usize,
    after_carriage_return: bool,
    ended: bool,
}

impl Decoded {
    /// `on_first_legacy_line` is called if a line has to be read as Windows-1252.
    pub(super) fn new(
        mut bytes: Box<dyn BufRead>,
        on_first_legacy_line: impl FnOnce() + 'static,
    ) -> io::Result<Self> {
        let mut head: Vec<u8> = read_head(&mut bytes, 4)?;
        let (encoding, mark_len): (&Encoding, usize) = match head[..] {
            [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => {
                return Err(io::Error::other("it is in UTF-32; save it as UTF-8"));
            }
            [1..=0xff, 0, ..] => (UTF_16LE, 0),
            [0, 1..=0xff, ..] => (UTF_16BE, 0),
            _ => Encoding::for_bom(&head).unwrap_or((UTF_8, 0)),
        };
        head.drain(..mark_len);
        Ok(Self {
            bytes: Box::new(io::Cursor::new(head).chain(bytes)),
            utf16: (encoding != UTF_8).then(|| encoding.new_decoder_without_bom_handling()),
            on_first_legacy_line: Some(Box::new(on_first_legacy_line)),
            held: Vec::new(),
            text: Vec::new(),
            consumed: 0,
            after_carriage_return: false,
            ended: false,
        })
    }

    /// Reads on, and makes the lines that are complete the text.
    fn decode_some(&mut self) -> io::Result<()> {
        let old_len: usize = self.held.len();
        self.hold_more()?;
        let complete: usize = match memrchr2(b'\n', b'\r', &self.held[old_len..]) {
            _ if self.ended => self.held.len(),
            Some(at) => old_len + at + 1,
            None if self.held.len() > BUFFER_BYTES => last_character_start(&self.held),
            None => return Ok(()),
        };
        self.text.clear();
        self.text.extend(self.held.drain(complete..));
        mem::swap(&mut self.text, &mut self.held);
        self.consumed = 0;
        if Encoding::ascii_valid_up_to(&self.text) < self.text.len() {
            self.decode_lines();
        }
        self.unify_line_ends();
        Ok(())
    }

    fn hold_more(&mut self) -> io::Result<()> {
        let bytes: &[u8] = self.bytes.fill_buf()?;
        self.ended = bytes.is_empty();
        if let Some(decoder) = &mut self.utf16 {
            // Two bytes become at most three, and a character may have begun in the last call.
            let mut text: String = String::with_capacity(2 * bytes.len() + 16);
            let (result, _): (DecoderResult, usize) =
                decoder.decode_to_string_without_replacement(bytes, &mut text, self.ended);
            if result != DecoderResult::InputEmpty {
                return Err(io::Error::other("its UTF-16 text is cut short or damaged"));
            }
            self.held.extend_from_slice(text.as_bytes());
        } else {
            self.held.extend_from_slice(bytes);
        }
        let len: usize = bytes.len();
        self.bytes.consume(len);
        Ok(())
    }

    /// A whole line is in one encoding: by itself, the `É”` of Windows-1252 would pass for UTF-8.
    fn decode_lines(&mut self) {
        let mut text: String = String::with_capacity(self.text.len());
        for line in self.text.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
            text += &str::from_utf8(line).map(Cow::Borrowed).unwrap_or_else(|_| {
                self.on_first_legacy_line.take().into_iter().for_each(|call| call());
                WINDOWS_1252.decode_without_bom_handling(line).0
            });
        }
        self.text = text.replace(['\u{85}', '\u{2028}', '\u{2029}'], "\n").into_bytes();
    }

    fn unify_line_ends(&mut self) {
        if self.after_carriage_return || memchr(b'\r', &self.text).is_some() {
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

/// Where a long line can be cut without cutting a character of UTF-8.
fn last_character_start(line: &[u8]) -> usize {
    let is_start = |&at: &usize| !(0x80..0xc0).contains(&line[at]);
    (line.len() - 4..line.len()).rfind(is_start).unwrap_or(line.len())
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
    use std::io::{BufReader, Cursor};

    use super::*;

    /// Decodes with every small buffer size, so that each sequence is split somewhere.
    fn decoded(bytes: &[u8]) -> Result<String, String> {
        let with_buffer = |size| {
            let reader = BufReader::with_capacity(size, Cursor::new(bytes.to_vec()));
            let text = Decoded::new(Box::new(reader), || ()).and_then(io::read_to_string);
            text.map_err(|error| error.to_string())
        };
        (1..8).for_each(|size| assert_eq!(with_buffer(size), with_buffer(1000)));
        with_buffer(1000)
    }

    #[test]
    fn every_encoding_gives_the_same_text() {
        let text = "größe & “É” | à\ncafé";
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
        assert_eq!(decoded("a\u{2028}b\u{85}".as_bytes()).as_deref(), Ok("a\nb\n"));
        assert_eq!(decoded(b"a\r\nb\rc\n\r\r\nd\r").as_deref(), Ok("a\nb\nc\n\n\nd\n"));
    }

    #[test]
    fn each_line_has_its_own_encoding_and_a_long_one_is_cut_between_characters() {
        assert_eq!(decoded(b"caf\xe9\ncaf\xc3\xa9").as_deref(), Ok("café\ncafé"));
        let long = "€".repeat(BUFFER_BYTES / 2);
        assert!(decoded(long.as_bytes()) == Ok(long));
    }

    #[test]
    fn utf16_that_is_cut_short_is_an_error() {
        assert!(decoded(b"\xff\xfea\0b").unwrap_err().contains("cut short"));
    }
}
