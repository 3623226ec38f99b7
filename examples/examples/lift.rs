//! A property test finds a bug in a lift's controller that filtering random states does not reach.

use std::cell::{Cell, RefCell};

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestError, TestRunner};
use tertium::prelude::*;
use tertium::{Error, Vars};

const FLOORS: usize = 16;

#[derive(Domain, Clone, Copy, Debug, PartialEq)]
enum Motor {
    Off,
    Up,
    Down,
}

#[derive(State, Clone, Debug)]
struct Lift {
    /// Each floor's sensor sees the car.
    at: [bool; FLOORS],
    door_open: [bool; FLOORS],
    motor: Motor,
    #[tertium(range = 0..=15)]
    called_to: usize,
}

/// The planted bug: on a call from below, it looks at the doors of all floors but the top one.
fn next_motor(lift: &Lift) -> Motor {
    let floor: usize = lift.at.iter().position(|&sees| sees).unwrap_or(0);
    if lift.called_to > floor && !lift.door_open.contains(&true) {
        Motor::Up
    } else if lift.called_to < floor && !lift.door_open[..FLOORS - 1].contains(&true) {
        Motor::Down
    } else {
        Motor::Off
    }
}

fn never_starts_with_a_door_open(lift: &Lift) -> Result<(), TestCaseError> {
    prop_assert!(next_motor(lift) == Motor::Off || !lift.door_open.contains(&true));
    Ok(())
}

fn rules() -> Result<(Solver, Vars<Lift>), Error> {
    let mut solver = Solver::new();
    let lift: Vars<Lift> = solver.state("lift")?;
    solver.rule("one place", exactly(1, lift.at.iter().map(|sees| sees.is(true))))?;
    for (floor, (sees, open)) in lift.at.iter().zip(&lift.door_open).enumerate() {
        let is_parked: Formula = sees.is(true) & lift.motor.is(Motor::Off);
        solver.rule(&format!("door {floor}"), open.is(true).implies(is_parked))?;
    }
    Ok((solver, lift))
}

fn any_lift() -> impl Strategy<Value = Lift> {
    let motor = prop::sample::select(&[Motor::Off, Motor::Up, Motor::Down]);
    (any::<[bool; FLOORS]>(), any::<[bool; FLOORS]>(), motor, 0..FLOORS)
        .prop_map(|(at, door_open, motor, called_to)| Lift { at, door_open, motor, called_to })
}

fn runner(cases: u32) -> TestRunner {
    TestRunner::new(ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    })
}

fn main() -> Result<(), Error> {
    let (mut solver, lift) = rules()?;
    println!("{} states are legal", solver.count()?);

    let (checker, legal) = (RefCell::new(&mut solver), Cell::new(0));
    let filtered = runner(10_000).run(&any_lift(), |state| {
        if checker.borrow_mut().rules_broken_by(&lift, &state)?.is_empty() {
            legal.set(legal.get() + 1);
            never_starts_with_a_door_open(&state)?;
        }
        Ok(())
    });
    let verdict: &str = if filtered.is_ok() { "no bug found" } else { "bug found" };
    println!("filtering: {} of 10000 random states were legal; {verdict}", legal.get());

    match runner(1000).run(&solver.strategy(&lift)?, |state| never_starts_with_a_door_open(&state))
    {
        Err(TestError::Fail(_, state)) => {
            let floor: usize = state.door_open.iter().position(|&open| open).unwrap_or(0);
            println!(
                "strategy: it starts with the door of floor {floor} open, on a call to floor {}",
                state.called_to
            );
        }
        other => println!("strategy: no bug found: {other:?}"),
    }
    Ok(())
}
