//! Reasoning with cardinality constraints.

mod cliques;
mod families;
mod farkas;

use rustc_hash::FxHashSet;
use tertium_cnf::{ClauseSink, Cnf, Lit};

use crate::Finding;
use crate::parity::{Equation, Solved};
use crate::reduced::Reduced;
use crate::work::{Halt, Work};
use cliques::Exclusions;

/// Constraints that say "at least so many of these distinct literals are true".
#[derive(Default)]
struct Constraints {
    literals: Cnf,
    bounds: Vec<u32>,
}

impl Constraints {
    fn push(&mut self, literals: &[Lit], at_least: usize) {
        self.literals.add_clause(literals);
        self.bounds.push(at_least as u32);
    }

    fn iter(&self) -> impl Iterator<Item = (&[Lit], u32)> {
        self.literals.clauses().zip(self.bounds.iter().copied())
    }
}

/// Refutes the clauses if the cardinality constraints among them clash, modulo 2 or in a weighted sum.
pub(crate) fn argue(problem: &Reduced, work: &mut Work<'_>) -> Result<Finding, Halt> {
    let clauses = &problem.clauses;
    let exclusions = Exclusions::new(clauses, work)?;
    let mut constraints = Constraints::default();
    constraints.literals.ensure_vars(clauses.var_count());
    exclusions.cover_with_cliques(&mut constraints, work)?;
    let absorbed: FxHashSet<&[Lit]> = families::recover(clauses, &mut constraints, work)?;
    // With clauses alone, a half for every variable meets all the constraints.
    if constraints.bounds.iter().all(|&bound| bound <= 1) {
        return Ok(Finding::Nothing);
    }
    let mut exactly_one = Vec::new();
    for clause in clauses.clauses() {
        work.spend(8 + clause.len())?;
        if exclusions.is_exactly_one(clause, work)? {
            exactly_one.push(Equation::odd_count_of(clause));
        }
        if !exclusions.covers(clause) && !absorbed.contains(clause) {
            constraints.push(clause, 1);
        }
    }
    let is_refuted = Solved::are_contradictory(&exactly_one, clauses.var_count(), work)?
        || farkas::are_contradictory(&constraints, work)?;
    Ok(if is_refuted { Finding::Refuted } else { Finding::Nothing })
}
