//! Minimal unsatisfiable subsets, by deletion with clause-set refinement.

use rustc_hash::FxHashSet;
use tertium_cnf::{Cnf, Lit};
use tertium_engine::numbers::Problem;
use tertium_engine::{Engine, EngineFactory};
use tertium_limits::{Budget, Stop};

use crate::edits::Editor;
use crate::rotation::needed_groups;
use crate::subset::{Subset, engine_for};

/// As [`minimal_core`](crate::minimal_core), for any engine, and with the constraints of `problem` too.
///
/// # Errors
/// The same.
pub fn mus(
    cnf: &Cnf,
    problem: &Problem,
    selectors: &[Lit],
    engines: &dyn EngineFactory,
    budget: &Budget,
) -> Result<Option<Subset>, Stop> {
    let mut engine = engine_for(cnf, problem, selectors, engines, budget)?;
    let mut open: Vec<Lit> = selectors.to_vec();
    if engine.has_model(&open, budget)? {
        return Ok(None);
    }
    keep_failed(&mut *engine, &mut open);

    let mut needed: FxHashSet<Lit> = FxHashSet::default();
    let editor = Editor::new(cnf, problem, &open);
    let mut stop: Option<Stop> = None;
    while let Some(candidate) = open.pop() {
        match engine.has_model(&open, budget) {
            Ok(false) => {
                engine.add_clause(&[!candidate]);
                keep_failed(&mut *engine, &mut open);
            }
            Ok(true) => {
                for selector in needed_groups(&editor, engine.model(), candidate, &open, budget) {
                    engine.add_clause(&[selector]);
                    needed.insert(selector);
                }
                open.retain(|selector| !needed.contains(selector));
            }
            Err(reason) => {
                needed.extend(open.drain(..).chain([candidate]));
                stop = Some(reason);
            }
        }
    }
    let groups = (0..selectors.len()).filter(|&group| needed.contains(&selectors[group]));
    Ok(Some(Subset::new(groups.collect(), stop)))
}

/// Switches off each open group that played no part in the last refutation.
fn keep_failed(engine: &mut dyn Engine, open: &mut Vec<Lit>) {
    let failed: FxHashSet<Lit> = engine.failed_assumptions().iter().copied().collect();
    for selector in open.extract_if(.., |selector| !failed.contains(selector)) {
        engine.add_clause(&[!selector]);
    }
}
