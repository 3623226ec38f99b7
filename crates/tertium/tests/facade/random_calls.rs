//! Random series of calls, each answer compared with brute force. `TERTIUM_TEST_SEEDS` sets how many.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium::methods::formula::View;
use tertium::prelude::*;
use tertium::{Error, ProofFormat, Rule, SolverBuilder};

use crate::oracle::{Claim, Oracle, State, formulas, state_of};

type Cost = Box<dyn Fn(&State) -> i64>;

struct Tester {
    rng: ChaCha8Rng,
    solver: Solver,
    oracle: Oracle,
    rules: Vec<Claim>,
    wishes: Vec<(Claim, u64)>,
    scopes: Vec<(usize, usize, usize)>,
}

impl Tester {
    fn new(builder: SolverBuilder, seed: u64) -> Self {
        let (mut rng, mut solver) = (ChaCha8Rng::seed_from_u64(seed), builder.seed(seed).build());
        let mut oracle = Oracle::default();
        (0..3).for_each(|_| oracle.declare(&mut solver, &mut rng));
        Self { rng, solver, oracle, rules: Vec::new(), wishes: Vec::new(), scopes: Vec::new() }
    }

    fn claim(&mut self) -> Claim {
        let depth = self.rng.random_range(0..=2);
        self.oracle.claim(&mut self.rng, depth)
    }

    /// Some assumptions, and the states that meet them and the rules.
    fn assume(&mut self) -> (Vec<Claim>, Vec<State>) {
        let assumed: Vec<Claim> = (0..self.rng.random_range(0..=2)).map(|_| self.claim()).collect();
        let states = self.oracle.states(self.rules.iter().chain(&assumed));
        (assumed, states)
    }

    fn push(&mut self) {
        self.solver.push();
        self.scopes.push((self.oracle.variables.len(), self.rules.len(), self.wishes.len()));
    }

    fn change(&mut self) {
        match self.rng.random_range(0..12) {
            0 if self.oracle.variables.len() < 5 => {
                self.oracle.declare(&mut self.solver, &mut self.rng)
            }
            1 | 2 => self.push(),
            3..=5 => {
                let scope = self.scopes.pop();
                assert_eq!(self.solver.pop().is_ok(), scope.is_some());
                if let Some((variables, rules, wishes)) = scope {
                    self.oracle.variables.truncate(variables);
                    self.rules.truncate(rules);
                    self.wishes.truncate(wishes);
                }
            }
            6 => self.solver = self.solver.clone(),
            7 if self.wishes.len() < 6 => {
                let (wish, weight) = (self.claim(), self.rng.random_range(0..5));
                self.solver.prefer(weight, "wish", &wish.formula).unwrap();
                self.wishes.push((wish, weight));
            }
            _ => {
                let rule = self.claim();
                // A rule outside all scopes stays, so it must leave something to ask about.
                if !self.scopes.is_empty()
                    || self.oracle.states(self.rules.iter().chain([&rule])).len() > 3
                {
                    self.solver.rule(&self.rules.len().to_string(), &rule.formula).unwrap();
                    self.rules.push(rule);
                }
            }
        }
    }

    fn ask(&mut self) {
        match self.rng.random_range(0..16) {
            0..=2 => self.options(),
            3 | 4 => self.explain(),
            5 => self.repair(),
            6..=8 => self.optimize(),
            9 if self.rules.len() < 12 => self.health(),
            10 => self.certify(),
            _ => self.check(),
        }
    }

    fn check(&mut self) {
        let (assumed, states) = self.assume();
        match self.solver.check_assuming(formulas(&assumed)).unwrap() {
            Outcome::Sat(model) => assert!(states.contains(&state_of(&model))),
            Outcome::Unsat => assert!(states.is_empty()),
            Outcome::Unknown(Stop::ConflictLimit | Stop::TooLarge(_)) => {}
            Outcome::Unknown(stop) => assert!(stop == Stop::StepLimit && states.is_empty()),
        }
    }

    fn certify(&mut self) {
        let (assumed, states) = self.assume();
        let (mut proof, mut clauses) = (Vec::new(), Vec::new());
        let certificate =
            self.solver.certify(formulas(&assumed), &mut proof, ProofFormat::Drat).unwrap();
        assert_eq!(certificate.outcome().is_unsat(), states.is_empty());
        certificate.write_clauses(&mut clauses).unwrap();
        assert_eq!(crate::proofs::refutes(&clauses, &proof), states.is_empty());
    }

    fn options(&mut self) {
        let (mut assumed, _) = self.assume();
        for _ in 0..2 {
            let states = self.oracle.states(self.rules.iter().chain(&assumed));
            let options = self.solver.options(formulas(&assumed)).unwrap();
            assert_eq!(options.is_sat(), !states.is_empty());
            for (place, (variable, values)) in self.oracle.variables.iter().enumerate() {
                let possible = values
                    .iter()
                    .filter(|&&value| states.iter().any(|state| state[place] == value));
                assert!(
                    options
                        .of(variable)
                        .iter()
                        .map(|value| value.number().unwrap())
                        .eq(possible.copied())
                );
            }
            assumed.push(self.claim());
        }
    }

    fn cited(&self, rules: &[Rule]) -> Vec<usize> {
        let places: Vec<usize> = rules.iter().map(|rule| rule.name().parse().unwrap()).collect();
        assert!(
            rules
                .iter()
                .zip(&places)
                .all(|(rule, &place)| *rule.formula() == self.rules[place].formula)
        );
        places
    }

    fn rules_where(&self, keep: impl Fn(usize) -> bool) -> impl Iterator<Item = &Claim> {
        (0..self.rules.len()).filter(move |&place| keep(place)).map(|place| &self.rules[place])
    }

    fn explain(&mut self) {
        let (assumed, states) = self.assume();
        let conflict = self.solver.explain_assuming(formulas(&assumed)).unwrap();
        assert_eq!(conflict.is_none(), !states.is_empty());
        let Some(conflict) = conflict else { return };
        let given =
            |formula: &Formula| assumed.iter().find(|claim| claim.formula == *formula).unwrap();
        let mut parts: Vec<&Claim> = conflict.assumptions().iter().map(given).collect();
        parts.extend(self.cited(conflict.details()).into_iter().map(|place| &self.rules[place]));
        assert!(conflict.is_minimal() && self.oracle.states(parts.clone()).is_empty());
        for out in 0..parts.len() {
            assert!(!self.oracle.states([&parts[..out], &parts[out + 1..]].concat()).is_empty());
        }
    }

    fn repair(&mut self) {
        let (assumed, _) = self.assume();
        let repair = self.solver.repair(formulas(&assumed));
        if self.oracle.states(&assumed).is_empty() {
            return assert!(matches!(repair, Err(Error::NoModel)));
        }
        let dropped = self.cited(repair.unwrap().details());
        let can_hold = |back: Option<usize>| {
            let kept = self.rules_where(|place| !dropped.contains(&place) || Some(place) == back);
            !self.oracle.states(kept.chain(&assumed)).is_empty()
        };
        assert!(can_hold(None) && dropped.iter().all(|&place| !can_hold(Some(place))));
    }

    fn optimize(&mut self) {
        let (assumed, states) = self.assume();
        let (total, value) = self.oracle.sum(&mut self.rng);
        let (all, wishes) = (self.oracle.states([]), self.wishes.clone());
        let near = all[self.rng.random_range(0..all.len())].clone();
        let named =
            self.oracle.variables.iter().map(|(variable, _)| variable.name()).zip(near.clone());
        let (goal, cost): (Goal, Cost) = match self.rng.random_range(0..4) {
            0 => (Goal::Minimize(total), Box::new(value)),
            1 => (Goal::Maximize(total), Box::new(move |state| -value(state))),
            2 => (
                Goal::Nearest(self.solver.model_from(named).unwrap()),
                Box::new(move |state| {
                    state.iter().zip(&near).filter(|(a, b)| a != b).count() as i64
                }),
            ),
            _ => (
                Goal::Stated,
                Box::new(move |s| {
                    wishes.iter().filter(|(w, _)| !w.holds(s)).map(|(_, n)| *n as i64).sum()
                }),
            ),
        };
        let least = states.iter().map(|state| i128::from(cost(state))).min();
        let mut last = None;
        let optimum = self.solver.optimize_for(goal, formulas(&assumed), |best| {
            let state = state_of(best.model());
            assert!(states.contains(&state) && best.cost() == cost(&state).into());
            assert!(Some(best.lower_bound()) <= least);
            last = Some(best.cost());
        });
        match optimum.unwrap() {
            Optimum::Optimal(best) => {
                assert_eq!([Some(best.cost()), Some(best.lower_bound()), last], [least; 3])
            }
            other => assert_eq!((other, least), (Optimum::Unsat, None)),
        }
    }

    fn health(&mut self) {
        let states = self.oracle.states(&self.rules);
        let health = self.solver.health();
        if states.is_empty() {
            return assert!(matches!(health, Err(Error::NoModel)));
        }
        let follows =
            |&out: &usize| self.oracle.states(self.rules_where(|place| place != out)) == states;
        let redundant: Vec<usize> = (0..self.rules.len()).filter(follows).collect();
        let health = health.unwrap();
        assert_eq!(self.cited(health.redundant_rules()), redundant);
        let is_idle = |&place: &usize| match self.rules[place].formula.view() {
            View::Implies(condition, _) => {
                self.solver.check_assuming([condition.clone()]).unwrap().is_unsat()
            }
            _ => false,
        };
        let idle: Vec<usize> = (0..self.rules.len()).filter(is_idle).collect();
        assert_eq!(self.cited(health.idle_rules()), idle);
    }
}

fn seeds(default: u64) -> std::ops::Range<u64> {
    0..std::env::var("TERTIUM_TEST_SEEDS").map_or(default, |count| count.parse().unwrap())
}

#[test]
fn every_answer_agrees_with_brute_force() {
    for seed in seeds(60) {
        let mut tester = Tester::new(Solver::builder().check_refutations(seed % 4 == 0), seed);
        for _ in 0..40 {
            tester.change();
            if tester.rng.random() {
                tester.ask();
            }
        }
    }
}

#[test]
fn a_long_session_starts_again_and_stays_right() {
    let mut tester = Tester::new(Solver::builder(), 1);
    let mut new_starts = 0;
    for _ in 0..1200 {
        let clauses = tester.solver.statistics().clauses;
        // Lasting rules would soon outweigh the garbage.
        if tester.scopes.is_empty() {
            tester.push();
        }
        tester.change();
        tester.ask();
        new_starts += usize::from(tester.solver.statistics().clauses < clauses);
    }
    assert!(new_starts >= 2);
}

#[test]
fn every_engine_agrees_with_brute_force() {
    let walk: Engine = ProbSat::new().max_tries(4).max_flips(3000).into();
    let engines =
        [Engine::Cdcl, Engine::Dpll, Engine::Lookahead, Engine::TwoSat, Engine::Splitting];
    let builders = engines.into_iter().chain([Engine::TruthTable, Engine::Tableau, walk]);
    let builders = builders.map(|engine| Solver::builder().engine(engine));
    for builder in
        builders.chain([Solver::builder().conflict_limit(1), Solver::builder().threads(2)])
    {
        for seed in seeds(8) {
            let mut tester = Tester::new(builder.clone(), seed);
            for _ in 0..12 {
                tester.change();
                tester.check();
            }
        }
    }
}
