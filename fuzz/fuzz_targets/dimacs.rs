//! Any bytes are refused as CNF and as WCNF, or are written out as a file that says the same.

#![no_main]

use std::fmt::Debug;
use std::io::Read;

use libfuzzer_sys::fuzz_target;
use tertium_cnf::dimacs::{self, Document, Error, Format, Warning};
use tertium_fuzz::FREE;
use tertium_fuzz::text::{Drip, spell_out};

#[rustfmt::skip]
const PHRASES: &[&str] = &[
    "p cnf 3 2\n", "p wcnf 3 2 10\n", "P CNF 2147483647 1\n", "1 -2 0\n", "3 ", "-1 ", "0\n", "10 ", "h ",
    "1234567 ", "-12345678 ", "2147483647 ", "18446744073709551615 ", "c 1 name\n", "c 2 ", "c p show 1 3 0\n",
    "c ind ", "%\n", "\r\n", "\u{a0}", "\u{feff}", "\u{2028}", "−", "e\u{301}", "x", "c t pwmc\n",
    "c p weight 1 ", "c p weight -1 ", "0.25 ", "1/3 ", "2e-3 ", "c MUST MULTIPLY BY 2**",
];

fuzz_target!(|bytes: &[u8]| {
    for bytes in [bytes, spell_out(bytes, PHRASES).as_bytes()] {
        let _: Option<Format> = Format::detect(bytes);
        for format in [Format::Cnf, Format::Wcnf] {
            let (whole, dripped) = (read(bytes, format), read(Drip(bytes), format));
            assert_eq!(whole.as_ref().ok(), dripped.as_ref().ok());
            whole.iter().for_each(|document| reads_back(document, format));
        }
    }
});

fn read(input: impl Read, format: Format) -> Result<Document, Error> {
    if format == Format::Cnf {
        dimacs::read_with_xors(input, &FREE)
    } else {
        dimacs::read_weighted(input, &FREE)
    }
}

fn reads_back(document: &Document, format: Format) {
    let mut written: Vec<u8> = Vec::new();
    document.write(&mut written).expect("a file in memory");
    let again: Document = read(&*written, format).expect("what was written reads back in");
    assert_eq!((clauses(document), document.weights()), (clauses(&again), again.weights()));
    // WCNF is written with no header, which loses the variables that occur nowhere.
    if format == Format::Cnf {
        let is_carried_over = |warning: &Warning| {
            warning.is_about_names()
                || matches!(warning, Warning::LiteralWeights | Warning::UnshownWeight { .. })
        };
        assert!(again.warnings().iter().all(is_carried_over), "{:?}", again.warnings());
        assert_eq!(document.xors(), again.xors());
        // A number near the limit of digits may be past it in another notation.
        if let Some(weights) = literal_weights(&again) {
            assert_eq!(literal_weights(document), Some(weights));
        }
        assert_eq!(variables(document), variables(&again));
    }
}

fn clauses(document: &Document) -> Vec<Vec<i32>> {
    let clauses = document.cnf().clauses();
    clauses.map(|clause| clause.iter().map(|&lit| document.number(lit)).collect()).collect()
}

fn literal_weights(document: &Document) -> Option<impl Debug + PartialEq> {
    let weights = document.literal_weights().ok()?;
    let pairs = weights.iter().map(|(var, pair)| (document.number(var.positive()), pair));
    Some((document.asks_for_weighted_count(), pairs.collect::<Vec<_>>(), weights.multiplier()))
}

/// How many there are, their names, and those that are shown.
fn variables(document: &Document) -> impl Debug + PartialEq {
    (
        document.cnf().var_count() + document.omitted_var_count() as usize,
        document
            .names()
            .map(|(var, name)| (document.number(var.positive()), name))
            .collect::<Vec<(i32, &str)>>(),
        document.shown().map(|shown| {
            shown.iter().map(|var| document.number(var.positive())).collect::<Vec<i32>>()
        }),
    )
}
