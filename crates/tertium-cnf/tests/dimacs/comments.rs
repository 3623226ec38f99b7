//! Comments that name variables, or say how to count.

use super::*;

fn weights(comments: &str) -> Result<String, Cause> {
    let document = read(format!("p cnf 2 1\n{comments}\n1 2 0\n")).unwrap();
    match document.literal_weights() {
        Ok(weights) => {
            let pairs = weights.iter().map(|(_, [no, yes])| format!("{yes} or {no}, "));
            Ok(format!("{}times {}", pairs.collect::<String>(), weights.multiplier()))
        }
        Err(Error::Malformed { cause, .. }) => Err(cause),
        Err(other) => panic!("{other}"),
    }
}

#[test]
fn a_number_has_many_spellings() {
    for quarter in
        ["0.25", ".250", "+2.5e-1", "25E-2", "0.0025e+2", "1/4", "0.5/2", "2**-2", "4^−1"]
    {
        let expected = Ok("1/4 or 3/4, times 1".to_owned());
        assert_eq!(weights(&format!("c p weight 1 {quarter} 0")), expected, "{quarter}");
    }
    for odd in ["0,25", "1/0", "0**-1", "1e", ".", "--1", "nan", "inf", "0x1p-2", "1_0", "1+2i"] {
        let expected = Err(Cause::NotANumber(odd.to_owned()));
        assert_eq!(weights(&format!("c p weight 1 {odd} 0")), expected);
    }
    for huge in ["1e999999999", "1e-2147483648", "1e99999999999999999999", "2**999999999"] {
        let expected = Err(Cause::NumberTooLong(huge.to_owned()));
        assert_eq!(weights(&format!("c MUST MULTIPLY BY {huge}")), expected);
    }
}

#[test]
fn weights_are_completed_or_refused_and_never_guessed() {
    let read_as = |text: &str| Ok(text.to_owned());
    for (comments, expected) in [
        ("C P WEIGHT -2 0.1", read_as("9/10 or 1/10, times 1")),
        ("c p weight 1 0 0\nc p weight -1 -7 0", read_as("0 or -7, times 1")),
        ("c p weight 1 .5 0\nc p weight 1 1/2 0", read_as("1/2 or 1/2, times 1")),
        ("c t mc\nc p weight 1 0.5 0", read_as("times 1")),
        ("c MUST MULTIPLY BY 6 0\nc MUST MULTIPLY BY 2**-2", read_as("times 3/2")),
        ("c must multiply by hand\nc weights follow", read_as("times 1")),
        ("c p weight 1 2 0", Err(Cause::MissingWeight(-1))),
        ("c p weight -1 0 0", Err(Cause::MissingWeight(1))),
        ("c p weight 1 0.5 0\nc p weight 1 0.6 0", Err(Cause::SecondWeight(1))),
        ("c p weight 3 0.5 0", Err(Cause::WeightOfNothing(3))),
        ("c p weight 1 0.5 0.5 0", Err(Cause::BadWeightLine)),
    ] {
        assert_eq!(weights(comments), expected, "{comments}");
    }
    for comments in ["c weights 1 2 1 2", "c w 1 0.5", "c weight -1 .5", "c p weights 1 0.5"] {
        assert!(matches!(weights(comments), Err(Cause::ForeignWeights(_))), "{comments}");
    }
    assert!(matches!(weights("c t amc-complex"), Err(Cause::Foreign(_))));
    assert!(read("w 1 0.5\np cnf 1 0\n").unwrap().literal_weights().is_err());
}

#[test]
fn the_type_and_the_third_number_speak_of_shown_variables() {
    let warnings = |text: &str| read(text).unwrap().warnings().to_vec();
    assert_eq!(warnings("p cnf 3 0 1\nc t pmc\nc p show 3 0"), []);
    assert_eq!(
        warnings("p cnf 3 0 2\nc p show 3 0"),
        [Warning::ShownCount { declared: 2, found: 1 }]
    );
    assert_eq!(warnings("c t pwmc\np cnf 3 0"), [Warning::NothingShown]);
    assert_eq!(read("c t pmc\np cnf 3 0").unwrap().shown(), Some(&[][..]));
}

#[test]
fn a_doubtful_name_gets_a_warning() {
    let some_named =
        Warning::SomeNamed { named: 1, total: 2, number: 2, name: "more below".into() };
    for (comments, names, warning) in [
        ("c 1 a b\nc 2 486", &["a b", "486"][..], None),
        ("c 1 1\nc 2 0\nc 1 -2 0", &[], None),
        ("c 2 more below", &["more below"], Some(some_named)),
        ("c 1 2", &[], Some(Warning::NumberAsName { number: 1, name: "2".into() })),
        ("c 1 a\nc 2 b\nc 2 c", &["a", "b"], Some(Warning::SecondName { line: 3, number: 2 })),
    ] {
        let document = read(format!("{comments}\np cnf 2 1\n1 0")).unwrap();
        assert_eq!(document.names().map(|(_, name)| name).collect::<Vec<_>>(), names);
        assert_eq!(document.warnings(), warning.as_slice(), "{comments}");
        assert_eq!(document.without_names(), read("p cnf 2 1\n1 0").unwrap());
    }
    assert_eq!(read("c 1 2\np cnf 1 2\n1 0\n1 0").unwrap().names().len(), 0);
}

#[test]
fn an_xor_is_never_taken_for_a_clause() {
    assert_eq!(fault(read("p cnf 2 1\nx1 2 0")), (2, 1, Cause::Xor));
    let with_xors = |text: &str| dimacs::read_with_xors(text.as_bytes(), &Budget::unlimited());
    assert_eq!(fault(with_xors("p cnf 2 1\n x 0")), (2, 2, Cause::EmptyXor));
    for declared in [1, 3] {
        let document = with_xors(&format!("p cnf 2 {declared}\nX\t-1 0\n1 0\nx1 2 0")).unwrap();
        assert_eq!(numbers(&document), [vec![-1], vec![1], vec![1, 2]]);
        assert_eq!((document.xors(), document.warnings()), (&[0, 2][..], &[][..]));
    }
}
