//! The ways to write numbers, in Rust and in the text form.

use tertium::prelude::*;

use crate::count;

#[test]
fn operators_take_owned_and_borrowed_operands() -> Result<(), tertium::Error> {
    let mut solver = Solver::new();
    let (x, y) = (solver.int("x", 7..=7)?, solver.int("y", -2..=-2)?);
    let (flag, other) = (solver.var::<bool>("flag")?, solver.var::<bool>("other")?);
    solver.require(flag.implies(!&other) & (&flag | other.clone()) & other.iff(false))?;
    let mut total: Sum = [&x, &y].into_iter().sum();
    total += &flag;
    total -= 2;
    total *= 5;
    total /= &y;
    total %= 7;
    let weight = 3_u8;
    let model = solver.check().into_model().unwrap();
    let values = [total, 100 - &x, -&y, &x / &y, 15 % x.clone(), &x * weight.into(), y.abs()];
    assert_eq!(values.map(|number| model.get(&number)), [-3, 93, 2, -3, 1, 21, 2]);
    Ok(())
}

#[test]
fn any_integer_and_any_range_can_be_compared() -> Result<(), tertium::Error> {
    let mut solver = Solver::new();
    let (x, y) = (solver.int("x", i64::MIN..=i64::MAX)?, solver.int("y", i64::MIN..=i64::MAX)?);
    assert!(
        solver
            .prove(x.lt(u64::MAX) & x.gt(i128::MIN) & x.ne(u128::MAX) & !x.eq(usize::MAX))?
            .holds()
    );
    assert!(solver.prove(x.lt(&y).iff(!y.le(&x)))?.holds());
    assert!(solver.check_assuming([(1 / &x).lt(u64::MAX), x.eq(0_u8)])?.is_unsat());
    let model = solver.check_assuming([x.lt(&y), x.ge(i64::MAX - 1)])?.into_model().unwrap();
    assert_eq!(model.get(&y), i64::MAX);
    Ok(())
}

#[test]
fn division_is_as_in_rust_and_a_missing_value_makes_its_atom_false() {
    assert_eq!(count("-7 / 2 = -3 & -7 % 2 = -1 & 7 % -2 = 1 & 2 + 7 / 2 * 2 = 8 & 1 - -1 = 2"), 1);
    assert_eq!(count("var x: -1..=1; 6 / x != 6"), 1);
    assert_eq!(count("var x: -1..=1; !(6 / x = 6)"), 2);
    assert_eq!(count("var x: -1..=1; 0 * (6 / x) = 0"), 2);
    assert_eq!(count("var x: -1..=1; if(x = 0, 6, 6 / x) = 6"), 2);
    assert_eq!(count("var x: -1..=2; ![4, 4][x] = 4"), 2);
    assert_eq!(count("var x: -9223372036854775808..=-9223372036854775807; x % -1 = 0"), 2);
}

#[test]
fn a_task_of_no_length_needs_nothing_but_cannot_interrupt() {
    assert_eq!(count("var s: 0..=5; no_overlap((1, 3), (s, 0))"), 4);
    assert_eq!(count("var s: 0..=5; cumulative(1, (1, 3, 1), (s, 0, 9))"), 6);
    assert_eq!(count("var s: 0..=5; var p: bool; no_overlap((s, 1), (s, 1) when p)"), 6);
}

#[test]
fn the_new_words_are_still_names() {
    let names =
        "var min, max, abs, if, count, match, when, circuit, no_overlap, cumulative: bool\n";
    assert_eq!(count(&format!("{names}min\n(max | abs)\nif & count\nmatch\nwhen = circuit")), 24);
    assert_eq!(count(&format!("{names}count(min, count) + match match {{0: if, _: 2}} = 4")), 128);
    assert_eq!(count("var p: bool; var x: 0..=3\n(p)\n-x < -1"), 2);
    assert_eq!(count("var p: bool; var x: 0..=3\n((p) - x) * 2 < -2"), 3);
    assert_eq!(count("var minimize, x: 0..=1\nminimize - x * x < 0\nminimize -count(x < 1)"), 1);
    assert_eq!(count("var c: {\"_\", b, d}; match c {\"_\": 1, _: 2} = 2"), 2);
}

#[test]
fn deep_numbers_need_no_deep_stack() {
    let work = || -> Result<(), tertium::Error> {
        let mut solver = Solver::new();
        let (x, flag) = (solver.int("x", 0..=1)?, solver.var::<bool>("flag")?);
        let nest = |number: Sum, level: u32| match level % 3 {
            0 => max_of([number]),
            1 => number.le(0).if_else(0, &flag),
            _ => number.times(&x),
        };
        let formula = (0..15_000).fold(Sum::from(&x), nest).eq(1);
        assert_eq!(solver.formula(&formula.to_string())?, formula);
        solver.require(formula)?;
        assert!(solver.check().model().unwrap().get(&flag));
        let brackets = format!("{}x{} > 0", "(x - ".repeat(20_000), ")".repeat(20_000));
        assert_eq!(solver.formula(&brackets)?, x.gt(0));
        Ok(())
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap().unwrap();
}

#[test]
fn a_shared_number_is_not_multiplied_out() -> Result<(), tertium::Error> {
    let mut solver = Solver::new();
    let x = solver.int("x", 0..=3)?;
    let number = (0..200).fold(Sum::from(&x), |number, _| (&number + number.abs()) / 2);
    solver.require(number.eq(2))?;
    assert_eq!(solver.check().model().unwrap().get(&x), 2);
    assert!(matches!(solver.to_text(), Err(tertium::Error::Stopped(Stop::TooLarge(_)))));
    Ok(())
}
