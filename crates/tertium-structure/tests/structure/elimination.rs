use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::Strategy;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit, Var};
use tertium_dpll::{Cdcl, Status};
use tertium_limits::Budget;
use tertium_structure::{Argument, Finding};

use crate::families::{noisy_parities, xor};
use crate::{find, seeded_runner};

/// Whatever values come in whatever order, the matrix says just what the code's words have in common.
#[test]
fn propagation_is_sound_and_complete() {
    let (conflicts, implications) = (Cell::new(0), Cell::new(0));
    for (seed, length) in [24, 63, 64, 150].into_iter().enumerate() {
        let mut rng = ChaCha8Rng::seed_from_u64(seed as u64);
        let (mut cnf, samples) = noisy_parities(8, length, &mut rng);
        let errors: Vec<Lit> = Var::first(length).map(Var::positive).collect();
        cnf.extend([errors.clone(), errors.iter().map(|&lit| !lit).collect()]);
        // No all-false guess may settle it.
        cnf.extend(errors.windows(2).map(|pair| [pair[0], pair[1]]));
        let words: Vec<Assignment> = (0..256_u32)
            .map(|secret| {
                samples
                    .iter()
                    .map(|&(mask, bit)| ((mask & secret).count_ones() % 2 == 1) != bit)
                    .collect::<Vec<_>>()
                    .into()
            })
            .collect();
        let Finding::Linear(system) = find(Argument::Parity, &cnf, &[]) else {
            panic!("no system for {length}")
        };
        let (mut engine, propagator) = (Cdcl::new(), system.propagator());
        assert_eq!(propagator.vars(), Var::first(length).collect::<Vec<_>>());
        engine.connect(propagator);
        Var::first(length).for_each(|var| engine.observe(var));
        let agreeing = |literals: &[Lit]| -> Vec<&Assignment> {
            words.iter().filter(|word| literals.iter().all(|&lit| word.satisfies(lit))).collect()
        };
        let engine = RefCell::new(engine);
        let values = vec((0..2 * length as u32).prop_map(Lit::from_code), 0..13);
        let outcome = seeded_runner(100).run(&values, |mut given| {
            let mut engine = engine.borrow_mut();
            let left = agreeing(&given);
            let implied = engine.implied_by(&given).map(BTreeSet::from_iter);
            let is_common = |lit: &Lit| left.iter().all(|word| word.satisfies(*lit));
            assert_eq!(
                implied,
                left.first().map(|word| word.literals().filter(is_common).collect())
            );
            let news = implied.as_ref().map_or(0, BTreeSet::len).saturating_sub(given.len());
            implications.set(implications.get() + news);
            conflicts.set(conflicts.get() + usize::from(implied.is_none()));

            // The failed assumptions are read off the reasons.
            given.extend(implied.iter().flatten().next_back().map(|&lit| !lit));
            if agreeing(&given).is_empty() {
                assert_eq!(engine.solve(&given, &Budget::unlimited()), Status::Unsat);
                assert!(agreeing(engine.failed_assumptions()).is_empty());
            }
            Ok(())
        });
        outcome.unwrap();
        let (xors, _) = noisy_parities(8, length, &mut ChaCha8Rng::seed_from_u64(seed as u64));
        let model = system.complete(words[77].clone());
        assert!(xors.is_satisfied_by(&model) && model.as_slice().starts_with(words[77].as_slice()));
    }
    assert!(conflicts.get() > 20 && implications.get() > 1000, "{conflicts:?} {implications:?}");
}

#[test]
fn xors_that_propagation_sees_through_get_no_search() {
    let mut cnf = Cnf::new();
    let bits: Vec<Lit> = Var::first(201).map(Var::positive).collect();
    bits.windows(3).step_by(2).for_each(|link| xor(&mut cnf, link));
    bits.windows(2).for_each(|pair| cnf.add_clause(pair));
    assert_eq!(find(Argument::Parity, &cnf, &[]), Finding::Nothing);
}
