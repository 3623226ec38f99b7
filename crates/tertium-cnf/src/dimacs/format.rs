use super::text::{LINE_ENDS, decode, words};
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
        let is_number = |word: &str| word.trim_start_matches('−').parse::<i128>().is_ok();
        let mut has_clause = false;
        let mut has_title = false;
        for line in text.to_ascii_lowercase().split(LINE_ENDS) {
            let mut words = words(line);
            let Some(first) = words.next().filter(|first| !is_comment(first)) else { continue };
            let rest: Vec<&str> = words.collect();
            let has_only_numbers = rest.iter().copied().all(is_number);
            // Two numbers in a row are in no text form, so such a line counts even below a title.
            let is_clause = has_only_numbers && rest.last() == Some(&"0");
            match (first, &rest[..]) {
                ("p", ["cnf", ..]) => return Some(Self::Cnf),
                ("p", ["wcnf", ..]) => return Some(Self::Wcnf),
                ("h", _) if is_clause => return Some(Self::Wcnf),
                _ if has_only_numbers && is_number(first) => has_clause |= is_clause || !has_title,
                _ => has_title = true,
            }
        }
        has_clause.then_some(Self::Cnf)
    }
}

/// The reader takes `cost` for a comment too, but here it is more likely a name in the text form.
fn is_comment(word: &str) -> bool {
    word.strip_prefix('c')
        .is_some_and(|rest| !rest.starts_with(|c: char| c.is_alphanumeric() || c == '_'))
}
