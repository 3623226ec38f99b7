//! No bytes, in any format, refute a satisfiable formula; and how they arrive makes no difference.

#![no_main]

use libfuzzer_sys::fuzz_target;
use tertium_check::{Checker, Format};
use tertium_cnf::Cnf;
use tertium_fuzz::FREE;
use tertium_fuzz::text::{Drip, spell_out};

#[rustfmt::skip]
const PHRASES: &[&str] = &[
    "0\n", "0 ", "1 ", "-1 ", "2 ", "-2 ", "3 ", "-3 ", "4 ", "6 ", "7 ", "d ", "c ", "1 0\n", "d 1 2 0\n",
    "6 1 0 1 2 0\n", "7 0 6 3 4 5 0\n", "2147483647 ", "9223372036854775807 ", "\u{a0}", "\u{feff}", "−",
];

fuzz_target!(|bytes: &[u8]| {
    let clauses: [&[i32]; 5] = [&[1, 2], &[1, -2], &[-1, 2], &[-1, -2, 3], &[-3, 4]];
    let cnf: Cnf = Cnf::from_numbers(&clauses).expect("small numbers");
    let formats = [Format::Drat, Format::BinaryDrat, Format::Lrat, Format::BinaryLrat];
    let checkers = formats.map(|format| Checker::new().format(format));
    for bytes in [bytes, spell_out(bytes, PHRASES).as_bytes()] {
        for checker in checkers.iter().chain([&Checker::new().every_lemma(true)]) {
            let whole = checker.check(&cnf, bytes, &FREE).expect_err("the formula has a model");
            let dripped =
                checker.check(&cnf, Drip(bytes), &FREE).expect_err("the formula has a model");
            assert_eq!(whole.to_string(), dripped.to_string());
        }
    }
});
