//! Reading and writing DIMACS.

mod comments;

use std::io::{self, Read};
use std::time::Duration;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_cnf::dimacs::{self, Cause, Document, Error, Format, Warning, Weight};
use tertium_cnf::{Cnf, Var};
use tertium_limits::{Budget, Stop};

fn read(text: impl AsRef<[u8]>) -> Result<Document, Error> {
    dimacs::read(text.as_ref(), &Budget::unlimited())
}

fn read_weighted(text: &str) -> Result<Document, Error> {
    dimacs::read_weighted(text.as_bytes(), &Budget::unlimited())
}

fn numbers(document: &Document) -> Vec<Vec<i32>> {
    let clauses = document.cnf().clauses();
    clauses.map(|clause| clause.iter().map(|&lit| document.number(lit)).collect()).collect()
}

fn fault(result: Result<Document, Error>) -> (u64, u64, Cause) {
    match result {
        Err(Error::Malformed { line, column, cause }) => (line, column, cause),
        other => panic!("not malformed: {other:?}"),
    }
}

/// Hands out a few bytes at a time.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.1);
        self.0.read(&mut buffer[..length])
    }
}

#[test]
fn layout_does_not_matter() {
    for text in [
        "p cnf 3 2\n1 -2 0\n3 0\n",
        "p cnf 3 2\n1 -2 0 3 0",
        "p  cnf\t3 2  \r\n1\r\n-2\r\n 0\r\n\r\n3\t0  \r\n",
        "c x\rp cnf 3 2\r1 -2 0\r3 0\r",
        "p cnf 3 2\n1\nc inside\n-2 0 c after\n+3 0\n%\n0\n\n",
        "\u{FEFF}My title\n3 small clauses\nP CNF 3 2\n1\u{A0}−2 0\n3 0\n\x1A",
        "P versus NP\np\u{A0}cnf\u{A0}3 2\u{200B}\n1 -2 0\n3 0",
        "c x\u{2028}p cnf 3 2\u{2029}c y\u{85}1 -2 0\u{2028}3 0\u{85}",
    ] {
        let document = read(text).unwrap();
        assert_eq!(numbers(&document), [vec![1, -2], vec![3]], "{text:?}");
        assert_eq!(document.warnings(), [], "{text:?}");
        assert_eq!(Format::detect(text.as_bytes()), Some(Format::Cnf));
    }
}

#[test]
fn a_file_with_no_header_is_told_from_the_text_form() {
    for (text, format) in [
        ("−1 2 0", Some(Format::Cnf)),
        ("c---\n1 2\n", Some(Format::Cnf)),
        ("Title\n1 2 0", Some(Format::Cnf)),
        ("H 1 0", Some(Format::Wcnf)),
        ("cost + count >=\n0", None),
    ] {
        assert_eq!(Format::detect(text.as_bytes()), format, "{text}");
    }
    assert_eq!(numbers(&read("−1 2 0").unwrap()), [[-1, 2]]);
    assert_eq!(read_weighted("H 1 0").unwrap().weights().unwrap(), [Weight::Hard]);
    assert_eq!(read_weighted("1 2 0").unwrap().warnings(), [Warning::AllSoft]);
}

#[test]
fn names_do_not_depend_on_the_editor() {
    let clean = read("c 1 café noir\nc p show 2 0\np cnf 3 0").unwrap();
    let saved = "Chapter 3 results\nC 1 cafe\u{301}\u{A0}noir\nC P SHOW 2 0\np cnf 3 0";
    assert_eq!(read(saved).unwrap(), clean);
}

#[test]
fn encodings_do_not_matter() {
    let text = "c 1 café€\np cnf 2 1\n1\u{A0}-2 0\n";
    let clean = read(text).unwrap();
    assert_eq!(clean.name(Var::new(0)), Some("café€"));
    assert_eq!(read(b"c 1 caf\xE9\x80\np cnf 2 1\n1\xA0-2 0\n").unwrap(), clean);
    for text in [text.to_owned(), format!("\u{FEFF}{text}")] {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let bytes: Vec<u8> = text.encode_utf16().flat_map(order).collect();
            assert_eq!(read(&bytes).unwrap(), clean);
            assert_eq!(Format::detect(&bytes), Some(Format::Cnf));
            assert!(matches!(read(&bytes[..bytes.len() - 1]), Err(Error::Io(_))));
        }
    }
    let name = "𝔸".repeat(20_000);
    let text = format!("c 1  {name}\n1 0");
    let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(read(bytes).unwrap().name(Var::new(0)), Some(&*name));
}

#[test]
fn a_lone_zero_is_an_empty_clause_only_within_the_count() {
    assert_eq!(numbers(&read("p cnf 1 2\n1 0\n0\n").unwrap()), [vec![1], vec![]]);
    let document = read("p cnf 1 1\n1 0\n0\n").unwrap();
    assert_eq!(numbers(&document), [[1]]);
    assert_eq!(document.warnings(), [Warning::StrayZero { line: 3 }]);
}

#[test]
fn wrong_counts_drop_nothing() {
    let document = read("p cnf 1 1\n1 0\n-4 0\n").unwrap();
    assert_eq!(numbers(&document), [[1], [-4]]);
    let clauses = Warning::ClauseCount { declared: 1, found: 2 };
    assert_eq!(document.warnings(), [clauses, Warning::VariableCount { declared: 1, highest: 4 }]);
    assert_eq!(read("p cnf 9 1\n1 0").unwrap().cnf().var_count(), 9);
    assert_eq!(read("1 0").unwrap().warnings(), [Warning::NoHeader]);
    assert_eq!(read("p cnf 2 1\n1 2").unwrap().warnings(), [Warning::UnterminatedLastClause]);
}

#[test]
fn malformed_text_names_its_place_and_cause() {
    let missing = |lines| Cause::MissingTerminators { lines };
    for (text, expected) in [
        ("", (1, 1, Cause::Empty)),
        ("p cnf 2 3\n1 0\n1 2\n-1 2 0\n", (3, 1, missing(1))),
        ("p cnf 2 3\n1 0\n1 2", (3, 1, missing(1))),
        ("1 2\n-1 2\n", (1, 1, missing(2))),
        ("p cnf 2 1\n1 2x 0", (2, 3, Cause::NotALiteral("2x".into()))),
        ("p cnf 2 1\n1 - 2 0", (2, 3, Cause::NotALiteral("-".into()))),
        ("hello\n1 0", (1, 1, Cause::NotALiteral("hello".into()))),
        ("1 -2147483648 0", (1, 3, Cause::VariableTooLarge("-2147483648".into()))),
        ("c\np cnf 2\n", (2, 1, Cause::BadHeader("p cnf VARIABLES CLAUSES"))),
        ("p dnf 2 1\n1 0", (1, 1, Cause::BadHeader("p cnf VARIABLES CLAUSES"))),
        ("p cnf 9999999999 1", (1, 1, Cause::VariableTooLarge("9999999999".into()))),
        ("\u{FEFF}−1\u{A0}2 x 0", (1, 6, Cause::NotALiteral("x".into()))),
        ("1 0\np cnf 1 1\n", (2, 1, Cause::MisplacedHeader)),
        ("p cnf 2 2\n1 0\n%\n2 0", (4, 1, Cause::TextAfterEnd("2".into()))),
    ] {
        assert_eq!(fault(read(text)), expected, "{text:?}");
    }
}

#[test]
fn huge_numbers_cost_nothing() {
    let text = "c 2147483647 last\np cnf 2147483647 2\nc p show 9 0\n-2147483647 5 0\n5 0\n";
    let document = read(text).unwrap();
    assert!(document.is_renumbered());
    assert_eq!((document.cnf().var_count(), document.omitted_var_count()), (3, 2147483644));
    assert_eq!((document.var(5), document.var(6)), (Some(Var::new(0)), None));
    let mut written = Vec::new();
    document.write(&mut written).unwrap();
    assert_eq!(written, text.as_bytes());

    let document = read("p cnf 2000000000 18446744073709551615\n2 0").unwrap();
    assert_eq!((document.cnf().var_count(), document.is_renumbered()), (2, false));
}

#[test]
fn comments_name_and_choose_variables() {
    let text =
        "c 1 a b\nc 2 a b\nc 1 c\nc 3 4 0\nc 30 clauses\nc ind 3 0\np cnf 3 0\nc p show 1 3 0";
    let document = read(text).unwrap();
    assert_eq!(document.names().collect::<Vec<_>>(), [(Var::new(0), "a b")]);
    assert_eq!(document.warnings(), [Warning::RepeatedName { number: 2, name: "a b".into() }]);
    assert_eq!(document.shown(), Some(&[Var::new(0), Var::new(2)][..]));
    assert_eq!(read("p cnf 1 0\nc p show 0").unwrap().shown(), Some(&[][..]));
    assert_eq!(read("c ind is a keyword\np cnf 1 0").unwrap().shown(), None);
    let text = "p cnf 2 0\nc p show 1 x 0\nc p weight 1 0.3 0\nc p weight -1 0.7 0\nc ind 2 y";
    let warnings = [Warning::MalformedShow { line: 2 }, Warning::LiteralWeights];
    assert_eq!(read(text).unwrap().warnings(), warnings);
}

#[test]
fn both_weighted_formats_agree() {
    let new = "h 1 -2 0\n3 2 0\n9 0\n";
    let document = read_weighted(new).unwrap();
    assert_eq!(document.weights().unwrap(), [Weight::Hard, Weight::Soft(3), Weight::Soft(9)]);
    assert_eq!(read_weighted("p wcnf 2 3 10\n10 1 -2 0\n3 2 0\n9 0\n").unwrap(), document);
    let mut written = Vec::new();
    document.write(&mut written).unwrap();
    assert_eq!(written, new.as_bytes());
    assert_eq!(fault(read_weighted("18446744073709551615 1 0\n1 2 0")).2, Cause::WeightOverflow);
    assert_eq!(fault(read_weighted("h 1 0\n-3 1 0")), (2, 1, Cause::NotAWeight("-3".into())));
}

#[test]
fn the_budget_is_honoured() {
    let endless = b"p cnf 1 1\n".chain(io::repeat(b' '));
    let result = dimacs::read(endless, &Budget::unlimited().with_timeout(Duration::ZERO));
    assert!(matches!(result, Err(Error::Stopped(Stop::Timeout))));
    let result = dimacs::read(&b"1 2 3 0"[..], &Budget::unlimited().with_memory_limit(8));
    assert!(matches!(result, Err(Error::Stopped(Stop::MemoryLimit))));
    let long_clause = "1 ".repeat(10_000) + "x";
    let result = dimacs::read(long_clause.as_bytes(), &Budget::unlimited().with_memory_limit(999));
    assert!(matches!(result, Err(Error::Stopped(Stop::MemoryLimit))));
}

#[test]
fn random_clauses_read_back_in_any_chunks() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for chunk in [1, 7, 100, usize::MAX] {
        let clause = |rng: &mut ChaCha8Rng| -> Vec<i32> {
            let literal = |rng: &mut ChaCha8Rng| {
                (rng.random_range(1..=i32::MAX) >> rng.random_range(3..31)).max(1)
                    * if rng.random() { 1 } else { -1 }
            };
            (0..rng.random_range(0..6)).map(|_| literal(rng)).collect()
        };
        let clauses: Vec<Vec<i32>> = (0..6000).map(|_| clause(&mut rng)).collect();
        let slices: Vec<&[i32]> = clauses.iter().map(Vec::as_slice).collect();
        let mut text = Vec::new();
        dimacs::write(&Cnf::from_numbers(&slices).unwrap(), &mut text).unwrap();
        let document = dimacs::read(Trickle(&text, chunk), &Budget::unlimited()).unwrap();
        assert_eq!(numbers(&document), clauses);
    }
}

#[test]
fn noise_is_refused_or_reads_back() {
    let pieces = [" ", "\n", "\r", "0", "1", "-", "c", "p cnf 2 2", "%", "é", "99999999", "\u{A0}"];
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..3000 {
        let length = rng.random_range(0..14);
        let text: String = (0..length).map(|_| pieces[rng.random_range(0..pieces.len())]).collect();
        if let Ok(document) = read(&text) {
            let mut written = Vec::new();
            document.write(&mut written).unwrap();
            assert_eq!(numbers(&read(written).unwrap()), numbers(&document), "{text:?}");
        }
    }
}
