//! Every engine and every conversion against brute force, on seeded random formulas.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium::methods::Target;
use tertium::methods::clauses::{Answer, Dpll};
use tertium::methods::formula::{Notation, Problem, Splitting};
use tertium::prelude::*;
use tertium::{Budget, SolverBuilder};

use crate::random::{Generator, Sample};

const COMPLETE: [Engine; 8] = [
    Engine::Auto,
    Engine::Cdcl,
    Engine::Dpll,
    Engine::Lookahead,
    Engine::Resolution,
    Engine::Splitting,
    Engine::TruthTable,
    Engine::Tableau,
];

fn local_searches() -> [Engine; 6] {
    [
        Chaos::new().max_tries(200).into(),
        Gsat::new().max_tries(5).max_flips(60).into(),
        GsatWalk::new().max_tries(5).max_flips(60).into(),
        Wsat::new().max_tries(5).max_flips(60).into(),
        ProbSat::new().max_tries(5).max_flips(60).into(),
        Ddfw::new().max_tries(5).max_flips(60).into(),
    ]
}

fn solver(builder: SolverBuilder, generator: &Generator, sample: &Sample) -> Solver {
    let mut problem = Problem::new(generator.vocabulary.clone());
    problem.rules.push(sample.formula.clone().into());
    builder.parse(&problem.to_text(Notation::Ascii).unwrap()).unwrap()
}

/// Whether the sample's truth table has a 1 for these values of its variables.
fn is_model(generator: &Generator, sample: &Sample, value: impl Fn(&str) -> Option<Value>) -> bool {
    let mut rows = generator.interpretations.iter();
    sample.truths[rows
        .position(|row| row.iter().all(|(own, wanted)| value(own.name()) == Some(wanted)))
        .unwrap()]
}

/// Whether the engine decided, having checked what it said.
fn decides(engine: Engine, seed: u64, generator: &Generator, sample: &Sample) -> bool {
    let checks = matches!(engine, Engine::Auto | Engine::Cdcl) && seed % 4 == 1;
    let builder = Solver::builder().engine(engine).seed(seed).check_refutations(checks);
    match solver(builder, generator, sample).check() {
        Outcome::Sat(model) => {
            assert!(is_model(generator, sample, |name| model.value(name)), "{engine:?} {seed}")
        }
        Outcome::Unsat => assert!(!sample.truths.contains(&true), "{engine:?} {seed}"),
        Outcome::Unknown(_) => return false,
    }
    true
}

#[test]
fn every_complete_engine_decides_as_brute_force_does() {
    for seed in 0..150 {
        let (mut generator, mut sample) = Generator::with_sample(seed);
        for engine in COMPLETE.into_iter().filter(|&engine| engine != Engine::Resolution) {
            assert!(decides(engine, seed, &generator, &sample), "{engine:?} {seed}");
        }
        // Saturation is exponential in the helper variables too.
        sample = generator.sample(1);
        assert!(decides(Engine::Resolution, seed, &generator, &sample), "{seed}");
    }
}

#[test]
fn a_local_search_finds_only_models_and_finds_many() {
    for engine in local_searches() {
        let found = (0..40).filter(|&seed| {
            let (generator, sample) = Generator::with_sample(seed);
            decides(engine, seed, &generator, &sample)
        });
        assert!(found.count() >= 8, "{engine:?}");
    }
}

#[test]
fn every_engine_agrees_on_two_literal_clauses() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..60 {
        let clauses: Vec<[(u32, bool); 2]> =
            (0..10).map(|_| [(); 2].map(|()| (rng.random_range(0..5), rng.random()))).collect();
        let holds = |row: u32| {
            clauses
                .iter()
                .all(|clause| clause.iter().any(|&(var, sign)| (row >> var & 1 == 1) == sign))
        };
        let literal = |(var, sign): (u32, bool)| format!("{}p{var}", if sign { "" } else { "!" });
        let text: String =
            clauses.iter().map(|clause| clause.map(literal).join(" | ") + "\n").collect();
        for engine in COMPLETE.into_iter().chain([Engine::TwoSat]) {
            let outcome = Solver::builder().engine(engine).parse(&text).unwrap().check();
            assert_eq!(
                (outcome.is_sat(), outcome.is_unsat()),
                ((0..32).any(holds), !(0..32).any(holds)),
                "{engine:?} {text}"
            );
        }
    }
}

#[test]
fn every_conversion_reads_back_and_keeps_the_models() {
    for seed in 0..80 {
        let mut generator = Generator::new(seed);
        let sample = generator.sample(2);
        let (original, free) =
            (solver(Solver::builder(), &generator, &sample), Budget::unlimited());
        for target in [Target::Nnf, Target::Dnf, Target::Cnf, Target::Tseitin, Target::ThreeSat] {
            let text = original.convert(target).unwrap().to_text(Notation::Unicode).unwrap();
            let read = Problem::parse(&text, &free).unwrap();
            let model = Splitting::new()
                .solve(&read.conjunction(), &free)
                .unwrap()
                .map(|own| own.completed(&read.vocabulary));
            assert_eq!(model.is_some(), sample.truths.contains(&true), "{target:?} {seed}");
            assert!(model.is_none_or(|model| is_model(&generator, &sample, |name| {
                model.value(read.vocabulary.get(name)?)
            })));
        }
        let answer = Dpll::new().solve(&original.to_clauses().unwrap().cnf, &free);
        assert_eq!(answer != Answer::Unsat, sample.truths.contains(&true), "{seed}");
    }
}
