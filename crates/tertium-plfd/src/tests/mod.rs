//! The encoder against brute force, with sizes shrunk so that small inputs reach every encoding.

mod generate;
mod incremental;
mod numbers;
mod random;
mod search;
mod size;
mod structure;
mod translations;
mod whole;

use tertium_cnf::{Cnf, Lit};
use tertium_formula::{Formula, Interpretation, Problem, Vocabulary};
use tertium_limits::Budget;

use crate::{Encoder, Options};

static FREE: Budget = Budget::unlimited();

/// An encoder with its clauses.
#[derive(Clone)]
struct Rig {
    vocabulary: Vocabulary,
    encoder: Encoder,
    cnf: Cnf,
}

impl Rig {
    fn new(vocabulary: &Vocabulary, options: Options) -> Self {
        let encoder = Encoder::with_options(options);
        Self { vocabulary: vocabulary.clone(), encoder, cnf: Cnf::new() }
    }

    fn parse(text: &str, options: Options) -> Self {
        let problem = Problem::parse(text, &FREE).unwrap();
        let rules: Vec<Formula> = problem.rules.into_iter().map(|rule| rule.formula).collect();
        let mut rig = Self::new(&problem.vocabulary, options);
        rig.require(&rules);
        rig
    }

    fn require(&mut self, rules: &[Formula]) {
        self.encoder.require_all(rules, &mut self.cnf, &FREE).unwrap();
    }

    fn assumption(&mut self, text: &str) -> Lit {
        let formula = self.vocabulary.parse_formula(text).unwrap();
        self.encoder.assumption(&formula, &mut self.cnf, &FREE).unwrap()
    }

    fn breaker(&mut self) -> Option<Lit> {
        self.encoder.break_symmetry(&mut self.cnf, &FREE).unwrap()
    }

    /// The states of at most `limit` models of the clauses.
    fn states(&self, assumptions: &[Lit], limit: usize) -> Vec<Vec<u64>> {
        let variables = self.vocabulary.variables();
        let decode = |model| variables.iter().map(|x| self.encoder.decode(x, model)).collect();
        search::models(&self.cnf, assumptions, limit).iter().map(decode).collect()
    }

    fn solve(&self, assumptions: &[Lit]) -> Option<Vec<u64>> {
        self.states(assumptions, 1).pop()
    }

    /// The state of each model, in order, once all the variables are declared.
    fn all_states(&mut self, assumptions: &[Lit]) -> Vec<Vec<u64>> {
        for variable in self.vocabulary.variables() {
            self.encoder.declare(variable, &mut self.cnf, &FREE).unwrap();
        }
        let mut states = self.states(assumptions, usize::MAX);
        states.sort();
        states
    }

    /// Assumptions that leave only one state.
    fn pin(&mut self, state: &[u64]) -> Vec<Lit> {
        let Self { vocabulary, encoder, cnf } = self;
        let pairs = vocabulary.variables().iter().zip(state);
        pairs.map(|(x, &index)| encoder.value_literal(x, index, cnf, &FREE).unwrap()).collect()
    }
}

fn holds(rules: &[Formula], state: &[u64]) -> bool {
    Formula::first_false(rules, |variable| state[variable.index()]).is_none()
}

fn brute_force(vocabulary: &Vocabulary, rules: &[Formula]) -> Vec<Vec<u64>> {
    let states = Interpretation::all(vocabulary).map(|state| state.indices().to_vec());
    states.filter(|state| holds(rules, state)).collect()
}
