use std::io::{self, Read};
use std::time::Duration;

use tertium_check::{Checker, Error, Format, Reason, Report, check};
use tertium_cnf::Cnf;
use tertium_limits::{Budget, Stop};

use crate::support::{FORMATS, Step, verdict, write};

const DRAT: &str = "1 0\nd 1 2 0\n0\n";
const LRAT: &str = "5 1 0 1 2 0\n5 d 1 2 0\n6 0 5 3 4 0\n";

fn square() -> Cnf {
    Cnf::from_numbers(&[&[1, 2], &[1, -2], &[-1, 2], &[-1, -2]]).unwrap()
}

fn of_square(proof: impl AsRef<[u8]>) -> Result<Report, (u64, Reason)> {
    verdict(Checker::new().every_lemma(true), &square(), proof)
}

#[test]
fn comments_blank_lines_and_windows_line_ends_are_read() {
    for (proof, format) in [(DRAT, Format::Drat), (LRAT, Format::Lrat)] {
        let dressed =
            format!("c 0 0 {}\n\n {}", "long ".repeat(2000), proof.replace('\n', "\t\r\nc x\n"));
        for text in [proof, proof.trim_end(), &dressed, &dressed.replace('\n', "\r")] {
            let report = of_square(text).unwrap();
            assert_eq!((report.format(), report.lemmas(), report.checked_lemmas()), (format, 2, 2));
        }
    }
}

#[test]
fn a_text_proof_reads_the_same_however_it_was_saved() {
    struct ByteByByte<'a>(&'a [u8]);
    impl Read for ByteByByte<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.read(&mut buffer[..1])
        }
    }
    for (proof, format) in [
        ("d 3 0\n-1 0\nc café…\n0", Format::Drat),
        ("C …\n5 -1 0 3 4 0\n6 0 5 1 2 0\n", Format::Lrat),
    ] {
        let windows = |c| match c {
            ' ' => 0xA0,
            '…' => 0x85,
            _ => c as u8,
        };
        let mut saved: Vec<Vec<u8>> = vec![proof.chars().map(windows).collect()];
        for text in [
            proof.to_owned(),
            format!("\u{feff}{proof}"),
            proof.replace(' ', "\u{a0}").replace('-', "−"),
            proof.replace('\n', "\u{2028}"),
        ] {
            for order in [u16::to_le_bytes, u16::to_be_bytes] {
                saved.push(text.encode_utf16().flat_map(order).collect());
            }
            saved.push(text.into());
        }
        let clean = of_square(proof).unwrap();
        assert_eq!((clean.format(), clean.lemmas()), (format, 2));
        for bytes in saved {
            assert_eq!(of_square(&bytes), Ok(clean), "{bytes:?}");
            let checker = Checker::new().format(format).every_lemma(true);
            let report = checker.check(&square(), ByteByByte(&bytes), &Budget::unlimited());
            assert_eq!(report.unwrap(), clean, "{bytes:?}");
        }
    }
    assert!(matches!(of_square("1 0\né 0\n"), Err((2, Reason::Syntax { .. }))));
}

#[test]
fn an_empty_clause_with_no_hints_is_refused() {
    assert_eq!(of_square("5 0 0\n"), Err((1, Reason::NoConflict)));
    assert_eq!(of_square("0\n"), Err((1, Reason::NotImplied { lemma: vec![] })));
}

#[test]
fn a_proof_cut_short_is_refused() {
    assert_eq!(of_square(""), Err((1, Reason::NoEmptyClause)));
    assert_eq!(of_square("1 2 3 0\n"), Err((2, Reason::NoEmptyClause)));
    assert_eq!(of_square("5 1 0 1 2 0\n"), Err((2, Reason::NoEmptyClause)));
    assert_eq!(of_square("5 1 0 1 2 0\n6 0 5 3"), Err((2, Reason::CutShort)));
}

#[test]
fn a_conflict_makes_up_for_the_empty_clause_in_drat_if_the_lemmas_follow() {
    assert!(of_square("1 0\n").is_ok());
    let other = Cnf::from_numbers(&[&[1, 2], &[3, -2], &[-1, 2], &[-1, -2]]).unwrap();
    let refusal = Err((1, Reason::NotImplied { lemma: vec![1] }));
    assert_eq!(verdict(Checker::new(), &other, "1 0\n"), refusal);
}

#[test]
fn a_proof_of_another_formula_is_refused() {
    let other = Cnf::from_numbers(&[&[1, 2], &[3, -2], &[-1, 2], &[-1, -2]]).unwrap();
    assert_eq!(
        verdict(Checker::new(), &other, DRAT),
        Err((1, Reason::NotImplied { lemma: vec![1] }))
    );
    assert_eq!(verdict(Checker::new(), &other, LRAT), Err((1, Reason::NoConflict)));
}

#[test]
fn each_fault_has_its_step_and_reason() {
    let syntax = |expected, found| Reason::Syntax { expected, found };
    for (proof, step, reason) in [
        ("4 1 0 1 2 0\n", 1, Reason::IdTaken(4)),
        ("4 d 2 0\n5 1 0 1 2 0\n", 2, Reason::UnknownHint(2)),
        ("5 1 0 5 0\n", 1, Reason::UnknownHint(5)),
        ("5 0 1 0\n", 1, Reason::HintNotUnit(1)),
        ("5 1 0 -2 0\n", 1, Reason::NotACandidate(2)),
        ("5 1 0 -3 0\n", 1, Reason::OpenResolvent(3)),
        ("5 1 0 -3 1 0\n", 1, Reason::OpenResolvent(4)),
        ("5 1 0 -3 1 -3 1 0\n", 1, Reason::OpenResolvent(4)),
        ("4 d -1 0\n", 1, syntax("the id of a clause", b'-')),
        ("1 0\n2 x 0\n", 2, syntax("a number", b'x')),
        ("1-2 0\n", 1, syntax("a digit or a blank", b'-')),
        ("2147483648 0\n", 1, Reason::OutOfRange),
        ("-2147483648 0\n", 1, Reason::OutOfRange),
        ("5 1 0 9223372036854775808 0\n", 1, Reason::OutOfRange),
        ("a\x02\0x", 2, syntax("'a' or 'd'", b'x')),
    ] {
        assert_eq!(of_square(proof), Err((step, reason)), "{proof}");
    }
}

#[test]
fn originals_keep_their_ids_repeats_and_tautologies() {
    let cnf = Cnf::from_numbers(&[&[1, -1], &[2, 2], &[-2, 1, -2, 1], &[-1, -2, -1]]).unwrap();
    for proof in ["5 0 2 3 4 0\n", "d -1 1 0\n0\n"] {
        assert!(verdict(Checker::new(), &cnf, proof).is_ok(), "{proof}");
    }
    let with_empty = Cnf::from_numbers(&[&[1], &[]]).unwrap();
    for proof in ["", "0\n", "3 0 2 0\n", "2 d 1 0\n"] {
        assert!(verdict(Checker::new(), &with_empty, proof).is_ok(), "{proof}");
    }
}

#[test]
fn drat_deletes_one_copy_and_spares_units_and_reasons() {
    assert_eq!(of_square("d 2 1 0\n1 0\n0\n"), Err((2, Reason::NotImplied { lemma: vec![1] })));
    assert!(of_square("2 1 0\nd 1 2 2 0\n1 0\n0\n").is_ok());
    assert_eq!(of_square("d 1 3 0\n1 0\n0\n").unwrap().missing_deletions(), 1);
    // Were the deletions honoured, -2 would be RAT; its unit must not meet the stale 2.
    let satisfiable = Cnf::from_numbers(&[&[1], &[-1, 2]]).unwrap();
    let proof = "d -1 2 0\nd 1 0\n-2 0\n0\n";
    assert_eq!(
        verdict(Checker::new(), &satisfiable, proof),
        Err((3, Reason::NotImplied { lemma: vec![-2] }))
    );
}

#[test]
fn an_unused_wrong_lemma_is_refused_on_request() {
    let mut cnf = square();
    cnf.extend(Cnf::from_numbers(&[&[-3, 4]]).unwrap().clauses());
    assert_eq!(verdict(Checker::new(), &cnf, "3 0\n1 0\n0\n").unwrap().checked_lemmas(), 2);
    let refusal = verdict(Checker::new().every_lemma(true), &cnf, "3 0\n1 0\n0\n");
    assert_eq!(refusal, Err((1, Reason::NotImplied { lemma: vec![3] })));
}

#[test]
fn huge_ids_and_variables_are_as_good_as_small_ones() {
    let (far, fresh, id) = (1 << 28, i32::MAX, i64::MAX - 3);
    let cnf = Cnf::from_numbers(&[&[1, far], &[1, -far], &[-1, far], &[-1, -far]]).unwrap();
    let steps = [
        Step::Add { id, lemma: vec![fresh], hints: vec![] },
        Step::Add { id: id + 1, lemma: vec![-fresh, far], hints: vec![1, 3] },
        Step::Add { id: id + 2, lemma: vec![], hints: vec![id, id + 1, 2, 4] },
    ];
    for format in FORMATS {
        let budget = Budget::unlimited().with_memory_limit(4096);
        let report = check(&cnf, &write(&steps, format)[..], &budget).unwrap();
        assert_eq!((report.format(), report.rat_lemmas()), (format, 1));
    }
    let refusal = verdict(Checker::new(), &Cnf::new(), format!("{fresh} 0\n-{fresh} 0\n0\n"));
    assert_eq!(refusal, Err((2, Reason::NotImplied { lemma: vec![-fresh] })));
}

#[test]
fn binary_formats_are_told_apart_where_a_hint_looks_like_a_tag() {
    // Hint 50 is the byte `d`, and the empty clause's `a` is hint -48.
    let mut clauses = vec![&[7, 8][..]; 49];
    clauses.extend([&[60][..], &[-60]]);
    let cnf = Cnf::from_numbers(&clauses).unwrap();
    let unit = Step::Add { id: 52, lemma: vec![60], hints: vec![50] };
    let empty = Step::Add { id: 53, lemma: vec![], hints: vec![50, 51] };
    let deletions = vec![Step::Delete { id: 1, clause: vec![8, 24, 5] }; 3000];
    for steps in [vec![empty.clone()], vec![unit, empty.clone()], [deletions, vec![empty]].concat()]
    {
        for format in FORMATS {
            assert_eq!(
                verdict(Checker::new(), &cnf, write(&steps, format)).unwrap().format(),
                format
            );
        }
    }
}

#[test]
fn a_failing_disk_and_a_spent_budget_are_no_verdicts() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("bad sector"))
        }
    }
    let error = check(&square(), b"1 0\n".chain(Broken), &Budget::unlimited()).unwrap_err();
    assert_eq!(error.to_string(), "cannot read the proof: bad sector");

    let late = check(&square(), DRAT.as_bytes(), &Budget::unlimited().with_timeout(Duration::ZERO));
    assert!(matches!(late, Err(Error::Stopped(Stop::Timeout))));
    let tight = Budget::unlimited().with_memory_limit(1 << 16);
    let endless =
        Checker::new().format(Format::BinaryDrat).check(&square(), io::repeat(b'a'), &tight);
    assert!(matches!(endless, Err(Error::Stopped(Stop::MemoryLimit))));
}
