//! States the rules of a microwave oven, and asks what follows from them.

use tertium::prelude::*;

#[derive(Domain, Clone, Copy, Debug, PartialEq)]
enum Mode {
    Idle,
    Micro,
    Grill,
    Defrost,
}

#[derive(Domain, Clone, Copy, Debug, PartialEq)]
enum Door {
    Open,
    Closed,
}

fn main() -> Result<(), tertium::Error> {
    let mut solver = Solver::new();
    let mode: Var<Mode> = solver.var("mode")?;
    let door: Var<Door> = solver.var("door")?;
    let lamp: Var<bool> = solver.var("lamp")?;
    let heat: Int = solver.int("heat", 0..=250)?;
    solver.rule("safety", door.is(Door::Open).implies(mode.is(Mode::Idle)))?;
    solver.rule("grill is hot", mode.is(Mode::Grill).implies(heat.at_least(150)))?;
    solver.rule("lamp", lamp.is(true).iff(door.is(Door::Open) | !mode.is(Mode::Idle)))?;

    if let Outcome::Sat(model) = solver.check_assuming([mode.is(Mode::Grill)])? {
        println!(
            "It can grill at {} degrees, with the door {:?}.",
            model.get(&heat),
            model.get(&door)
        );
    }
    match solver.prove(lamp.is(true).implies(door.is(Door::Closed)))? {
        Verdict::Holds => println!("The lamp shines only behind a closed door."),
        Verdict::Fails(state) => println!("The lamp can shine with the door open: {state}."),
        Verdict::Unknown(stop) => println!("No verdict: {stop}."),
    }
    println!("At 100 degrees the mode can be {:?}.", solver.options([heat.is(100)?])?.of(&mode));
    if let Some(conflict) = solver.why_not(mode.is(Mode::Grill), [lamp.is(false), heat.is(200)?])? {
        println!("It cannot grill in the dark:\n{conflict}");
    }
    Ok(())
}
