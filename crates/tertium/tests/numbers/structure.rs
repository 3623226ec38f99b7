//! Wide ranges, whose states are too many for clauses.

use tertium::prelude::*;

use crate::count;

#[test]
fn sums_and_distinct_values_are_counted() {
    assert_eq!(count("var a, b, c, d, e, f: 0..=100; a + b + c + d + e + f = 100"), 96_560_646);
    assert_eq!(count("var x, y: 0..=499; x - y != 17"), 250_000 - 483);
    assert_eq!(
        count("var a, b, c: 0..=65535; all_different(a, b, c); a >= 1024"),
        64_512 * 65_535 * 65_534
    );
}

#[test]
fn the_other_rules_and_variables_are_a_factor() -> Result<(), tertium::Error> {
    let text = "var x, y: 0..=999; var p, q, free: bool; var a, b: 0..=1; x + y = 500; p | q; circuit(a, b)";
    let mut solver = Solver::parse(text)?;
    let [x, y, p, a] = ["x", "y", "p", "a"].map(|name| solver.variable(name).unwrap());
    assert_eq!(solver.count()?, (501 * 3 * 2_u32).into());
    assert_eq!(solver.states().over([&x, &y, &p])?.count()?, (501 * 2_u32).into());
    assert_eq!(
        solver.states().over([&p])?.assuming([solver.formula("x > y + 500")?])?.count()?,
        0_u8.into()
    );
    for model in solver.states().over([&x, &y, &p])?.samples()?.take(20) {
        assert!(solver.broken_rules(&model?)?.is_empty());
    }
    let options = solver.options([solver.formula("x > 498")?])?;
    assert_eq!((options.of(&y), options.of(&a)), (vec![0.into(), 1.into()], vec![1.into()]));
    assert!(!solver.options([solver.formula("!p & !q")?])?.is_sat());
    Ok(())
}

#[test]
fn an_equation_between_wide_ranges_has_its_options() -> Result<(), tertium::Error> {
    let mut solver = Solver::parse("var x, y: 0..=9000000; x + y = 5000000; y >= 7")?;
    assert_eq!(solver.options([])?.to_string(), "x: 0..=4999993\ny: 7..=5000000");
    Ok(())
}

#[test]
fn one_model_vouches_for_a_run_of_starts() -> Result<(), tertium::Error> {
    let mut solver =
        Solver::parse("var s: 0..=900000; cumulative(1, (s, 10, 1), (500000, 20, 1))")?;
    assert_eq!(solver.options([])?.to_string(), "s: 0..=499990, 500020..=900000");
    Ok(())
}

#[cfg(feature = "proptest")]
#[test]
fn a_strategy_draws_from_a_wide_sum() -> Result<(), tertium::Error> {
    #[derive(State, Debug)]
    struct Shares {
        is_public: bool,
        #[tertium(range = 0..=1_000_000)]
        parts: [i64; 6],
    }
    let mut solver = Solver::new();
    solver.var::<bool>("before")?;
    let shares = solver.state::<Shares>("shares")?;
    solver.require(sum(&shares.parts).eq(1_000_000) & &shares.is_public)?;
    let check = |shares: Shares| {
        proptest::prop_assert!(shares.is_public && shares.parts.iter().sum::<i64>() == 1_000_000);
        Ok(())
    };
    proptest::test_runner::TestRunner::new(crate::seeded(20))
        .run(&solver.strategy(&shares)?, check)
        .unwrap();
    Ok(())
}
