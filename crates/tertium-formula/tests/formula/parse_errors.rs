//! Bad text.

use std::time::Duration;

use tertium_formula::{Error, ParseErrorKind, Problem};
use tertium_limits::{Budget, Stop};

use crate::FREE;

const DECLARATIONS: &str = "var mode: {idle, grill}; var n: 0..=9; var lamp, idle: bool\n";

/// Each case is text for line 2, the part at fault, and a part of the message.
#[track_caller]
fn check(cases: &[(&str, &str, &str)]) {
    for &(line, fault, message) in cases {
        let text = format!("{DECLARATIONS}{line}");
        let error = Problem::parse(&text, &FREE).expect_err(line);
        assert!(error.to_string().contains(message), "{line}: {error}");
        assert_eq!((error.line(), &text[error.span()]), (2, fault), "{line}: {error}");
        assert_eq!(
            error.column(),
            text[DECLARATIONS.len()..error.span().start].chars().count() + 1
        );
    }
}

#[test]
fn bad_declarations() {
    check(&[
        ("var x: {}", "{}", "the domain is empty"),
        ("var x: 5..=4", "5..=4", "the domain is empty"),
        ("var x: {a, b, \"a\"}", "\"a\"", "`a` is listed twice"),
        ("var x, lamp: bool", "lamp", "`lamp` is declared twice"),
        ("var x: 0..5", "0..5", "write `0..=5` to include 5, or `0..=4` to leave it out"),
        ("var x: int", "int", "expected `bool`, a range"),
        ("var or: bool", "or", "only in double quotes"),
        ("var x: bool lamp", "lamp", "expected the end of the statement"),
        ("var x: 0..=9223372036854775808", "9223372036854775808", "does not fit"),
        ("rule a: lamp; rule a: lamp", "a", "the rule `a` is declared twice"),
        ("prefer -1: lamp", "-", "a weight"),
        ("safety: lamp", "safety", "not declared"),
    ]);
}

#[test]
fn bad_atoms() {
    check(&[
        ("¬lamp ∧ lmap", "lmap", "`lmap` is not declared (did you mean `lamp`?)"),
        ("Lamp", "Lamp", "only by case"),
        ("mode = gril", "gril", "whose domain is {idle, grill} (did you mean `grill`?)"),
        ("n != 10", "10", "`10` is not a value of `n`"),
        ("n in {1, -1}", "-1", "not a value"),
        ("n in {5..=2}", "5..=2", "is empty"),
        ("lamp = 2", "2", "not a value"),
        ("(n, lamp) in {(1, 0), (2)}", "(2)", "expected 2 values"),
        ("(n, lamp) in {(1, 0, 0)}", "(1, 0, 0)", "but found 3"),
        ("mode = idle", "idle", "both a variable and a value"),
        ("mode", "mode", "not a Boolean"),
        ("mode < 2", "mode < 2", "not all its values are numbers"),
        ("9223372036854775807 * n > 2", "9223372036854775807 * n > 2", "overflow"),
        ("minimize n + 9223372036854775807", "n + 9223372036854775807", "overflow"),
        ("atmost(1, lamp)", "atmost", "did you mean `at_most`?"),
        ("at_most(-1, lamp)", "-", "a count of 0 or more"),
    ]);
}

#[test]
fn bad_numbers() {
    check(&[
        (
            "(n + 4000000000) * (n + 4000000000) > 1",
            "(n + 4000000000) * (n + 4000000000)",
            "overflow",
        ),
        ("abs(n - 9223372036854775807 - 1) > 1", "abs(n - 9223372036854775807 - 1)", "overflow"),
        ("1 < -9223372036854775808 / (n - 5)", "-9223372036854775808 / (n - 5)", "overflow"),
        ("no_overlap((n, 1), (n, n - 1))", "(n, n - 1)", "the length `n - 1` can be as low as -1"),
        ("cumulative(3, (n, 1, -2) when lamp)", "(n, 1, -2)", "the demand `-2`"),
        ("no_overlap((n, 9223372036854775807))", "(n, 9223372036854775807)", "overflow"),
        ("no_overlap((n, 1, 2))", "2", "a task is `(start, length)`"),
        ("cumulative(3, (n, 1))", ")", "a task is `(start, length, demand)`"),
        ("match mode {idle: 1} > n", "match mode {idle: 1}", "no number for `mode = grill`"),
        ("match lamp {0: 1, false: 2} > n", "match lamp {0: 1, false: 2}", "listed twice"),
        ("match mode {gril: 1} > n", "gril", "did you mean `grill`?"),
        ("match mode {_: 1, idle: 2} > n", "idle", "`_` takes all the other values"),
        ("min() > n", "min()", "at least one number"),
        ("abs(n, n) > 1", "abs(n, n)", "`abs(number)`"),
        ("if(lamp, n) > 1", "if(lamp, n)", "`if(formula, number, number)`"),
        ("max(mode, n) > 1", "mode", "not all its values are numbers"),
        ("[1, 2] > n", ">", "an index"),
        ("n > mxa(n, 1)", "mxa", "did you mean `max`?"),
        ("n > circuit(n)", "circuit", "cannot be called here"),
        ("(n + 1) & lamp", "&", "after the sum"),
    ]);
}

#[test]
fn bad_syntax() {
    check(&[
        ("lamp & (lamp | (lamp)\n", "(", "never closed"),
        ("lamp)", ")", "found `)`"),
        ("lamp &\n\n", "", "expected a formula, found the end of the text"),
        ("lamp lamp", "lamp", "expected the end of the statement"),
        ("0 <= n <= 5", "<=", "join two comparisons"),
        ("n + 1; lamp", ";", "after the sum"),
        ("n = 1.5", "1.5", "neither a whole number nor a name"),
        ("lamp $ lamp", "$", "unexpected character `$`"),
        ("\"lamp", "\"", "never closed"),
        ("“lamp", "“", "never closed"),
        ("\"a\\q\"", "\\", "unknown escape"),
        ("\"\\u{}\"", "\\", "unknown escape"),
    ]);
}

#[test]
fn a_keyword_in_capitals_is_no_name() {
    for (text, keyword) in [
        ("p & FALSE", "false"),
        ("p = True", "true"),
        ("p AND q", "and"),
        ("NOT p", "not"),
        ("VAR x: bool", "var"),
        ("var x: Bool", "bool"),
        ("var p: bool; Rule a: p", "rule"),
    ] {
        let error = Problem::parse(text, &FREE).expect_err(text);
        let hint = format!("did you mean `{keyword}`? Keywords are in lower case");
        assert_eq!(error.hint(), Some(&*hint));
    }
}

#[test]
fn nesting_has_a_limit() {
    let fault =
        |depth: usize| Problem::parse(&"!".repeat(depth), &FREE).unwrap_err().kind().clone();
    assert_eq!(fault(1 << 21), ParseErrorKind::Syntax);
    assert_eq!(fault((1 << 21) + 1), ParseErrorKind::TooDeep);
}

#[test]
fn errors_are_typed() {
    let kind = |text: &str| Problem::parse(text, &FREE).unwrap_err().kind().clone();
    assert_eq!(kind("var x: {}"), ParseErrorKind::Invalid(Error::EmptyDomain));
    assert_eq!(kind("p; var q: bool"), ParseErrorKind::Undeclared);
    let late = Budget::unlimited().with_timeout(Duration::ZERO);
    assert_eq!(Problem::parse("p", &late).unwrap_err().stop(), Some(Stop::Timeout));
}
