//! Every question, engine and conversion against brute force.

use proptest::prelude::*;
use tertium::methods::Target;
use tertium::methods::formula::{Notation, View};
use tertium::prelude::*;
use tertium::{SolverBuilder, Variable};

use crate::oracle::{Claim, Handles, Point, claim, number, point_of, points};
use crate::seeded;

fn solver(builder: SolverBuilder, claim: &Claim) -> (Solver, Formula) {
    let mut solver = builder.build();
    let formula = claim.build(&Handles::declare(&mut solver));
    solver.rule("claim", &formula).unwrap();
    (solver, formula)
}

fn models(claim: &Claim) -> Vec<Point> {
    points().filter(|&point| claim.holds(point)).collect()
}

fn model_at(solver: &Solver, point: Point) -> Model {
    solver.model_from(["x", "y", "z", "p"].into_iter().zip(point)).unwrap()
}

/// Evaluates as a program would that knows only `View` and `Atom`.
fn truth_by_view(formula: &Formula, index_of: impl Fn(&Variable) -> u64 + Copy) -> bool {
    formula.fold(|node, truths: &[bool]| match node.view() {
        View::Constant(truth) => truth,
        View::Atom(atom) => atom.evaluate_with(index_of),
        View::Not(_) => !truths[0],
        View::And(_) => !truths.contains(&false),
        View::Or(_) => truths.contains(&true),
        other => panic!("no claim has {other:?}"),
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_model_gives_each_number_its_value(number in number()) {
        let mut solver = Solver::new();
        let sum = number.build(&Handles::declare(&mut solver));
        for point in points().step_by(7) {
            prop_assert_eq!(model_at(&solver, point).try_get(&sum).ok(), number.value(point));
        }
    }

    #[test]
    fn counts_listings_and_options_are_exact(claim in claim()) {
        let (mut solver, _) = solver(Solver::builder(), &claim);
        let mut expected = models(&claim);
        prop_assert_eq!(solver.count().unwrap(), expected.len().into());
        let mut listed: Vec<_> = solver.models().map(|model| point_of(&model.unwrap())).collect();
        listed.sort_unstable();
        expected.sort_unstable();
        prop_assert_eq!(&listed, &expected);
        for (place, (variable, values)) in solver.options([]).unwrap().iter().enumerate() {
            let is_taken = |value: &Value| expected.iter().any(|point| Some(point[place]) == value.number());
            prop_assert_eq!(values, variable.domain().values().filter(is_taken).collect::<Vec<_>>());
        }
    }

    #[test]
    fn what_is_settled_on_some_values_holds_for_each(claim in claim(), corners in [0..90_usize, 0..90_usize]) {
        let (_, formula) = solver(Solver::builder(), &claim);
        let corners = corners.map(|place| points().nth(place).unwrap());
        let is_inside = |point: &Point| (0..4).all(|own| corners.iter().any(|corner| corner[own] == point[own]));
        let possible = |own: &Variable| {
            corners.iter().map(|corner| own.index_of(&corner[own.index()].into()).unwrap()).collect()
        };
        if let Some(truth) = formula.truth_within(possible) {
            prop_assert!(points().filter(is_inside).all(|point| claim.holds(point) == truth));
        }
    }

    #[test]
    fn a_formula_reads_back_as_it_was(claim in claim(), is_ascii: bool) {
        let (solver, formula) = solver(Solver::builder(), &claim);
        let text = formula.to_text(if is_ascii { Notation::Ascii } else { Notation::Unicode }).unwrap();
        prop_assert_eq!(solver.formula(&text).unwrap(), formula);
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_view_of_a_constraint_is_equivalent(claim in claim()) {
        let (_, formula) = solver(Solver::builder(), &claim);
        for point in points().step_by(11) {
            let index_of = |own: &Variable| own.index_of(&point[own.index()].into()).unwrap();
            prop_assert_eq!(truth_by_view(&formula, index_of), claim.holds(point));
        }
    }

    #[test]
    fn every_complete_engine_decides(claim in claim()) {
        use Engine::*;
        for engine in [Auto, Cdcl, Dpll, Lookahead, Splitting, TruthTable, Tableau] {
            let builder = Solver::builder().engine(engine).check_refutations(engine == Cdcl);
            match solver(builder, &claim).0.check() {
                Outcome::Sat(model) => prop_assert!(claim.holds(point_of(&model)), "{engine:?}"),
                other => prop_assert!(other.is_unsat() && models(&claim).is_empty(), "{engine:?}"),
            }
        }
    }

    #[test]
    fn conversions_keep_the_count(claim in claim()) {
        let (solver, _) = solver(Solver::builder(), &claim);
        let mut clauses = Vec::new();
        solver.write_dimacs(&mut clauses).unwrap();
        let mut copies = vec![Solver::read_dimacs(&clauses[..]).unwrap()];
        for target in [Target::Nnf, Target::Dnf, Target::Cnf, Target::Tseitin] {
            let text = solver.convert(target).unwrap().to_text(Notation::Ascii).unwrap();
            copies.push(Solver::parse(&text).unwrap());
        }
        for copy in copies {
            prop_assert_eq!(copy.count().unwrap(), models(&claim).len().into());
        }
    }

    #[test]
    fn scopes_assumptions_and_explanations_agree(claims in [claim(), claim(), claim()]) {
        let mut solver = Solver::new();
        let handles = Handles::declare(&mut solver);
        let [kept, scoped, assumed] = claims.each_ref().map(|claim| claim.build(&handles));
        let is_sat = |places: &[usize]| points().any(|at| places.iter().all(|&own| claims[own].holds(at)));
        solver.rule("0", kept).unwrap();
        solver.push();
        solver.rule("1", scoped).unwrap();
        prop_assert_eq!(solver.check_assuming([assumed.clone()]).unwrap().is_sat(), is_sat(&[0, 1, 2]));
        let conflict = solver.explain().unwrap();
        prop_assert_eq!(conflict.is_none(), is_sat(&[0, 1]));
        if let Some(conflict) = conflict {
            let named: Vec<_> = conflict.rules().map(|name| name.parse().unwrap()).collect();
            prop_assert!(!is_sat(&named) && (named.len() == 1 || is_sat(&[0]) && is_sat(&[1])));
        }
        solver.pop().unwrap();
        prop_assert_eq!(solver.check_assuming([assumed]).unwrap().is_sat(), is_sat(&[0, 2]));
    }
}
