use rand::Rng;
use tertium_cnf::{ClauseSink, Lit};
use tertium_formula::{Domain, Formula, Variable};

use super::generate::Generator;
use super::{FREE, Rig, brute_force, holds, search};
use crate::Options;

fn complete_graph(size: usize, domain: &str) -> String {
    let declarations = (0..size).map(|one| format!("var x{one}: {domain}\n"));
    let edges =
        (0..size).flat_map(|one| (0..one).map(move |other| format!("x{one} != x{other}\n")));
    declarations.chain(edges).collect()
}

#[test]
fn a_clique_with_too_few_values_needs_no_search() {
    let refuted =
        |text: &str, options| search::propagate(&Rig::parse(text, options).cnf, &[]).is_none();
    assert!(refuted(&complete_graph(21, "1..=20"), Options::new()));
    assert!(!refuted(&complete_graph(21, "1..=20"), Options::new().structure(false)));
    assert!(!refuted(&complete_graph(20, "1..=20"), Options::new()));

    let crowded: String = (0..5).map(|one| format!("x{one} <= 4\n")).collect();
    assert!(refuted(&(complete_graph(9, "1..=20") + &crowded), Options::new()));
}

#[test]
fn the_breaker_leaves_one_colouring_of_a_clique_and_follows_the_queries() {
    let mut rig = Rig::parse(&complete_graph(5, "1..=6"), Options::new().exact(true));
    let breaker = rig.breaker().unwrap();
    assert_eq!(rig.states(&[breaker], 9).len(), 1);
    assert_eq!(rig.states(&[], usize::MAX).len(), 720);
    let before = rig.cnf.clone();
    assert_eq!((rig.breaker(), &rig.cnf), (Some(breaker), &before));

    let assumptions = [rig.assumption("x0 = 6"), rig.breaker().unwrap()];
    assert_eq!(rig.states(&assumptions, 9).len(), 1);
    rig.assumption("x0 + x1 = 7");
    assert_eq!(rig.breaker(), None);
    assert_eq!(
        Rig::parse(&complete_graph(5, "1..=6"), Options::new().structure(false)).breaker(),
        None
    );
}

/// Mostly `!=`, with some of all that can make values differ in their roles.
fn colouring_rule(generator: &mut Generator) -> Formula {
    let [x, y, z]: [Variable; 3] = [(); 3].map(|()| generator.variable());
    match generator.rng.random_range(0..24) {
        _ if x == y => Formula::from(true),
        0 => x.is_index(generator.index(&x)).unwrap(),
        1 => !x.is_index(generator.index(&x)).unwrap(),
        2 => x.same_as(&y) | y.same_as(&z),
        3 => generator.formula(0),
        4 if z != x && z != y => Formula::all_different([x, y, z]),
        _ => !x.same_as(&y),
    }
}

#[test]
fn structure_changes_no_answer_and_no_count() {
    let mut broken = 0;
    for seed in 0..200 {
        let mut generator = Generator::empty(seed);
        let (size, last) = if seed % 3 == 0 { (5, 3) } else { (6, 2) };
        (0..size).for_each(|_| drop(generator.declare(Domain::range(0..=last).unwrap())));
        let options = generator.options().structure(true).exact(seed % 2 == 0);
        let mut rig = Rig::new(&generator.vocabulary, options);
        let mut states = brute_force(&rig.vocabulary, &[]);
        for _ in 0..5 {
            let count = generator.rng.random_range(0..6);
            let rules: Vec<Formula> = (0..count).map(|_| colouring_rule(&mut generator)).collect();
            rig.require(&rules);
            states.retain(|state| holds(&rules, state));

            let query = [colouring_rule(&mut generator), colouring_rule(&mut generator)];
            let guard = rig.cnf.new_var().positive();
            rig.encoder.require_under(guard, &query[0], &mut rig.cnf, &FREE).unwrap();
            let assumed = rig.encoder.assumption(&query[1], &mut rig.cnf, &FREE).unwrap();
            let assumptions: Vec<Lit> = rig.breaker().into_iter().chain([guard, assumed]).collect();
            broken += assumptions.len() - 2;
            match rig.solve(&assumptions) {
                Some(state) => {
                    assert!(states.contains(&state) && holds(&query, &state), "seed {seed}")
                }
                None => assert!(!states.iter().any(|state| holds(&query, state)), "seed {seed}"),
            }
            rig.cnf.add_clause(&[!guard]);
        }
        if options.is_exact {
            assert_eq!(rig.all_states(&[]), states, "seed {seed}");
        }
    }
    assert!(broken > 200);
}
