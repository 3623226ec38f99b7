use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit, Var};
use tertium_structure::{Argument, Finding};

use crate::families::{noisy_parities, xor};
use crate::find;

/// Whatever values come in whatever order, the matrix says just what the code's words have in common.
#[test]
fn propagation_is_sound_and_complete() {
    let (mut conflicts, mut implications) = (0, 0);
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
        let Finding::Linear(mut system) = find(Argument::Parity, &cnf, &[]) else {
            panic!("no system")
        };
        assert_eq!(system.shared_vars(), Var::first(length).collect::<Vec<_>>());
        for _ in 0..100 {
            let mut values = vec![None; length];
            (0..rng.random_range(0..13))
                .for_each(|_| values[rng.random_range(0..length)] = Some(rng.random()));
            let agrees = |word: &&Assignment| {
                values.iter().zip(word.as_slice()).all(|(value, &bit)| *value != Some(!bit))
            };
            let left: Vec<&Assignment> = words.iter().filter(agrees).collect();
            let mut reasons = Cnf::new();
            system.propagate(&values, &mut reasons);
            assert!(words.iter().all(|word| reasons.is_satisfied_by(word)));
            let mut not_false: Vec<Lit> = reasons.clauses().flatten().copied().collect();
            not_false.retain(|lit| values[lit.var().index()] != Some(lit.is_negative()));
            not_false.sort();
            if let Some(first) = left.first() {
                let is_implied = |lit: &Lit| {
                    values[lit.var().index()].is_none()
                        && left.iter().all(|word| word.satisfies(*lit))
                };
                assert_eq!(not_false, first.literals().filter(is_implied).collect::<Vec<_>>());
                assert_eq!(reasons.len(), not_false.len());
                implications += reasons.len();
            } else {
                assert_eq!((reasons.len(), not_false.len()), (1, 0));
                conflicts += 1;
            }
        }
        let (xors, _) = noisy_parities(8, length, &mut ChaCha8Rng::seed_from_u64(seed as u64));
        let model = system.complete(words[77].clone());
        assert!(xors.is_satisfied_by(&model) && model.as_slice().starts_with(words[77].as_slice()));
    }
    assert!(conflicts > 20 && implications > 1000, "{conflicts} {implications}");
}

#[test]
fn xors_that_propagation_sees_through_get_no_search() {
    let mut cnf = Cnf::new();
    let bits: Vec<Lit> = Var::first(201).map(Var::positive).collect();
    bits.windows(3).step_by(2).for_each(|link| xor(&mut cnf, link));
    bits.windows(2).for_each(|pair| cnf.add_clause(pair));
    assert_eq!(find(Argument::Parity, &cnf, &[]), Finding::Nothing);
}
