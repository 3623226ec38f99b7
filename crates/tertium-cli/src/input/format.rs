//! Telling the formats apart by their first lines.

use std::io::{self, BufRead};

use tertium::dimacs;

use super::BUFFER_BYTES;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Text,
    Cnf,
    Wcnf,
    /// Lines of numbers with no header: clauses, or the soft clauses of the 2022 WCNF format.
    Numbers,
}

/// Reads well past any opening comments, and returns those lines too.
pub(super) fn detect(reader: &mut impl BufRead) -> io::Result<(Format, Vec<u8>)> {
    let mut head: Vec<u8> = Vec::new();
    let mut comment_bytes: usize = 0;
    let mut has_header: bool = false;
    while head.len() < comment_bytes + BUFFER_BYTES {
        let start: usize = head.len();
        let len: usize = reader.read_until(b'\n', &mut head)?;
        match head[start..].trim_ascii_start().first() {
            _ if len == 0 => break,
            Some(b'c' | b'C') => comment_bytes += len,
            Some(b'p' | b'P') => has_header = true,
            _ => {}
        }
    }
    let format: Format = match dimacs::Format::detect(&head) {
        Some(dimacs::Format::Wcnf) => Format::Wcnf,
        Some(_) if has_header => Format::Cnf,
        Some(_) => Format::Numbers,
        None => Format::Text,
    };
    Ok((format, head))
}

#[cfg(test)]
mod tests {
    use super::*;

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
            assert_eq!(detect(&mut text.as_bytes()).unwrap().0, format, "{text}");
        }
    }
}
