//! Permutations of the literals, and the exact test of whether one is a symmetry.

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_cnf::{Cnf, Lit};

use crate::lists::Lists;
use crate::work::{Halt, Work};

/// A permutation of the literals that commutes with negation. It lists those that it moves.
pub(super) struct Mapping(FxHashMap<Lit, Lit>);

impl Mapping {
    /// None if `moves` are no such permutation.
    pub(super) fn new(moves: FxHashMap<Lit, Lit>) -> Option<Self> {
        let images: FxHashSet<Lit> = moves.values().copied().collect();
        let fits =
            |(&from, &to): (&Lit, &Lit)| images.contains(&from) && moves.get(&!from) == Some(&!to);
        moves.iter().all(fits).then_some(Self(moves))
    }

    fn image(&self, lit: Lit) -> Lit {
        self.0.get(&lit).copied().unwrap_or(lit)
    }
}

/// The literals that `mappings` take `start` to in any number of steps, with it first.
pub(super) fn orbit(
    start: Lit,
    mappings: &[Mapping],
    work: &mut Work<'_>,
) -> Result<Vec<Lit>, Halt> {
    let mut orbit = vec![start];
    let mut seen = FxHashSet::from_iter([start]);
    let mut done = 0;
    while let Some(&lit) = orbit.get(done) {
        work.spend(4 * mappings.len())?;
        orbit.extend(
            mappings.iter().map(|mapping| mapping.image(lit)).filter(|&image| seen.insert(image)),
        );
        done += 1;
    }
    Ok(orbit)
}

pub(super) struct Checker<'a> {
    clauses: &'a Cnf,
    known: FxHashSet<&'a [Lit]>,
    occurrences: Lists<u32>,
}

impl<'a> Checker<'a> {
    /// For sorted `clauses`.
    pub(super) fn new(clauses: &'a Cnf, work: &mut Work<'_>) -> Result<Self, Halt> {
        work.spend(3 * clauses.literal_count() + 12 * clauses.len())?;
        Ok(Self {
            clauses,
            known: clauses.clauses().collect(),
            occurrences: Lists::occurrences(clauses),
        })
    }

    /// Whether `mapping` takes every clause to a clause, and moves no variable that is in none: such a
    /// one may have been fixed.
    pub(super) fn is_symmetry(&self, mapping: &Mapping, work: &mut Work<'_>) -> Result<bool, Halt> {
        if mapping
            .0
            .keys()
            .any(|&lit| self.occurrences[lit].is_empty() && self.occurrences[!lit].is_empty())
        {
            return Ok(false);
        }
        let mut moved: Vec<Lit> = mapping.0.keys().copied().collect();
        moved.sort_unstable();
        let mut image: Vec<Lit> = Vec::new();
        for lit in moved {
            for clause in
                self.occurrences[lit].iter().map(|&index| self.clauses.clause(index as usize))
            {
                work.spend(8 + 3 * clause.len())?;
                image.clear();
                image.extend(clause.iter().map(|&lit| mapping.image(lit)));
                image.sort_unstable();
                if !self.known.contains(&image[..]) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
