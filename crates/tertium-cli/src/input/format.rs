//! Telling the formats apart by their first lines.

use std::io::{self, BufRead, Cursor, Read};

use tertium::dimacs;

use super::BUFFER_BYTES;

/// Opening comments are held in memory up to this size.
const MOST_HEAD_BYTES: usize = 1 << 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Text,
    Cnf,
    Wcnf,
    /// Lines of numbers with no header: clauses, or the soft clauses of the 2022 WCNF format.
    Numbers,
}

/// Gives the format, and all of the text. The file's `name`, in lower case, counts only where the
/// content leaves a doubt.
pub(super) fn detect(
    mut text: impl BufRead + 'static,
    name: &str,
) -> io::Result<(Format, Box<dyn Read>)> {
    let head: Head = Head::read(&mut text)?;
    let by_name: Option<Format> = name.split('.').skip(1).find_map(|extension| match extension {
        "cnf" => Some(Format::Cnf),
        "wcnf" => Some(Format::Wcnf),
        _ => None,
    });
    let format: Format = match dimacs::Format::detect(&head.bytes) {
        Some(dimacs::Format::Wcnf) => Format::Wcnf,
        Some(_) if head.has_header => Format::Cnf,
        Some(_) => by_name.unwrap_or(Format::Numbers),
        None if head.has_other_text || !head.has_comment => Format::Text,
        None if head.bytes.len() >= MOST_HEAD_BYTES => by_name.unwrap_or(Format::Numbers),
        // `c` is a formula too.
        None => by_name.unwrap_or(Format::Text),
    };
    Ok((format, Box::new(Cursor::new(head.bytes).chain(text))))
}

/// The start of a text, to well past any opening comments.
#[derive(Default)]
struct Head {
    bytes: Vec<u8>,
    has_header: bool,
    has_comment: bool,
    /// Whether a line is neither blank nor a comment of DIMACS.
    has_other_text: bool,
}

impl Head {
    fn read(text: &mut impl BufRead) -> io::Result<Self> {
        let mut head: Self = Self::default();
        let mut text = text.take(MOST_HEAD_BYTES as u64);
        let mut skipped_bytes: usize = 0;
        while head.bytes.len() < skipped_bytes + BUFFER_BYTES {
            let start: usize = head.bytes.len();
            let len: usize = text.read_until(b'\n', &mut head.bytes)?;
            let line: &[u8] = head.bytes[start..].trim_ascii();
            match line {
                _ if len == 0 => break,
                [] => {}
                [b'c' | b'C'] | [b'c' | b'C', b' ' | b'\t', ..] => head.has_comment = true,
                _ => head.has_other_text = true,
            }
            match line {
                [] | [b'c' | b'C', ..] => skipped_bytes += len,
                [b'p' | b'P', ..] => head.has_header = true,
                _ => {}
            }
        }
        Ok(head)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn format_of(text: &str, name: &str) -> Format {
        detect(Cursor::new(text.to_owned()), name).unwrap().0
    }

    #[test]
    fn formats_are_told_apart() {
        let long_comments = "c 1 name\n".repeat(BUFFER_BYTES) + "p cnf 1 0";
        for (text, format) in [
            ("c a comment\n\nP CNF 1 1\n1 0", Format::Cnf),
            ("My problem\np cnf 1 1\n1 0", Format::Cnf),
            (&long_comments, Format::Cnf),
            ("p wcnf 1 1 9\n9 1 0", Format::Wcnf),
            ("c new style\n3 1 0\nh -1 2 0", Format::Wcnf),
            ("c no header\n1 -2 0", Format::Numbers),
            ("c | d\np & cnf", Format::Text),
            ("var x: 0..=9\nx >=\n5", Format::Text),
            ("", Format::Text),
        ] {
            assert_eq!(format_of(text, ""), format, "{text}");
        }
    }

    #[test]
    fn the_name_counts_only_where_the_content_leaves_a_doubt() {
        assert_eq!(format_of("1 -2 0", "a.wcnf.gz"), Format::Wcnf);
        assert_eq!(format_of("1 -2 0", "a.cnf"), Format::Cnf);
        assert_eq!(format_of("p cnf 2 1\n1 -2 0", "a.wcnf"), Format::Cnf);
        assert_eq!(format_of("c\nc", "a.cnf"), Format::Cnf);
        assert_eq!(format_of("c\nc", "a.plfd"), Format::Text);
        assert_eq!(format_of("c | d\nd", "a.cnf"), Format::Text);
    }
}
