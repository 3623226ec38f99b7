use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use tertium::prelude::*;
use tertium::states::{BigUint, Cover, formulas};
use tertium::{Error, Variable};

fn count(text: &str) -> BigUint {
    Solver::parse(text).unwrap().count().unwrap()
}

/// Every state over the solver's variables that meets `rule`.
fn brute_force(solver: &Solver, rule: &Formula) -> Vec<Model> {
    let mut rows = vec![Vec::new()];
    for variable in solver.variables() {
        let values = (0..=variable.domain().last_index())
            .map(|index| (variable.name(), variable.domain().value(index).unwrap()));
        rows = values
            .flat_map(|value| {
                rows.iter().map(move |row| [&row[..], std::slice::from_ref(&value)].concat())
            })
            .collect();
    }
    rows.into_iter()
        .map(|row| solver.model_from(row).unwrap())
        .filter(|model| model.satisfies(rule).unwrap())
        .collect()
}

fn show(model: &Model, variables: &[Variable]) -> String {
    variables
        .iter()
        .map(|variable| format!("{}={} ", variable.name(), model.get(variable)))
        .collect()
}

fn pairs(models: &[Model], variables: &[Variable]) -> BTreeSet<String> {
    let pairs =
        variables.iter().flat_map(|a| variables.iter().map(move |b| [a.clone(), b.clone()]));
    pairs.flat_map(|pair| models.iter().map(move |model| show(model, &pair))).collect()
}

#[test]
fn every_question_is_answered_as_by_brute_force() {
    let base = Solver::parse(
        "var p: bool; var m: {a, b, c}; var x: 0..=3; var one: {only}; var big: 5..=40",
    )
    .unwrap();
    let compound = [
        "x + big <= 20",
        "at_most(1, p, m = a, x > 1)",
        "big >= 9 | x = 2",
        "(m, x) in {(a, 0), (b, 2), (c, 2)}",
        "true",
    ];
    let questions = (
        formulas(base.variables(), 3),
        0..compound.len(),
        any::<bool>(),
        prop::sample::subsequence(base.variables().to_vec(), 0..=5),
    );
    let config = ProptestConfig {
        cases: 16,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    };
    let result = TestRunner::new(config).run(&questions, |(random, index, negated, over)| {
        let mut solver = base.clone();
        let compound = solver.formula(compound[index]).unwrap() ^ Formula::from(negated);
        solver.require(compound.clone()).unwrap();
        let legal = brute_force(&solver, &(&random & &compound));
        let whole = solver.states().assuming([random]).unwrap();
        for states in [whole.clone(), whole.over(&over).unwrap()] {
            let variables = states.variables();
            let distinct: BTreeMap<String, &Model> =
                legal.iter().map(|model| (show(model, &variables), model)).collect();
            prop_assert_eq!(states.count().unwrap(), distinct.len().into());
            let mut listed: Vec<String> =
                states.models().map(|model| show(&model.unwrap(), &variables)).collect();
            listed.sort();
            prop_assert!(listed.iter().eq(distinct.keys()));
            for (variable, counts) in states.compile().unwrap().value_counts(&[]).unwrap() {
                for (index, count) in (0..).zip(counts) {
                    let having = distinct.values().filter(|model| {
                        Some(model.get(&variable)) == variable.domain().value(index)
                    });
                    prop_assert_eq!(count, having.count().into());
                }
            }
            if legal.is_empty() {
                prop_assert!(matches!(states.samples(), Err(Error::NoModel)));
                prop_assert!(matches!(states.scattered_samples(), Err(Error::NoModel)));
                prop_assert!(matches!(states.cover(Cover::new(2)), Err(Error::NoModel)));
            } else {
                let samples = states
                    .samples()
                    .unwrap()
                    .take(3)
                    .chain(states.scattered_samples().unwrap().take(3));
                prop_assert!(samples.map(Result::unwrap).all(|model| legal.contains(&model)));
                prop_assert_eq!(
                    pairs(&states.cover(Cover::new(2).effort(0)).unwrap(), &variables),
                    pairs(&legal, &variables)
                );
            }
        }
        Ok(())
    });
    result.unwrap();
}

#[test]
fn counts_at_the_edges() {
    assert_eq!(Solver::new().count().unwrap(), 1_u8.into());
    assert_eq!(Solver::new().models().count(), 1);
    assert_eq!(count("var x, unused: bool; x | true"), 4_u8.into());
    assert_eq!(count("var a, b, c: 0..=5; !all_different(a, b, c)"), 96_u8.into());
    assert_eq!(
        count("var a, b, c: 1..=1000000000; a >= 2"),
        (999_999_999 * 10_u128.pow(18)).into()
    );
    for (text, models) in [
        ("p cnf 0 1\n0\n", 0_u8),
        ("p cnf 3 1\n1 2 0\n", 6),
        ("p cnf 3 1\nc p show 1 3 0\n1 2 0\n", 4),
    ] {
        assert_eq!(Solver::read_dimacs(text.as_bytes()).unwrap().count().unwrap(), models.into());
    }
    let sparse = Solver::read_dimacs("p cnf 2000000 1\n2000000 0\n".as_bytes()).unwrap();
    assert_eq!(sparse.count().unwrap(), BigUint::from(1_u8) << 1_999_999);
}

#[test]
fn samples_of_a_skewed_model_with_helper_variables_are_uniform() {
    let solver =
        Solver::parse("var on: bool; var x, y: 0..=40; on ^ x + y = 0; x + 2 * y <= 9").unwrap();
    let mut seen: BTreeMap<String, f64> =
        solver.models().map(|model| (model.unwrap().to_string(), 0.0)).collect();
    assert_eq!(seen.len(), 30);
    for model in solver.states().samples().unwrap().take(3000) {
        *seen.get_mut(&model.unwrap().to_string()).unwrap() += 1.0;
    }
    // One uniform run in a thousand is above this, at 29 degrees of freedom.
    assert!(seen.values().map(|seen| (seen - 100.0).powi(2) / 100.0).sum::<f64>() < 58.3);
}

#[test]
fn limits_and_bad_choices_are_errors() {
    let late = Solver::builder().timeout(Duration::ZERO).build();
    assert!(matches!(late.count(), Err(Error::Stopped(Stop::Timeout))));
    assert!(matches!(late.models().collect::<Vec<_>>()[..], [Err(Error::Stopped(Stop::Timeout))]));

    let wide = Solver::parse("var a, b, c, d, e, f, g: 1..=100").unwrap();
    assert!(matches!(wide.states().cover(Cover::new(4)), Err(Error::Stopped(Stop::TooLarge(_)))));
    let solver = Solver::parse("var small: 0..=2; var large: 0..=9999").unwrap();
    assert!(solver.states().over(wide.variables()).is_err());

    let compiled = solver.states().over(&solver.variables()[..1]).unwrap().compile().unwrap();
    let count_with = |variable: &Variable, value: i64| {
        let on_a_thread = || compiled.count_with(&[(variable, value.into())]);
        std::thread::scope(|scope| scope.spawn(on_a_thread).join().unwrap())
    };
    assert_eq!(count_with(&solver.variables()[0], 1).unwrap(), 1_u8.into());
    assert!(matches!(count_with(&solver.variables()[0], 3), Err(Error::Formula(_))));
    assert!(matches!(count_with(&solver.variables()[1], 3), Err(Error::NotCompiled { .. })));
}

#[test]
fn a_model_too_large_to_compile_names_the_fallback() {
    let names: Vec<String> = (0..2000).map(|n| format!("p{n}")).collect();
    let solver = Solver::builder().memory_limit(1 << 20).parse(&names.join(" | ")).unwrap();
    let error = solver.states().samples().unwrap_err().to_string();
    assert!(error.contains("compiled model") && error.contains("`scattered_strategy`"), "{error}");
    assert!(solver.states().scattered_samples().is_ok());
}

#[test]
fn any_value_of_a_long_range_can_be_chosen() {
    let rules = [
        "x >= 0 -> p",
        "x + y <= 1000",
        "x >= 998; x <= 1001",
        "x in {-7, 0, 1001}",
        "x >= 0; x <= 130; x != 3",
        "x = 999",
        "x in {-3000000, 1000, 3000000} | y = 2",
    ];
    for rule in rules {
        let text = format!("var x: -3000000..=3000000; var y: 0..=2; var p: bool; {rule}");
        let solver = Solver::parse(&text).unwrap();
        let (compiled, x) = (solver.states().compile().unwrap(), solver.variable("x").unwrap());
        assert_eq!(compiled.count(), solver.count().unwrap());
        for value in [-3_000_000, -7, 0, 3, 130, 999, 1000, 1001, 3_000_000] {
            let states = solver.states().assuming([x.is(value).unwrap()]).unwrap();
            let (choice, listed) = ([(&x, value.into())], BigUint::from(states.models().count()));
            assert_eq!(compiled.count_with(&choice).unwrap(), listed, "{rule}, {value}");
            let sums = compiled
                .value_counts(&choice)
                .unwrap()
                .into_iter()
                .map(|(_, counts)| counts.into_iter().sum::<BigUint>());
            assert_eq!(sums.collect::<Vec<_>>(), [listed.clone(), listed]);
        }
    }
    let widest =
        Solver::parse("var x: -9223372036854775808..=9223372036854775807; x != 5").unwrap();
    let compiled = widest.states().compile().unwrap();
    for (value, count) in [(i64::MIN, 1_u8), (5, 0), (i64::MAX, 1)] {
        assert_eq!(
            compiled.count_with(&[(&widest.variables()[0], value.into())]).unwrap(),
            count.into()
        );
    }
}

#[test]
fn a_dozen_rules_on_one_switch_are_covered_in_few_rows() {
    let rules: String = (0..12).map(|n| format!("on -> p{n}\n")).collect();
    let rows = Solver::parse(&rules).unwrap().states().cover(Cover::new(2).effort(1)).unwrap();
    // Twelve switches alone need seven rows.
    assert_eq!(rows.len(), 7);
}
