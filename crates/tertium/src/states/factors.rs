use rand::Rng;
use tertium_auto::PortfolioOptions;
use tertium_formula::{Formula, Variable};
use tertium_limits::{Budget, Stop};
use tertium_tally::{Sampler, Tally};

use super::BigUint;
use super::space::Space;
use crate::theory::Theory;
use crate::{Error, Model};

/// The states, as a product: those of the rules that are counted by their structure, and those of the
/// clauses of the other rules.
pub(super) struct Factors {
    /// With all the rules and assumptions.
    tally: Option<(Tally, Vec<Formula>)>,
    space: Space,
}

/// Gives random values to the variables that the clauses leave out, if they do.
#[derive(Clone, Debug, Default)]
pub(super) struct Completion {
    sampler: Sampler,
    rules: Vec<Formula>,
}

impl Factors {
    /// `chosen` are distinct indices of variables.
    pub(super) fn new(
        theory: &Theory,
        assumptions: &[Formula],
        chosen: &[usize],
        engines: PortfolioOptions,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let Some(tally) = tally(theory, assumptions, chosen, budget)? else {
            let mut space = Space::new(theory, assumptions, engines, budget)?;
            return space.choose(chosen, budget).map(|()| Self { tally: None, space });
        };
        let variables = theory.variables.vocabulary().variables();
        let others = chosen.iter().copied().filter(|&index| !tally.covers(&variables[index]));
        let mut space = Space::new(&theory.without_rules(), tally.rest(), engines, budget)?;
        space.choose(&others.collect::<Vec<_>>(), budget)?;
        space.is_whole = chosen.len() == variables.len();
        let rules = theory.rule_formulas().chain(assumptions).cloned().collect();
        Ok(Self { tally: Some((tally, rules)), space })
    }

    pub(super) fn count(&self, budget: &Budget) -> Result<BigUint, Stop> {
        let tallied = self.tally.as_ref().map_or(Ok(1_u8.into()), |(own, _)| own.count(budget))?;
        if tallied == BigUint::ZERO {
            return Ok(tallied);
        }
        let counter =
            if self.space.is_whole { self.space.whole_counter() } else { self.space.counter() };
        Ok(counter.count(budget)? * tallied)
    }

    pub(super) fn for_drawing(self, budget: &Budget) -> Result<(Space, Completion), Error> {
        let Some((tally, rules)) = self.tally else {
            return Ok((self.space, Completion::default()));
        };
        let sampler = tally.into_sampler(budget)?.ok_or(Error::NoModel)?;
        Ok((self.space, Completion { sampler, rules }))
    }
}

impl Completion {
    /// Tells `set` each of its variables with the index of a value.
    pub(super) fn draw(&self, rng: &mut impl Rng, set: impl FnMut(&Variable, u64)) {
        self.sampler.draw(rng, set);
    }

    pub(super) fn complete(&self, partial: Model, rng: &mut impl Rng) -> Result<Model, Stop> {
        if self.rules.is_empty() {
            return Ok(partial);
        }
        let mut indices = partial.indices().to_vec();
        self.draw(rng, |variable, index| indices[variable.index()] = index);
        match Formula::first_false(&self.rules, |variable| indices[variable.index()]) {
            None => Ok(Model::new(partial.variables().clone(), indices)),
            Some(_) => Err(Stop::Fault("a sample breaks a rule")),
        }
    }
}

fn tally(
    theory: &Theory,
    assumptions: &[Formula],
    chosen: &[usize],
    budget: &Budget,
) -> Result<Option<Tally>, Stop> {
    let rules = theory.rule_formulas().chain(assumptions);
    if theory.file().is_some() || !rules.clone().any(Formula::relates_numbers) {
        return Ok(None);
    }
    let variables = theory.variables.vocabulary().variables();
    let mut is_chosen = vec![false; variables.len()];
    chosen.iter().for_each(|&index| is_chosen[index] = true);
    Tally::of_states(rules, variables, |own| is_chosen[own.index()], budget)
}
