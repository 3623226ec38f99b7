//! Simplification, and evaluation by rewriting.

use tertium_formula::*;
use tertium_limits::Stop;

use crate::random::Generator;
use crate::{FREE, formulas};

fn results<R: ToString>(rewriting: &Rewriting<R>) -> Vec<String> {
    let line =
        |step: &Step<R>| format!("{} at {}: {}", step.rule.to_string(), step.position, step.result);
    rewriting.steps().iter().map(line).collect()
}

#[test]
fn each_rule_for_a_constant_gives_its_result() {
    let rules = "!true => false; true & p & q => p & q; true | p | q => true; p -> true => true; true -> p => p
        p <-> true => p; true <-> p => p; !false => true; false & p & q => false; false | p | q => p | q
        p -> false => !p; false -> p => true; p <-> false => !p; false <-> p => !p; p ^ true => !p; false ^ p => p
        exactly(2, p, true, q, false) => exactly(1, p, q); at_most(2, p, q) => true; at_least(3, p, q) => false";
    for rule in rules.split([';', '\n']) {
        let [before, after] = formulas(rule.split_once("=>").unwrap().into());
        let rewriting = before.simplification_steps(&FREE).unwrap();
        assert_eq!(
            (rewriting.steps().len(), rewriting.result(), before.simplified()),
            (1, &after, after.clone())
        );
    }
}

#[test]
fn steps_name_their_rule_and_position() {
    let [formula] = formulas(["(true -> q) & true & !q"]);
    let steps = results(&formula.simplification_steps(&FREE).unwrap());
    assert_eq!(steps, ["⊤ ∧ A ⇒ A at ε: (true -> q) & !q", "⊤ → A ⇒ A at 1: q & !q"]);
}

#[test]
fn evaluation_rewrites_to_a_constant() {
    let [formula, literals @ ..] = formulas(["!p | (p <-> q)", "p", "!q"]);
    let interpretation =
        PartialInterpretation::from_literals(literals.iter().flat_map(Formula::as_literal))
            .unwrap();
    let rewriting = formula.evaluation_steps(&interpretation, &FREE).unwrap();
    assert_eq!(rewriting.start().to_string(), "!true | (true <-> false)");
    let expected = [
        "¬⊤ ⇒ ⊥ at 1: false | (true <-> false)",
        "⊤ ↔ ⊥ ⇒ ⊥ at 2: false | false",
        "⊥ ∨ … ∨ ⊥ ⇒ ⊥ at ε: false",
    ];
    assert_eq!(results(&rewriting), expected);
}

#[test]
fn rewriting_keeps_the_truth_table() {
    for seed in 0..200 {
        let (generator, sample) = Generator::with_sample(seed);
        let (simplified, rewriting) =
            (sample.formula.simplified(), sample.formula.simplification_steps(&FREE).unwrap());
        for result in [&simplified, rewriting.result()] {
            let is_constant =
                |(own, _): (&Formula, &[usize])| matches!(own.view(), View::Constant(_));
            assert!(
                result.size() == 1 || !result.subformulas().iter().any(is_constant),
                "{result}"
            );
        }
        for (row, &truth) in generator.interpretations.iter().zip(&sample.truths).step_by(11) {
            let mut all = rewriting.steps().iter().map(|step| &step.result).chain([&simplified]);
            assert!(all.all(|result| result.evaluate(row) == Ok(truth)), "{}", sample.formula);
            assert_eq!(
                sample.formula.evaluation_steps(&row.into(), &FREE).unwrap().result(),
                &truth.into()
            );
        }
    }
}

#[test]
fn a_list_of_steps_has_a_limit() {
    let huge = (0..40).fold(Formula::from(true), |formula, _| &formula ^ &formula);
    assert_eq!(huge.simplification_steps(&FREE), Err(Stop::TooLarge(Formula::REWRITING_LIMIT)));
    assert_eq!(huge.simplified(), false.into());
}
