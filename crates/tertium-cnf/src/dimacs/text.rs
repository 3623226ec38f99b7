//! The characters beyond ASCII that editors put in a file.

pub(super) const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];

/// The length of the line end that `bytes` start with, or 0.
#[inline]
pub(super) fn line_end_length(bytes: &[u8]) -> usize {
    match bytes {
        [b'\r', b'\n', ..] | [0xC2, 0x85, ..] => 2,
        [b'\n' | b'\r', ..] => 1,
        [0xE2, 0x80, 0xA8 | 0xA9, ..] => 3,
        _ => 0,
    }
}

/// The length of the blank that `bytes` start with, or 0.
pub(super) fn blank_length(bytes: &[u8]) -> usize {
    match bytes {
        // With the end-of-file mark of DOS and the no-break space of Windows-1252.
        [b' ' | b'\t' | 0x0B | 0x0C | 0x1A | 0xA0, ..] => 1,
        [0xC2, 0xA0, ..] => 2,
        // The byte-order mark, and spaces of other widths.
        [0xEF, 0xBB, 0xBF, ..] | [0xE2, 0x80, 0x80..=0x8B | 0xAF, ..] => 3,
        _ => 0,
    }
}

/// The words of a line.
pub(super) fn words(line: &str) -> impl Iterator<Item = &str> {
    let is_blank = |c: char| blank_length(c.encode_utf8(&mut [0; 4]).as_bytes()) > 0;
    line.split(is_blank).filter(|word| !word.is_empty())
}

/// Reads UTF-8, or failing that Windows-1252.
pub(super) fn decode(bytes: &[u8]) -> String {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    let from_windows = |&byte: &u8| -> char {
        let special = byte.checked_sub(0x80).and_then(|at| FROM_0X80.chars().nth(at.into()));
        special.unwrap_or(char::from(byte))
    };
    str::from_utf8(bytes).map_or_else(|_| bytes.iter().map(from_windows).collect(), str::to_owned)
}

/// The start of `text`, for a message.
pub(super) fn excerpt(text: &str) -> String {
    const MOST_CHARACTERS: usize = 40;
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
