//! Counts that are known, and encodings that must stay small.

use tertium_formula::{Domain, Formula, Vocabulary, all_of, any_of};

use super::{Rig, search};
use crate::Options;

fn count(text: &str) -> usize {
    Rig::parse(text, Options::new().exact(true)).all_states(&[]).len()
}

fn atoms(count: usize) -> (Vocabulary, Vec<Formula>) {
    let mut vocabulary = Vocabulary::new();
    let mut atom = |number| vocabulary.declare(&format!("p{number}"), Domain::boolean());
    let atoms = (0..count).map(|number| atom(number).unwrap().is(true).unwrap()).collect();
    (vocabulary, atoms)
}

fn literal_count(vocabulary: &Vocabulary, rule: Formula) -> usize {
    let mut rig = Rig::new(vocabulary, Options::new());
    rig.require(&[rule]);
    rig.cnf.literal_count()
}

#[test]
fn repeats_constants_and_extreme_bounds_are_exact() {
    for (text, expected) in [
        ("p <-> p", 2),
        ("a | !b | !b", 3),
        ("x <-> true", 1),
        ("x | true", 2),
        ("", 1),
        ("false", 0),
        ("at_most(0, a, b, c)", 1),
        ("at_most(3, a, b, c)", 8),
        ("at_least(0, a, b, c)", 8),
        ("at_least(3, a, b, c)", 1),
        ("at_least(4, a, b, c)", 0),
        ("!exactly(4, a, b, c)", 8),
        ("at_most(1, x, x, y)", 2),
        ("at_most(1, x, x, y) & x", 0),
        ("exactly(2, a, b, c) & !exactly(2, a, b, c)", 0),
        ("var x, y, z: 0..=5\n!all_different(x, y, z)", 96),
        ("var x, y, z: 0..=5\nall_different(x, y, z)", 120),
        ("var x, y: 0..=1000000000\nx + y = 7\nx <= 7\ny <= 7", 8),
    ] {
        assert_eq!(count(text), expected, "{text}");
    }
}

#[test]
fn a_disjunction_of_conjunctions_is_linear() {
    let (vocabulary, atoms) = atoms(60);
    assert!(literal_count(&vocabulary, any_of(atoms.chunks(2).map(all_of))) <= 5 * 30 + 30);
}

#[test]
fn shared_chains_are_linear() {
    let (vocabulary, atoms) = atoms(200);
    let start = atoms[0].clone();
    let xors = atoms.iter().fold(start.clone(), |chain, atom| (&chain ^ atom) ^ (&chain & atom));
    assert!(literal_count(&vocabulary, xors) <= 40 * 200);
    let ands = atoms.iter().fold(start, |chain, atom| &chain & atom & &chain);
    assert!(literal_count(&vocabulary, ands) <= 200);
}

#[test]
fn a_long_left_fold_needs_little_stack() {
    let encode = || {
        let (vocabulary, atoms) = atoms(1000);
        let steps = atoms.iter().cycle().take(100_000).enumerate();
        let chain = steps.fold(Formula::from(false), |chain, (place, atom)| match place % 5 {
            0 | 1 => chain | atom,
            2 | 3 => chain & atom,
            _ => chain ^ atom,
        });
        literal_count(&vocabulary, chain)
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(encode).unwrap();
    let size = thread.join().unwrap();
    assert!(size <= 15 * 100_000, "{size}");
}

#[test]
fn wide_ranges_cost_what_the_rules_say() {
    let range = "var x, y, z: 0..=4000000000\n";
    let rig = Rig::parse(&format!("{range}x >= 1000 | y = 7"), Options::new());
    assert_eq!(rig.cnf.var_count(), 3);
    let rig = Rig::parse(&format!("{range}x + 3 * y = z\nall_different(x, y, z)"), Options::new());
    assert!(rig.cnf.len() < 4000);
}

#[test]
fn facts_leave_out_what_they_exclude() {
    let text = "var a, b, c, d: 1..=40\nall_different(a, b, c, d)\na = 1\nb <= 2\nc <= 4\nd <= 4";
    let mut rig = Rig::parse(text, Options::new());
    assert_eq!(rig.cnf.var_count(), 2);
    assert_eq!(rig.all_states(&[]), [[0, 1, 2, 3], [0, 1, 3, 2]]);
}

#[test]
fn each_value_is_taken_when_none_is_spare() {
    let mut rig = Rig::parse("var a, b, c: 1..=3\nall_different(a, b, c)", Options::new());
    let assumptions = ["a != 1", "b != 1", "c != 1"].map(|text| rig.assumption(text));
    assert_eq!(search::propagate(&rig.cnf, &assumptions), None);
}
