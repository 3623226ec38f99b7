//! Numbers that cannot be computed.

use tertium::prelude::*;

#[test]
fn each_call_refuses_a_bad_number_and_changes_nothing() -> Result<(), tertium::Error> {
    let mut solver = Solver::new();
    let (wide, small) = (solver.int("wide", i64::MIN..=0)?, solver.int("small", -1..=3)?);
    let colour = solver.choice("colour", ["red", "green"])?;
    let foreign = Solver::new().int("foreign", 0..=1)?;
    let before = solver.to_text()?;
    for (formula, message) in [
        (wide.abs().gt(0), "`abs(wide)` can overflow"),
        ((-&wide).gt(small.abs()), "`-wide` can overflow"),
        ((&wide / &small).gt(0), "`wide / small` can overflow"),
        (min_of([wide.times(&small), 0.into()]).lt(u64::MAX), "`wide * small` can overflow"),
        ((&small * i64::MAX * 2).gt(0), "can overflow"),
        (wide.abs().times(0).eq(0), "`abs(wide)` can overflow"),
        (max_of(Vec::<Sum>::new()).gt(0), "at least one number"),
        (colour.lt(1), "`colour` cannot be in a sum"),
        (no_overlap([small.lasting(&small)]), "the length `small` can be as low as -1"),
        (cumulative(1, [(small.lasting(1), -2)]), "the demand `-2`"),
        (!no_overlap([small.lasting(i64::MAX)]), "can overflow"),
        (count_of([foreign.gt(0)]).gt(0), "another solver"),
    ] {
        let errors = [
            solver.rule("bad", &formula).err(),
            solver.prefer(1, "bad", &formula).err(),
            solver.check_assuming([formula.clone()]).err(),
            solver.prove(formula.clone()).err(),
            solver.options([formula.clone()]).err(),
            solver.states().assuming([formula.clone()]).err(),
            solver.minimize(formula.if_else(1, 0)).err(),
        ];
        for error in errors.map(|error| error.expect(message).to_string()) {
            assert!(error.contains(message), "{error}");
        }
    }
    assert_eq!(solver.to_text()?, before);
    assert!(solver.check().is_sat());
    Ok(())
}

#[test]
#[should_panic(expected = "`6 / x` has no value here")]
fn get_panics_where_try_get_fails() {
    let mut solver = Solver::new();
    let quotient = 6 / solver.int("x", 0..=0).unwrap();
    let model = solver.check().into_model().unwrap();
    assert!(model.try_get(&quotient).is_err());
    model.get(&quotient);
}
