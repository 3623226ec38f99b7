//! Every engine of the solver agrees with brute force on rules over finite domains.

#![no_main]

use std::time::Duration;

use arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;
use tertium::prelude::*;
use tertium_fuzz::claims::{Claim, Claims};
use tertium_fuzz::world::World;

/// The textbook methods may take any time, even on so few states.
const PATIENCE: Duration = Duration::from_millis(50);

fuzz_target!(|bytes: &[u8]| run(&mut Unstructured::new(bytes)).unwrap_or_default());

fn run(input: &mut Unstructured<'_>) -> Result<()> {
    let (seed, world): (u8, World) = (input.arbitrary()?, World::new(input)?);
    let mut solver: Solver = Solver::new();
    world.domains.iter().for_each(|_| world.declare_next(&mut solver));
    let mut is_legal: Vec<bool> = vec![true; world.states.len()];
    while !input.is_empty() && is_legal.contains(&true) {
        let rule: Claim = Claims { input, world: &world, solver: &solver }.claim()?;
        is_legal.iter_mut().zip(rule.truth).for_each(|(is_legal, holds)| *is_legal &= holds);
        solver.require(rule.formula).expect("the solver's own variables");
    }
    let text: String = solver.to_text().expect("small formulas");
    for engine in engines() {
        let is_main: bool = matches!(engine, Engine::Auto | Engine::Cdcl);
        let builder = Solver::builder().engine(engine).seed(seed.into());
        let builder =
            if is_main { builder.check_refutations(true) } else { builder.timeout(PATIENCE) };
        match builder.parse(&text).map(|mut solver| solver.check()) {
            Ok(Outcome::Sat(model)) => {
                assert!(is_legal[world.place_of(&model)], "{engine:?}\n{text}")
            }
            Ok(Outcome::Unsat) => assert!(!is_legal.contains(&true), "{engine:?}\n{text}"),
            Ok(Outcome::Unknown(stop)) | Err(tertium::Error::Stopped(stop)) => {
                assert!(!is_main, "{stop}\n{text}")
            }
            Err(error) => panic!("{error}\n{text}"),
        }
    }
    Ok(())
}

fn engines() -> [Engine; 15] {
    [
        Engine::Auto,
        Engine::Cdcl,
        Engine::Dpll,
        Engine::Lookahead,
        Engine::TwoSat,
        Engine::Resolution,
        Engine::Splitting,
        Engine::TruthTable,
        Engine::Tableau,
        Chaos::new().max_tries(20).into(),
        Gsat::new().max_tries(2).max_flips(100).into(),
        GsatWalk::new().max_tries(2).max_flips(100).into(),
        Wsat::new().max_tries(2).max_flips(100).into(),
        ProbSat::new().max_tries(2).max_flips(100).into(),
        Ddfw::new().max_tries(2).max_flips(100).into(),
    ]
}
