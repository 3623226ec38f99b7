//! The graphs against brute force, and against closed forms where the ranges are wide.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use tertium_formula::{Interpretation, Problem, ValueSet};
use tertium_limits::Budget;

use crate::Tally;

static FREE: Budget = Budget::unlimited();

fn tally(text: &str) -> (Problem, Option<Tally>) {
    let problem = Problem::parse(text, &FREE).unwrap();
    let rules = problem.rules.iter().map(|rule| &rule.formula);
    let tally = Tally::of_states(rules, problem.vocabulary.variables(), |_| true, &FREE).unwrap();
    (problem, tally)
}

/// For rules that are one group with all the variables.
fn check(text: &str) -> Result<(), TestCaseError> {
    let (problem, tally) = tally(text);
    let variables = problem.vocabulary.variables();
    let tally = tally.filter(|tally| variables.iter().all(|own| tally.covers(own)));
    prop_assume!(tally.as_ref().is_some_and(|tally| tally.rest().is_empty()));
    let (tally, rules) = (tally.unwrap(), problem.conjunction());
    let states = Interpretation::all(&problem.vocabulary).map(|state| state.indices().to_vec());
    let states: Vec<_> =
        states.filter(|state| rules.evaluate_with(|own| state[own.index()])).collect();
    prop_assert_eq!(tally.count(&FREE).unwrap(), states.len().into());
    for variable in variables.iter().filter(|_| !states.is_empty()) {
        let values: ValueSet = states.iter().map(|state| state[variable.index()]).collect();
        prop_assert_eq!(tally.values_of(variable, &FREE).unwrap(), Some(values));
    }
    let sampler = tally.into_sampler(&FREE).unwrap();
    prop_assert_eq!(sampler.is_none(), states.is_empty());
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    for sampler in sampler.iter().cycle().take(10) {
        let mut state = vec![0; variables.len()];
        sampler.draw(&mut rng, |variable, index| state[variable.index()] = index);
        prop_assert!(states.contains(&state));
    }
    Ok(())
}

fn sign() -> impl Strategy<Value = &'static str> {
    select(&["=", "!=", "<", "<=", ">", ">="][..])
}

fn number() -> impl Strategy<Value = String> {
    let terms = &[
        "x",
        "y",
        "z",
        "p",
        "x",
        "y",
        "1",
        "abs(x)",
        "min(x, y, z)",
        "max(x, 1)",
        "x * z",
        "y * p",
        "(x + y) / 3",
        "(x - y) % -3",
        "if(p, x, 2)",
        "if(x < y, 5, 1)",
        "count(p, x > 0, y = 2 | p)",
        "[y, 4][p]",
        "match c {a: 2, _: -1}",
        "match y {2: x, _: 0}",
    ][..];
    let term = (select(&[1, 1, 1, -1, -1, 2, -3, 17][..]), select(terms));
    let sum =
        prop::collection::vec(term.prop_map(|(factor, own)| format!("{factor} * ({own})")), 1..4);
    sum.prop_map(|terms| terms.join(" + "))
}

fn rule() -> impl Strategy<Value = String> {
    let others = &[
        "p",
        "x in {-2, 0, 1}",
        "y != 3",
        "c = a",
        "c = y",
        "all_different(x, y, z)",
        "x = z",
        "(x, c) in {(0, a), (2, 1), (1, a)}",
        "no_overlap((x, 2), (z, y) when p)",
    ][..];
    let atom = prop_oneof![
        2 => (number(), sign(), -4..9).prop_map(|(sum, sign, bound)| format!("{sum} {sign} {bound}")),
        1 => select(others).prop_map(str::to_owned),
    ];
    atom.prop_recursive(2, 4, 2, |inner| {
        let forms = &[
            "(A | B)",
            "(A -> B)",
            "!(A & B)",
            "(A ^ B)",
            "(A & B | !A & p)",
            "exactly(1, A, B, p)",
        ][..];
        (select(forms), inner.clone(), inner)
            .prop_map(|(form, a, b)| form.replace('A', &a).replace('B', &b))
    })
}

fn ranking_rule() -> impl Strategy<Value = String> {
    let name = || select(&["a", "b", "c", "d"][..]);
    prop_oneof![
        4 => (name(), sign(), name()).prop_map(|(left, sign, right)| format!("{left} {sign} {right}")),
        1 => (name(), sign(), 1..=3).prop_map(|(left, sign, bound)| format!("{left} {sign} {bound}")),
        1 => (name(), name(), -1..=1).prop_map(|(left, right, gap)| format!("{left} - {right} <= {gap}")),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn sums_under_any_connectives_agree_with_brute_force(rules in prop::collection::vec(rule(), 1..3)) {
        let declarations = "var x: -2..=2; var y: 0..=5; var z: {4, -1}; var p: bool; var c: {a, 1}";
        check(&format!("{declarations}\nx + y + z + p < 99 | c = a\n{}", rules.join("\n")))?;
    }

    #[test]
    fn comparisons_agree_with_brute_force(
        rules in prop::collection::vec((select(&["", "", "p -> ", "!p -> "][..]), ranking_rule()), 0..4),
        frame in select(&["all_different(a, b, c, d)", "all_different(a, b); a <= c; a <= d", "all_different(b, c, d); a >= b"][..]),
        last in select(&["0..=4", "1..=3", "-1..=6"][..]),
    ) {
        let rules: String = rules.iter().map(|(condition, rule)| format!("{condition}{rule}\n")).collect();
        let switch = if rules.contains('p') { "var p: bool" } else { "" };
        check(&format!("var a, b: 0..=4; {switch}; var c: 0..=4; var d: {last}\n{frame}\n{rules}"))?;
    }
}

fn choose(all: u128, some: u128) -> BigUint {
    (0..some).fold(1_u8.into(), |ways: BigUint, taken| ways * (all - taken) / (taken + 1))
}

fn names(count: usize, between: &str) -> String {
    (0..count).map(|place| format!("x{place}")).collect::<Vec<_>>().join(between)
}

#[test]
fn wide_ranges_have_their_closed_forms() {
    let billion = 1_000_000_000;
    let chain =
        |sign: &str| (1..30).map(|to| format!("x{} {sign} x{to}\n", to - 1)).collect::<String>();
    let factorial = (1..=40_u32).product::<BigUint>();
    for (count, rules, expected) in [
        (12, format!("{} = {billion}", names(12, " + ")), choose(billion - 1, 11)),
        (12, format!("{} <= {billion}", names(12, " + ")), choose(billion, 12)),
        (2, format!("x0 + x1 != {billion}"), (billion * billion - billion + 1).into()),
        (3, "x0 + 5 <= x1; x1 + 5 <= x2".to_owned(), choose(billion - 8, 3)),
        (40, format!("all_different({})", names(40, ", ")), choose(billion, 40) * factorial),
        (
            9,
            format!("var p: bool; all_different({}); p -> x0 = 1", names(9, ", ")),
            choose(billion - 1, 8) * 40_320_u32 * (billion + 1),
        ),
        (30, chain("<"), choose(billion, 30)),
        (30, chain("<="), choose(billion + 29, 30)),
    ] {
        let (_, tally) = tally(&format!("var {}: 1..={billion}\n{rules}", names(count, ", ")));
        assert_eq!(tally.expect(&rules).count(&FREE).unwrap(), expected, "{rules}");
    }
}

#[test]
fn full_ranges_do_not_overflow() {
    let declaration = format!("var x, y: {}..={}; var p: bool\n", i64::MIN, i64::MAX);
    for (rule, factor) in [
        ("x < y", 1_u8),
        ("p -> x < y; !p -> y < x", 2),
        ("x < y <-> p; x != y", 2),
        ("x < y & p | y < x & !p; p -> count(x < y) = 1", 2),
    ] {
        let (problem, tally) = tally(&format!("{declaration}{rule}"));
        let tally = tally.unwrap();
        assert_eq!(tally.count(&FREE).unwrap(), choose(1 << 64, 2) * factor);
        let values = tally.values_of(&problem.vocabulary.variables()[0], &FREE).unwrap();
        assert_eq!(values, Some((0..=u64::MAX - 2 + u64::from(factor)).into()));
    }
}

#[test]
fn large_coefficients_meet_in_the_middle() {
    // The weights are distinct powers of 3, so the subsets are in the order of binary numbers.
    let terms: Vec<_> =
        (0..26).map(|place| format!("{} * x{place}", 3_u64.pow(place * 7 % 26))).collect();
    let limit = (0..26).step_by(2).map(|power| 3_u64.pow(power)).sum::<u64>();
    let (_, tally) =
        tally(&format!("var {}: bool; {} < {limit}", names(26, ", "), terms.join(" + ")));
    assert_eq!(tally.unwrap().count(&FREE).unwrap(), 0x155_5555_u32.into());
}

#[test]
fn each_state_has_the_same_chance() {
    for rules in [
        "x + 2 * y + z <= 4",
        "all_different(x, y, z); x <= 1",
        "x <= y; x <= z; all_different(x); x > 1",
    ] {
        let tally = tally(&format!("var x, y, z: 0..=4; {rules}")).1.unwrap();
        let count = usize::try_from(tally.count(&FREE).unwrap()).unwrap();
        let (sampler, mut rng) =
            (tally.into_sampler(&FREE).unwrap().unwrap(), ChaCha8Rng::seed_from_u64(0));
        let mut hits = BTreeMap::new();
        for _ in 0..200 * count {
            let mut state = [0; 3];
            sampler.draw(&mut rng, |variable, index| state[variable.index()] = index);
            *hits.entry(state).or_insert(0) += 1;
        }
        assert_eq!(hits.len(), count);
        assert!(hits.values().all(|hits| (145..255).contains(hits)), "{rules}: {hits:?}");
    }
}
