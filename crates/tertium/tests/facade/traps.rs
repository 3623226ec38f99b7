//! Kinds of fault that logic libraries have shipped.

use tertium::prelude::*;

use crate::count_by_checks;

fn count(text: &str) -> usize {
    count_by_checks(&Solver::parse(text).unwrap())
}

fn flags(solver: &mut Solver, count: usize) -> Vec<Formula> {
    (0..count).map(|index| solver.var::<bool>(&format!("p{index}")).unwrap().is(true)).collect()
}

#[test]
fn repeated_operands_and_constants_mean_what_the_truth_table_says() {
    for (text, models) in [
        ("p <-> p", 2),
        ("p ^ p", 0),
        ("a | !b | !b", 3),
        ("x <-> true", 1),
        ("false <-> x", 1),
        ("x ^ true ^ x", 2),
        ("(true -> x) & (x -> false)", 0),
        ("x | true", 2),
        ("var used, unused: 0..=2; used = 1", 3),
        ("", 1),
    ] {
        assert_eq!(count(text), models, "{text}");
    }
}

#[test]
fn a_subformula_may_be_shared_under_both_polarities() {
    let mut solver = Solver::new();
    let p = flags(&mut solver, 4);
    let shared = &p[0] & &p[1];
    solver.require((&shared | &p[2]) & (!&shared | &p[3])).unwrap();
    assert_eq!(count_by_checks(&solver), 8);
}

#[test]
fn the_encoding_is_linear_in_the_shared_size() {
    let mut solver = Solver::new();
    let p = flags(&mut solver, 200);
    solver.require(any_of(p[..60].chunks(2).map(all_of))).unwrap();
    solver
        .require(p.iter().fold(p[0].clone(), |chain, next| (&chain ^ next) ^ (&chain & next)))
        .unwrap();
    assert!(solver.check().is_sat());
    assert!(solver.statistics().clauses < 3000);
}

#[test]
fn a_hundred_thousand_terms_fit_a_small_stack() {
    let work = || {
        let mut solver = Solver::new();
        let p = flags(&mut solver, 50);
        let fold = || {
            (0..100_000).fold(p[0].clone(), |left, at| {
                if at % 2 == 0 { left & &p[at % 50] } else { left | &p[at % 50] }
            })
        };
        assert!(fold() == fold());
        solver.require(fold()).unwrap();
        assert!(solver.check().is_sat());
        let text = solver.to_text().unwrap();
        assert!(Solver::parse(&text).unwrap().to_text().unwrap() == text);
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(work).unwrap().join().unwrap();
}

#[test]
fn counting_constraints_are_exact_at_their_edges() {
    for (bound, models) in [(0, [1, 8, 1]), (3, [8, 1, 1]), (4, [8, 0, 0])] {
        let found = ["at_most", "at_least", "exactly"]
            .map(|kind| count(&format!("{kind}({bound}, a, b, c)")));
        assert_eq!(found, models);
    }
    let mut solver = Solver::parse("at_most(1, x, x, y)").unwrap();
    assert_eq!(solver.options([]).unwrap().to_string(), "x: false\ny: false, true");
}

#[test]
fn a_constraint_and_its_negation_divide_the_states() {
    let declarations = "var x, y, z: 0..=3\n";
    for constraint in [
        "all_different(x, y, z)",
        "(x, y) in {(0, 1), (2, 2), (3, 0)}",
        "2 * x - y + 3 * z <= 6",
        "x + y = z",
        "exactly(2, x = 1, y > 1, z != 0)",
    ] {
        let sides =
            [format!("{declarations}{constraint}"), format!("{declarations}!({constraint})")];
        assert_eq!(count(&sides[0]) + count(&sides[1]), 64, "{constraint}");
        assert_eq!(count(&format!("{declarations}{constraint} & !({constraint})")), 0);
    }
    assert_eq!(count("var x, y, z: 0..=5; !all_different(x, y, z)"), 96);
}

#[test]
fn an_unsatisfiable_solver_stays_so_and_its_earlier_clone_does_not() {
    let mut solver = Solver::parse("p | q").unwrap();
    assert!(solver.check().is_sat());
    let mut clone = solver.clone();
    solver.require(solver.formula("!p & !q").unwrap()).unwrap();
    assert!(solver.check().is_unsat() && solver.check().is_unsat());
    let later = clone.int("later", 3..=4).unwrap();
    clone.require(later.at_least(4)).unwrap();
    assert_eq!(clone.check().model().unwrap().get(&later), 4);
    assert!(solver.require(later.at_least(4)).is_err());
}

#[test]
fn interchangeable_values_stay_possible_after_a_check() {
    let mut solver = Solver::parse("var a, b, c, d: 1..=4; all_different(a, b, c, d)").unwrap();
    assert!(solver.check().is_sat());
    assert!(solver.options([]).unwrap().iter().all(|(_, values)| values.len() == 4));
    assert!(solver.check_assuming([solver.formula("a = 4 & d = 1").unwrap()]).unwrap().is_sat());
    assert_eq!(count_by_checks(&solver), 24);
}

#[test]
fn the_clause_set_stays_small_over_many_scopes() {
    let mut solver = Solver::parse("var x, y: 0..=9; x != y").unwrap();
    let x = solver.variable("x").unwrap();
    for round in 0..3000 {
        solver.push();
        let passing = solver.int("passing", 0..=9).unwrap();
        solver
            .rule("wish", passing.is(round % 10).unwrap() & (&passing + &x).equals(9).unwrap())
            .unwrap();
        assert_eq!(solver.check().model().unwrap().get(&x), Value::Int(9 - round % 10));
        solver.pop().unwrap();
        assert!(solver.statistics().variables < 1500 && solver.statistics().clauses < 3000);
    }
}
