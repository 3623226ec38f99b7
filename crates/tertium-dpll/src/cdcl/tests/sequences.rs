//! Seeded random runs. `TERTIUM_TEST_SEEDS=first..last` chooses others than the usual few.

use std::ops::Range;

use tertium_check::Checker;
use tertium_cnf::{ClauseSink, Cnf, Lit};
use tertium_common::Random;
use tertium_limits::Budget;

use super::formulas::{Formulas, has_model, pigeonhole};
use super::{SharedBytes, shrunk_options};
use crate::cdcl::proof::Proof;
use crate::cdcl::{Cdcl, Effort, ProofFormat, Statistics, Status};

pub(super) const FORMATS: [ProofFormat; 4] =
    [ProofFormat::Lrat, ProofFormat::Drat, ProofFormat::BinaryLrat, ProofFormat::BinaryDrat];
const UNLIMITED: Budget = Budget::unlimited();

fn seeds() -> Range<u64> {
    let Ok(range) = std::env::var("TERTIUM_TEST_SEEDS") else { return 0..400 };
    let (first, last) = range.split_once("..").unwrap();
    first.parse().unwrap()..last.parse().unwrap()
}

/// Runs every seed, and names the one that fails.
pub(super) fn run_seeds(run: fn(u64) -> Statistics) -> Vec<Statistics> {
    seeds()
        .map(|seed| {
            std::panic::catch_unwind(|| run(seed)).unwrap_or_else(|_| panic!("seed {seed}"))
        })
        .collect()
}

pub(super) fn check_proof(cnf: &Cnf, proof: &SharedBytes) {
    let report =
        Checker::new().every_lemma(true).check(cnf, &proof.bytes()[..], &UNLIMITED).unwrap();
    assert_eq!(report.missing_deletions(), 0);
}

fn single_run(seed: u64) -> Statistics {
    let mut random = <Random>::seeded(seed);
    // A few runs are long enough for the subsolvers and the pools to age.
    let most_vars = if seed % 97 == 96 { 400 } else { 70 };
    let mut formulas = Formulas { var_count: 10 + random.below(most_vars), random };
    let cnf = match formulas.random.below(20) {
        0 => pigeonhole(3 + formulas.random.below(3)),
        1..=8 => formulas.miter(),
        _ => {
            let mut cnf = Cnf::new();
            (0..formulas.var_count * (20 + formulas.random.below(10)) / 10)
                .for_each(|_| formulas.add_piece(&mut cnf));
            cnf
        }
    };
    let proof = SharedBytes::default();
    let mut certified = Cdcl::certify(
        &cnf,
        shrunk_options(seed),
        Box::new(proof.clone()),
        FORMATS[seed as usize % 4],
    );
    let status = certified.solve_within(&UNLIMITED, Effort::unlimited()).unwrap();
    match status {
        Status::Sat => assert!(cnf.is_satisfied_by(certified.model())),
        Status::Unsat => check_proof(&cnf, &proof),
        Status::Unknown(stop) => panic!("{stop}"),
    }

    let mut sliced = Cdcl::with_options(shrunk_options(seed));
    sliced.add_cnf(&cnf);
    let mut slices = std::iter::repeat_with(|| {
        sliced.solve_within(&[], &UNLIMITED, Effort::unlimited().ticks(300))
    });
    assert_eq!(slices.find(|status| !matches!(status, Status::Unknown(_))), Some(status));
    if status == Status::Sat {
        assert_eq!(
            sliced.statistics(),
            certified.statistics(),
            "neither slices nor a proof change the search"
        );
    }
    certified.statistics()
}

struct Sequence {
    engine: Cdcl,
    cnf: Cnf,
    formulas: Formulas,
    assumptions: Vec<Lit>,
}

impl Sequence {
    fn add(&mut self, pieces: usize) {
        let mut added = Cnf::new();
        (0..pieces).for_each(|_| self.formulas.add_piece(&mut added));
        self.cnf.extend(added.clauses());
        if pieces.is_multiple_of(2) {
            self.engine.add_cnf(&added)
        } else {
            added.clauses().for_each(|clause| self.engine.add_clause(clause))
        }
    }

    fn change_assumptions(&mut self) {
        self.assumptions.truncate(self.formulas.random.below(4));
        let count = self.formulas.random.below(3);
        self.assumptions.extend(self.formulas.literals(count));
    }

    fn solve(&mut self, effort: Effort) {
        match self.engine.solve_within(&self.assumptions, &UNLIMITED, effort) {
            Status::Sat => {
                let model = self.engine.model();
                assert_eq!(model.var_count(), self.engine.var_count());
                assert!(
                    self.cnf.is_satisfied_by(model)
                        && self.assumptions.iter().all(|&lit| model.satisfies(lit))
                );
            }
            Status::Unsat => {
                let failed = self.engine.failed_assumptions();
                assert!(
                    failed.iter().all(|lit| self.assumptions.contains(lit))
                        && !has_model(&self.cnf, failed)
                );
            }
            Status::Unknown(_) => assert_ne!(effort, Effort::unlimited()),
        }
    }

    fn assert_follows(&self, assumptions: &[Lit], clause: &[Lit]) {
        let denial: Vec<Lit> =
            clause.iter().map(|&lit| !lit).chain(assumptions.iter().copied()).collect();
        assert!(!has_model(&self.cnf, &denial));
    }

    fn step(&mut self, may_grow: bool) {
        let (lit, count) = (self.formulas.literal(), 1 + self.formulas.random.below(6));
        match self.formulas.random.below(16) {
            0..=3 => self.add(count),
            4..=6 => {
                self.change_assumptions();
                self.solve(Effort::unlimited());
            }
            7 => self.solve(Effort::unlimited().conflicts(count as u64)),
            8 => self.solve(Effort::unlimited().ticks(20 * count as u64)),
            9 => self.engine.set_phase(lit),
            10 => self.engine.prefer(&self.formulas.literals(count / 3)),
            11 => self
                .engine
                .fixed(lit)
                .into_iter()
                .for_each(|value| self.assert_follows(&[], &[lit ^ !value])),
            12 => match self.engine.implied_by(&self.assumptions) {
                None => self.assert_follows(&self.assumptions, &[]),
                Some(implied) => {
                    assert!(self.assumptions.iter().all(|lit| implied.contains(lit)));
                    implied
                        .last()
                        .into_iter()
                        .for_each(|&lit| self.assert_follows(&self.assumptions, &[lit]));
                }
            },
            13 => self
                .engine
                .take_learned()
                .clauses()
                .take(2)
                .for_each(|clause| self.assert_follows(&[], clause)),
            14 if may_grow => self.formulas.var_count += count / 3,
            15 if may_grow => self.engine = self.engine.clone(),
            _ => self.assumptions.clear(),
        }
    }
}

fn incremental_run(seed: u64) -> Statistics {
    /// More than any sequence adds. The proof's own clauses are numbered from here.
    const MOST_CLAUSES: usize = 5000;
    let mut random = <Random>::seeded(!seed);
    let formulas = Formulas { var_count: 5 + random.below(28), random };
    let engine = Cdcl::with_options(shrunk_options(seed));
    let mut sequence = Sequence { engine, cnf: Cnf::new(), formulas, assumptions: Vec::new() };
    let proof = seed.is_multiple_of(3).then(SharedBytes::default);
    if let Some(proof) = &proof {
        let format = FORMATS[seed as usize % 4];
        sequence.engine.store.start_proof(Proof::new(
            Box::new(proof.clone()),
            format,
            MOST_CLAUSES,
        ));
        sequence.engine.ensure_vars(sequence.formulas.var_count);
    }
    sequence.engine.export_learned(3);
    sequence.add(sequence.formulas.var_count);
    while !sequence.engine.store.is_refuted() {
        sequence.step(proof.is_none() && sequence.formulas.var_count < 40);
    }
    sequence.solve(Effort::unlimited());
    if let Some(proof) = &proof {
        sequence.engine.store.proof.flush().unwrap();
        let padding = sequence.cnf.clause(0).to_vec();
        sequence.cnf.extend(std::iter::repeat_n(padding, MOST_CLAUSES - sequence.cnf.len()));
        check_proof(&sequence.cnf, proof);
    }
    sequence.engine.statistics()
}

#[test]
fn single_runs_have_models_or_proofs_and_use_every_pass() {
    let runs = run_seeds(single_run);
    let counts = |stats: &Statistics| {
        [
            ("chronological", stats.chronological),
            ("strengthened in analysis", stats.strengthened_in_analysis),
            ("reduced", stats.reduced),
            ("walks", stats.walks),
            ("compactions", stats.compactions),
            ("substituted", stats.substituted),
            ("failed literals", stats.failed_literals),
            ("vivified", stats.vivified),
            ("subsumed", stats.subsumed),
            ("strengthened", stats.strengthened),
            ("eliminated", stats.eliminated - stats.eliminated_by_gate),
            ("eliminated by gate", stats.eliminated_by_gate),
            ("congruent", stats.congruent),
            ("swept", stats.swept),
            ("transitive", stats.transitive),
            ("factored", stats.factored),
        ]
    };
    for (index, (name, _)) in counts(&runs[0]).into_iter().enumerate() {
        assert!(runs.iter().filter(|stats| counts(stats)[index].1 > 0).count() >= 5, "{name}");
    }
}

#[test]
fn incremental_runs_agree_with_brute_force_and_restore_variables() {
    let runs = run_seeds(incremental_run);
    assert!(runs.iter().filter(|stats| stats.restored > 0).count() > runs.len() / 10);
}
