//! Small tableaux, rule by rule.

use tertium_formula::Formula;
use tertium_tableau::{Calculus, Next, are_equivalent, is_valid};

use crate::{FREE, flat_lines, tableau_of};

fn first_step(text: &str, calculus: Calculus) -> String {
    flat_lines(&tableau_of(text, calculus).1)
        .swap_remove(1 + usize::from(calculus == Calculus::Signed && text.starts_with('!')))
}

#[test]
fn the_signed_rules() {
    let rules = [
        ("!(a & b & c)", "a = 0 || b = 0 || c = 0"),
        ("a & b & c", "a = 1, b = 1, c = 1"),
        ("!(a | b | c)", "a = 0, b = 0, c = 0"),
        ("a | b | c", "a = 1 || b = 1 || c = 1"),
        ("!(a -> b)", "a = 1, b = 0"),
        ("a -> b", "a = 0 || b = 1"),
        ("!!a", "a = 1"),
        ("!(a <-> b)", "a = 0, b = 1 || a = 1, b = 0"),
        ("a <-> b", "a = 0, b = 0 || a = 1, b = 1"),
    ];
    rules
        .into_iter()
        .for_each(|(text, result)| assert_eq!(first_step(text, Calculus::Signed), result));
}

#[test]
fn the_alpha_and_beta_rules() {
    let rules = [
        ("!!a", "a"),
        ("a & b", "a, b"),
        ("a <-> b", "a -> b, b -> a"),
        ("!(a | b)", "!a, !b"),
        ("!(a -> b)", "a, !b"),
        ("a | b", "a || b"),
        ("a -> b", "!a || b"),
        ("!(a & b)", "!a || !b"),
        ("!(a <-> b)", "!(a -> b) || !(b -> a)"),
    ];
    rules
        .into_iter()
        .for_each(|(text, result)| assert_eq!(first_step(text, Calculus::Unsigned), result));
}

#[test]
fn the_unsigned_calculus_closes_on_any_formula_and_expands_only_open_ones() {
    assert!(matches!(
        tableau_of("a & b; !(a & b)", Calculus::Unsigned).1.nodes[0].next,
        Next::Closed(_)
    ));
    assert!(matches!(
        tableau_of("a; b; a & b; a | c", Calculus::Unsigned).1.nodes[0].next,
        Next::Open(_)
    ));
}

#[test]
fn the_rules_for_finite_domains() {
    let lines =
        flat_lines(&tableau_of("var x: {a, b, c}; x != a; x in {a, b}; x = c", Calculus::Signed).1);
    let expected = [
        "(x != a) = 1, x in {a, b}, x in {c}",
        "x in {a, b}, x in {c}, x not in {a}",
        "x not in {a}, x in {}",
        "",
    ];
    assert_eq!(lines, expected);
    assert_eq!(
        flat_lines(&tableau_of("var x: {a, b, c}; x != a", Calculus::Signed).1)[2],
        "x in {b, c}"
    );
}

#[test]
fn the_flat_view_of_a_closed_tableau() {
    let expected = [
        "(!(q | p -> p | q)) = 1",
        "(q | p -> p | q) = 0",
        "(q | p) = 1, (p | q) = 0",
        "(q | p) = 1, p = 0, q = 0",
        "p = 0, q = 0, q = 1 || p = 0, q = 0, p = 1",
        "p = 0, q = 0, p = 1",
        "",
    ];
    assert_eq!(flat_lines(&tableau_of("!(q | p -> p | q)", Calculus::Signed).1), expected);
}

#[test]
fn an_open_branch_gives_two_models() {
    let (problem, tableau) =
        tableau_of("!((p -> q) & (p & q -> r) -> (!p -> r))", Calculus::Signed);
    assert_eq!(tableau.open_branches().next().unwrap().to_string(), "{!p, !r}");
    assert_eq!(tableau.models(&problem.vocabulary).count(), 2);
}

#[test]
fn validity_and_equivalence() {
    let both: Formula = "(p -> q) & (!q -> !p) & (q -> p)".parse().unwrap();
    let [rule, contrapositive, converse] = both.operands() else { panic!("three operands") };
    assert_eq!(
        (are_equivalent(rule, contrapositive, &FREE), are_equivalent(rule, converse, &FREE)),
        (Ok(true), Ok(false))
    );
    assert_eq!((is_valid(&(rule | converse), &FREE), is_valid(rule, &FREE)), (Ok(true), Ok(false)));
}
