//! Small changes to an assignment, which often show what would otherwise take a call of the engine.

use rustc_hash::FxHashSet;
use tertium_cnf::{Assignment, Cnf, Lit, Var};
use tertium_engine::numbers::{Extent, Problem};
use tertium_limits::{Meter, Stop};

/// Enough to give a few finite-domain variables other values, along with their gates.
const MOST_FLIPS: usize = 16;
const MOST_BROKEN: usize = 8;
const MOST_CANDIDATES: usize = 8;

pub(crate) struct Editor<'a> {
    cnf: &'a Cnf,
    /// For each literal, the clauses that contain it.
    occurrences: Vec<Vec<u32>>,
    selectors: FxHashSet<Lit>,
    /// The variables of constraints other than clauses, which a flip might break unseen.
    observed: FxHashSet<Var>,
}

/// A change, and the clauses that are false after it.
#[derive(Default)]
pub(crate) struct Edit {
    pub(crate) broken: Vec<u32>,
    /// The literals that it made true.
    flipped: Vec<Lit>,
}

impl Edit {
    /// No change yet, to an assignment that falsifies just these clauses.
    pub(crate) fn from_broken(broken: Vec<u32>) -> Self {
        Self { broken, flipped: Vec::new() }
    }

    pub(crate) fn undo(self, values: &mut Assignment) {
        self.flipped.into_iter().rev().for_each(|lit| values.set(!lit));
    }
}

impl<'a> Editor<'a> {
    pub(crate) fn new(cnf: &'a Cnf, problem: &Problem, selectors: &[Lit]) -> Self {
        let mut occurrences: Vec<Vec<u32>> = vec![Vec::new(); 2 * cnf.var_count()];
        for (index, clause) in (0..).zip(cnf.clauses()) {
            clause.iter().for_each(|lit| occurrences[lit.index()].push(index));
        }
        let observed = problem.literals_since(Extent::default()).map(Lit::var).collect();
        Self { cnf, occurrences, selectors: selectors.iter().copied().collect(), observed }
    }

    pub(crate) fn clause(&self, index: u32) -> &'a [Lit] {
        self.cnf.clause(index as usize)
    }

    pub(crate) fn containing(&self, lit: Lit) -> &[u32] {
        self.occurrences.get(lit.index()).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn is_observed(&self, lit: Lit) -> bool {
        self.observed.contains(&lit.var())
    }

    /// Whether mending must leave its variable as it is.
    pub(crate) fn is_pinned(&self, lit: Lit) -> bool {
        self.selectors.contains(&lit) || self.selectors.contains(&!lit) || self.is_observed(lit)
    }

    /// Makes `lit` true as part of `edit`.
    pub(crate) fn set(&self, lit: Lit, edit: &mut Edit, values: &mut Assignment) {
        if !values.satisfies(lit) {
            values.set(lit);
            edit.flipped.push(lit);
            edit.broken.extend(self.containing(!lit));
            edit.broken
                .retain(|&index| !self.clause(index).iter().any(|&own| values.satisfies(own)));
        }
    }

    /// Greedily flips further variables, each once, for the sake of the broken clauses that `must_hold`.
    /// Returns whether none of those is left.
    pub(crate) fn mend(
        &self,
        edit: &mut Edit,
        values: &mut Assignment,
        must_hold: impl Fn(&[Lit]) -> bool,
        meter: &mut Meter<'_>,
    ) -> Result<bool, Stop> {
        loop {
            let clauses = edit.broken.iter().map(|&index| self.clause(index));
            let Some(clause) = clauses.into_iter().find(|clause| must_hold(clause)) else {
                return Ok(true);
            };
            if edit.flipped.len() >= MOST_FLIPS || edit.broken.len() > MOST_BROKEN {
                return Ok(false);
            }
            let candidates = (clause.iter().copied())
                .filter(|&lit| !self.is_pinned(lit) && !edit.flipped.contains(&!lit))
                .take(MOST_CANDIDATES);
            meter.spend(
                candidates.clone().map(|lit| 1 + self.containing(!lit).len() as u64).sum(),
            )?;
            let Some(best) = candidates.min_by_key(|&lit| self.breaks(lit, values)) else {
                return Ok(false);
            };
            self.set(best, edit, values);
        }
    }

    /// How many clauses `lit` would falsify, up to just past the most that is of use.
    fn breaks(&self, lit: Lit, values: &Assignment) -> usize {
        let survives =
            |index: u32| self.clause(index).iter().any(|&own| own != !lit && values.satisfies(own));
        self.containing(!lit)
            .iter()
            .filter(|&&index| !survives(index))
            .take(MOST_BROKEN + 1)
            .count()
    }
}
