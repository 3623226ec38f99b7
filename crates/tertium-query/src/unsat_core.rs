//! Minimal unsatisfiable subsets, by deletion with clause-set refinement.

use rustc_hash::FxHashSet;
use tertium_cnf::{ClauseSink, Cnf, Lit};
use tertium_dpll::{Cdcl, CdclOptions, Status};
use tertium_limits::{Budget, Stop};

use crate::decided;
use crate::edits::Editor;
use crate::rotation::needed_groups;
use crate::subset::{Subset, engine_for};

/// Groups that have no model together, though they have one without any of them; none if all the
/// groups have a model. Clauses outside the groups always hold. Each selector needs a variable of its own.
///
/// # Errors
/// The reason, if the budget ran out before a clash was found. After that, the subset tells it.
pub fn minimal_core(
    cnf: &Cnf,
    selectors: &[Lit],
    options: CdclOptions,
    budget: &Budget,
) -> Result<Option<Subset>, Stop> {
    let mut engine: Cdcl = engine_for(cnf, selectors, options, budget)?;
    let mut open: Vec<Lit> = selectors.to_vec();
    if decided(engine.solve(&open, budget))? {
        return Ok(None);
    }
    keep_failed(&mut engine, &mut open);

    let mut needed: FxHashSet<Lit> = FxHashSet::default();
    let editor = Editor::new(cnf, &open);
    let mut stop: Option<Stop> = None;
    while let Some(candidate) = open.pop() {
        match engine.solve(&open, budget) {
            Status::Unsat => {
                engine.add_clause(&[!candidate]);
                keep_failed(&mut engine, &mut open);
            }
            Status::Sat => {
                for selector in needed_groups(&editor, engine.model(), candidate, &open, budget) {
                    engine.add_clause(&[selector]);
                    needed.insert(selector);
                }
                open.retain(|selector| !needed.contains(selector));
            }
            Status::Unknown(reason) => {
                needed.extend(open.drain(..).chain([candidate]));
                stop = Some(reason);
            }
        }
    }
    let groups = (0..selectors.len()).filter(|&group| needed.contains(&selectors[group]));
    Ok(Some(Subset::new(groups.collect(), stop)))
}

/// Switches off each open group that played no part in the last refutation.
fn keep_failed(engine: &mut Cdcl, open: &mut Vec<Lit>) {
    let failed: FxHashSet<Lit> = engine.failed_assumptions().iter().copied().collect();
    for selector in open.extract_if(.., |selector| !failed.contains(selector)) {
        engine.add_clause(&[!selector]);
    }
}
