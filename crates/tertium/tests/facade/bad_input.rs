//! Each mistake gets a message that names it, and leaves the solver as it was.

use tertium::prelude::*;

#[track_caller]
fn refused<T: std::fmt::Debug>(result: Result<T, tertium::Error>, expected: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(expected), "{message}");
}

#[test]
fn mistakes_are_named_and_change_nothing() {
    let mut solver = Solver::new();
    let heat = solver.int("heat", 0..=250).unwrap();
    let user = solver.choice("user", ["nobody", "student"]).unwrap();
    let huge = solver.int("huge", i64::MIN..=i64::MAX).unwrap();
    for index in 0..20 {
        solver.rule(&format!("r{index}"), heat.at_least(index)).unwrap();
    }
    let foreign = Solver::new().int("heat", 0..=250).unwrap();
    solver.push();
    let popped = solver.var::<bool>("popped").unwrap();
    solver.pop().unwrap();
    let before = solver.to_text().unwrap();

    refused(heat.is(251), "`251` is not a value of `heat`, whose domain is 0..=250");
    refused(user.is("chef"), "`chef` is not a value of `user`, whose domain is {nobody, student}");
    refused(solver.int("none", std::ops::RangeInclusive::new(1, 0)), "empty");
    refused(solver.choice("none", [""; 0]), "empty");
    refused(solver.choice("twice", ["a", "a"]), "`a` is listed twice");
    refused(solver.var::<bool>("heat"), "`heat` is declared twice");
    refused(solver.rule("r3", true), "the rule `r3` is declared twice");
    refused(solver.rule("r19", true), "the rule `r19` is declared twice");
    refused(solver.rule("new", foreign.at_least(1)), "`heat` belongs to another solver");
    refused(solver.check_assuming([popped.is(true)]), "a scope that has ended");
    refused(solver.prefer(1, "new", &popped), "`popped`");
    refused(solver.minimize(&foreign), "another solver");
    refused(solver.options_for([&foreign], []), "another solver");
    refused(solver.options([]), "`options_for`");
    refused((&huge + &heat).at_most(0), "overflow");
    refused((i64::MAX * &heat * 2).at_most(0), "overflow");
    refused((&heat - i64::MIN).at_most(0), "overflow");
    refused((&user + 1).at_most(0), "not all its values are numbers");
    refused(table([&heat, &heat], [vec![1], vec![1, 2, 3]]), "expected 2 values");
    refused(solver.formula("heat >= 3 &\n  usr = nobody"), "line 2, column 3");
    refused(solver.variable("usr"), "no variable `usr`");
    refused(solver.model_from([("heat", 1)]), "`user` needs exactly one value");
    refused(solver.pop(), "no `push`");
    refused(solver.check().model().unwrap().try_get(&foreign), "another solver");

    solver.push();
    solver.prefer(u64::MAX, "much", heat.at_most(30)).unwrap();
    solver.prefer(1, "more", heat.at_most(20)).unwrap();
    refused(solver.optimize(), "weights add up");
    solver.pop().unwrap();

    assert_eq!(solver.to_text().unwrap(), before);
    solver.rule("new", huge.at_least(i64::MAX)).unwrap();
    assert_eq!(solver.minimize(&heat).unwrap().best().unwrap().model().get(&huge), i64::MAX);
    assert_eq!(solver.options_for([&heat], [heat.within(-5..=20)]).unwrap().of(&heat), [19, 20]);
}

#[test]
fn a_malformed_file_is_refused_with_its_place() {
    refused(Solver::parse("var x: 0..5"), "line 1, column 8");
    refused(Solver::read_dimacs(&b"p cnf 1 1\n1 x 0"[..]), "line 2, column 3");
    refused(Solver::builder().read_wcnf(&b"h 1 0\n-4 1 0"[..]), "line 2, column 1");
}
