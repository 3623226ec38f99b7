//! Any text is refused at a place within it, or prints as text that means the same.

#![no_main]

use libfuzzer_sys::fuzz_target;
use tertium_formula::{Formula, Notation, Problem, Variable};
use tertium_fuzz::FREE;
use tertium_fuzz::text::spell_out;

#[rustfmt::skip]
const PHRASES: &[&str] = &[
    "var p, q: bool; var x, y: -2..=5; var m: {a, p, 3, \"b c\"}\n", "var ", "rule r: ", "prefer 2: ",
    "minimize ", "maximize ", ": bool", "p", "q", "x", "m", "p\n", "p & q", "x = y", "m != a", "m = x",
    "x in {0..=2, 4}", "m not in {p, 3}", "(x, m) in {(0, a), (1, 3)}", "2 * x - y <= 3",
    "all_different(x, y, m)", "at_most(1, p, ", "exactly(0)", "q)", " & ", " | ", " ^ ", " -> ", " <-> ",
    "¬", " ∧ ", " ∉ ", "true", "..=", "9223372036854775807", "-9223372036854775808", "\"a b\"", "“l’a”",
    "«", "\\u0301", "\\u{2f800}", "e\u{301}", "\u{a0}", "\u{feff}", "\u{2028}", "\r\n", "// ",
    "x * y", " / ", " % ", " - ", "(x + 1)", " < 2", "min(x, ", "abs(y)", "if(p, x, ", "count(q, ", "[x, 3][y]",
    "match m {a: 1, _: ", "no_overlap((x, 2), ", "cumulative(y, ", "(y, 1, q) when p", "circuit(x, y)",
];

fuzz_target!(|bytes: &[u8]| {
    let text: String = spell_out(bytes, PHRASES);
    match Problem::parse(&text, &FREE) {
        Ok(problem) => [Notation::Ascii, Notation::Unicode]
            .into_iter()
            .for_each(|notation| reads_back(&problem, notation)),
        Err(error) => assert!(text.get(error.span()).is_some(), "{error}"),
    }
});

fn reads_back(problem: &Problem, notation: Notation) {
    let text: String = problem.to_text(notation).expect("text that was read shares nothing");
    let again: Problem =
        Problem::parse(&text, &FREE).unwrap_or_else(|error| panic!("{text}\n{error}"));
    assert_eq!(again.to_text(notation).as_ref(), Ok(&text));

    let (before, after): (&[Variable], &[Variable]) =
        (problem.vocabulary.variables(), again.vocabulary.variables());
    assert!(before.iter().map(Variable::name).eq(after.iter().map(Variable::name)), "{text}");
    assert!(before.iter().map(Variable::domain).eq(after.iter().map(Variable::domain)), "{text}");
    assert!(
        problem.rules.iter().map(|rule| &rule.name).eq(again.rules.iter().map(|rule| &rule.name)),
        "{text}"
    );
    for state in 0..16 {
        assert_eq!(meaning(problem, state), meaning(&again, state), "{text}");
    }
}

/// The value of each formula and objective in one of a few scattered states.
fn meaning(problem: &Problem, state: u64) -> (Vec<bool>, Vec<Option<i64>>) {
    let index_of = |variable: &Variable| {
        let scattered: u64 =
            (state * (variable.index() as u64 + 7)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (u128::from(scattered >> 32) % variable.domain().size()) as u64
    };
    let wishes = problem.preferences.iter().map(|wish| &wish.formula);
    let formulas = problem.rules.iter().map(|rule| &rule.formula).chain(wishes);
    (
        formulas.map(|formula: &Formula| formula.evaluate_with(index_of)).collect(),
        problem.aims().iter().map(|aim| aim.expression.evaluate_with(index_of)).collect(),
    )
}
