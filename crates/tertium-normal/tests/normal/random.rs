use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_cnf::{Assignment, Cnf, Var};
use tertium_formula::{CountBound, Formula, Interpretation, View, Vocabulary, all_of, any_of};
use tertium_normal::{
    Clauses, Form, cnf, dnf, is_unsatisfiable_dnf, is_valid_cnf, nnf, rename, rewrite,
    rewrite_steps, three_sat, tseitin,
};

use crate::{FREE, atoms};

/// A formula of `size` connectives, which share subformulas, repeat operands and meet constants.
fn formula(seed: u64, size: usize) -> (Vocabulary, Formula) {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let (vocabulary, mut made) = atoms(4);
    made.extend([
        Formula::from(rng.random::<bool>()),
        vocabulary.variables()[0].is(false).unwrap(),
    ]);
    for _ in 0..size {
        let [b, c] = [(); 2].map(|()| made.choose(&mut rng).unwrap().clone());
        let a = made[made.len() - rng.random_range(1..=2)].clone();
        let bound = [CountBound::AtMost, CountBound::AtLeast, CountBound::Exactly]
            .choose(&mut rng)
            .unwrap();
        made.push(match rng.random_range(0..10) {
            0 => !a,
            1 => a & b,
            2 => b | a,
            3 => all_of([b, a, c]),
            4 => any_of([a, b, c]),
            5 => a.implies(b),
            6 => b.implies(a),
            7 => a.iff(b),
            8 => b ^ a,
            _ => bound(rng.random_range(0..=5)).of([a, b, c, made[1].clone()]),
        });
    }
    (vocabulary, made.pop().unwrap())
}

fn table(vocabulary: &Vocabulary, formula: &Formula) -> Vec<bool> {
    Interpretation::all(vocabulary).map(|state| formula.evaluate(&state).unwrap()).collect()
}

/// Every model, by trying the variables in order.
fn models(cnf: &Cnf) -> Vec<Assignment> {
    let mut partial = vec![Assignment::default()];
    partial.retain(|_| cnf.clauses().all(|clause| !clause.is_empty()));
    for var in Var::first(cnf.var_count()) {
        let decided: Cnf =
            cnf.clauses().filter(|c| c.iter().max().map(|lit| lit.var()) == Some(var)).collect();
        let extend = |old: &Assignment| {
            [false, true].map(|value| Assignment::from([old.as_slice(), &[value]].concat()))
        };
        partial =
            partial.iter().flat_map(extend).filter(|new| decided.is_satisfied_by(new)).collect();
    }
    partial
}

/// The formula has a model with the values of each of the clauses', and the other way round.
fn assert_same_models(vocabulary: &Vocabulary, formula: &Formula, clauses: &Clauses, seed: u64) {
    let used = formula.variables();
    let expected = |state: &Interpretation| formula.evaluate(state).unwrap();
    let found: Vec<Interpretation> = models(clauses.cnf())
        .iter()
        .map(|model| clauses.interpretation(vocabulary, model).unwrap())
        .collect();
    assert!(found.iter().all(expected), "seed {seed}");
    let known: Vec<_> = Var::first(clauses.cnf().var_count())
        .filter_map(|var| clauses.atom(var)?.variables().pop())
        .collect();
    assert!(known.iter().all(|variable| used.contains(variable)));
    for state in Interpretation::all(vocabulary).filter(expected) {
        let agrees =
            |other: &Interpretation| known.iter().all(|x| other.index(x) == state.index(x));
        assert!(found.iter().any(agrees), "seed {seed}");
    }
}

#[test]
fn each_form_is_reached_and_equivalent() {
    for seed in 0..600 {
        let (vocabulary, formula) = formula(seed, 1 + seed as usize % 9);
        let expected = table(&vocabulary, &formula);
        for (form, result) in [
            (Form::Nnf, nnf(&formula, &FREE)),
            (Form::Cnf, cnf(&formula, &FREE)),
            (Form::Dnf, dnf(&formula, &FREE)),
        ] {
            let result = result.unwrap();
            assert!(form.includes(&result), "seed {seed}");
            assert_eq!(table(&vocabulary, &result), expected, "seed {seed}");
        }
    }
}

#[test]
fn each_step_changes_only_its_position_and_keeps_the_meaning() {
    let mut step_count = 0;
    for seed in 0..200 {
        let (vocabulary, formula) = formula(seed, 1 + seed as usize % 3);
        if nnf(&formula, &FREE).unwrap().size() > 24 {
            continue;
        }
        let expected = table(&vocabulary, &formula);
        for form in [Form::Nnf, Form::Cnf, Form::Dnf] {
            let mut current = formula.clone();
            for step in rewrite_steps(&formula, form, &FREE).unwrap() {
                let replacement = step.result.at(&step.position).unwrap().clone();
                assert_ne!(step.result, current);
                current = current.replace_at(&step.position, replacement).unwrap();
                assert_eq!(step.result, current, "seed {seed}");
                step_count += 1;
            }
            assert_eq!(rewrite(&formula, form, &FREE).unwrap(), current);
            assert!(form.includes(&current), "seed {seed}");
            assert_eq!(table(&vocabulary, &current), expected, "seed {seed}");
            match form {
                Form::Cnf => assert_eq!(is_valid_cnf(&current), Some(!expected.contains(&false))),
                Form::Dnf => {
                    assert_eq!(is_unsatisfiable_dnf(&current), Some(!expected.contains(&true)))
                }
                Form::Nnf => {}
            }
        }
    }
    assert!(step_count > 1000);
}

#[test]
fn named_clauses_lead_back_to_all_the_models() {
    let mut names = 0;
    for seed in 0..400 {
        let (vocabulary, formula) = formula(seed, 2 + seed as usize % 11);
        assert_same_models(&vocabulary, &formula, &tseitin(&formula, &FREE).unwrap(), seed);
        let renamed = rename(&formula, &FREE).unwrap();
        if renamed.cnf().var_count() <= 12 {
            names += Var::first(12).filter_map(|var| renamed.named(var)).count();
            assert_same_models(&vocabulary, &formula, &renamed, seed);
        }
        let short = renamed.into_three_sat(&FREE).unwrap();
        assert!(short.cnf().clauses().all(|clause| clause.len() <= 3));
        if short.cnf().var_count() <= 10 {
            assert_same_models(&vocabulary, &formula, &short, seed);
        }
    }
    assert!(names > 100);
}

#[test]
fn tseitin_keeps_within_its_bound() {
    for seed in 0..300 {
        let (mut vocabulary, formula) = formula(seed, 1 + seed as usize % 4);
        if formula.positions().any(|at| matches!(formula.at(&at).unwrap().view(), View::Count(..)))
        {
            continue;
        }
        let clauses =
            all_of(tseitin(&formula, &FREE).unwrap().to_formulas(&mut vocabulary, &FREE).unwrap());
        // A connective between k operands is written k - 1 times.
        let symbols: u64 =
            clauses.fold(|_, parts| parts.iter().sum::<u64>() + parts.len().max(2) as u64 - 1);
        assert!(symbols <= 30 * formula.size() + 2, "seed {seed}");
    }
}

#[test]
fn renaming_never_adds_clauses() {
    fn tree(rng: &mut ChaCha8Rng, leaves: &[Formula]) -> Formula {
        if let [leaf] = leaves {
            return leaf.clone();
        }
        let (left, right) = leaves.split_at(rng.random_range(1..leaves.len()));
        let (left, right) = (tree(rng, left), tree(rng, right));
        [&left & &right, &left | &right, left.implies(&right), left.iff(&right)]
            .choose(rng)
            .unwrap()
            .clone()
    }
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    for size in (2..=11).cycle().take(300) {
        let formula = tree(&mut rng, &atoms(size).1);
        let plain = cnf(&formula, &FREE).unwrap();
        let plain_count =
            if matches!(plain.view(), View::And(_)) { plain.operands().len() } else { 1 };
        let renamed = rename(&formula, &FREE).unwrap();
        let name_count = renamed.cnf().var_count() - size;
        assert!(renamed.cnf().len() + name_count <= plain_count, "{formula}");
    }
}

#[test]
fn a_long_clause_keeps_its_models() {
    let long = Cnf::from_numbers(&[&[1, -2, 3, 4, -5, 6], &[1, 2, 3], &[]]).unwrap();
    assert_eq!(three_sat(&long, &FREE).unwrap().len(), 4 + 1 + 1);
    let mut long = long;
    long.truncate(1);
    let mut found: Vec<Vec<bool>> = models(&three_sat(&long, &FREE).unwrap())
        .iter()
        .map(|model| model.as_slice()[..6].to_vec())
        .collect();
    found.dedup();
    assert_eq!(found.into_iter().map(Assignment::from).collect::<Vec<_>>(), models(&long));
}
