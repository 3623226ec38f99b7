//! Reading clauses as a circuit: a few inputs, and an order in which to compute the other variables.

mod enumeration;
mod neighbourhood;
mod peeling;
mod wiring;

use std::cmp::Reverse;

use tertium_cnf::{Cnf, Var};

pub use enumeration::Enumeration;

use crate::Finding;
use crate::lists::Lists;
use crate::reduced::Reduced;
use crate::work::{Halt, Work};
use neighbourhood::Neighbourhood;
use wiring::Wiring;

/// Beyond this, even clauses that cut the enumeration short early seldom bring it within reach.
const MOST_INPUTS: usize = 40;
/// A first choice may have inputs to spare, but not more than this.
const MOST_FIRST_INPUTS: usize = 100;
const MOST_TICKS: u64 = 30_000_000;

/// `given` are the clauses before propagation, in which the outputs still have their gates.
pub(crate) fn argue(given: &Cnf, problem: &Reduced, work: &mut Work<'_>) -> Result<Finding, Halt> {
    let clauses: &Cnf = &problem.clauses;
    work.spend(4 * clauses.literal_count() + 16 * clauses.var_count())?;
    let occurrences: Lists<u32> = Lists::occurrences(clauses);
    let mut by_frequency: Vec<Var> = Var::first(clauses.var_count()).collect();
    by_frequency.sort_by_cached_key(|var| {
        Reverse(occurrences[var.positive()].len() + occurrences[var.negative()].len())
    });
    let is_bare: Vec<bool> = peeling::bare_vars(given, work)?;
    let mut bare: Vec<Var> = by_frequency.clone();
    bare.retain(|var| is_bare.get(var.index()) == Some(&true));

    let circuit = Circuit { clauses, occurrences: &occurrences, by_frequency };
    let mut wirings: Vec<Wiring<'_>> = Vec::from_iter(circuit.wire(&[], work)?);
    if !bare.is_empty() {
        wirings.extend(circuit.wire(&bare, work)?);
    }
    match wirings.iter().min_by_key(|wiring| wiring.inputs().len()) {
        Some(best) if best.inputs().len() <= MOST_INPUTS => {
            Ok(Finding::Enumerable(Box::new(Enumeration::new(problem, best, work)?)))
        }
        _ => Ok(Finding::Nothing),
    }
}

struct Circuit<'a> {
    clauses: &'a Cnf,
    occurrences: &'a Lists<u32>,
    /// The variables, those in most clauses first.
    by_frequency: Vec<Var>,
}

impl<'a> Circuit<'a> {
    /// Takes for inputs the `favourites`, then variables that are not the output of a gate, then any.
    /// None if they are too many.
    fn wire(&self, favourites: &[Var], work: &mut Work<'_>) -> Result<Option<Wiring<'a>>, Halt> {
        let mut wiring = Wiring::new(self.clauses, self.occurrences, work)?;
        let mut neighbourhood = Neighbourhood::new(self.clauses.var_count());
        let rounds = [(favourites, true), (&self.by_frequency, false), (&self.by_frequency, true)];
        for (candidates, may_have_gate) in rounds {
            for &var in candidates {
                if wiring.inputs().len() > MOST_FIRST_INPUTS {
                    return Ok(None);
                } else if may_have_gate
                    || !(wiring.is_known(var) || self.has_gate(var, &mut neighbourhood, work)?)
                {
                    wiring.supply(var, work)?;
                }
            }
        }
        self.revise(wiring, work).map(Some)
    }

    fn has_gate(
        &self,
        var: Var,
        neighbourhood: &mut Neighbourhood,
        work: &mut Work<'_>,
    ) -> Result<bool, Halt> {
        let indices =
            [var.positive(), var.negative()].into_iter().flat_map(|lit| &self.occurrences[lit]);
        let own = indices.map(|&index| self.clauses.clause(index as usize));
        Ok(neighbourhood.load(var, own, work)? && neighbourhood.has_gate(work)?)
    }

    /// An input that came late was needed in spite of the earlier ones, and may well make them needless.
    fn revise(&self, mut wiring: Wiring<'a>, work: &mut Work<'_>) -> Result<Wiring<'a>, Halt> {
        loop {
            work.extend(MOST_TICKS);
            let mut revised = Wiring::new(self.clauses, self.occurrences, work)?;
            wiring.inputs().iter().rev().try_for_each(|&var| revised.supply(var, work))?;
            if !revised.is_complete() || revised.inputs().len() == wiring.inputs().len() {
                return Ok(wiring);
            }
            wiring = revised;
        }
    }
}
