use super::scanner::decode;
use super::utf16::ByteOrder;

/// A format of the DIMACS family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Clauses, for [`read`](super::read).
    Cnf,
    /// Weighted clauses, for [`read_weighted`](super::read_weighted).
    Wcnf,
}

impl Format {
    /// Tells the format from the first bytes of a file, which should reach past its opening comments.
    ///
    /// A file with no header counts as weighted if a line starts with `h`. One that has soft clauses
    /// only cannot be told from plain clauses.
    ///
    /// ```
    /// use tertium_cnf::dimacs::Format;
    ///
    /// assert_eq!(Format::detect(b"c a comment\np cnf 1 1\n1 0\n"), Some(Format::Cnf));
    /// assert_eq!(Format::detect(b"3 -1 0\nh 1 2 0\n"), Some(Format::Wcnf));
    /// assert_eq!(Format::detect(b"c -> p\np | q\n"), None);
    /// ```
    pub fn detect(start: &[u8]) -> Option<Self> {
        let text: String = match ByteOrder::of(start) {
            Some(order) => order.decode(start),
            None => {
                start.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')).map(decode).collect()
            }
        };
        let is_number = |word: &&str| word.parse::<i128>().is_ok();
        let mut has_clause = false;
        let mut has_title = false;
        for line in text.trim_start_matches('\u{FEFF}').to_lowercase().split(['\n', '\r']) {
            match *line.split_whitespace().collect::<Vec<&str>>() {
                ["p", "cnf", ..] => return Some(Self::Cnf),
                ["p", "wcnf", ..] => return Some(Self::Wcnf),
                ["h", ref literals @ .., "0"] if !has_title && literals.iter().all(is_number) => {
                    return Some(Self::Wcnf);
                }
                [] => {}
                [first, ..] if first.starts_with('c') => {}
                ref words if words.iter().all(is_number) => has_clause |= !has_title,
                _ if has_clause => break,
                _ => has_title = true,
            }
        }
        has_clause.then_some(Self::Cnf)
    }
}
