//! Solvers that are read from DIMACS files.

use tertium::prelude::*;

use crate::count_by_checks;

fn read(text: &str) -> Solver {
    Solver::read_dimacs(text.as_bytes()).unwrap()
}

#[test]
fn no_layout_adds_or_drops_a_clause() {
    for (text, warnings) in [
        ("p cnf 2 2\n1 2 0\n-1 -2 0\n%\n0\n", 0),
        ("p cnf 2 2\n1 2 0\n-1 -2 0\n0\n", 1),
        ("p cnf 2 2\n1\n2 0 -1 -2   \n0", 0),
        ("p cnf 2 1\n1 2 0\n-1 -2 0\n", 1),
        ("p cnf 1 2\n1 2 0\n-1 -2 0\n", 1),
    ] {
        let solver = read(text);
        assert_eq!((count_by_checks(&solver), solver.warnings().len()), (2, warnings), "{text}");
    }
    assert_eq!(count_by_checks(&read("p cnf 0 1\n0\n")), 0);
}

#[test]
fn a_huge_number_is_one_variable() {
    let mut solver = read("p cnf 2147483647 2\n2147483647 0\n-5 0\n");
    let model = solver.check().into_model().unwrap();
    assert_eq!(model.dimacs_literals().collect::<Vec<_>>(), [-5, i32::MAX]);
    assert_eq!(model.value("2147483647"), Some(true.into()));
    assert!(solver.prove(solver.formula("-5 2147483647").unwrap()).unwrap().holds());
}

#[test]
fn variables_go_by_name_or_number_and_mix_with_declared_ones() {
    let mut solver = read("c 1 lamp\nc 2 3\np cnf 3 2\n-1 2 0\n-2 3 0\n");
    assert!(solver.check().is_sat());
    let heat = solver.int("heat", 0..=9).unwrap();
    solver.push();
    solver.rule("hot", solver.formula("heat > 3 -> lamp").unwrap()).unwrap();
    let model = solver.check_assuming([heat.is(7).unwrap()]).unwrap().into_model().unwrap();
    assert_eq!(model.to_string(), r#"lamp = true, "2" = true, "3" = true, heat = 7"#);
    assert_eq!(model.value("1"), model.value("lamp"));

    let conflict =
        solver.why_not(heat.at_least(5), [solver.formula("-3").unwrap()]).unwrap().unwrap();
    assert_eq!(conflict.rules().collect::<Vec<_>>(), ["clause 1", "clause 2", "hot"]);
    solver.pop().unwrap();
    assert_eq!(count_by_checks(&solver), 40);
}

#[test]
fn both_weighted_formats_give_the_optimum_and_the_clause_numbers() {
    for text in [
        "p wcnf 2 4 99\n5 1 0\n99 -1 -2 0\n3 2 0\n4 -1 2 0\n",
        "5 1 0\nh -1 -2 0\n3 2 0\n4 -1 2 0\n",
    ] {
        let mut solver = Solver::builder().read_wcnf(text.as_bytes()).unwrap();
        let Optimum::Optimal(best) = solver.optimize().unwrap() else { panic!() };
        assert_eq!((best.cost(), best.model().dimacs_literals().collect()), (5, vec![-1, 2]));
        let conflict = solver.explain_assuming([solver.formula("1 2").unwrap()]).unwrap().unwrap();
        assert_eq!(conflict.rules().collect::<Vec<_>>(), ["clause 2"]);
        let mut as_text = Solver::parse(&solver.to_text().unwrap()).unwrap();
        assert_eq!(as_text.optimize().unwrap().best().unwrap().cost(), 5);
    }
}
