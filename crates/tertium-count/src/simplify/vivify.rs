//! Drops the clauses and the literals that propagation through the other clauses shows to be needless.

use std::cmp::Reverse;
use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use tertium_cnf::Lit;

use super::{Formula, Halt, normalised};
use crate::solver::{ClauseRef, Solver};

const TICKS_PER_LITERAL: u64 = 2000;

impl Formula<'_> {
    pub(super) fn vivify(&mut self) -> Result<(), Halt> {
        // Equal clauses end up side by side, at a fraction of the cost of comparing whole clauses.
        self.clauses.sort_by_cached_key(|clause| {
            Reverse((clause.len(), clause.first().copied(), FxBuildHasher.hash_one(clause)))
        });
        self.clauses.dedup();
        let counts: Vec<u32> = self.occurrence_counts();
        let mut meter = self.budget.meter();
        let mut solver = Solver::new(self.roles.len(), self.schedule);
        let mut stored: Vec<Option<ClauseRef>> = Vec::with_capacity(self.clauses.len());
        for clause in &self.clauses {
            meter.spend(1)?;
            stored.push(solver.add(clause)?);
        }
        let end: u64 = solver.ticks() + self.allowance(TICKS_PER_LITERAL);

        for (mut clause, stored) in std::mem::take(&mut self.clauses).into_iter().zip(stored) {
            let ticks: u64 = solver.ticks();
            let Some(stored) = stored.filter(|_| ticks < end) else {
                self.clauses.push(clause);
                continue;
            };
            solver.detach(stored);
            clause.sort_by_key(|lit| Reverse(counts[lit.index()]));
            if shorten(&mut clause, &mut solver) {
                solver.add(&clause)?;
                self.clauses.extend(normalised(clause));
            }
            meter.spend(1 + (solver.ticks() - ticks) / 64)?;
        }
        self.remove_fixed(&solver);
        Ok(())
    }
}

/// Tells whether the clause is still needed.
fn shorten(clause: &mut Vec<Lit>, solver: &mut Solver) -> bool {
    // A literal is only dropped for the sake of those before it, so both directions get a turn.
    !drop_false_literals(clause, solver) && {
        clause.reverse();
        !drop_false_literals(clause, solver)
    }
}

/// Makes the literals false in turn, and tells whether the other clauses imply this one.
fn drop_false_literals(clause: &mut Vec<Lit>, solver: &mut Solver) -> bool {
    let mut is_implied: bool = false;
    clause.retain(|&lit| {
        let is_needless: bool = is_implied || solver.is_false(lit);
        if !is_needless {
            is_implied = solver.is_true(lit) || solver.decide(!lit).is_err();
        }
        !is_needless
    });
    solver.backtrack_to_level(0);
    is_implied
}
