use std::fmt;
use std::sync::Arc;

use proptest::strategy::{NewTree, Strategy};
use proptest::test_runner::TestRunner;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tertium_auto::PortfolioOptions;
use tertium_cnf::Assignment;
use tertium_count::{Compiled, Scatter};
use tertium_formula::{Formula, Variable};
use tertium_limits::Budget;
use tertium_plfd::Encoder;

use super::StateTree;
use super::randomness::Randomness;
use crate::builder::Settings;
use crate::states::factors::{Completion, Factors};
use crate::states::space::Space;
use crate::states::{State, States, Vars};
use crate::theory::Theory;
use crate::{Engine, Error, Solver};

/// A `proptest` strategy for legal states, made by [`Solver::strategy`] and its relatives.
pub struct StateStrategy<S: State> {
    shared: Arc<Shared<S>>,
}

/// What a strategy and its trees have in common.
pub(super) struct Shared<S: State> {
    pub(super) vars: Vars<S>,
    pub(super) theory: Theory,
    settings: Settings,
    encoder: Encoder,
    source: Source,
}

enum Source {
    Uniform(Compiled, Completion),
    /// Each draw uses a fresh copy, so that it depends on its seed alone.
    Scattered(Box<Scatter>),
}

/// Takes the indices of the chosen variables.
type MakeSource =
    fn(&Theory, &[usize], PortfolioOptions, &Budget) -> Result<(Source, Space), Error>;

impl Solver {
    /// A strategy that gives each legal state the same chance. It shrinks through legal states only, field
    /// by field, toward first variants and numbers near 0. Later changes to the solver do not reach it.
    ///
    /// # Errors
    /// [`Error::NoModel`]; [`Error::Stopped`], also if the rules are too hard to compile, in which case
    /// [`scattered_strategy`](Self::scattered_strategy) may do.
    pub fn strategy<S: State>(&self, vars: &Vars<S>) -> Result<StateStrategy<S>, Error> {
        self.strategy_from(vars, self.theory.clone(), Source::uniform)
    }

    /// As [`strategy`](Self::strategy), but it needs no compiling, and is **not uniform**.
    ///
    /// # Errors
    /// [`Error::NoModel`] or [`Error::Stopped`].
    pub fn scattered_strategy<S: State>(&self, vars: &Vars<S>) -> Result<StateStrategy<S>, Error> {
        self.strategy_from(vars, self.theory.clone(), Source::scattered)
    }

    /// As [`strategy`](Self::strategy), for the states that break the rule with this name and no other.
    ///
    /// # Errors
    /// [`Error::UnknownRule`]; [`Error::UnbreakableRule`] if there is no such state;
    /// [`Error::RuleBeyondState`] if other variables can make one of them legal; [`Error::Stopped`].
    pub fn strategy_breaking<S: State>(
        &self,
        vars: &Vars<S>,
        rule: &str,
    ) -> Result<StateStrategy<S>, Error> {
        let place: Option<usize> =
            self.theory.rules().iter().position(|each| each.name.as_deref() == Some(rule));
        let place: usize = place.ok_or_else(|| Error::UnknownRule { name: rule.to_owned() })?;
        if let Some(variable) = self.deciding_outsider(vars, place)? {
            let (name, variable): (String, String) = (rule.to_owned(), variable.name().to_owned());
            return Err(Error::RuleBeyondState { name, variable });
        }
        self.strategy_for(vars, self.rules_with_one_negated(place)).map_err(|error| match error {
            Error::NoModel => Error::UnbreakableRule { name: rule.to_owned() },
            other => other,
        })
    }

    /// A variable of the rule at `place` and not of the state, if some state can both meet and break it.
    fn deciding_outsider<S: State>(
        &self,
        vars: &Vars<S>,
        place: usize,
    ) -> Result<Option<Variable>, Error> {
        let mut rules: Vec<Formula> = self.theory.rule_formulas().cloned().collect();
        let rule: Formula = rules.remove(place);
        let is_outside = |variable: &Variable| !vars.variables().contains(variable);
        let Some(outsider) = rule.variables().into_iter().find(is_outside) else { return Ok(None) };
        let others = Solver::from_parts(self.settings.clone(), self.theory_of(rules)?);
        let states: States<'_> = others.states().over(vars.variables())?;
        let count = |formula: Formula| states.clone().assuming([formula])?.count();
        Ok((count(!&rule)? + count(rule)? > states.count()?).then_some(outsider))
    }

    /// The solver's variables, with these rules in place of its own.
    fn theory_of(&self, rules: Vec<Formula>) -> Result<Theory, Error> {
        let mut theory = Theory::default();
        theory.variables = self.theory.variables.clone();
        rules.into_iter().try_for_each(|rule| theory.add_rule(None, rule))?;
        Ok(theory)
    }

    pub(super) fn rules_with_one_negated(&self, place: usize) -> Vec<Formula> {
        let rules = self.theory.rule_formulas().enumerate();
        rules.map(|(index, rule)| if index == place { !rule } else { rule.clone() }).collect()
    }

    /// The uniform strategy that the solver would have with these rules in place of its own.
    pub(super) fn strategy_for<S: State>(
        &self,
        vars: &Vars<S>,
        rules: Vec<Formula>,
    ) -> Result<StateStrategy<S>, Error> {
        self.strategy_from(vars, self.theory_of(rules)?, Source::uniform)
    }

    fn strategy_from<S: State>(
        &self,
        vars: &Vars<S>,
        theory: Theory,
        source: MakeSource,
    ) -> Result<StateStrategy<S>, Error> {
        let budget = self.budget();
        let chosen = self.states().over(vars.variables())?.variables();
        let chosen: Vec<_> = chosen.iter().map(Variable::index).collect();
        let (source, space) = source(&theory, &chosen, self.settings.engines(), &budget)?;
        let settings = self.settings.clone();
        let shared =
            Shared { vars: vars.clone(), theory, settings, encoder: space.into_encoder(), source };
        Ok(StateStrategy { shared: Arc::new(shared) })
    }
}

impl Source {
    fn uniform(
        theory: &Theory,
        chosen: &[usize],
        engines: PortfolioOptions,
        budget: &Budget,
    ) -> Result<(Self, Space), Error> {
        let (space, completion) =
            Factors::new(theory, &[], chosen, engines, budget)?.for_drawing(budget)?;
        Ok((Self::Uniform(space.compile_some(budget)?, completion), space))
    }

    fn scattered(
        theory: &Theory,
        chosen: &[usize],
        engines: PortfolioOptions,
        budget: &Budget,
    ) -> Result<(Self, Space), Error> {
        let mut space = Space::new(theory, &[], engines, budget)?;
        space.choose(chosen, budget)?;
        let mut scatter: Scatter = space.counter().scatter();
        let mut rng = ChaCha8Rng::seed_from_u64(0);
        scatter.draw(&mut rng, budget)?.ok_or(Error::NoModel)?;
        Ok((Self::Scattered(Box::new(scatter)), space))
    }
}

impl<S: State> Shared<S> {
    /// A solver for shrinking: complete, whatever engine the user chose, and with the user's limits.
    pub(super) fn solver(&self) -> Solver {
        let mut settings: Settings = self.settings.clone();
        (settings.engine, settings.helpers, settings.on_progress) = (Engine::Cdcl, 0, None);
        Solver::from_parts(settings, self.theory.clone())
    }

    fn draw(&self, rng: &mut impl Rng) -> Result<Vec<u64>, Error> {
        let values: Option<Assignment> = match &self.source {
            Source::Uniform(compiled, _) => compiled.sample(rng),
            Source::Scattered(scatter) => {
                scatter.clone().draw(rng, &self.settings.budget(Default::default))?.cloned()
            }
        };
        let Some(values) = values else { return Err(Error::NoModel) };
        let variables = self.vars.variables();
        let mut indices: Vec<_> =
            variables.iter().map(|own| self.encoder.decode(own, &values)).collect();
        if let Source::Uniform(_, completion) = &self.source {
            // A state's variables are declared in one run.
            completion.draw(rng, |own, index| indices[own.index() - variables[0].index()] = index);
        }
        Ok(indices)
    }
}

impl<S: State + fmt::Debug> Strategy for StateStrategy<S> {
    type Tree = StateTree<S>;
    type Value = S;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let indices: Vec<u64> =
            self.shared.draw(&mut Randomness(runner.rng())).map_err(|error| error.to_string())?;
        Ok(StateTree::new(self.shared.clone(), indices))
    }
}

impl<S: State> Clone for StateStrategy<S> {
    fn clone(&self) -> Self {
        Self { shared: self.shared.clone() }
    }
}

impl<S: State> fmt::Debug for StateStrategy<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("StateStrategy").field(&self.shared.vars).finish()
    }
}
