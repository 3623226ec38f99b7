//! Small random problems against brute force. Every reason that a propagator gives is checked as well.

mod generate;
mod oracle;

use proptest::prelude::*;
use tertium_cnf::{Cnf, Lit, Var};
use tertium_dpll::{Cdcl, Status};
use tertium_limits::Budget;

use self::generate::{Case, Kind, case};
use self::oracle::{Solution, holds, solutions};
use crate::Numbers;
use crate::constraints::Point;
use crate::state::{Fact, View};

/// Premises, each with the conclusion that was drawn from them, or none for a conflict.
pub(crate) type Audit = Vec<(Vec<Fact>, Option<Fact>)>;

/// A solution, with the values of the variables and the literals that the search has made for itself.
fn extend(numbers: &Numbers, solution: &Solution, var_count: usize) -> (Point, Vec<bool>) {
    let state = &numbers.network.state;
    let mut point = Point(vec![0; state.variable_count()]);
    for (int, value) in numbers.loader.numbers.iter().zip(&solution.values) {
        point.0[int.view.variable()] = (value - int.offset) * int.view.sign();
    }
    for (sum, terms) in &numbers.network.sums {
        point.0[sum.variable()] =
            terms.iter().map(|&(factor, view)| factor * point.get(view)).sum();
    }
    let mut truths = solution.truths.clone();
    for lit in Var::first(var_count).skip(truths.len()).map(Var::positive) {
        let bound = state.meanings(lit).first().map(|&(view, bound)| point.get(view) >= bound);
        let edge = state.edges.iter().find(|edge| edge.condition == Some(lit));
        let order = edge.map(|edge| point.get(edge.from) + edge.gap <= point.get(edge.to));
        truths.push(bound.or(order).unwrap_or_else(|| state.is_true_for_good(lit)));
    }
    (point, truths)
}

fn check_reasons(engine: &Cdcl, solutions: &[Solution]) {
    let numbers = engine.propagator::<Numbers>().unwrap();
    for solution in solutions {
        let (point, truths) = extend(numbers, solution, engine.var_count());
        let is_true = |fact: &Fact| match *fact {
            Fact::True(lit) => truths[lit.var().index()] == lit.is_positive(),
            Fact::AtLeast(view, bound) => point.get(view) >= bound,
            Fact::All(..) => unreachable!("the audit opens bundles"),
        };
        for (premises, conclusion) in &numbers.network.state.audit {
            let is_sound =
                !premises.iter().all(is_true) || conclusion.as_ref().is_some_and(is_true);
            assert!(is_sound, "{premises:?} do not give {conclusion:?} at {point:?}, {truths:?}");
        }
        for view in (0..point.0.len()).map(View::of_variable).flat_map(|view| [view, -view]) {
            assert!(numbers.network.state.base(view) <= point.get(view));
        }
    }
}

fn solve(engine: &mut Cdcl, case: &Case, assumptions: &[Lit]) -> Option<Solution> {
    let status = engine.solve(assumptions, &Budget::unlimited());
    (status == Status::Sat).then(|| {
        let truths = Var::first(case.clauses.var_count()).map(|var| engine.model().value(var));
        let found = Solution { truths: truths.collect(), values: Numbers::values(engine).to_vec() };
        assert!(
            holds(case, &found) && assumptions.iter().all(|&lit| engine.model().satisfies(lit))
        );
        found
    })
}

fn engine_for(clauses: &Cnf) -> Cdcl {
    let mut engine = Cdcl::new();
    engine.add_cnf(clauses);
    engine
}

fn check(case: &Case) {
    let solutions = solutions(case);
    let mut engine = engine_for(&case.clauses);
    for problem in [&case.first_part, &case.problem] {
        Numbers::attach(&mut engine, problem, &case.clauses);
        let _ = engine.solve(&[], &Budget::unlimited());
    }
    let ask = |engine: &mut Cdcl, assumptions: &[Lit]| {
        let is_possible =
            solutions.iter().any(|it| assumptions.iter().all(|&lit| it.satisfies(lit)));
        assert_eq!(solve(engine, case, assumptions).is_some(), is_possible, "{assumptions:?}");
    };
    case.questions.iter().for_each(|assumptions| ask(&mut engine, assumptions));

    Numbers::aim(&mut engine, &case.cost);
    case.questions.iter().for_each(|assumptions| ask(&mut engine, assumptions));
    let (mut best, mut better) = (None, Vec::new());
    while let Some(found) = solve(&mut engine, case, &better) {
        let cost = case.cost.evaluate(&found.values);
        assert!(best.replace(cost).is_none_or(|best| cost < best));
        assert!(Numbers::least_cost(&engine) <= cost);
        better = vec![Numbers::cost_at_most(&mut engine, cost - 1)];
    }
    assert_eq!(best, solutions.iter().map(|it| case.cost.evaluate(&it.values)).min());
    check_reasons(&engine, &solutions);
}

pub(crate) fn settings(cases: u32) -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

macro_rules! against_brute_force {
    ($($name:ident: $kinds:expr,)*) => {
        proptest! {
            #![proptest_config(settings(100))]
            $(
                #[test]
                fn $name(case in case(&$kinds)) {
                    check(&case);
                }
            )*
        }
    };
}

against_brute_force! {
    sums: [Kind::Comparison],
    differences: [Kind::Difference],
    equations: [Kind::Equation],
    products: [Kind::Product],
    choices: [Kind::Choice],
    distinct_values: [Kind::AllDifferent, Kind::AllDifferent, Kind::Difference],
    tasks_in_turn: [Kind::NoOverlap],
    tasks_on_a_resource: [Kind::Cumulative],
    circuits: [Kind::Circuit],
    mixtures: Kind::MIXED,
}
