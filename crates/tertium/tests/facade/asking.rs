//! How explanations and findings are worded.

use tertium::prelude::*;

const OVEN: &str = "\
var mode: {idle, grill, steam}
var heat: 0..=9
rule hot: mode = grill -> heat >= 7
mode != steam
rule warm: mode = grill -> heat >= 3
rule humid: mode = steam -> heat = 1 & heat = 2 | true
";

#[test]
fn a_conflict_cites_names_places_and_formulas() {
    let mut solver = Solver::builder().origin("oven.plfd").parse(OVEN).unwrap();
    solver.require(solver.formula("mode != idle").unwrap()).unwrap();
    let assumed = ["heat > 3", "heat < 5"].map(|text| solver.formula(text).unwrap());
    let conflict = solver.explain_assuming(assumed).unwrap().unwrap();
    let expected = "\
hot (oven.plfd:3): mode = grill -> heat >= 7
line 4 (oven.plfd:4): mode != steam
rule 5: mode != idle
assumed: heat < 5";
    assert_eq!(conflict.to_string(), expected);
}

#[test]
fn the_health_check_finds_each_kind_of_sign() {
    let health = Solver::parse(OVEN).unwrap().health().unwrap();
    let names = |rules: &[tertium::Rule]| {
        rules.iter().map(|rule| rule.name().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(names(health.redundant_rules()), ["warm", "humid"]);
    assert_eq!(names(health.idle_rules()), ["humid"]);
    assert!(
        health
            .to_string()
            .starts_with("never occurs: mode in {steam}\nfollows from the others: warm (line 5)")
    );
    assert!(Solver::parse("p -> q").unwrap().health().unwrap().is_clean());
}

#[test]
fn a_state_is_told_which_rules_it_breaks() {
    let solver = Solver::parse(OVEN).unwrap();
    let state = solver.model_from([("mode", Value::from("grill")), ("heat", 5.into())]).unwrap();
    let broken = solver.broken_rules(&state).unwrap();
    assert_eq!(
        broken.iter().map(|rule| (rule.name(), rule.line())).collect::<Vec<_>>(),
        [("hot", Some(3))]
    );
}

#[test]
fn a_knapsack_with_uneven_weights_is_solved() {
    let items = [
        (23, 92),
        (31, 57),
        (29, 49),
        (44, 68),
        (53, 60),
        (38, 43),
        (63, 67),
        (85, 84),
        (89, 87),
        (82, 72),
    ];
    let mut solver = Solver::new();
    let taken: Vec<Var<bool>> =
        (0..items.len()).map(|at| solver.var(&format!("t{at}")).unwrap()).collect();
    let total = |part: fn(&(i64, i64)) -> i64| {
        sum(items.iter().zip(&taken).map(|(item, flag)| part(item) * flag))
    };
    solver.require(total(|item| item.0).at_most(200).unwrap()).unwrap();
    let of_bits = |bits: usize| {
        let chosen = items.iter().enumerate().filter(|(at, _)| bits >> at & 1 == 1);
        chosen.fold((0, 0), |(size, worth), (_, item)| (size + item.0, worth + item.1))
    };
    let most = (0..1 << items.len())
        .map(of_bits)
        .filter(|(size, _)| *size <= 200)
        .map(|(_, worth)| worth)
        .max();
    assert_eq!(
        solver.maximize(total(|item| item.1)).unwrap().best().unwrap().cost(),
        -i128::from(most.unwrap())
    );
}
