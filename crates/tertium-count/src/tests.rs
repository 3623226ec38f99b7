use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit, Var};
use tertium_limits::{Budget, Stop};

use crate::{BigUint, Counter, Schedule};

const FREE: Budget = Budget::unlimited();

fn random_lit(rng: &mut ChaCha8Rng, vars: usize) -> Lit {
    Var::new(rng.random_range(0..vars)).lit(rng.random())
}

/// Clauses in loosely joined blocks, with gates on top: components, conflicts and definitions all occur.
fn random_cnf(rng: &mut ChaCha8Rng, vars: usize) -> Cnf {
    let mut cnf = Cnf::new();
    let inputs = rng.random_range(vars.div_ceil(2)..=vars);
    cnf.ensure_vars(inputs);
    let (block, lengths) = (
        rng.random_range(3..=vars.max(3)),
        *[&[3_usize][..], &[2, 3, 3], &[2, 3, 4, 5], &[4]].choose(rng).unwrap(),
    );
    for _ in 0..rng.random_range(0..=inputs * lengths[lengths.len() / 2].pow(2) / 2) {
        let start = rng.random_range(0..inputs) / block * block;
        let len = *lengths.choose(rng).unwrap();
        let mut clause: Vec<Lit> = (0..len)
            .map(|_| Var::new((start + rng.random_range(0..block)) % inputs).lit(rng.random()))
            .collect();
        if rng.random_ratio(1, 4) {
            clause.push(random_lit(rng, inputs.min(2)));
        }
        cnf.add_clause(&clause);
    }
    for known in inputs..vars {
        let ([a, b], out) =
            ([(); 2].map(|()| random_lit(rng, known)), cnf.new_var().lit(rng.random()));
        match rng.random() {
            true => cnf.extend([&[!out, a][..], &[!out, b], &[out, !a, !b]]),
            false => cnf.extend([[!out, a, b], [!out, !a, !b], [out, !a, b], [out, a, !b]]),
        }
        if rng.random() {
            cnf.add_clause(&[out, random_lit(rng, known)]);
        }
    }
    cnf
}

fn bits(model: &Assignment) -> u32 {
    model.literals().filter(|lit| lit.is_positive()).map(|lit| 1 << lit.var().index()).sum()
}

pub(crate) fn holds(row: u32, lit: Lit) -> bool {
    (row >> lit.var().index() & 1 == 1) == lit.is_positive()
}

/// Every model, cut down to the counted variables.
pub(crate) fn brute_force(counter: &Counter<'_>) -> BTreeSet<u32> {
    let mut rows = vec![0];
    for var in Var::first(counter.var_count()) {
        rows.extend(rows.clone().into_iter().map(|row| row | 1 << var.index()));
        for clause in counter
            .clauses()
            .filter(|clause| clause.iter().max().is_some_and(|lit| lit.var() == var))
        {
            rows.retain(|&row| clause.iter().any(|&lit| holds(row, lit)));
        }
    }
    let mask = counter.counted_vars().iter().fold(0, |mask, var| mask | 1 << var.index());
    rows.into_iter().map(|row| row & mask).collect()
}

pub(crate) fn for_random_questions(
    seed: u64,
    rounds: usize,
    max_vars: usize,
    mut test: impl FnMut(&Counter<'_>, &mut ChaCha8Rng),
) {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    for _ in 0..rounds {
        let vars = rng.random_range(1..=max_vars);
        let cnf = random_cnf(&mut rng, vars);
        let mut counter = Counter::new(&cnf);
        if rng.random() {
            let share = rng.random();
            counter = counter.over(Var::first(vars + 1).filter(|_| rng.random_bool(share)));
        }
        if rng.random_ratio(1, 4) {
            counter = counter.assuming([random_lit(&mut rng, vars), random_lit(&mut rng, vars)]);
        }
        counter.schedule = Schedule {
            simplification_rounds: *[0, 0, 1, 6].choose(&mut rng).unwrap(),
            ticks_per_pass: *[200, u64::MAX / 4].choose(&mut rng).unwrap(),
            easy_width: *[0, 10].choose(&mut rng).unwrap(),
            trials: [rng.random_range(0..30), rng.random_range(0..300)],
            conflicts_per_attempt: *[0, 2, 100].choose(&mut rng).unwrap(),
            conflicts_between_forgetting: *[1, 100].choose(&mut rng).unwrap(),
            table_columns: *[0, 0, 7, 14].choose(&mut rng).unwrap(),
            cache_bytes: *[0, 300, 3000, usize::MAX].choose(&mut rng).unwrap(),
        };
        test(&counter, &mut rng);
    }
}

#[test]
fn counts_equal_brute_force() {
    for_random_questions(1, 1200, 16, |counter, _| {
        assert_eq!(counter.count(&FREE), Ok(brute_force(counter).len().into()), "{counter:?}");
    });
}

#[test]
fn a_compiled_model_answers_as_brute_force_does() {
    for_random_questions(2, 500, 12, |counter, rng| {
        let (compiled, rows, vars) =
            (counter.compile(&FREE).unwrap(), brute_force(counter), counter.counted_vars());
        assert_eq!(compiled.count(), rows.len().into(), "{counter:?}");
        assert_eq!(
            compiled.sample(rng).map(|model| rows.contains(&bits(&model))),
            rows.first().map(|_| true)
        );

        let choices: Vec<Lit> = (0..rng.random_range(0..3))
            .filter_map(|_| Some(vars.choose(rng)?.lit(rng.random())))
            .collect();
        let chosen = rows.iter().filter(|&&row| choices.iter().all(|&lit| holds(row, lit)));
        assert_eq!(compiled.count_assuming(&choices), chosen.clone().count().into(), "{counter:?}");
        let counts = compiled.literal_counts(&choices);
        for lit in vars.iter().flat_map(|var| [var.positive(), var.negative()]) {
            assert_eq!(
                *counts.of(lit),
                chosen.clone().filter(|&&row| holds(row, lit)).count().into(),
                "{counter:?}"
            );
        }
    });
}

#[test]
fn a_listing_has_each_model_once_however_it_is_interrupted() {
    let (free, late) = (FREE, Budget::unlimited().with_timeout(Duration::ZERO));
    for_random_questions(5, 500, 11, |counter, rng| {
        let (cnf, mut listing, mut rows) = (counter.to_cnf(), counter.listing(), Vec::new());
        let mask = counter.counted_vars().iter().fold(0, |mask, var| mask | 1 << var.index());
        loop {
            match listing.next_model(if rng.random_ratio(1, 8) { &late } else { &free }) {
                Ok(Some(model)) if cnf.is_satisfied_by(model) => rows.push(bits(model) & mask),
                Ok(None) => break,
                other => assert_eq!(other, Err(Stop::Timeout)),
            }
        }
        rows.sort_unstable();
        assert!(rows.iter().eq(&brute_force(counter)), "{counter:?}");
        assert_eq!(listing.next_model(&FREE), Ok(None));
    });
}

#[test]
fn scattering_reaches_every_model_and_nothing_else() {
    let (cnf, mut rng) = (path(6), ChaCha8Rng::seed_from_u64(6));
    let counter = Counter::new(&cnf).assuming([Var::new(0).negative()]);
    let mut scatter = counter.scatter();
    let seen: BTreeSet<u32> =
        (0..300).map(|_| bits(scatter.draw(&mut rng, &FREE).unwrap().unwrap())).collect();
    assert_eq!(seen, brute_force(&counter));
    assert_eq!(
        counter.assuming([Var::new(0).positive()]).scatter().draw(&mut rng, &FREE),
        Ok(None)
    );
}

#[test]
fn the_edges_count_right() {
    let count = |cnf: &Cnf| Counter::new(cnf).count(&FREE).unwrap();
    assert_eq!(count(&Cnf::new()), 1_u8.into());
    assert_eq!(count(&Cnf::from_numbers(&[&[]]).unwrap()), BigUint::ZERO);
    assert_eq!(count(&Cnf::from_numbers(&[&[200, -200]]).unwrap()), BigUint::from(1_u8) << 200);
    let long: Cnf = [Var::first(3000).map(Var::positive).collect::<Vec<_>>()].into_iter().collect();
    assert_eq!(count(&long), (BigUint::from(1_u8) << 3000) - 1_u8);
}

/// No two neighbours in a row are both true.
fn path(len: usize) -> Cnf {
    (1..len).map(|index| [Var::new(index - 1).negative(), Var::new(index).negative()]).collect()
}

#[test]
fn a_long_path_has_a_fibonacci_number_of_models() {
    let (_, fibonacci) =
        (0..3000).fold((BigUint::from(1_u8), BigUint::from(1_u8)), |(a, b), _| (b.clone(), a + b));
    assert_eq!(Counter::new(&path(3000)).count(&FREE), Ok(fibonacci));
}

/// Three numbers in binary digits, each within a bound, differ pair by pair.
#[test]
fn a_thin_formula_is_swept_whichever_order_ends_first() {
    const DIGITS: usize = 6;
    const LARGEST: u64 = 0b10_1010;
    let mut cnf = Cnf::new();
    let numbers = [(); 3].map(|()| (0..DIGITS).map(|_| cnf.new_var()).collect::<Vec<_>>());
    for digits in &numbers {
        for zero in (0..DIGITS).filter(|place| LARGEST >> place & 1 == 0) {
            let places = (zero..DIGITS).filter(|&place| place == zero || LARGEST >> place & 1 == 1);
            cnf.add_clause(&places.map(|place| digits[place].negative()).collect::<Vec<_>>());
        }
    }
    // A long tail makes it thin.
    let mut last = numbers[2][0].positive();
    for _ in 0..60 {
        let next = cnf.new_var().positive();
        cnf.extend([[!last, next], [last, !next]]);
        last = next;
    }
    for pair in 0..3 {
        let mut differences = Vec::new();
        for (a, b) in numbers[pair].iter().zip(&numbers[(pair + 1) % 3]) {
            let (a, b, out) = (a.positive(), b.positive(), cnf.new_var().positive());
            cnf.extend([[!out, a, b], [!out, !a, !b], [out, !a, b], [out, a, !b]]);
            differences.push(out);
        }
        cnf.add_clause(&differences);
    }
    let expected = BigUint::from((LARGEST + 1) * LARGEST * (LARGEST - 1));
    for work in [0, 100_000] {
        let mut counter = Counter::new(&cnf);
        counter.schedule = Schedule {
            simplification_rounds: 0,
            easy_width: 0,
            trials: [work / 100, work],
            ..Schedule::default()
        };
        assert_eq!(counter.count(&FREE).as_ref(), Ok(&expected));
        assert_eq!(counter.compile(&FREE).unwrap().count(), expected);
    }
}

/// Pearson's statistic, as a number of standard deviations above its mean.
fn surprise(seen: &BTreeMap<u32, usize>, chances: &BTreeMap<u32, f64>) -> f64 {
    let draws = seen.values().sum::<usize>() as f64;
    let term = |(row, chance): (&u32, &f64)| {
        (*seen.get(row).unwrap_or(&0) as f64 - draws * chance).powi(2) / (draws * chance)
    };
    let freedom = chances.len() as f64 - 1.0;
    (chances.iter().map(term).sum::<f64>() - freedom) / (2.0 * freedom).sqrt()
}

#[test]
fn samples_are_uniform() {
    for_random_questions(3, 40, 8, |counter, rng| {
        let (compiled, rows) = (counter.compile(&FREE).unwrap(), brute_force(counter));
        if rows.len() >= 8 {
            let mut seen = BTreeMap::new();
            (0..30 * rows.len())
                .for_each(|_| *seen.entry(bits(&compiled.sample(rng).unwrap())).or_default() += 1);
            let chances = rows.iter().map(|&row| (row, 1.0 / rows.len() as f64)).collect();
            assert!(seen.keys().eq(&rows) && surprise(&seen, &chances) < 4.5, "{counter:?}");
        }
    });
}

#[test]
fn samples_are_uniform_past_64_bits() {
    let (cnf, mut rng) = (path(200), ChaCha8Rng::seed_from_u64(4));
    let compiled = Counter::new(&cnf).compile(&FREE).unwrap();
    let window = |model: &Assignment| {
        (0..4).map(|bit| u32::from(model.value(Var::new(98 + bit))) << bit).sum()
    };
    let mut seen = BTreeMap::new();
    for model in (0..3000).map(|_| compiled.sample(&mut rng).unwrap()) {
        assert!(cnf.is_satisfied_by(&model));
        *seen.entry(window(&model)).or_default() += 1;
    }
    let chance = |row: u32| {
        let choices: Vec<Lit> =
            (0..4).map(|bit| Var::new(98 + bit).lit(row >> bit & 1 == 1)).collect();
        f64::from(
            u32::try_from((compiled.count_assuming(&choices) << 30) / compiled.count()).unwrap(),
        ) / 2_f64.powi(30)
    };
    assert!(
        surprise(
            &seen,
            &(0..16).filter(|row| row & row >> 1 == 0).map(|row| (row, chance(row))).collect()
        ) < 4.5
    );
}

#[test]
fn many_parts_are_counted_exactly() {
    let pairs: Cnf =
        (0..2000).map(|n| [2 * n, 2 * n + 1].map(|index| Var::new(index).positive())).collect();
    assert_eq!(Counter::new(&pairs).count(&FREE), Ok(BigUint::from(3_u8).pow(2000)));
    assert_eq!(Counter::new(&pairs).compile(&FREE).unwrap().count(), BigUint::from(3_u8).pow(2000));
}

#[test]
fn limits_stop_the_work_with_their_reason() {
    let cnf = path(500);
    let (counter, late) = (Counter::new(&cnf), Budget::unlimited().with_timeout(Duration::ZERO));
    assert_eq!(counter.count(&late), Err(Stop::Timeout));
    assert_eq!(counter.count(&Budget::unlimited().with_memory_limit(100)), Err(Stop::MemoryLimit));
    let long: Cnf = [Var::first(3000).map(Var::positive).collect::<Vec<_>>()].into_iter().collect();
    let error = Counter::new(&long)
        .compile(&Budget::unlimited().with_memory_limit(1_000_000))
        .unwrap_err()
        .to_string();
    assert!(
        error.contains("500000 bytes in a compiled model") && error.contains("not uniform"),
        "{error}"
    );
}
