use std::io::{self, Read};

/// The byte order of UTF-16 text.
#[derive(Clone, Copy, Debug)]
pub(super) enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    /// The order that a text's first bytes show, by a mark or by the zero half of an ASCII character.
    pub(super) fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0xFF, 0xFE, ..] | [1..0x80, 0, ..] => Some(Self::Little),
            [0xFE, 0xFF, ..] | [0, 1..0x80, ..] => Some(Self::Big),
            _ => None,
        }
    }

    pub(super) fn decode(self, bytes: &[u8]) -> String {
        let units = bytes.as_chunks().0.iter().map(|&pair| self.unit(pair));
        char::decode_utf16(units).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    }

    fn unit(self, pair: [u8; 2]) -> u16 {
        match self {
            Self::Little => u16::from_le_bytes(pair),
            Self::Big => u16::from_be_bytes(pair),
        }
    }
}

/// Passes its input on, turned into UTF-8 if it is UTF-16.
pub(super) struct Transcoder<'a> {
    input: &'a mut dyn Read,
    order: Option<ByteOrder>,
    undecoded: Vec<u8>,
    ready: io::Cursor<Vec<u8>>,
}

impl<'a> Transcoder<'a> {
    const CHUNK: u64 = 1 << 14;

    pub(super) fn new(input: &'a mut dyn Read) -> io::Result<Self> {
        let mut start: Vec<u8> = Vec::new();
        input.take(2).read_to_end(&mut start)?;
        let order = ByteOrder::of(&start);
        let (undecoded, ready) = if order.is_some() { (start, vec![]) } else { (vec![], start) };
        Ok(Self { input, order, undecoded, ready: io::Cursor::new(ready) })
    }

    fn decode_chunk(&mut self, order: ByteOrder) -> io::Result<()> {
        let count = self.input.take(Self::CHUNK).read_to_end(&mut self.undecoded)?;
        let is_last = (count as u64) < Self::CHUNK;
        let (pairs, odd_byte) = self.undecoded.as_chunks::<2>();
        if !odd_byte.is_empty() {
            return Err(io::Error::new(
                io::ErrorKind::UnexpectedEof,
                "the UTF-16 text is cut short",
            ));
        }
        let ends_in_half_a_character =
            pairs.last().is_some_and(|&pair| (0xD800..0xDC00).contains(&order.unit(pair)));
        let end = self.undecoded.len() - if ends_in_half_a_character && !is_last { 2 } else { 0 };
        self.ready = io::Cursor::new(order.decode(&self.undecoded[..end]).into_bytes());
        self.undecoded.drain(..end);
        Ok(())
    }
}

impl Read for Transcoder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match (self.ready.read(buffer)?, self.order) {
            (0, None) => self.input.read(buffer),
            (0, Some(order)) => self.decode_chunk(order).and_then(|()| self.ready.read(buffer)),
            (count, _) => Ok(count),
        }
    }
}
