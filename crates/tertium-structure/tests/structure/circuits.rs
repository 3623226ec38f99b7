use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_cnf::{Answer, ClauseSink, Cnf, Lit, Var};
use tertium_limits::{Budget, Interrupter, Stop};
use tertium_structure::{Argument, Finding};

use crate::families::xor;
use crate::{find, has_model, shuffled};

fn and(cnf: &mut Cnf, a: Lit, b: Lit) -> Lit {
    let out = cnf.new_var().positive();
    cnf.extend([&[!out, a][..], &[!out, b], &[out, !a, !b]]);
    out
}

fn differ(cnf: &mut Cnf, a: Lit, b: Lit) -> Lit {
    let out = cnf.new_var().positive();
    xor(cnf, &[a, b, !out]);
    out
}

/// The digits of a product, the lowest first.
fn multiply(cnf: &mut Cnf, left: &[Lit], right: &[Lit]) -> Vec<Lit> {
    let mut columns = vec![Vec::new(); left.len() + right.len() + 1];
    for (i, &a) in left.iter().enumerate() {
        right.iter().enumerate().for_each(|(j, &b)| columns[i + j].push(and(cnf, a, b)));
    }
    let digits = (0..left.len() + right.len()).map(|place| {
        while let [.., a, b] = columns[place][..] {
            let rest = columns[place].len() - 2;
            columns[place].truncate(rest);
            let (mut sum, mut carry) = (differ(cnf, a, b), and(cnf, a, b));
            if let Some(c) = columns[place].pop() {
                let second_carry = and(cnf, sum, c);
                (sum, carry) = (differ(cnf, sum, c), !and(cnf, !carry, !second_carry));
            }
            columns[place].push(sum);
            columns[place + 1].push(carry);
        }
        columns[place][0]
    });
    digits.collect()
}

/// Says that `a * b` and `b * a` differ, for factors of `width` bits.
fn commutativity_miter(width: usize) -> Cnf {
    let mut cnf = Cnf::new();
    let [a, b] = [(); 2].map(|()| (0..width).map(|_| cnf.new_var().positive()).collect::<Vec<_>>());
    let (ours, theirs) = (multiply(&mut cnf, &a, &b), multiply(&mut cnf, &b, &a));
    let differences: Vec<Lit> =
        ours.iter().zip(theirs).map(|(&x, y)| differ(&mut cnf, x, y)).collect();
    cnf.add_clause(&differences);
    cnf
}

#[test]
fn shuffled_multipliers_are_enumerated() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    assert_eq!(
        find(Argument::Circuit, &shuffled(&commutativity_miter(7), &mut rng), &[]),
        Finding::Refuted
    );
    // 127 * 113, and a prime.
    for (number, is_composite) in [(14_351, true), (14_347, false)] {
        let mut cnf = Cnf::new();
        let [a, b] = [(); 2].map(|()| (0..7).map(|_| cnf.new_var().positive()).collect::<Vec<_>>());
        for (place, digit) in multiply(&mut cnf, &a, &b).into_iter().enumerate() {
            cnf.add_clause(&[digit ^ (number >> place & 1 == 0)]);
        }
        let cnf = shuffled(&cnf, &mut rng);
        match find(Argument::Circuit, &cnf, &[]) {
            Finding::Model(model) => assert!(is_composite && cnf.is_satisfied_by(&model)),
            other => assert_eq!((other, is_composite), (Finding::Refuted, false)),
        }
    }
}

#[test]
fn flawed_circuits_agree_with_brute_force() {
    let mut answers = [0; 2];
    for seed in 0..150 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut whole = Cnf::new();
        whole.ensure_vars(rng.random_range(9..15));
        for _ in 0..40 {
            let picked = rand::seq::index::sample(&mut rng, whole.var_count(), 3);
            let [a, b, c] = [0, 1, 2].map(|place| Var::new(picked.index(place)).lit(rng.random()));
            whole.add_clause(&[a, b, c]);
            match rng.random_range(0..5) {
                0 => _ = and(&mut whole, a, !b),
                1 => _ = differ(&mut whole, b, c),
                2 => xor(&mut whole, &[a, b, c]),
                _ => {}
            }
        }
        // A gate that loses a clause is defined in one direction only.
        let cnf: Cnf = whole.clauses().filter(|_| rng.random_bool(0.9)).collect();
        let mixed = shuffled(&cnf, &mut rng);
        let satisfiable = has_model(&cnf);
        match find(Argument::Circuit, &mixed, &[]) {
            Finding::Model(model) => assert!(mixed.is_satisfied_by(&model), "seed {seed}"),
            other => assert_eq!((other, satisfiable), (Finding::Refuted, false), "seed {seed}"),
        }
        answers[usize::from(satisfiable)] += 1;
    }
    assert!(answers.iter().all(|&count| count >= 20), "{answers:?}");
}

#[test]
fn an_enumeration_stops_and_goes_on() {
    let free = Budget::unlimited();
    let attempt = Argument::Circuit.attempt(&commutativity_miter(7), &[], u64::MAX, &free);
    let Ok(Finding::Enumerable(mut search)) = attempt.into_finding() else { panic!("no circuit") };
    let interrupter = Interrupter::new();
    let interrupted = Budget::unlimited().with_interrupter(&interrupter);
    interrupter.interrupt();
    assert_eq!(search.run(u64::MAX, &interrupted), Answer::Unknown(Stop::Interrupted));
    let mut progress = vec![search.progress()];
    while search.run(1, &free) == Answer::Unknown(Stop::StepLimit) {
        progress.push(search.progress());
    }
    assert!(progress.is_sorted() && progress.contains(&0.5), "{progress:?}");
    assert_eq!((search.run(1, &free), search.progress()), (Answer::Unsat, 1.0));
}
