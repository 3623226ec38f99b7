//! Kinds of rule that are hopeless as clauses. Each must be settled within a little counted work.

use proptest::prelude::*;
use tertium::{Optimum, Outcome, Solver, Stop};

use crate::seeded;

const LITTLE: u64 = 4_000_000;
const WIDE: &str = "-3000000000..=3000000000";
const FULL: &str = "-9223372036854775808..=9223372036854775807";

#[track_caller]
fn solver(text: &str) -> Solver {
    Solver::builder().work_limit(LITTLE).parse(text).unwrap()
}

#[track_caller]
fn least_cost(text: &str) -> i128 {
    match solver(text).optimize().unwrap() {
        Optimum::Optimal(best) => best.cost(),
        other => panic!("{other:?}"),
    }
}

fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

fn names(count: usize) -> String {
    joined(count, ", ", |place| format!("x{place}"))
}

fn weighted(weights: &[i64]) -> String {
    joined(weights.len(), " + ", |place| format!("{} * x{place}", weights[place]))
}

/// Each must be refuted as rules, in a scope and as assumptions, and none of its rules can go.
const CLASHES: &[&[&str]] = &[
    &["a < b", "b < c", "c < a"],
    &["a >= b + c", "b >= a", "c >= 1"],
    &["a + b + c <= 700", "2 * c + 2 * b + 2 * a >= 1401"],
    &["2 * a = 2 * b + c", "c = 1"],
    &["a = 6 * c", "b = 6 * d", "a + b = 63"],
    &["a % 6 = 0", "b % 6 = 0", "a - b = 9"],
    &["d = a + b + c", "d <= 20", "a + b + c >= 21"],
    &["d = max(a, b)", "a < d", "b < d"],
    &["all_different(a, b, c, d)", "a = b | c = d"],
    &["abs(a - c) > abs(a - b) + abs(b - c)"],
    &["a / (abs(b) + 1) * (abs(b) + 1) + a % (abs(b) + 1) != a"],
    &["a <= b", "a >= 0", "(a + b) / 2 != a + (b - a) / 2"],
];

#[test]
fn bounds_never_creep() {
    for rules in CLASHES {
        let range = if rules.concat().contains("* (abs") { "-2000000..=2000000" } else { WIDE };
        let declarations = format!("var a, b, c, d: {range}\n");
        let mut stated = solver(&format!("{declarations}{}", rules.join("\n")));
        assert_eq!(stated.check(), Outcome::Unsat, "{rules:?}");
        let conflict = stated.explain().unwrap().unwrap();
        assert!(conflict.is_minimal() && conflict.rules().len() == rules.len(), "{rules:?}");
        assert_eq!(stated.repair([]).unwrap().rules().len(), 1);

        let mut open = solver(&declarations);
        let formulas: Vec<_> = rules.iter().map(|rule| open.formula(rule).unwrap()).collect();
        assert_eq!(open.check_assuming(formulas.clone()).unwrap(), Outcome::Unsat, "{rules:?}");
        open.push();
        formulas.into_iter().for_each(|rule| open.require(rule).unwrap());
        assert_eq!(open.check(), Outcome::Unsat, "{rules:?}");
        open.pop().unwrap();
        assert!(open.check().is_sat());
    }
}

#[test]
fn full_ranges_never_wrap() {
    let chain = format!("var a, b, c: {FULL}; a < b; b < c");
    assert_eq!(least_cost(&format!("{chain}; minimize c")), i128::from(i64::MIN) + 2);
    assert_eq!(least_cost(&format!("{chain}; maximize a")), 2 - i128::from(i64::MAX));
    assert!(solver(&format!("{chain}; c <= a")).check().is_unsat());
}

#[test]
fn slow_convergence_is_cut_short() {
    let rules = "var a, b: 0..=1000000000000; 500001 * a >= 500000 * b + 700000; b >= a";
    assert_eq!(least_cost(&format!("{rules}; minimize a")), 700_000);
    let remainders = "var a: 0..=1000000000000; a % 997 = 996; a % 991 = 990; a % 983 = 982";
    assert_eq!(least_cost(&format!("{remainders}; minimize a")), 997 * 991 * 983 - 1);
}

#[test]
fn rounding_does_not_walk_along_a_thin_edge() {
    let text = "var a: -2000000000..=2000000000; var b: -100..=0
        a - 700000001 * b >= 69790000000 | 5 * a + b < -1000000000; 2 * b + a < 0; maximize b";
    assert_eq!(least_cost(text), 0);
    let text = "var a, b: -1000000000000..=1000000000000; var c: 0..=1000000000000
        a <= -1000000000000 | 500001 * c - a - b < 500000000000000000; 2 * b >= a; maximize b";
    assert_eq!(least_cost(text), -1_000_000_000_000);
}

#[test]
fn a_sum_costs_no_more_for_having_a_name() {
    let prices: Vec<_> = (0..50).map(|place| 100 + place * place * 37 % 901).collect();
    let cheapest = prices.chunks(2).map(|pair| i128::from(pair[0].min(pair[1]))).sum::<i128>();
    let choices = joined(25, "; ", |pair| format!("x{} | x{}", 2 * pair, 2 * pair + 1));
    let rules = format!("var {}: bool; var total: {WIDE}; {choices}", names(50));
    let sum = weighted(&prices);
    assert_eq!(least_cost(&format!("{rules}; minimize {sum}")), cheapest);
    assert_eq!(least_cost(&format!("{rules}; total = {sum}; minimize total")), cheapest);
    assert_eq!(least_cost(&format!("{rules}; total >= {sum}; minimize total")), cheapest);
}

#[test]
fn a_rule_that_repeats_the_objective_bounds_it() {
    for scale in [1, 1000, 1_000_000] {
        let sum = weighted(&[1; 12]);
        let text = format!(
            "var {}: 0..={}; {sum} <= {}; maximize {sum}",
            names(12),
            9 * scale,
            47 * scale
        );
        assert_eq!(least_cost(&text), -47 * scale);
    }
}

#[test]
fn counts_are_added_up() {
    let (nurses, days) = (9, 12);
    let works = |nurse: usize, day: usize| format!("x{}", nurse * days + day);
    let staffed = joined(days, "; ", |day| {
        format!("at_least(4, {})", joined(nurses, ", ", |nurse| works(nurse, day)))
    });
    let shifts = |nurse| joined(days, ", ", |day| works(nurse, day));
    let rested = joined(nurses, "; ", |nurse| format!("at_most(5, {})", shifts(nurse)));
    let roster = format!("var {}: bool; {staffed}", names(nurses * days));
    assert!(solver(&format!("{roster}; {rested}")).check().is_unsat());
    assert_eq!(
        solver(&format!("{roster}; {rested}; prefer 1: x0")).optimize().unwrap(),
        Optimum::Unsat
    );
    let loads = joined(nurses, ", ", |nurse| format!("count({})", shifts(nurse)));
    assert_eq!(least_cost(&format!("{roster}; minimize max({loads})")), 6);
    let minutes = |nurse| joined(days, " + ", |day| format!("480 * {}", works(nurse, day)));
    let within = joined(nurses, "; ", |nurse| format!("{} <= longest", minutes(nurse)));
    let text = format!("{roster}; var longest: 0..=100000; {within}; minimize longest");
    assert_eq!(least_cost(&text), 6 * 480);
}

#[test]
fn distinct_values_need_no_pairs() {
    let distinct = |range: &str| format!("var {0}: {range}; all_different({0})", names(400));
    for range in ["1..=400", "1..=900", WIDE] {
        let mut solver = solver(&distinct(range));
        assert!(solver.check().is_sat() && solver.statistics().clauses < 100);
    }
    let low = joined(400, "; ", |place| format!("abs(x{place}) < 200"));
    assert!(solver(&format!("{}; {low}", distinct(WIDE))).check().is_unsat());
    let text = format!(
        "var {0}: 1..=5000; all_different({0}); minimize {1}",
        names(30),
        weighted(&[1; 30])
    );
    assert_eq!(least_cost(&text), 465);
}

#[test]
fn schedules_take_long_strides() {
    let length = |task: usize| 1000 * (1 + task * 7 % 11);
    let total = (0..20).map(length).sum::<usize>() as i128;
    let starts = format!("var {}: 0..=1000000000", names(20));
    let end =
        format!("minimize max({})", joined(20, ", ", |task| format!("x{task} + {}", length(task))));
    let tasks =
        |demand: &str| joined(20, ", ", |task| format!("(x{task}, {}{demand})", length(task)));
    let chain = joined(19, "; ", |task| format!("x{task} + {} <= x{}", length(task), task + 1));
    assert_eq!(least_cost(&format!("{starts}; {chain}; {end}")), total);
    assert_eq!(least_cost(&format!("{starts}; no_overlap({}); {end}", tasks(""))), total);
    assert_eq!(least_cost(&format!("{starts}; cumulative(3, {}); {end}", tasks(", 3"))), total);
}

#[test]
fn threads_and_specialists_do_not_answer_for_the_clauses_alone() {
    let weights: Vec<_> =
        (0..18).map(|place| 1_000_003 + place * place * place * 7919 % 999_983).collect();
    let text = format!(
        "var {}: bool; {} = {}",
        names(18),
        weighted(&weights),
        weights.iter().step_by(2).sum::<i64>()
    );
    assert!(Solver::builder().threads(3).parse(&text).unwrap().check().is_sat());
}

#[test]
fn limits_hold_and_the_solver_goes_on() {
    let text = "var a, b: 2..=3000000000; a * b = 2305843009213693951";
    let mut limited = Solver::builder().work_limit(300_000).parse(text).unwrap();
    assert_eq!(limited.check(), Outcome::Unknown(Stop::WorkLimit));
    assert!(limited.check_assuming([limited.formula("a <= 1000").unwrap()]).unwrap().is_unsat());
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn knapsacks_have_the_optimum_of_a_table(
        items in prop::collection::vec((1..60_i64, 1..1000_i64), 40),
        scale in prop::sample::select(&[1, 1_000_000_007][..]),
    ) {
        let capacity = 450;
        let mut best = vec![0; capacity + 1];
        for &(weight, worth) in &items {
            for room in (weight as usize..=capacity).rev() {
                best[room] = best[room].max(best[room - weight as usize] + worth);
            }
        }
        // The small parts of the worths add up to less than one unit, and only break ties.
        let worths: Vec<_> = items.iter().map(|item| item.1 * scale + i64::from(scale > 1)).collect();
        let weights: Vec<_> = items.iter().map(|item| item.0 * scale).collect();
        let (load, most) = (weighted(&weights), capacity as i64 * scale);
        let text = format!("var {}: bool; {load} <= {most}; maximize {}", names(40), weighted(&worths));
        prop_assert_eq!(-least_cost(&text) / i128::from(scale), i128::from(best[capacity]));
    }
}
