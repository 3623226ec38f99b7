//! A propagator that keeps some clauses from the engine, and uses every way to tell it of them.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use tertium_cnf::{ClauseSink, Cnf, Lit, Var};
use tertium_limits::{Budget, Stop};

use super::formulas::has_model;
use super::shrunk_options;
use crate::propagator::{Context, Propagator};
use crate::{Cdcl, Effort, Status};

const OBSERVED: usize = 14;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Manner {
    Implies,
    /// Implies on every third level only, so that a reason may have no literal on its own level.
    ImpliesLate,
    Learns,
    /// Waits for complete values, and then splits a false clause by a new variable.
    Splits,
    /// Implies one literal a call, and takes the decisions.
    Decides,
}

#[derive(Clone, Debug)]
struct Hidden {
    manner: Manner,
    clauses: Vec<Vec<Lit>>,
    heard: Vec<Vec<Lit>>,
    reasons: Vec<usize>,
    explained: usize,
}

impl Hidden {
    fn new(manner: Manner) -> Self {
        let reasons = vec![0; 2 * OBSERVED];
        Self { manner, clauses: Vec::new(), heard: vec![Vec::new()], reasons, explained: 0 }
    }

    fn assert_in_step(&self, search: &Context<'_>) {
        assert_eq!(self.heard.len(), search.level() as usize + 1);
        for lit in Var::first(OBSERVED).flat_map(|var| [var.positive(), var.negative()]) {
            let has_heard = self.heard.iter().any(|level| level.contains(&lit));
            assert_eq!(has_heard, search.value(lit) == Some(true), "{lit:?}");
        }
    }
}

fn not_false(clause: &[Lit], search: &Context<'_>) -> Vec<Lit> {
    let mut left: Vec<_> =
        clause.iter().copied().filter(|&lit| search.value(lit) != Some(false)).collect();
    left.dedup();
    left
}

impl Propagator for Hidden {
    fn assigned(&mut self, lit: Lit) {
        self.heard.last_mut().unwrap().push(lit);
    }

    fn new_level(&mut self) {
        self.heard.push(Vec::new());
    }

    fn backtrack(&mut self, level: u32) {
        self.heard.truncate(level as usize + 1);
    }

    fn propagate(&mut self, search: &mut Context<'_>) {
        self.assert_in_step(search);
        search.spend(20);
        let is_late = self.manner == Manner::ImpliesLate && !search.level().is_multiple_of(3);
        if is_late || self.manner == Manner::Splits {
            return;
        }
        for (index, clause) in self.clauses.iter().enumerate() {
            let lit = match not_false(clause, search)[..] {
                [] => clause[0],
                [only] if search.value(only).is_none() => only,
                _ => continue,
            };
            if self.manner == Manner::Learns {
                search.learn(clause);
                continue;
            }
            self.reasons[lit.index()] = index;
            if !search.imply(lit) || self.manner == Manner::Decides {
                return search.pause();
            }
        }
    }

    fn explain(&mut self, lit: Lit, reason: &mut Vec<Lit>) {
        self.explained += 1;
        reason
            .extend(self.clauses[self.reasons[lit.index()]].iter().filter(|&&other| other != lit));
    }

    fn decide(&mut self, search: &mut Context<'_>) -> Option<Lit> {
        self.assert_in_step(search);
        let mut literals = self.clauses.iter().flatten().copied();
        literals.find(|&lit| self.manner == Manner::Decides && search.value(lit).is_none())
    }

    fn complete(&mut self, search: &mut Context<'_>) {
        self.assert_in_step(search);
        let is_false = |clause: &&Vec<Lit>| not_false(clause, search).is_empty();
        let Some(clause) = self.clauses.iter().find(is_false) else { return };
        let (left, right) = clause.split_at(clause.len() / 2);
        let joint = search.new_var(true);
        search.add_clause(&[left, &[joint.positive()]].concat());
        search.add_clause(&[right, &[joint.negative()]].concat());
    }
}

fn literal(vars: usize) -> impl Strategy<Value = Lit> + Clone {
    (0..2 * vars as u32).prop_map(Lit::from_code)
}

fn clauses(vars: usize, count: usize) -> impl Strategy<Value = Vec<Vec<Lit>>> {
    let clause = prop_oneof![1 => vec(literal(vars), 1..3), 30 => vec(literal(vars), 3..6)];
    vec(clause, count / 2..count)
}

#[test]
fn hidden_clauses_give_the_answers_of_brute_force() {
    use Manner::*;
    let manner = proptest::sample::select(vec![Implies, ImpliesLate, Learns, Splits, Decides]);
    let round = (clauses(20, 28), clauses(OBSERVED, 30), vec(literal(20), 0..4));
    let seen = std::cell::RefCell::new([0; 3]);
    let rng = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let config = Config { cases: 300, failure_persistence: None, ..Config::default() };
    let outcome = TestRunner::new_with_rng(config, rng).run(
        &(manner, 0..1000_u64, vec(round, 3)),
        |(manner, seed, rounds)| {
            let (mut engine, mut all) = (Cdcl::with_options(shrunk_options(seed)), Cnf::new());
            engine.ensure_vars(20);
            for (round, (shown, hidden, assumptions)) in rounds.into_iter().enumerate() {
                shown.iter().for_each(|clause| engine.add_clause(clause));
                all.extend(shown.iter().chain(&hidden));
                if round == 0 {
                    // Simplification may remove variables before they are observed.
                    engine.solve(&[], &Budget::unlimited());
                    engine.connect(Hidden::new(manner));
                    Var::first(OBSERVED).for_each(|var| engine.observe(var));
                }
                engine.propagator_mut::<Hidden>().unwrap().clauses.extend(hidden);
                engine = engine.clone();
                let slice = Effort::unlimited().ticks(1 + seed % 5 * 100);
                let status = (0..1_000_000)
                    .map(|_| engine.solve_within(&assumptions, &Budget::unlimited(), slice))
                    .find(|&status| status != Status::Unknown(Stop::StepLimit));
                if status == Some(Status::Sat) {
                    let model = engine.model();
                    prop_assert!(all.is_satisfied_by(model));
                    prop_assert!(assumptions.iter().all(|&lit| model.satisfies(lit)));
                } else {
                    prop_assert_eq!(status, Some(Status::Unsat));
                    let failed = engine.failed_assumptions();
                    prop_assert!(failed.iter().all(|lit| assumptions.contains(lit)));
                    prop_assert!(!has_model(&all, failed));
                }
                seen.borrow_mut()[usize::from(status == Some(Status::Sat))] += 1;
            }
            seen.borrow_mut()[2] += engine.propagator::<Hidden>().unwrap().explained;
            Ok(())
        },
    );
    outcome.unwrap();
    assert!(seen.borrow().iter().all(|&count| count >= 100), "{seen:?}");
}

#[test]
fn no_reason_is_asked_for_without_a_conflict() {
    let mut chain = Hidden::new(Manner::Implies);
    let vars: Vec<_> = Var::first(OBSERVED).collect();
    chain.clauses.extend(vars.windows(2).map(|pair| vec![pair[0].negative(), pair[1].positive()]));
    let mut engine = Cdcl::new();
    engine.connect(chain);
    vars.iter().for_each(|&var| engine.observe(var));
    let (first, last) = (vars[0].positive(), vars[OBSERVED - 1].positive());
    assert_eq!(engine.solve(&[first], &Budget::unlimited()), Status::Sat);
    assert!(engine.model().satisfies(last));
    assert_eq!(engine.propagator::<Hidden>().unwrap().explained, 0);

    assert_eq!(engine.solve(&[first, !last], &Budget::unlimited()), Status::Unsat);
    assert_eq!(engine.failed_assumptions(), [first, !last]);
    assert_eq!(engine.propagator::<Hidden>().unwrap().explained, OBSERVED - 1);
}
