use std::collections::BTreeSet;
use std::time::Duration;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit};
use tertium_limits::{Budget, Stop};

use crate::Cover;

const FREE: Budget = Budget::unlimited();

fn one_hot(sizes: &[usize]) -> (Cnf, Vec<Vec<Lit>>) {
    let mut cnf = Cnf::new();
    let parameters: Vec<Vec<Lit>> =
        sizes.iter().map(|&size| (0..size).map(|_| cnf.new_var().positive()).collect()).collect();
    for values in &parameters {
        cnf.add_clause(values);
        (0..values.len()).for_each(|a| cnf.extend((0..a).map(|b| [!values[a], !values[b]])));
    }
    (cnf, parameters)
}

fn all_models(cnf: &Cnf, parameters: &[Vec<Lit>]) -> Vec<Assignment> {
    let mut models = vec![Assignment::all_false(cnf.var_count())];
    for values in parameters {
        let with = |model: &Assignment, lit: Lit| {
            let mut model = model.clone();
            model.set(lit);
            model
        };
        models =
            models.iter().flat_map(|model| values.iter().map(|&lit| with(model, lit))).collect();
    }
    models.retain(|model| cnf.is_satisfied_by(model));
    models
}

fn combinations(models: &[Assignment], strength: usize) -> BTreeSet<Vec<Lit>> {
    let mut found = BTreeSet::new();
    for model in models {
        let values: Vec<Lit> = model.literals().filter(|lit| lit.is_positive()).collect();
        for subset in
            (0_u32..1 << values.len()).filter(|subset| subset.count_ones() as usize <= strength)
        {
            found.insert(
                (0..values.len())
                    .filter(|place| subset >> place & 1 == 1)
                    .map(|place| values[place])
                    .collect(),
            );
        }
    }
    found
}

#[test]
fn the_rows_are_legal_and_have_every_legal_combination() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for seed in 0..120 {
        let sizes: Vec<usize> =
            (0..rng.random_range(1..=5)).map(|_| rng.random_range(1..=3)).collect();
        let (mut cnf, parameters) = one_hot(&sizes);
        for _ in 0..rng.random_range(0..5) {
            let len = rng.random_range(2..=3);
            let clause: Vec<Lit> = parameters
                .choose_multiple(&mut rng, len)
                .map(|values| !values[seed % values.len()])
                .collect();
            cnf.add_clause(
                &clause.iter().map(|&lit| lit ^ rng.random_ratio(1, 3)).collect::<Vec<_>>(),
            );
        }
        let strength = rng.random_range(0..=4);
        let cover = Cover::new(strength).seed(seed as u64).effort(rng.random_range(0..=1));
        let rows = cover.build(&cnf, &parameters, &FREE).unwrap();
        assert!(rows.iter().all(|row| cnf.is_satisfied_by(row)));
        assert_eq!(
            combinations(&rows, strength),
            combinations(&all_models(&cnf, &parameters), strength),
            "{cnf:?}"
        );
    }
}

#[test]
fn the_search_reaches_the_known_optima() {
    for (sizes, strength, optimum) in
        [(&[3; 4][..], 2, 9), (&[2; 10], 2, 6), (&[2; 4], 3, 8), (&[5, 2, 3], 1, 5)]
    {
        let (cnf, parameters) = one_hot(sizes);
        let build = || Cover::new(strength).effort(1).build(&cnf, &parameters, &FREE).unwrap();
        assert_eq!(build().len(), optimum, "{sizes:?}");
        assert_eq!(build(), build());
    }
}

#[test]
fn a_request_that_is_too_large_or_too_late_is_refused() {
    assert!(matches!(Cover::new(4).admit([100; 7]), Err(Stop::TooLarge(_))));
    assert!(matches!(Cover::new(3).admit([2; 1000]), Err(Stop::TooLarge(_))));
    assert!(matches!(Cover::new(usize::MAX).admit([u64::MAX; 3]), Err(Stop::TooLarge(_))));
    assert!(matches!(Cover::new(1).admit([50_000]), Err(Stop::TooLarge(_))));
    assert_eq!(Cover::new(2).admit([100; 7]), Ok(()));
    let (cnf, parameters) = one_hot(&[3; 4]);
    let late = Budget::unlimited().with_timeout(Duration::ZERO);
    assert_eq!(Cover::new(2).build(&cnf, &parameters, &late), Err(Stop::Timeout));
    let (cnf, parameters) = one_hot(&[2; 200]);
    let tight = Budget::unlimited().with_memory_limit(1 << 20);
    assert_eq!(Cover::new(2).build(&cnf, &parameters, &tight), Err(Stop::MemoryLimit));
}

#[test]
fn progress_only_moves_forward() {
    let ((cnf, parameters), mut shares) = (one_hot(&[3; 6]), Vec::new());
    let cover = Cover::new(2).effort(1);
    let rows = cover.build_with_progress(&cnf, &parameters, &FREE, |share| shares.push(share));
    assert_eq!(rows, cover.build(&cnf, &parameters, &FREE));
    assert!(
        shares.len() > 10
            && shares.is_sorted()
            && shares[0] > 0.0
            && shares[shares.len() - 1] <= 1.0
    );
}

#[test]
fn a_row_can_pass_through_illegal_combinations_while_it_is_repaired() {
    // Two parameters can only change together.
    let (mut cnf, parameters) = one_hot(&[3, 3, 3, 3, 3, 3]);
    cnf.extend((0..3).map(|value| [!parameters[0][value], parameters[1][value]]));
    let rows = Cover::new(2).effort(1).build(&cnf, &parameters, &FREE).unwrap();
    assert!(rows.iter().all(|row| cnf.is_satisfied_by(row)));
    assert_eq!(combinations(&rows, 2), combinations(&all_models(&cnf, &parameters), 2));
}
