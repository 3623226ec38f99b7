//! Text in quotes: where it ends, and what it stands for.
//!
//! What an editor may change unseen is evened out. An escape keeps its character as it is.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::spelling::LINE_ENDS;

/// Languages differ in which of these opens and which closes, so each does both.
pub(super) const TYPOGRAPHIC_QUOTES: [char; 5] = ['“', '”', '„', '«', '»'];
pub(super) const NO_BREAK_SPACES: [char; 3] = ['\u{a0}', '\u{2007}', '\u{202f}'];

pub(super) enum Fault {
    NeverClosed,
    /// With the offset of its backslash.
    UnknownEscape(usize),
}

/// The length of the quoted text that `text` starts with, quotes included.
pub(super) fn measure(text: &str) -> Result<usize, Fault> {
    let is_typographic: bool = !text.starts_with('"');
    let is_special =
        |c: char| matches!(c, '"' | '\\') || is_typographic && TYPOGRAPHIC_QUOTES.contains(&c);
    let mut len: usize = text.ceil_char_boundary(1);
    loop {
        len += text[len..].find(is_special).ok_or(Fault::NeverClosed)?;
        if !text[len..].starts_with('\\') {
            return Ok(text.ceil_char_boundary(len + 1));
        }
        len += escape(&text[len..]).ok_or(Fault::UnknownEscape(len))?.1;
    }
}

/// What a text that [`measure`] has found stands for.
pub(super) fn unquote(quoted: &str) -> Cow<'_, str> {
    let is_typographic: bool = !quoted.starts_with('"');
    let mut rest: &str =
        &quoted[quoted.ceil_char_boundary(1)..quoted.floor_char_boundary(quoted.len() - 1)];
    if quoted.starts_with('«') {
        // French typography puts a space within each mark.
        rest = rest.trim_matches(NO_BREAK_SPACES);
    }
    let mut name: String = String::new();
    while let Some((at, (c, len))) = rest.find('\\').and_then(|at| Some((at, escape(&rest[at..])?)))
    {
        name.push_str(&even_out(&rest[..at], is_typographic));
        name.push(c);
        rest = &rest[at + len..];
    }
    let last: Cow<'_, str> = even_out(rest, is_typographic);
    if name.is_empty() { last } else { Cow::Owned(name + &last) }
}

/// The editor that curled the quotes has curled the apostrophes between them too.
fn even_out(text: &str, is_typographic: bool) -> Cow<'_, str> {
    if text.is_ascii() && !text.contains('\r') {
        return Cow::Borrowed(text);
    }
    let plain = |c: char| match c {
        '‘' | '’' if is_typographic => '\'',
        _ if NO_BREAK_SPACES.contains(&c) => ' ',
        _ if LINE_ENDS.contains(&c) => '\n',
        _ => c,
    };
    text.replace("\r\n", "\n").nfc().map(plain).collect()
}

/// The character that the escape at the start of `text` stands for, and the escape's length.
fn escape(text: &str) -> Option<(char, usize)> {
    let (digits, len): (&str, usize) = match text.as_bytes().get(1..)? {
        [b'"', ..] => return Some(('"', 2)),
        [b'\\', ..] => return Some(('\\', 2)),
        [b'n', ..] => return Some(('\n', 2)),
        [b'r', ..] => return Some(('\r', 2)),
        [b't', ..] => return Some(('\t', 2)),
        [b'u', b'{', rest @ ..] => {
            let count: usize = rest.iter().take(7).position(|&byte| byte == b'}')?;
            (&text[3..3 + count], count + 4)
        }
        [b'u', ..] => (text.get(2..6)?, 6),
        _ => return None,
    };
    let code: u32 = u32::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    Some((char::from_u32(code)?, len))
}
