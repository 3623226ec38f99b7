use rand::Rng;
use rand::seq::IndexedRandom;
use tertium_cnf::{ClauseSink, Lit};
use tertium_formula::{Comparison, CountBound, Domain, Expression, Formula, Sum, ValueSet};

use super::generate::Generator;
use super::{FREE, Rig, brute_force, holds, search};
use crate::Options;

#[test]
fn exact_clauses_have_one_model_for_each_state() {
    for seed in 0..1500 {
        let mut generator = Generator::new(seed, 150);
        let mut rig = Rig::new(&generator.vocabulary.clone(), generator.options().exact(true));
        let batches = [generator.rules(), vec![generator.formula(1)]];
        batches.iter().for_each(|rules| rig.require(rules));
        let expected = brute_force(&rig.vocabulary, &batches.concat());
        assert_eq!(rig.all_states(&[]), expected, "seed {seed}");
    }
}

#[test]
fn rules_guards_and_assumptions_admit_just_their_states() {
    for seed in 0..500 {
        let mut generator = Generator::new(seed, 60);
        let mut rig = Rig::new(&generator.vocabulary.clone(), generator.options());
        let rules = vec![generator.formula(2)];
        rig.require(&rules);
        let mut cases: Vec<(Lit, Formula)> = Vec::new();
        for _ in 0..3 {
            let formula = generator.formula(2);
            let Rig { encoder, cnf, .. } = &mut rig;
            cases.push(match generator.rng.random_range(0..3) {
                0 => (encoder.assumption(&formula, cnf, &FREE).unwrap(), formula),
                1 => (!encoder.literal(&formula, cnf, &FREE).unwrap(), !formula),
                _ => {
                    let guard = cnf.new_var().positive();
                    encoder.require_under(guard, &formula, cnf, &FREE).unwrap();
                    (guard, formula)
                }
            });
        }
        let (lits, formulas): (Vec<Lit>, Vec<Formula>) =
            cases.choose_multiple(&mut generator.rng, 2).cloned().unzip();
        let all = [rules, formulas].concat();
        let expected = brute_force(&rig.vocabulary, &all);
        let breaker = rig.breaker();
        match rig.solve(&[&lits, breaker.as_slice()].concat()) {
            Some(state) => assert!(holds(&all, &state), "seed {seed}"),
            None => assert!(expected.is_empty(), "seed {seed}"),
        }
        for state in brute_force(&rig.vocabulary, &[]) {
            let pins = rig.pin(&state);
            let wanted = expected.contains(&state).then_some(state);
            assert_eq!(rig.solve(&[pins, lits.clone()].concat()), wanted, "seed {seed}");
        }
    }
}

#[test]
fn every_count_is_exact_in_every_encoding() {
    for seed in 0..300 {
        let mut generator = Generator::empty(seed);
        let variables: Vec<_> = (0..7).map(|_| generator.declare(Domain::boolean())).collect();
        let length = generator.rng.random_range(0..=14);
        let operands: Vec<Formula> = (0..length)
            .map(|place| variables[place % 7].is(generator.rng.random_bool(0.8)).unwrap())
            .collect();
        let bound =
            [CountBound::AtMost, CountBound::AtLeast, CountBound::Exactly][seed as usize % 3];
        let count = bound(generator.rng.random_range(0..=length + 1)).of(operands);
        let rules = [if generator.rng.random() { count } else { !count }];
        let mut rig = Rig::new(&generator.vocabulary.clone(), generator.options().exact(true));
        rig.require(&rules);
        assert_eq!(rig.all_states(&[]), brute_force(&rig.vocabulary, &rules), "seed {seed}");
    }
}

#[test]
fn weighted_literals_add_up_to_the_sum() {
    for seed in 0..300 {
        let mut generator = Generator::new(seed, 100);
        let mut rig = Rig::new(&generator.vocabulary.clone(), generator.options());
        rig.require(&[generator.formula(0)]);
        let sum = generator.sum();
        let weighted = rig
            .encoder
            .weighted_literals(&Expression::linear(&sum, 0), &mut rig.cnf, &FREE)
            .unwrap()
            .unwrap();
        for model in search::models(&rig.cnf, &[], 50) {
            let true_terms = weighted.terms.iter().filter(|&&(_, lit)| model.satisfies(lit));
            let total = weighted.constant + true_terms.map(|&(w, _)| i128::from(w)).sum::<i128>();
            let expected = sum.evaluate_with(|variable| rig.encoder.decode(variable, &model));
            assert_eq!(total, expected.into(), "seed {seed}");
        }
    }
}

#[test]
fn the_widest_ranges_do_not_overflow() {
    for seed in 0..60 {
        let mut generator = Generator::empty(seed);
        let all = generator.declare(Domain::range(i64::MIN..=i64::MAX).unwrap());
        let halves = [i64::MIN / 2..=i64::MAX / 2, i64::MIN / 2 + 1..=i64::MAX / 2];
        let [x, y] = halves.map(|range| generator.declare(Domain::range(range).unwrap()));
        let mut near_an_end =
            |last: u64| *[0, 1, last / 2, last - 1, last].choose(&mut generator.rng).unwrap();
        let state = [&all, &x, &y].map(|variable| near_an_end(variable.domain().last_index()));
        let difference = Sum::new([(1, x.clone()), (-1, y.clone())]).unwrap();
        let value = difference.evaluate_with(|variable| state[variable.index()]);
        let mut rig = Rig::new(&generator.vocabulary, Options::new());
        for formula in [
            difference.clone().compare(Comparison::Equal, value),
            difference.clone().compare(Comparison::Greater, value),
            difference.compare(Comparison::AtMost, i64::MIN),
            all.same_as(&x),
            x.same_as(&y),
            all.is_in_set(ValueSet::from(u64::MAX - 1..=u64::MAX)).unwrap(),
        ] {
            let lit = rig.encoder.literal(&formula, &mut rig.cnf, &FREE).unwrap();
            let pins = rig.pin(&state);
            let values = search::propagate(&rig.cnf, &pins).unwrap();
            let derived = values[lit.var().index()].map(|value| value == lit.is_positive());
            assert_eq!(derived, Some(holds(&[formula], &state)), "seed {seed}");
        }
    }
}

#[test]
fn propagation_on_a_table_leaves_just_the_supported_values() {
    for seed in 0..100 {
        let mut generator = Generator::empty(seed);
        let domain = Domain::range(0..=3).unwrap();
        let columns: Vec<_> =
            (0..2 + seed % 3).map(|_| generator.declare(domain.clone())).collect();
        let cells = (0..columns.len() * 9).map(|_| generator.index(&columns[0])).collect();
        let rules = [Formula::table_of_indices(columns.clone(), cells).unwrap()];
        let mut rig = Rig::new(&generator.vocabulary, Options::new());
        rig.require(&rules);
        let lits: Vec<Vec<Lit>> = (0..4).map(|value| rig.pin(&[value; 4])).collect();
        let excluded = [!lits[0][0], !lits[1][0], !lits[2][1]];
        let mut rows = brute_force(&rig.vocabulary, &rules);
        rows.retain(|row| row[0] > 1 && row[1] != 2);
        let Some(values) = search::propagate(&rig.cnf, &excluded) else {
            assert!(rows.is_empty());
            continue;
        };
        for (value, lits) in (0..).zip(&lits) {
            for (column, lit) in lits.iter().enumerate() {
                let is_left = values[lit.var().index()] != Some(lit.is_negative());
                assert_eq!(is_left, rows.iter().any(|row| row[column] == value), "seed {seed}");
            }
        }
    }
}
