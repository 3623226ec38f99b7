//! Classic examples and exercises, by every method that works on formulas.

use tertium::methods::formula::{Interpretation, Problem, Splitting, TruthTable};
use tertium::methods::tableau::{Calculus, Signed, Tableau, check_refutation, is_valid, solve};
use tertium::{Budget, Formula};

static FREE: Budget = Budget::unlimited();

const MICROWAVE: &str = "
    var mode: {idle, micro, grill, defrost}; var door: {open, closed}
    var content: {none, burger, pizza, cabbage}; var user: {nobody, student, veggie, mcdonald}
    var temperature: {0, 150, 160, 170, 180, 190, 200, 210, 220, 230, 240, 250}";

/// All the models, on which the methods must agree. Without one, the tableaux must be proofs.
fn models(declarations: &str, rules: &str) -> Vec<String> {
    let problem = Problem::parse(&format!("{declarations}\n{rules}"), &FREE).unwrap();
    let (formula, vocabulary) = (problem.conjunction(), &problem.vocabulary);
    let expected: Vec<Interpretation> =
        Interpretation::all(vocabulary).filter(|row| formula.evaluate(row).unwrap()).collect();
    for answer in [
        TruthTable::solve(&formula, &FREE),
        Splitting::new().solve(&formula, &FREE),
        solve(&formula, &FREE),
    ] {
        assert!(
            answer.unwrap().map_or(expected.is_empty(), |model| expected
                .contains(&model.completed(vocabulary)))
        );
    }
    for calculus in [Calculus::Signed, Calculus::Unsigned] {
        let root = [Signed::from(formula.clone())];
        let tableau = Tableau::full(&root, calculus, &FREE).unwrap();
        assert_eq!(tableau.models(vocabulary).count(), expected.len());
        assert_eq!(check_refutation(&tableau, &root).is_ok(), expected.is_empty());
    }
    expected.iter().map(ToString::to_string).collect()
}

fn in_microwave(text: &str) -> Formula {
    Problem::parse(&format!("{MICROWAVE}\n{text}"), &FREE).unwrap().conjunction()
}

#[test]
fn eismann_is_no_russian_spy() {
    let known = "RS & GM & GE | GS & RM & GE | GS & GM & RE; (RS -> SS) & (RM -> SM) & (RE -> SE)
        RS <-> GM; RS <-> !GS; RM <-> !GM; RE <-> !GE";
    assert!(!models("", known).is_empty());
    assert!(models("", &format!("{known}; RE & SE")).is_empty());
}

#[test]
fn a_third_value_lets_a_war_start() {
    assert!(models("", "has -> guilty; war -> has; war; !guilty").is_empty());
    let three = "var war, guilty: bool; var has: {yes, no, suspected}";
    let only = ["war = true, guilty = false, has = suspected"];
    assert_eq!(models(three, "has = yes -> guilty; war -> !(has = no); war; !guilty"), only);
}

#[test]
fn only_a_student_has_pizza() {
    let claim = "(user = mcdonald -> content = none | content = burger) & (user = veggie -> content = none | content = cabbage)
        & (user = nobody -> content = none) -> (content = pizza -> user = student)";
    assert_eq!(is_valid(&in_microwave(claim), &FREE), Ok(true));
    assert!(models(MICROWAVE, &format!("!({claim})")).is_empty());
}

#[test]
fn what_is_left_in_the_microwave() {
    let neither = "!content = burger & !content = pizza";
    assert!(
        models(MICROWAVE, &format!("!({neither} -> content = cabbage | content = none)"))
            .is_empty()
    );
    let cabbage = models(MICROWAVE, &format!("!({neither} -> content = none)"));
    assert!(
        cabbage.len() == 384 && cabbage.iter().all(|model| model.contains("content = cabbage"))
    );
    assert_eq!(models(MICROWAVE, "!content = none").len(), 1152);
    assert_eq!(
        models(MICROWAVE, "mode = grill -> door = closed & !temperature = 0 & !user = nobody")
            .len(),
        1284
    );
}

#[test]
fn two_rules_on_the_door_differ() {
    assert_eq!(
        models(MICROWAVE, "(door = closed -> mode = micro) ^ (!mode = idle -> !door = closed)")
            .len(),
        384
    );
    let state = "mode = micro; door = open; content = burger; user = veggie; temperature = 0";
    assert!(models(MICROWAVE, &format!("{state}; !mode = idle -> door = closed")).is_empty());
}

#[test]
fn truth_depends_on_the_domain() {
    assert!(models("var door: {open, closed}", "!(door = open | door = closed)").is_empty());
    assert_eq!(
        models("var door: {open, closed, ajar}", "!(door = open | door = closed)"),
        ["door = ajar"]
    );
    assert!(models(MICROWAVE, "mode = idle & mode = micro").is_empty());
    assert!(Problem::parse(&format!("{MICROWAVE}; user = none"), &FREE).is_err());
    let denial = "!((p -> !x = a) -> x = b | x = c | !p)";
    assert!(models("var x: {a, b, c}; var p: bool", denial).is_empty());
    assert_eq!(models("var x: {a, b, c, d}; var p: bool", denial), ["x = d, p = true"]);
}

#[test]
fn membership_is_valid_for_the_domain_and_unsatisfiable_for_the_empty_set() {
    let count = |set: &str| models("var x: {a, b}", &format!("x in {set}")).len();
    assert_eq!(["{a, b}", "{a}", "{b}", "{}"].map(count), [2, 1, 1, 0]);
}
