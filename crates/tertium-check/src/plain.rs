//! Turns a text proof, as an editor or a shell may have saved it, into ASCII.

#[derive(Clone, Copy, PartialEq, Eq)]
enum Encoding {
    /// UTF-8 or Windows-1252.
    Bytes,
    Utf16Little,
    Utf16Big,
}

impl Encoding {
    /// The longest character that matters.
    const LONGEST: usize = 3;

    fn of(start: &[u8]) -> Self {
        match start {
            [0xFF, 0xFE, ..] | [1..=0xFF, 0, ..] => Self::Utf16Little,
            [0xFE, 0xFF, ..] | [0, 1..=0xFF, ..] => Self::Utf16Big,
            _ => Self::Bytes,
        }
    }

    /// The byte that stands for the first character, and that character's length.
    fn first(self, bytes: &[u8]) -> (u8, usize) {
        let (unit, length): (u16, usize) = match (self, bytes) {
            (Self::Utf16Little, &[low, high, ..]) | (Self::Utf16Big, &[high, low, ..]) => {
                (u16::from_le_bytes([low, high]), 2)
            }
            (Self::Bytes, &[0xC2, second @ 0x80..0xC0, ..]) => (second.into(), 2),
            (Self::Bytes, &[first @ 0xE0..0xF0, second @ 0x80..0xC0, third @ 0x80..0xC0, ..]) => {
                let bits = |byte: u8| u16::from(byte & 0x3F);
                (bits(first) << 12 | bits(second) << 6 | bits(third), 3)
            }
            (Self::Bytes, &[0xA0, ..]) => (0xA0, 1),
            _ => return (bytes[0], 1),
        };
        let plain: u8 = match unit {
            ..0x80 if self != Self::Bytes => unit as u8,
            // No-break spaces, the zero-width space and the byte-order mark.
            0xA0 | 0x2007 | 0x202F | 0x200B | 0xFEFF => b' ',
            0x85 | 0x2028 | 0x2029 => b'\n',
            0x2212 => b'-',
            _ => bytes[0] | 0x80,
        };
        (plain, length)
    }
}

/// Rewrites a text chunk by chunk. A character with no plain form stays beyond ASCII, so only a
/// comment may hold it.
#[derive(Default)]
pub(crate) struct Plain {
    encoding: Option<Encoding>,
    /// The end of the last chunk, if that may be part of a character.
    held: Vec<u8>,
}

impl Plain {
    pub(crate) fn rewrite(&mut self, chunk: &mut Vec<u8>, is_last: bool) {
        if self.encoding == Some(Encoding::Bytes) && self.held.is_empty() && chunk.is_ascii() {
            return;
        }
        self.held.append(chunk);
        if self.encoding.is_none() && self.held.len() < 2 && !is_last {
            return;
        }
        let encoding: Encoding = *self.encoding.get_or_insert_with(|| Encoding::of(&self.held));
        let mut rest: &[u8] = &self.held;
        while let [first, ..] = rest
            && (is_last
                || rest.len() >= Encoding::LONGEST
                || encoding == Encoding::Bytes && first.is_ascii())
        {
            let (byte, length): (u8, usize) = encoding.first(rest);
            chunk.push(byte);
            rest = &rest[length..];
        }
        self.held = rest.to_vec();
    }
}
