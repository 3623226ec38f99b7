use std::time::Duration;

use rand::Rng;
use tertium_cnf::{ClauseSink, Lit, Var};
use tertium_formula::{Domain, Formula, Vocabulary, any_of};
use tertium_limits::{Budget, Interrupter, Stop};

use super::generate::Generator;
use super::{FREE, Rig, brute_force, search};
use crate::Options;

#[test]
fn a_refused_rule_leaves_no_trace() {
    let mut refusals = 0;
    for seed in 0..600 {
        let mut generator = Generator::new(seed, 100);
        let mut rig = Rig::new(&generator.vocabulary.clone(), generator.options().exact(true));
        let mut accepted = Vec::new();
        for _ in 0..3 {
            let (rules, before) = (generator.rules(), rig.cnf.clone());
            let budget = Budget::unlimited().with_memory_limit(generator.rng.random_range(0..6000));
            if rig.encoder.require_all(&rules, &mut rig.cnf, &budget).is_ok() {
                accepted.extend(rules);
            } else {
                assert_eq!(rig.cnf, before);
                refusals += 1;
            }
        }
        assert_eq!(rig.all_states(&[]), brute_force(&rig.vocabulary, &accepted), "seed {seed}");
    }
    assert!(refusals > 100);
}

#[test]
fn an_interrupt_while_clauses_are_written_leaves_no_trace() {
    /// Interrupts as soon as it is asked for a variable.
    struct Tripwire<'a>(&'a mut tertium_cnf::Cnf, &'a Interrupter);
    impl ClauseSink for Tripwire<'_> {
        fn new_var(&mut self) -> Var {
            self.1.interrupt();
            self.0.new_var()
        }
        fn add_clause(&mut self, _: &[Lit]) {
            panic!("a stopped call adds no clause");
        }
    }
    let mut rig = Rig::parse("var a, b, c, d: bool\nd | a & b", Options::new());
    let formula = rig.vocabulary.parse_formula("a & b & c ^ !(a & b)").unwrap();
    let interrupter = Interrupter::new();
    let budget = Budget::unlimited().with_interrupter(&interrupter);
    let result = rig.encoder.literal(&formula, &mut Tripwire(&mut rig.cnf, &interrupter), &budget);
    assert_eq!(result, Err(Stop::Interrupted));

    let lit = rig.encoder.literal(&formula, &mut rig.cnf, &FREE).unwrap();
    let mut states = rig.all_states(&[!lit]);
    states.dedup();
    assert_eq!(states, [[1, 1, 0, 0], [1, 1, 0, 1]]);
}

#[test]
fn limits_stop_with_their_reason() {
    let mut options = Options::new();
    options.sizes.circuit = 10_000;
    let mut rig = Rig::parse("var x, y, z: 0..=999", options);
    let rule = rig.vocabulary.parse_formula("all_different(x, y, z)").unwrap();
    assert!(matches!(rig.encoder.require(&rule, &mut rig.cnf, &FREE), Err(Stop::TooLarge(_))));
    let no_time = Budget::unlimited().with_timeout(Duration::ZERO);
    assert_eq!(rig.encoder.require(&rule, &mut rig.cnf, &no_time), Err(Stop::Timeout));
    assert!(rig.cnf.is_empty());
}

#[test]
fn repeated_assumptions_add_nothing() {
    let mut rig =
        Rig::parse("var m: {a, b, c}\nvar h, k: 0..=250\nm = a -> h >= 150", Options::new());
    let before = rig.cnf.clone();
    rig.assumption("m = b");
    rig.assumption("h < 150");
    assert_eq!(rig.cnf, before);

    let text = "m != b & h + 2 * k <= 100 | (m, h) in {(a, 1), (c, 2)}";
    let (first, before) = (rig.assumption(text), rig.cnf.clone());
    let memory = format!("{:?}", rig.encoder).len();
    assert_eq!(rig.assumption(text), first);
    assert_eq!(rig.cnf, before);
    assert!(format!("{:?}", rig.encoder).len() <= memory);
}

#[test]
fn a_forgotten_index_serves_another_variable() {
    let mut rig = Rig::parse("var x, y: 0..=2\nx != y\ny = 0", Options::new());
    rig.encoder.forget_from(1);
    rig.vocabulary.truncate(1);
    rig.vocabulary.declare("p", Domain::boolean()).unwrap();
    assert_eq!(rig.all_states(&[]), [[1, 0], [1, 1], [2, 0], [2, 1]]);
}

#[test]
fn a_bound_variable_is_its_literal() {
    let mut vocabulary = Vocabulary::new();
    let [p, q] = ["p", "q"].map(|name| vocabulary.declare(name, Domain::boolean()).unwrap());
    let mut rig = Rig::new(&vocabulary, Options::new());
    let lit = rig.cnf.new_var().negative();
    assert!(rig.encoder.bind(&p, lit) && !rig.encoder.bind(&p, !lit));
    let rules: [Formula; 2] =
        [p.is(true).unwrap(), any_of([p.is(false).unwrap(), q.is(true).unwrap()])];
    rig.require(&rules);
    assert_eq!(search::propagate(&rig.cnf, &[]), Some(vec![Some(false), Some(true)]));
}
