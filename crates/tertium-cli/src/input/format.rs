//! Telling the formats apart by their first lines.

use std::io::{self, BufRead};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Text,
    Cnf,
    Wcnf,
    /// Lines of numbers with no header: clauses, or the weighted clauses of the 2022 WCNF format.
    Numbers,
}

/// How many lines of a title may stand above a DIMACS header.
const TITLE_LINES: usize = 3;

/// Reads as many lines as it takes to know the format, and returns them too.
pub(super) fn detect(reader: &mut impl BufRead) -> io::Result<(Format, Vec<u8>)> {
    let mut head: Vec<u8> = Vec::new();
    let mut other_lines: usize = 0;
    while other_lines <= TITLE_LINES {
        let start: usize = head.len();
        if reader.read_until(b'\n', &mut head)? == 0 {
            break;
        }
        let line = String::from_utf8_lossy(&head[start..]);
        let mut words = line.split_whitespace();
        let is = |word: &str, keyword: &str| word.eq_ignore_ascii_case(keyword);
        let format: Format = match (words.next(), words.next()) {
            (None, _) => continue,
            // `c | d` is a formula, so a line that looks like a comment decides nothing.
            (Some(first), _) if first.starts_with(['c', 'C']) => continue,
            (Some(p), Some(kind)) if is(p, "p") && is(kind, "cnf") => Format::Cnf,
            (Some(p), Some(kind)) if is(p, "p") && is(kind, "wcnf") => Format::Wcnf,
            (Some("h"), Some(next)) if is_number(next) => Format::Wcnf,
            _ if other_lines == 0 && line.split_whitespace().all(is_number) => Format::Numbers,
            _ => {
                other_lines += 1;
                continue;
            }
        };
        return Ok((format, head));
    }
    Ok((Format::Text, head))
}

fn is_number(word: &str) -> bool {
    let digits: &str = word.strip_prefix('-').unwrap_or(word);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn formats_are_told_apart() {
        for (text, format) in [
            ("c a comment\n\nP CNF 1 1\n1 0", Format::Cnf),
            ("My problem\np cnf 1 1\n1 0", Format::Cnf),
            ("p wcnf 1 1 9\n9 1 0", Format::Wcnf),
            ("c new style\nh -1 2 0", Format::Wcnf),
            ("c no header\n1 -2 0", Format::Numbers),
            ("c | d\np & cnf", Format::Text),
            ("var x: 0..=9\nx >=\n5", Format::Text),
            ("", Format::Text),
        ] {
            assert_eq!(detect(&mut text.as_bytes()).unwrap().0, format, "{text}");
        }
    }
}
