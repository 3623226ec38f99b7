//! The clauses of number expressions and their constraints.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use tertium_formula::Problem;

use super::generate::Generator;
use super::{FREE, Rig, brute_force, holds, search};
use crate::Options;

pub(super) const DECLARATIONS: &str =
    "var x: -3..=3; var y: 0..=2; var z: {5, -2, 1}; var p: bool\n";

fn list(item: impl Strategy<Value = String>, least: usize) -> impl Strategy<Value = String> {
    prop::collection::vec(item, least..=3).prop_map(|items| items.join(", "))
}

fn comparison(number: BoxedStrategy<String>) -> impl Strategy<Value = String> + Clone {
    (number.clone(), select(&["=", "!=", "<", "<=", ">", ">="][..]), number)
        .prop_map(|(left, sign, right)| format!("{left} {sign} ({right})"))
}

pub(super) fn number() -> BoxedStrategy<String> {
    let leaves = &["x", "x", "y", "y", "z", "p", "0", "1", "2", "-1", "-3", "7"][..];
    let nested = select(leaves).prop_map(str::to_owned).prop_recursive(3, 10, 3, |inner| {
        let condition = || comparison(inner.clone());
        prop_oneof![
            5 => (inner.clone(), select(&['+', '-', '*', '/', '%'][..]), inner.clone())
                .prop_map(|(left, sign, right)| format!("({left} {sign} {right})")),
            2 => (select(&["min", "max"][..]), list(inner.clone(), 1))
                .prop_map(|(name, items)| format!("{name}({items})")),
            1 => inner.clone().prop_map(|only| format!("abs({only})")),
            1 => (condition(), inner.clone(), inner.clone())
                .prop_map(|(condition, one, other)| format!("if({condition}, {one}, {other})")),
            1 => list(condition(), 0).prop_map(|items| format!("count({items})")),
            1 => (list(inner.clone(), 0), inner.clone())
                .prop_map(|(items, index)| format!("[{items}][{index}]")),
            1 => (inner.clone(), inner.clone())
                .prop_map(|(one, other)| format!("match z {{-2: {one}, _: {other}}}")),
        ]
    });
    nested.boxed()
}

fn tasks(has_demands: bool) -> impl Strategy<Value = String> {
    let amount = || select(&["0", "1", "2", "y", "y + p", "abs(x)", "2 / y"][..]);
    let task = (number(), amount(), amount(), select(&["", "", " when p", " when x > 0"][..]));
    let written = task.prop_map(move |(start, length, demand, condition)| match has_demands {
        true => format!("({start}, {length}, {demand}){condition}"),
        false => format!("({start}, {length}){condition}"),
    });
    list(written, 0)
}

pub(super) fn rule() -> impl Strategy<Value = String> {
    let successor = select(&["x", "y", "z", "p", "0", "1", "2", "x + y", "2 / y"][..]);
    let constraint = prop_oneof![
        4 => comparison(number()),
        1 => tasks(false).prop_map(|tasks| format!("no_overlap({tasks})")),
        1 => (number(), tasks(true)).prop_map(|(most, tasks)| format!("cumulative({most}, {tasks})")),
        1 => list(successor.prop_map(str::to_owned), 0).prop_map(|next| format!("circuit({next})")),
    ];
    (select(&["", "", "!", "p ^ "][..]), constraint)
        .prop_map(|(context, own)| format!("{context}{own}"))
}

/// A number near an end of `i64`, near a square root of one, or small.
pub(super) fn extreme() -> impl Strategy<Value = i64> {
    let anchors =
        &[i64::MIN + 2, -(1 << 62), -3_037_000_499, 0, 1 << 31, 1 << 62, i64::MAX - 2][..];
    (select(anchors), -2..=2_i64).prop_map(|(anchor, offset)| anchor + offset)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn exact_clauses_have_one_model_for_each_state(rule in rule(), sizes: u64) {
        let text = format!("{DECLARATIONS}{rule}");
        let mut rig = Rig::parse(&text, Generator::empty(sizes).options().exact(true));
        let rules = [rig.vocabulary.parse_formula(&rule).unwrap()];
        prop_assert_eq!(rig.all_states(&[]), brute_force(&rig.vocabulary, &rules));
    }

    #[test]
    fn weighted_literals_add_up_to_the_value(number in number(), sizes: u64) {
        let problem = Problem::parse(&format!("{DECLARATIONS}minimize {number}"), &FREE).unwrap();
        let number = problem.aims().remove(0).expression;
        let mut rig = Rig::new(&problem.vocabulary, Generator::empty(sizes).options());
        rig.require(&[number.has_value()]);
        let weighted = rig.encoder.weighted_literals(&number, &mut rig.cnf, &FREE).unwrap().unwrap();
        for model in search::models(&rig.cnf, &[], 20) {
            let true_terms = weighted.terms.iter().filter(|&&(_, lit)| model.satisfies(lit));
            let total = weighted.constant + true_terms.map(|&(w, _)| i128::from(w)).sum::<i128>();
            let value = number.evaluate_with(|variable| rig.encoder.decode(variable, &model));
            prop_assert_eq!(Some(total), value.map(i128::from));
        }
    }

    #[test]
    fn nothing_wraps_at_the_ends_of_i64(
        xs in [extreme(), extreme()],
        ys in [extreme(), extreme()],
        form in select(&["x * y", "x / y", "x % y", "x / y", "x % y", "abs(x)", "max(x, y)", "x - y", "if(x < y, x, y)"][..]),
        miss in 0..=1_i64,
    ) {
        let range = |[one, other]: [i64; 2]| format!("{}..={}", one.min(other), one.max(other));
        let text = format!("var x: {}; var y: {}; minimize {form}", range(xs), range(ys));
        let Ok(problem) = Problem::parse(&text, &FREE) else { return Ok(()) };
        let [x, y] = [xs, ys].map(|[own, other]| own.abs_diff(own.min(other)));
        let (state, number) = ([x, y], problem.aims().remove(0).expression);
        let value = number.evaluate_with(|variable| state[variable.index()]).unwrap_or(0);
        let formula = number.compare(tertium_formula::Comparison::Equal, (value ^ miss).into());
        let mut rig = Rig::new(&problem.vocabulary, Options::new());
        let lit = rig.encoder.literal(&formula, &mut rig.cnf, &FREE).unwrap();
        let pins = rig.pin(&state);
        let derived = search::propagate(&rig.cnf, &pins).unwrap()[lit.var().index()];
        prop_assert_eq!(derived, Some(holds(&[formula], &state) == lit.is_positive()));
    }
}

#[test]
fn round_trips_are_counted_in_every_encoding() {
    for sizes in 0..12 {
        let text = "var a, b, c, d, e: -1..=5; circuit(a, b, c, d, e)";
        let mut rig = Rig::parse(text, Generator::empty(sizes).options().exact(true));
        assert_eq!(rig.all_states(&[]).len(), 24);
    }
}
