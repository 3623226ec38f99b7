//! The questions, put to the conflict-driven engine.

use tertium_cnf::{Assignment, Cnf, Lit};
use tertium_dpll::{Cdcl, CdclOptions};
use tertium_engine::numbers::Problem;
use tertium_limits::{Budget, Stop};

use crate::{
    Best, Objective, Possibilities, SoftClauses, Solution, Subset, mcs, mus, optimum,
    redundant_groups,
};

/// Groups that have no model together, though they have one without any of them; none if all the
/// groups have a model. Clauses outside the groups always hold. Each selector needs a variable of its own.
///
/// # Errors
/// The reason, if the budget ran out before a clash was found. After that, the subset tells it.
#[doc(alias("MUS", "unsat core"))]
pub fn minimal_core(
    cnf: &Cnf,
    selectors: &[Lit],
    options: CdclOptions,
    budget: &Budget,
) -> Result<Option<Subset>, Stop> {
    mus(cnf, &Problem::new(), selectors, &options, budget)
}

/// Groups without which there is a model, though there is none if any of them is put back. The
/// subset is empty if all groups can hold, and there is none if the clauses outside them clash.
///
/// # Errors
/// The reason, if the budget ran out before a model was found. After that, the subset tells it.
#[doc(alias = "MCS")]
pub fn minimal_correction(
    cnf: &Cnf,
    selectors: &[Lit],
    options: CdclOptions,
    budget: &Budget,
) -> Result<Option<Subset>, Stop> {
    mcs(cnf, &Problem::new(), selectors, &options, budget)
}

/// The groups that follow from all the others. Each has a selector, and a *denial*: a literal that
/// can be true just when the group does not hold.
///
/// # Errors
/// The reason, if the budget ran out.
#[doc(alias = "redundant")]
pub fn implied_groups(
    cnf: &Cnf,
    selectors: &[Lit],
    denials: &[Lit],
    options: CdclOptions,
    budget: &Budget,
) -> Result<Vec<usize>, Stop> {
    redundant_groups(cnf, &Problem::new(), selectors, denials, &options, budget)
}

/// A model of the engine's clauses and the assumptions that falsifies the least weight of `soft`;
/// none if there is no model. Each better model is shown to `on_better`.
///
/// The search works on copies, so the engine gains only what it learns about its own clauses.
///
/// # Errors
/// The reason, if the budget ran out before the first model. After that, [`Best::stop`] tells it.
#[doc(alias = "MaxSAT")]
pub fn minimize(
    engine: &mut Cdcl,
    assumptions: &[Lit],
    soft: &SoftClauses,
    budget: &Budget,
    mut on_better: impl FnMut(&Best),
) -> Result<Option<Best>, Stop> {
    let mut show = |found: &Solution| on_better(&Best::of(found.clone()));
    Ok(optimum(engine, assumptions, Objective::Soft(soft, 0), budget, &mut show)?.map(Best::of))
}

impl Possibilities {
    /// For each literal, whether some model of the assumptions makes it true; none if they have no
    /// model. Each model that the engine finds is shown to `inspect`.
    ///
    /// # Errors
    /// The reason, if the budget ran out.
    pub fn under(
        &mut self,
        engine: &mut Cdcl,
        assumptions: &[Lit],
        budget: &Budget,
        mut inspect: impl FnMut(&Assignment),
    ) -> Result<Option<Vec<bool>>, Stop> {
        self.find(engine, assumptions, budget, |engine| inspect(engine.model()))
    }
}
