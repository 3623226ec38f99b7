//! Rules about numbers get the answers of brute force, both kept whole and as clauses.

#![no_main]

use arbitrary::{Result, Unstructured};
use libfuzzer_sys::fuzz_target;
use tertium::Best;
use tertium::prelude::*;
use tertium_cnf::dimacs;
use tertium_dpll::{Cdcl, Status};
use tertium_fuzz::FREE;
use tertium_fuzz::claims::Claims;
use tertium_fuzz::numbers::Number;
use tertium_fuzz::world::World;

const ANSWER: &str = "an answer, since there is no limit";

fuzz_target!(|bytes: &[u8]| run(&mut Unstructured::new(bytes)).unwrap_or_default());

fn run(input: &mut Unstructured<'_>) -> Result<()> {
    let (seed, world) = (input.arbitrary::<u8>()?, World::new(input)?);
    let mut solver = Solver::builder().seed(seed.into()).build();
    world.domains.iter().for_each(|_| world.declare_next(&mut solver));
    let mut legal: Vec<_> = (0..world.states.len()).collect();
    while !input.is_empty() && !legal.is_empty() {
        let is_plain = input.ratio(3, 4)?;
        let mut claims = Claims { input, world: &world, solver: &solver };
        let claim = if is_plain { claims.about_numbers()? } else { claims.claim()? };
        let cost = claims.number(2)?;
        for truth in [true, false] {
            let assumed = if truth { claim.formula.clone() } else { !&claim.formula };
            let mut meeting = legal.iter().filter(|&&state| claim.truth[state] == truth);
            match solver.check_assuming([assumed]).expect(ANSWER) {
                Outcome::Sat(model) => {
                    assert!(meeting.any(|&state| state == world.place_of(&model)))
                }
                other => assert!(other.is_unsat() && meeting.next().is_none(), "{}", claim.formula),
            }
        }
        solver.require(claim.formula).expect("the solver's own variables");
        legal.retain(|&state| claim.truth[state]);
        check_optimum(&solver, &world, &legal, &cost, input.arbitrary()?);
    }
    assert_eq!(solver.check().is_sat(), !legal.is_empty());
    assert_eq!(has_model_in_clauses(&solver), !legal.is_empty());
    let options = solver.options([]).expect(ANSWER);
    for (variable, values) in solver.variables().iter().zip(&world.domains) {
        let occurs = |value: &&i64| {
            legal.iter().any(|&state| world.states[state][variable.index()] == **value)
        };
        let offered = options.of(variable).into_iter().filter_map(|value| value.number());
        let expected: Vec<_> = values.iter().filter(occurs).copied().collect();
        let text = || solver.to_text().expect("small formulas");
        assert_eq!(offered.collect::<Vec<_>>(), expected, "{variable}\n{}", text());
    }
    Ok(())
}

fn check_optimum(solver: &Solver, world: &World, legal: &[usize], cost: &Number, is_least: bool) {
    let (verb, sign) = if is_least { ("minimize", 1) } else { ("maximize", -1) };
    let text = format!("{}\n{verb} {}", solver.to_text().expect("small formulas"), cost.text);
    let cost_of = |state: usize| cost.values[state].map(|value| i128::from(sign * value));
    let least = legal.iter().filter_map(|&state| cost_of(state)).min();
    let mut solver = Solver::parse(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let is_sound = |best: &Best| assert!(Some(best.lower_bound()) <= least, "{text}");
    match solver.optimize_for(Goal::Stated, [], is_sound).expect(ANSWER) {
        Optimum::Optimal(best) => {
            let state = world.place_of(best.model());
            assert!(
                legal.contains(&state) && cost_of(state) == least && least == Some(best.cost()),
                "{text}"
            );
        }
        other => assert!(other == Optimum::Unsat && least.is_none(), "{other:?}\n{text}"),
    }
}

/// What is exported has every constraint in clauses.
fn has_model_in_clauses(solver: &Solver) -> bool {
    let mut file = Vec::new();
    solver.write_dimacs(&mut file).expect("small formulas");
    let mut engine = Cdcl::new();
    engine.add_cnf(dimacs::read(&file[..], &FREE).expect("what was written").cnf());
    engine.solve(&[], &FREE) == Status::Sat
}
