//! `show` and `convert`.

use crate::{run, run_on, scratch};

const RULES: &str = "var x: {a, b, c}; var p, a1, \"q r\": bool; rule one: !(p <-> x = a) -> a1 & \"q r\"; p ^ a1 | x != b";

#[test]
fn every_converted_form_reads_back_with_the_same_answer() {
    for (rules, code) in [
        (RULES.to_owned(), 10),
        (format!("{RULES}; x = b & p & !\"q r\""), 20),
        ("true".into(), 10),
    ] {
        for form in ["nnf", "dnf", "cnf", "tseitin", "3sat", "dimacs"] {
            let converted = run(&["convert", "-e", &rules, "--to", form]);
            assert_eq!(
                (converted.code, run_on(&converted.out, &["solve", "-"]).code),
                (0, code),
                "{converted:#?}"
            );
        }
    }
    run(&["convert", "-e", "!(p & q)", "--to", "nnf", "--unicode"])
        .prints(0, "var p, q: bool\n¬p ∨ ¬q");
}

#[test]
fn a_form_that_is_too_large_leaves_no_file() {
    let parity: Vec<String> = (0..60).map(|n| format!("v{n}")).collect();
    let path = scratch("too-large-form").join("out.plfd");
    run(&["convert", "-e", &parity.join(" ^ "), "--to", "nnf", "-o", path.to_str().unwrap()])
        .complains(3, "Tseitin");
    assert!(!path.exists());
    run(&["show", "table", "-e", &parity.join(" ^ ")]).complains(3, "cells in a truth table");
}

#[test]
fn every_method_is_shown_with_its_result() {
    for method in ["table", "split", "tableau", "resolution", "dpll"] {
        for (rules, result) in [
            ("p cnf 2 3\n-1 2 0\n1 0\n-2 0", "\nunsatisfiable"),
            ("(p -> q) & p & !q", "\nunsatisfiable"),
            ("var x: {a, b, c}; x != a; x = b -> x = a; x != c", "\nunsatisfiable"),
            ("var x: {a, b, c}; var p: bool; x != a; p -> x = a", "\nsatisfiable: "),
        ] {
            for format in ["text", "markdown", "latex"] {
                let shown = run_on(rules, &["show", method, "-", "--format", format]);
                assert!(shown.code == 0 && shown.out.contains(result), "{method} {shown:#?}");
            }
        }
    }
}

#[test]
fn the_options_of_a_method_change_its_figure() {
    let has = |arguments: &[&str], part: &str| {
        let shown = run(&[&["show"], arguments, &["-e", "p -> q"]].concat());
        assert!(shown.code == 0 && shown.out.contains(part), "{shown:#?}");
    };
    has(&["table", "--compact", "--order", "q"], "p → q       1   0   1\n");
    has(&["tableau", "--flat", "--unsigned"], "¬p  |  q");
    has(&["tableau", "--until-open"], "…");
    has(&["split", "--format", "dot"], "digraph {");
    has(&["split", "--assume", "p"], "{p, q}");
    has(&["cnf"], "ElimImp");
    has(&["simplify", "--assume", "true"], "⊤ ∧ A ⇒ A");
    has(&["evaluate", "--assume", "p", "--assume", "!q"], "⊤ → ⊥ ⇒ ⊥");
    has(&["walk", "--engine", "wsat", "--seed", "3"], "satisfiable");
}

#[test]
fn bad_requests_are_refused() {
    run(&["show", "table", "-e", "p", "--format", "dot"]).complains(2, "DOT is for trees");
    run(&["show", "table", "-e", "p", "--order", "z"]).complains(1, "`z`");
    run(&["show", "evaluate", "-e", "p | q", "--assume", "p | q"]).complains(1, "no literal");
    run(&["show", "split", "-e", "p &"]).complains(1, "expected a formula");
}
