//! The options of ranges that have no literal for each value.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium::Handle;
use tertium::prelude::*;

use crate::oracle::{Claim, Oracle, formulas};

#[test]
fn options_agree_with_brute_force() {
    let mut partly_possible = 0;
    for seed in 0..150 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let (mut solver, mut oracle) = (Solver::new(), Oracle::default());
        oracle.declare(&mut solver, rng);
        let low = rng.random_range(-1030..=0);
        let wide = solver.int("wide", low..=low + 1030).unwrap();
        oracle.variables.push((wide.variable().clone(), (low..=low + 1030).collect()));
        let marks = vec![low + 1, low + 300, low + 1029];
        let mark = solver.choice("mark", marks.clone()).unwrap();
        oracle.variables.push((mark.variable().clone(), marks));

        let claims: Vec<Claim> = (0..3).map(|_| oracle.claim(rng, 2)).collect();
        for rule in &claims[..2] {
            solver.require(rule.formula.clone()).unwrap();
        }
        for count in [3, 2] {
            let states = oracle.states(&claims[..count]);
            let options = solver.options(formulas(&claims[2..count])).unwrap();
            for (place, (_, values)) in options.iter().enumerate() {
                let mut expected: Vec<i64> = states.iter().map(|state| state[place]).collect();
                let mut found: Vec<i64> =
                    values.iter().map(|value| value.number().unwrap()).collect();
                expected.sort_unstable();
                expected.dedup();
                found.sort_unstable();
                assert_eq!(found, expected, "seed {seed}");
            }
            partly_possible += usize::from((1..1031).contains(&options.of(&wide).len()));
        }
    }
    assert!(partly_possible > 50, "{partly_possible}");
}

#[test]
fn millions_of_values_take_a_few_searches() {
    let text =
        "var x, y: 0..=9000000; var step: 0..=2; x < y; x != 5; y != 70000 + 1000 * step | x > y";
    let mut solver = Solver::builder().conflict_limit(20_000).parse(text).unwrap();
    let options = solver.options([solver.formula("step = 1").unwrap()]).unwrap();
    assert_eq!(
        options.to_string(),
        "x: 0..=4, 6..=8999999\ny: 1..=70999, 71001..=9000000\nstep: 1"
    );
    assert_eq!(
        solver.health().unwrap().to_string(),
        "never occurs: x in {5, 9000000}\nnever occurs: y in {0}"
    );
}
