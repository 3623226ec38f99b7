//! Minimal correction sets, by the clause-D algorithm (Marques-Silva and others, 2013).

use tertium_cnf::{ClauseSink, Cnf, Lit};
use tertium_dpll::{Cdcl, CdclOptions, Status};
use tertium_limits::{Budget, Stop};

use crate::decided;
use crate::subset::{Subset, engine_for};

/// Groups without which there is a model, though there is none if any of them is put back. The
/// subset is empty if all groups can hold, and there is none if the clauses outside them clash.
///
/// # Errors
/// The reason, if the budget ran out before a model was found. After that, the subset tells it.
pub fn minimal_correction(
    cnf: &Cnf,
    selectors: &[Lit],
    options: CdclOptions,
    budget: &Budget,
) -> Result<Option<Subset>, Stop> {
    let mut engine: Cdcl = engine_for(cnf, selectors, options, budget)?;
    selectors.iter().for_each(|&selector| engine.set_phase(selector));
    if !decided(engine.solve(&[], budget))? {
        return Ok(None);
    }
    let mut dropped: Vec<usize> = (0..selectors.len()).collect();
    loop {
        let kept: Vec<usize> =
            dropped.extract_if(.., |group| engine.model().satisfies(selectors[*group])).collect();
        kept.into_iter().for_each(|group| engine.add_clause(&[selectors[group]]));
        let one_more: Vec<Lit> = dropped.iter().map(|&group| selectors[group]).collect();
        engine.add_clause(&one_more);
        one_more.iter().for_each(|&selector| engine.set_phase(selector));
        match engine.solve(&[], budget) {
            Status::Sat => {}
            Status::Unsat => return Ok(Some(Subset::new(dropped, None))),
            Status::Unknown(stop) => return Ok(Some(Subset::new(dropped, Some(stop)))),
        }
    }
}
