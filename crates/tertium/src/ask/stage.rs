//! The search for a best model by one cost.

use tertium_engine::Engine;
use tertium_formula::Formula;
use tertium_limits::{Budget, Stop};
use tertium_query::{Objective, Solution, optimum};

use super::cost::Cost;
use super::{Best, Optimum};
use crate::Error;
use crate::search::Session;
use crate::theory::Theory;
use crate::translation::Encoding;

/// Cores alone soon settle a sum of at most so many literals.
const FEW_LITERALS: usize = if cfg!(tertium_tiny) { 3 } else { 20 };

/// Smaller clause sets are quickly refuted as they are.
const LARGE: usize = if cfg!(tertium_tiny) { 20 } else { 1000 };

pub(super) struct Stage<'a> {
    pub(super) theory: &'a Theory,
    pub(super) cost: &'a Cost<'a>,
    pub(super) assumptions: &'a [Formula],
    pub(super) budget: &'a Budget,
}

impl Stage<'_> {
    pub(super) fn run(
        &self,
        session: &mut Session,
        on_better: &mut dyn FnMut(Best),
    ) -> Result<Optimum, Error> {
        let Self { theory, cost, assumptions, budget } = *self;
        let literals = session.prepare(theory, assumptions, budget)?;
        if session.size() > LARGE
            && session.consult_relaxation(theory, &literals, budget)? == Some(false)
        {
            return Ok(Optimum::Unsat);
        }
        let soft =
            session.encode_for_query(theory, |encoder, cnf| cost.encode(encoder, cnf, budget))?;
        let mut search =
            |engine: &mut dyn Engine, encoding: &Encoding, objective: Objective<'_>| {
                let mut all_sound = Ok(());
                let found = optimum(engine, &literals, objective, budget, &mut |found| {
                    all_sound =
                        all_sound.and_then(|()| self.decode(found, encoding)).map(&mut *on_better);
                });
                all_sound?;
                let Some(found) = found? else { return Ok(Optimum::Unsat) };
                let best = self.decode(&found, encoding)?;
                Ok(match found.stop {
                    None => Optimum::Optimal(best),
                    Some(stop) => Optimum::Stopped(best, stop),
                })
            };
        if let Some((soft, constant)) = &soft
            && !session.has_numbers()
            && (!cost.has_sum() || soft.count() <= FEW_LITERALS)
        {
            return session.ask(|engine, encoding| {
                search(engine, encoding, Objective::Soft(soft, *constant))
            });
        }
        // On a copy, so that a session with no numbers keeps its specialists and its threads.
        let (mut engine, mut encoding) = session.fork();
        let sum = cost.encode_whole(encoding.open(theory), engine.cnf_mut(), budget)?;
        let objective = match &soft {
            Some((soft, constant)) if encoding.problem().is_empty() => {
                Objective::Soft(soft, *constant)
            }
            Some((soft, constant)) => Objective::Both(soft, *constant, encoding.problem(), &sum),
            None => Objective::Whole(encoding.problem(), &sum),
        };
        search(&mut engine, &encoding, objective)
    }

    fn decode(&self, found: &Solution, encoding: &Encoding) -> Result<Best, Stop> {
        let model = encoding.model(self.theory, self.assumptions, &found.model, &found.values)?;
        if self.cost.evaluate(&model) != found.cost {
            return Err(Stop::Fault("a model does not have the cost that was found"));
        }
        Ok(Best::new(model, found.cost, found.lower_bound))
    }
}
