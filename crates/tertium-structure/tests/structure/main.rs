//! The arguments against brute force, and on the families that they are for.

mod circuits;
mod elimination;
mod families;

use std::cell::RefCell;

use families::*;
use proptest::collection::vec;
use proptest::prelude::{Strategy, any};
use proptest::sample::subsequence;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_cnf::{Answer, Assignment, ClauseSink, Cnf, Lit, Var};
use tertium_limits::{Budget, Stop};
use tertium_structure::{Argument, Finding};

const ARGUMENTS: [Argument; 4] =
    [Argument::Parity, Argument::Counting, Argument::Symmetry, Argument::Circuit];

fn seeded_runner(cases: u32) -> TestRunner {
    TestRunner::new(Config {
        cases,
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        ..Config::default()
    })
}

fn find(argument: Argument, cnf: &Cnf, assumptions: &[Lit]) -> Finding {
    match argument.attempt(cnf, assumptions, u64::MAX, &Budget::unlimited()).into_finding().unwrap()
    {
        Finding::Enumerable(mut search) => match search.run(u64::MAX, &Budget::unlimited()) {
            Answer::Sat(model) => Finding::Model(model),
            Answer::Unsat => Finding::Refuted,
            Answer::Unknown(stop) => panic!("{stop}"),
        },
        finding => finding,
    }
}

/// Renames and negates variables, and reorders clauses and literals.
fn shuffled(cnf: &Cnf, rng: &mut ChaCha8Rng) -> Cnf {
    let mut names: Vec<Lit> =
        Var::first(cnf.var_count()).map(|var| var.lit(rng.random())).collect();
    names.shuffle(rng);
    let rename = |clause: &[Lit]| {
        clause.iter().map(|lit| names[lit.var().index()] ^ lit.is_negative()).collect()
    };
    let mut clauses: Vec<Vec<Lit>> = cnf.clauses().map(rename).collect();
    clauses.iter_mut().for_each(|clause| clause.shuffle(rng));
    clauses.shuffle(rng);
    clauses.into_iter().collect()
}

/// Tries every assignment, and leaves a prefix once it falsifies a clause.
fn has_model(cnf: &Cnf) -> bool {
    fn search(ending_at: &[Vec<&[Lit]>], var: usize, values: &mut Assignment) -> bool {
        var == ending_at.len()
            || [Var::new(var).negative(), Var::new(var).positive()].into_iter().any(|lit| {
                values.set(lit);
                ending_at[var].iter().all(|clause| clause.iter().any(|&lit| values.satisfies(lit)))
                    && search(ending_at, var + 1, values)
            })
    }
    let mut ending_at = vec![Vec::new(); cnf.var_count().max(1)];
    for clause in cnf.clauses() {
        ending_at[clause.iter().map(|lit| lit.var().index()).max().unwrap_or(0)].push(clause);
    }
    search(&ending_at, 0, &mut Assignment::default())
}

/// A small member of some family, on either side of satisfiability, perhaps with flaws.
fn specimen(rng: &mut ChaCha8Rng) -> Cnf {
    let mut cnf = Cnf::new();
    let some_literals = |rng: &mut ChaCha8Rng, count: usize| -> Vec<Lit> {
        rand::seq::index::sample(rng, 11, count)
            .into_iter()
            .map(|var| Var::new(var).lit(rng.random()))
            .collect()
    };
    match rng.random_range(0..8) {
        0 => (0..rng.random_range(5..14)).for_each(|_| {
            let width = rng.random_range(2..5);
            xor(&mut cnf, &some_literals(rng, width));
        }),
        1 => (0..rng.random_range(3..9)).for_each(|_| {
            let width = rng.random_range(4..8);
            at_least(&mut cnf, &some_literals(rng, width), rng.random_range(2..width));
        }),
        2 => {
            cnf = pigeonhole(
                rng.random_range(3..6),
                rng.random_range(3..5),
                [pairwise, ladder][rng.random_range(0..2)],
            )
        }
        3 => cnf = perfect_matching(rng.random_range(4..8)),
        4 => (0..rng.random_range(6..13)).for_each(|_| {
            let width = rng.random_range(4..7);
            xor_with_products(
                &mut cnf,
                &some_literals(rng, width),
                rng.random_range(1..=width / 2),
            );
        }),
        5 => cnf = lines_cover_plane(3, rng.random_range(2..6)),
        _ => {
            let edges: Vec<_> =
                complete_graph(6).into_iter().filter(|_| rng.random_bool(0.8)).collect();
            cnf = colouring(6, &edges, rng.random_range(3..6));
        }
    }
    let (dropped, vars) = (rng.random_range(0..2 * cnf.len()), cnf.var_count());
    let mut flawed: Cnf = cnf
        .clauses()
        .enumerate()
        .filter(|&(index, _)| index != dropped)
        .map(|(_, clause)| clause)
        .collect();
    if rng.random_bool(0.4) {
        flawed.add_clause(
            &(0..rng.random_range(2..4))
                .map(|_| Lit::from_code(rng.random_range(0..2 * vars as u32)))
                .collect::<Vec<_>>(),
        );
    }
    flawed.add_clause(cnf.clause(0));
    flawed
}

#[test]
fn no_argument_contradicts_brute_force() {
    let mut findings = [[0; 3]; 4];
    for seed in 0..400 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let mut cnf = specimen(&mut rng);
        // Brute force is quick in the original order, which signs alone leave as it is.
        let signs: Vec<bool> = (0..cnf.var_count()).map(|_| rng.random()).collect();
        cnf = cnf
            .clauses()
            .map(|clause| {
                clause.iter().map(|&lit| lit ^ signs[lit.var().index()]).collect::<Vec<_>>()
            })
            .collect();
        let assumptions: Vec<_> = (0..seed % 4 / 3)
            .map(|_| Lit::from_code(rng.random_range(0..=2 * cnf.var_count() as u32)))
            .collect();
        let mut assumed = cnf.clone();
        assumed.extend(assumptions.chunks(1));
        let satisfiable = has_model(&assumed);
        for (argument, counts) in ARGUMENTS.into_iter().zip(&mut findings) {
            match find(argument, &cnf, &assumptions) {
                Finding::Refuted => {
                    assert!(!satisfiable, "{argument:?} {seed}");
                    counts[0] += 1;
                }
                Finding::Model(model) => {
                    assert!(assumed.is_satisfied_by(&model), "{argument:?} {seed}");
                    counts[1] += 1;
                }
                Finding::Narrowed { clauses: mut narrowed, is_relaxed, .. } => {
                    assert!(
                        has_model(&narrowed) == satisfiable || is_relaxed && !satisfiable,
                        "{seed}"
                    );
                    narrowed.extend(assumed.clauses());
                    assert!(has_model(&narrowed) == satisfiable || is_relaxed, "{seed}");
                    counts[2] += 1;
                }
                _ => {}
            }
        }
    }
    let [parity, counting, symmetry, circuit] = findings;
    assert!(
        parity[0].min(parity[1]).min(counting[0]).min(symmetry[2]).min(circuit[0]).min(circuit[1])
            >= 10,
        "{findings:?}"
    );
}

#[test]
fn parity_settles_graphs_and_dense_systems() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    assert_eq!(find(Argument::Parity, &shuffled(&odd_torus(15), &mut rng), &[]), Finding::Refuted);
    assert!(matches!(
        find(Argument::Parity, &shuffled(&odd_torus(14), &mut rng), &[]),
        Finding::Model(_)
    ));

    let hidden: Assignment = (0..200).map(|_| rng.random()).collect::<Vec<bool>>().into();
    let mut cnf = Cnf::new();
    for _ in 0..400 {
        let mut literals: Vec<Lit> = rand::seq::index::sample(&mut rng, 200, 5)
            .into_iter()
            .map(|var| Var::new(var).positive())
            .collect();
        literals[0] =
            literals[0] ^ (literals.iter().filter(|&&lit| hidden.satisfies(lit)).count() % 2 == 0);
        xor(&mut cnf, &literals);
    }
    assert_eq!(find(Argument::Parity, &cnf, &[]), Finding::Model(hidden.clone()));
    assert_eq!(
        find(Argument::Parity, &cnf, &[!hidden.literals().next().unwrap()]),
        Finding::Refuted
    );
}

#[test]
fn counting_refutes_one_too_many_and_not_just_enough() {
    let mut rng = ChaCha8Rng::seed_from_u64(0);
    for spare in [0, 1] {
        let problems = [
            pigeonhole(16, 15 + spare, pairwise),
            pigeonhole(16, 15 + spare, ladder),
            perfect_matching(15 + spare),
            colouring(14, &complete_graph(14), 13 + spare),
            two_in_each_row_and_column(13 - spare),
        ];
        for (index, cnf) in problems.iter().enumerate() {
            let expected = if spare == 0 { Finding::Refuted } else { Finding::Nothing };
            assert_eq!(
                find(Argument::Counting, &shuffled(cnf, &mut rng), &[]),
                expected,
                "problem {index}"
            );
        }
    }
}

#[test]
fn symmetry_fixes_a_colour_for_each_vertex_of_a_clique() {
    let cnf = shuffled(&colouring(8, &complete_graph(8), 8), &mut ChaCha8Rng::seed_from_u64(0));
    let Finding::Narrowed { clauses: added, .. } = find(Argument::Symmetry, &cnf, &[]) else {
        panic!("no symmetry")
    };
    // Each of six choices fixes its vertex and its colour.
    let units = added.clauses().filter(|clause| clause.len() == 1).count();
    assert_eq!(units, 8 * 8 - 2 * 2);
}

#[test]
fn symmetry_looks_past_foreign_clauses_and_units() {
    let plain = colouring(9, &complete_graph(9), 8);
    for (seed, argument, width) in [
        (0, Argument::Symmetry, 3),
        (1, Argument::Symmetry, 7),
        (2, Argument::SymmetryWithoutUnits, 1),
    ] {
        let (mut rng, mut cnf) = (ChaCha8Rng::seed_from_u64(seed), plain.clone());
        for _ in 0..4 {
            let vars = rand::seq::index::sample(&mut rng, plain.var_count(), width);
            cnf.add_clause(&Vec::from_iter(
                vars.iter().map(|var| Var::new(var).lit(width > 1 && rng.random())),
            ));
        }
        // Six choices of a colour among 8, 7, .. 3 are over 14 bits.
        let finding = find(argument, &shuffled(&cnf, &mut rng), &[]);
        assert!(
            matches!(finding, Finding::Narrowed { is_relaxed: true, bits: 14.., .. }),
            "{width}"
        );
    }
}

#[test]
fn symmetry_shifts_lines_that_no_clause_asks_for() {
    let cnf = shuffled(&lines_cover_plane(5, 7), &mut ChaCha8Rng::seed_from_u64(0));
    // Two lines can each be put in one of their five places.
    assert!(matches!(find(Argument::Symmetry, &cnf, &[]), Finding::Narrowed { bits: 4.., .. }));
}

#[test]
fn repair_finds_a_model_of_choices_and_exclusions_if_there_is_one() {
    // A flaw fixes a value, or adds an exclusion or a nogood.
    let flaws = vec(vec((0..42_u32).prop_map(Lit::from_code), 1..4), 1..3);
    let problems = (subsequence(complete_graph(7), 10..20), 3..5_usize, flaws, any::<u64>());
    let outcomes = RefCell::new([0; 2]);
    let outcome = seeded_runner(200).run(&problems, |(edges, colours, flaws, seed)| {
        let mut cnf = colouring(7, &edges, colours);
        cnf.extend(flaws);
        let mixed = shuffled(&cnf, &mut ChaCha8Rng::seed_from_u64(seed));
        if let Finding::Repairable(mut search) = find(Argument::Domains, &mixed, &[]) {
            let satisfiable = has_model(&cnf);
            match search.run(20_000, &Budget::unlimited()) {
                Answer::Sat(model) => assert!(mixed.is_satisfied_by(&model)),
                answer => {
                    assert_eq!((answer, satisfiable), (Answer::Unknown(Stop::StepLimit), false))
                }
            }
            outcomes.borrow_mut()[usize::from(satisfiable)] += 1;
        }
        Ok(())
    });
    outcome.unwrap();
    assert!(outcomes.borrow().iter().all(|&count| count >= 10), "{outcomes:?}");
}

#[test]
fn limits_stop_every_argument() {
    let cnf = pigeonhole(9, 8, pairwise);
    for argument in ARGUMENTS {
        let attempt = argument.attempt(&cnf, &[], 100, &Budget::unlimited());
        assert!(attempt.ticks() <= 100);
        assert_eq!(attempt.into_finding(), Err(Stop::StepLimit));
        let tight = Budget::unlimited().with_memory_limit(100);
        assert_eq!(
            argument.attempt(&cnf, &[], u64::MAX, &tight).into_finding(),
            Err(Stop::MemoryLimit)
        );
        assert_ne!(find(argument, &Cnf::new(), &[]), Finding::Refuted);
        assert_eq!(find(argument, &Cnf::from_numbers(&[&[]]).unwrap(), &[]), Finding::Refuted);
    }
}
