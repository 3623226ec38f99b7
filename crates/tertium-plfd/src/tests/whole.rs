//! The whole form, mixed with clauses in every proportion, against brute force.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use tertium_cnf::{ClauseSink, Lit};
use tertium_dpll::{Cdcl, Status};
use tertium_formula::{Comparison, Formula, Problem, Vocabulary};
use tertium_limits::Budget;
use tertium_numbers::Numbers;

use super::generate::Generator;
use super::numbers::{DECLARATIONS, extreme, number, rule};
use super::{FREE, Rig, brute_force, holds};
use crate::Options;

/// An encoder with its engine.
struct Pair {
    rig: Rig,
    engine: Cdcl,
    loaded: usize,
}

impl Pair {
    fn new(vocabulary: &Vocabulary, options: Options) -> Self {
        Self { rig: Rig::new(vocabulary, options.whole(true)), engine: Cdcl::new(), loaded: 0 }
    }

    fn load(&mut self) {
        self.engine.add_cnf_from(&self.rig.cnf, &mut self.loaded, &FREE).unwrap();
        Numbers::attach(&mut self.engine, self.rig.encoder.problem(), &self.rig.cnf);
    }

    fn solve(&mut self, assumptions: &[Lit]) -> Option<Vec<u64>> {
        self.load();
        let status = self.engine.solve(assumptions, &FREE);
        self.rig.cnf.ensure_vars(self.engine.var_count());
        let (model, numbers) = (self.engine.model(), Numbers::values(&self.engine));
        let variables = self.rig.vocabulary.variables().iter();
        (status == Status::Sat)
            .then(|| variables.map(|x| self.rig.encoder.decode_with(x, model, numbers)).collect())
    }

    /// Finds the states one by one, and rules out each by literals that are made only then.
    fn all_states(&mut self, mut assumptions: Vec<Lit>) -> Vec<Vec<u64>> {
        let mut states = Vec::new();
        let guard = self.rig.cnf.new_var().positive();
        assumptions.push(guard);
        while let Some(state) = self.solve(&assumptions) {
            assert!(!states.contains(&state));
            let others: Vec<_> =
                self.rig.pin(&state).into_iter().chain([guard]).map(|lit| !lit).collect();
            self.rig.cnf.add_clause(&others);
            states.push(state);
        }
        states.sort();
        states
    }
}

fn options(seed: u64) -> Options {
    let mut options = Generator::empty(seed).options();
    options.sizes.unwhole = [0, 16, 40, 100, 300][(seed % 5) as usize];
    options
}

/// Requires the first formulas, and has a literal for the last, which is tried both ways.
fn check(vocabulary: &Vocabulary, formulas: &[Formula], seed: u64) {
    let Some((last, rules)) = formulas.split_last() else { return };
    let mut pair = Pair::new(vocabulary, options(seed));
    pair.rig.require(rules);
    assert!(pair.solve(&[]).is_none_or(|state| holds(rules, &state)));
    let lit = pair.rig.encoder.literal(last, &mut pair.rig.cnf, &FREE).unwrap();
    for (lit, last) in [(lit, last.clone()), (!lit, !last.clone())] {
        assert_eq!(pair.all_states(vec![lit]), brute_force(vocabulary, &[rules, &[last]].concat()));
    }
}

fn settings(cases: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    }
}

proptest! {
    #![proptest_config(settings(60))]

    #[test]
    fn expressions_have_the_states_of_brute_force(rules in prop::collection::vec(rule(), 1..=2), seed: u64) {
        let problem = Problem::parse(&format!("{DECLARATIONS}{}", rules.join("\n")), &FREE).unwrap();
        let rules: Vec<_> = problem.rules.into_iter().map(|rule| rule.formula).collect();
        check(&problem.vocabulary, &rules, seed);
    }

    #[test]
    fn atoms_have_the_states_of_brute_force(seed: u64) {
        let mut generator = Generator::new(seed, 120);
        let rules = generator.rules();
        check(&generator.vocabulary, &rules, seed);
    }

    #[test]
    fn the_whole_sum_is_the_value(number in number(), seed: u64) {
        let problem = Problem::parse(&format!("{DECLARATIONS}minimize {number}"), &FREE).unwrap();
        let number = problem.aims().remove(0).expression;
        let mut pair = Pair::new(&problem.vocabulary, options(seed));
        let [sum, _] = pair.rig.encoder.whole_sums(&number, &[], &mut pair.rig.cnf, &FREE).unwrap();
        for state in brute_force(&problem.vocabulary, &[]).into_iter().step_by(5) {
            let pins = pair.rig.pin(&state);
            prop_assert_eq!(pair.solve(&pins), Some(state.clone()));
            let value = number.evaluate_with(|variable| state[variable.index()]);
            let found = sum.evaluate(Numbers::values(&pair.engine));
            prop_assert!(value.is_none_or(|value| found == value.into()));
        }
    }
}

proptest! {
    #![proptest_config(settings(300))]

    #[test]
    fn nothing_wraps_at_the_ends_of_i64(
        xs in [extreme(), extreme()],
        ys in [extreme(), extreme()],
        form in select(&["x * y", "x / y", "x % y", "x / 7", "abs(x)", "max(x, y)", "x - y", "if(x < y, x, y)"][..]),
        miss in 0..=1_i64,
    ) {
        let range = |[one, other]: [i64; 2]| format!("{}..={}", one.min(other), one.max(other));
        let text = format!("var x: {}; var y: {}; minimize {form}", range(xs), range(ys));
        let Ok(problem) = Problem::parse(&text, &FREE) else { return Ok(()) };
        let state = [xs, ys].map(|[own, other]| own.abs_diff(own.min(other)));
        let number = problem.aims().remove(0).expression;
        let value = number.evaluate_with(|variable| state[variable.index()]).unwrap_or(0);
        let rules = [number.compare(Comparison::Equal, (value ^ miss).into())];
        let mut pair = Pair::new(&problem.vocabulary, Options::new());
        let lit = pair.rig.encoder.literal(&rules[0], &mut pair.rig.cnf, &FREE).unwrap();
        let mut pins = pair.rig.pin(&state);
        pins.push(lit ^ !holds(&rules, &state));
        prop_assert_eq!(pair.solve(&pins), Some(state.to_vec()));
        pins[2] = !pins[2];
        prop_assert_eq!(pair.solve(&pins), None);
    }
}

#[test]
fn numbers_without_a_value_lose_no_state() {
    for rule in ["x + y / count(z = (2)) > 0", "cumulative(x / x, (x, 1, 2 / y))"] {
        let problem = Problem::parse(&format!("{DECLARATIONS}{rule}"), &FREE).unwrap();
        let rules = [problem.rules[0].formula.clone()];
        (0..10).for_each(|seed| check(&problem.vocabulary, &rules, seed));
    }
}

#[test]
fn shifts_of_listed_variables_keep_their_states() {
    let declarations = "var a, b: -1..=4; var c: 1..=5; all_different(a, b, c)";
    for rule in ["a = b + 2", "c - a != 3", "!(b + 1 != c)", "!(a = c - 4)", "a = b + 9", "a = c"] {
        let problem = Problem::parse(&format!("{declarations}; {rule}; a + b < c"), &FREE).unwrap();
        let rules: Vec<_> = problem.rules.into_iter().map(|rule| rule.formula).collect();
        (0..5).for_each(|seed| check(&problem.vocabulary, &rules, seed));
    }
}

#[test]
fn round_trips_are_listed_in_every_form() {
    let problem =
        Problem::parse("var a, b, c, d, e: -1..=5; circuit(a, b, c, d, e)", &FREE).unwrap();
    for seed in 0..5 {
        let mut pair = Pair::new(&problem.vocabulary, options(seed));
        pair.rig.require(&[problem.rules[0].formula.clone()]);
        assert_eq!(pair.all_states(Vec::new()).len(), 24);
    }
}

#[test]
fn a_call_that_is_stopped_leaves_nothing_whole_behind() {
    let terms: Vec<_> = (1..200).map(|factor| format!("abs(x - {factor} * y)")).collect();
    let text = format!(
        "var x, y: 0..=1000; abs(x - y) = 999 & x > 0 & x < 1000; {} > 0",
        terms.join(" + ")
    );
    let problem = Problem::parse(&text, &FREE).unwrap();
    let rules: Vec<_> = problem.rules.into_iter().map(|rule| rule.formula).collect();
    let mut pair = Pair::new(&problem.vocabulary, Options::new());
    let tight = Budget::unlimited().with_memory_limit(20_000);
    assert!(pair.rig.encoder.require_all(&rules, &mut pair.rig.cnf, &tight).is_err());
    assert!(pair.rig.encoder.problem().is_empty());
    pair.rig.require(&rules[..1]);
    assert_eq!(pair.all_states(Vec::new()), [[1, 1000], [999, 0]]);
}
