use std::collections::BTreeSet;

use tertium_cnf::Var;
use tertium_formula::{Formula, Problem, View};
use tertium_normal::{
    Clauses, Form, cnf, dnf, is_unsatisfiable_dnf, is_valid_cnf, nnf, rename, rewrite,
    rewrite_steps, tseitin,
};

use crate::{FREE, atoms};

fn parse(text: &str) -> Formula {
    Problem::parse(text, &FREE).unwrap().rules.remove(0).formula
}

fn lines(text: &str, convert: impl Fn(&Formula) -> Clauses) -> Vec<String> {
    let mut problem = Problem::parse(text, &FREE).unwrap();
    let clauses = convert(&problem.rules[0].formula);
    clauses
        .to_formulas(&mut problem.vocabulary, &FREE)
        .unwrap()
        .iter()
        .map(Formula::to_string)
        .collect()
}

#[test]
fn the_forms_are_recognised() {
    for (text, expected) in [
        ("P & Q & (R | !S)", [true, true, false]),
        ("!P | !(P & Q)", [false; 3]),
        ("!!P & Q", [false; 3]),
        ("P -> Q", [false; 3]),
        ("P | (Q | !R)", [true; 3]),
        ("P & Q | R", [true, false, true]),
        ("(P & Q | R) & S", [true, false, false]),
        ("true", [true; 3]),
        ("!true", [false; 3]),
    ] {
        assert_eq!(
            [Form::Nnf, Form::Cnf, Form::Dnf].map(|form| form.includes(&parse(text))),
            expected,
            "{text}"
        );
    }
}

#[test]
fn the_worked_conversions() {
    let convert = |to: fn(&Formula, &_) -> Result<Formula, _>, text| {
        to(&parse(text), &FREE).unwrap().to_string()
    };
    assert_eq!(convert(nnf, "!(P -> !(P & Q))"), "P & (P & Q)");
    assert_eq!(convert(nnf, "(Q1 | !!Q2) & (!R1 -> R2)"), "(Q1 | Q2) & (R1 | R2)");
    assert_eq!(convert(nnf, "P <-> Q"), "(!P | Q) & (!Q | P)");
    let same = |one: String, other: &str| assert_eq!(one, parse(other).to_string());
    same(convert(dnf, "(Q1 | !!Q2) & (!R1 -> R2)"), "Q1 & R1 | Q1 & R2 | Q2 & R1 | Q2 & R2");
    same(convert(cnf, "(Q1 & !!Q2) | (!R1 -> R2)"), "(Q1 | R1 | R2) & (Q2 | R1 | R2)");
    same(convert(cnf, "F1 & F2 | F3 & F4"), "(F1 | F3) & (F1 | F4) & (F2 | F3) & (F2 | F4)");
    assert_eq!(cnf(&parse("F1 & F2 | F3 & F4 | F5 & F6"), &FREE).unwrap().operands().len(), 8);
}

#[test]
fn the_basic_procedure_applies_its_rules_in_order() {
    let steps = rewrite_steps(&parse("!(p -> q & true) | (r <-> s)"), Form::Cnf, &FREE).unwrap();
    let names: Vec<String> =
        steps.iter().map(|step| format!("{} {}", step.rule, step.position)).collect();
    assert_eq!(
        names.join(", "),
        "ElimEquiv 2, ElimImp 1.1, ElimImp 2.1, ElimImp 2.2, ElimTB1 1.1.2, PushNeg1 1, PushNeg3 1.1, \
         PushDisj ε, PushDisj 1, PushDisj 2"
    );
    for (text, rule) in [
        ("p & false", "ElimTB2"),
        ("p | true", "ElimTB3"),
        ("p | false", "ElimTB4"),
        ("!false", "ElimTB5"),
        ("!true", "ElimTB6"),
        ("!(p & q)", "PushNeg2"),
    ] {
        let steps = rewrite_steps(&parse(text), Form::Cnf, &FREE).unwrap();
        assert_eq!(steps.iter().map(|step| step.rule.to_string()).collect::<Vec<_>>(), [rule]);
    }
}

#[test]
fn tseitin_names_each_subformula() {
    assert_eq!(
        lines("x1 -> x2 & x3", |formula| tseitin(formula, &FREE).unwrap()),
        ["!a1 | x2", "!a1 | x3", "!x2 | !x3 | a1", "a2 | x1", "a2 | !a1", "!x1 | a1 | !a2", "a2"]
    );
    let clauses = tseitin(&parse("(p & q) ^ (p & q)"), &FREE).unwrap();
    assert_eq!(clauses.cnf().var_count(), 4);
    assert_eq!(clauses.named(Var::new(2)).unwrap().to_string(), "p & q");
    assert_eq!(lines("!a1", |formula| tseitin(formula, &FREE).unwrap())[2], "a2");
}

#[test]
fn renaming_is_by_polarity_and_only_where_it_saves() {
    let renamed = |text| lines(text, |formula| rename(formula, &FREE).unwrap());
    assert_eq!(renamed("p & q | r & s"), ["p | r", "p | s", "q | r", "q | s"]);
    assert_eq!(renamed("p & q | r & s & t"), ["a1 | r", "a1 | s", "a1 | t", "!a1 | p", "!a1 | q"]);
    assert_eq!(
        renamed("p | q -> r & s & t"),
        ["!a1 | r", "!a1 | s", "!a1 | t", "a1 | !p", "a1 | !q"]
    );
}

/// The parts of a formula under one connective, through any brackets.
fn parts(formula: &Formula, of_conjunction: bool) -> Vec<&Formula> {
    match (formula.view(), of_conjunction) {
        (View::And(operands), true) | (View::Or(operands), false) => {
            operands.iter().flat_map(|operand| parts(operand, of_conjunction)).collect()
        }
        _ => vec![formula],
    }
}

#[test]
fn a_chain_of_equivalences_is_exponential_unless_renamed() {
    let chain =
        |length| atoms(length).1.into_iter().rev().reduce(|rest, atom| atom.iff(rest)).unwrap();
    for length in 2..=5 {
        let basic = rewrite(&chain(length), Form::Cnf, &FREE).unwrap();
        let clauses =
            parts(&basic, true).into_iter().filter(|clause| is_valid_cnf(clause) == Some(false));
        let distinct: BTreeSet<BTreeSet<String>> = clauses
            .map(|clause| parts(clause, false).iter().map(|lit| lit.to_string()).collect())
            .collect();
        assert_eq!(distinct.len(), 1 << (length - 1));
    }
    assert_eq!(cnf(&chain(12), &FREE).unwrap().operands().len(), 1 << 11);
    assert!(rename(&chain(1000), &FREE).unwrap().cnf().len() <= 4 * 1000);
}

#[test]
fn the_quick_checks_know_domains() {
    assert_eq!(is_valid_cnf(&parse("(p | q | !p) & (r | r = 0)")), Some(true));
    assert_eq!(is_valid_cnf(&parse("(p | !p) & (q | r)")), Some(false));
    assert_eq!(is_valid_cnf(&parse("p -> p")), None);
    assert_eq!(is_valid_cnf(&parse("var x: 1..=3\nx = 1 | x >= 2")), Some(true));
    assert_eq!(is_valid_cnf(&parse("var x, y: 1..=3\nx = y")), None);
    assert_eq!(is_unsatisfiable_dnf(&parse("var x: 1..=3\nx = 1 & x = 2")), Some(true));
    assert_eq!(is_unsatisfiable_dnf(&parse("p & !p | q")), Some(false));
}
