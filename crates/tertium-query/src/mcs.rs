//! Minimal correction sets, by the clause-D algorithm (Marques-Silva and others, 2013).

use tertium_cnf::{Cnf, Lit};
use tertium_engine::EngineFactory;
use tertium_engine::numbers::Problem;
use tertium_limits::{Budget, Stop};

use crate::subset::{Subset, engine_for};

/// As [`minimal_correction`](crate::minimal_correction), for any engine, and with the constraints of `problem` too.
///
/// # Errors
/// The same.
pub fn mcs(
    cnf: &Cnf,
    problem: &Problem,
    selectors: &[Lit],
    engines: &dyn EngineFactory,
    budget: &Budget,
) -> Result<Option<Subset>, Stop> {
    let mut engine = engine_for(cnf, problem, selectors, engines, budget)?;
    selectors.iter().for_each(|&selector| engine.set_phase(selector));
    if !engine.has_model(&[], budget)? {
        return Ok(None);
    }
    let mut dropped: Vec<_> = (0..selectors.len()).collect();
    loop {
        let kept: Vec<_> =
            dropped.extract_if(.., |group| engine.model().satisfies(selectors[*group])).collect();
        kept.into_iter().for_each(|group| engine.add_clause(&[selectors[group]]));
        let one_more: Vec<_> = dropped.iter().map(|&group| selectors[group]).collect();
        engine.add_clause(&one_more);
        one_more.iter().for_each(|&selector| engine.set_phase(selector));
        match engine.has_model(&[], budget) {
            Ok(true) => {}
            ending => return Ok(Some(Subset::new(dropped, ending.err()))),
        }
    }
}
