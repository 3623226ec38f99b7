use std::fmt;

use proptest::strategy::{Strategy, ValueTree};
use proptest::test_runner::{Config, RngSeed, TestRunner};
use tertium_formula::Formula;

use super::StateTree;
use crate::states::{State, Vars};
use crate::{Error, Rule, Solver};

const CASES: usize = 256;

/// A state that a predicate judges otherwise than the rules do.
#[derive(Clone, Debug)]
pub struct Disagreement<S> {
    state: S,
    broken_rules: Vec<Rule>,
}

impl<S> Disagreement<S> {
    /// The state, shrunk.
    pub fn state(&self) -> &S {
        &self.state
    }

    /// The rules that it breaks, although the predicate accepts it. If there are none, the predicate
    /// rejects a legal state.
    pub fn broken_rules(&self) -> &[Rule] {
        &self.broken_rules
    }
}

impl<S: fmt::Debug> fmt::Display for Disagreement<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<&str> = self.broken_rules.iter().map(Rule::name).collect();
        match names[..] {
            [] => write!(f, "the predicate rejects {:?}, which is legal", self.state),
            _ => write!(
                f,
                "the predicate accepts {:?}, which breaks `{}`",
                self.state,
                names.join("`, `")
            ),
        }
    }
}

impl Solver {
    /// Tests that `is_legal` accepts just the legal states. It tries 256 legal ones, as many that break each
    /// rule alone, and as many of all; so finding nothing is no proof. The cases follow the solver's seed.
    ///
    /// # Errors
    /// If the variables are another solver's; [`Error::Stopped`].
    pub fn find_disagreement<S: State + fmt::Debug>(
        &mut self,
        vars: &Vars<S>,
        mut is_legal: impl FnMut(&S) -> bool,
    ) -> Result<Option<Disagreement<S>>, Error> {
        let rule_count: usize = self.theory.rules().len();
        let mut runner = TestRunner::new(Config {
            rng_seed: RngSeed::Fixed(self.settings.seed),
            ..Config::default()
        });
        for round in 0..rule_count + 2 {
            let rules: Vec<Formula> = match round {
                0 => self.theory.rule_formulas().cloned().collect(),
                _ if round <= rule_count => self.rules_with_one_negated(round - 1),
                _ => Vec::new(),
            };
            let strategy = match self.strategy_for(vars, rules) {
                Err(Error::NoModel) => continue,
                other => other?,
            };
            let mut judge = |state: S| -> Result<Option<Disagreement<S>>, Error> {
                let broken_rules: Vec<Rule> = self.rules_broken_by(vars, &state)?;
                Ok((is_legal(&state) != broken_rules.is_empty())
                    .then_some(Disagreement { state, broken_rules }))
            };
            for _ in 0..CASES {
                let mut tree: StateTree<S> =
                    strategy.new_tree(&mut runner).expect("a compiled model gives a state");
                let Some(mut found) = judge(tree.current())? else { continue };
                let mut goes_on: bool = tree.simplify();
                while goes_on {
                    goes_on = match judge(tree.current())? {
                        Some(smaller) => {
                            found = smaller;
                            tree.simplify()
                        }
                        None => tree.complicate(),
                    };
                }
                return Ok(Some(found));
            }
        }
        Ok(None)
    }
}
