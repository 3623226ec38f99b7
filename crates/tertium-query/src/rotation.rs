//! Recursive model rotation (Belov and Marques-Silva, 2011).
//!
//! An assignment that breaks just one group shows that the group is needed. Flipping one variable
//! often gives another such assignment, which saves a call of the engine.

use rustc_hash::FxHashSet;
use tertium_cnf::{Assignment, Cnf, Lit};
use tertium_limits::{Budget, Meter};

pub(crate) struct Rotation<'a> {
    cnf: &'a Cnf,
    /// For each literal, the clauses that contain it.
    occurrences: Vec<Vec<u32>>,
    selectors: FxHashSet<Lit>,
}

/// An assignment on the path of rotations.
struct Step {
    /// The clauses that it falsifies; all are of one group.
    broken: Vec<u32>,
    /// How many literals of the first of them have been tried.
    tried: usize,
    /// The literal that was made true to get here.
    flipped: Option<Lit>,
}

impl<'a> Rotation<'a> {
    pub(crate) fn new(cnf: &'a Cnf, selectors: &[Lit]) -> Self {
        let mut occurrences: Vec<Vec<u32>> = vec![Vec::new(); 2 * cnf.var_count()];
        for (index, clause) in (0..).zip(cnf.clauses()) {
            clause.iter().for_each(|lit| occurrences[lit.index()].push(index));
        }
        Self { cnf, occurrences, selectors: selectors.iter().copied().collect() }
    }

    /// `first` and those of `open` that prove needed, given a model of all groups but `first`.
    pub(crate) fn needed(
        &self,
        model: &Assignment,
        first: Lit,
        open: &[Lit],
        budget: &Budget,
    ) -> Vec<Lit> {
        let mut open: FxHashSet<Lit> = open.iter().copied().collect();
        let mut needed: Vec<Lit> = vec![first];
        let mut values: Assignment = model.clone();
        values.set(first);
        let broken: Vec<u32> = self.falsified(self.containing(!first), &values).collect();
        let mut path: Vec<Step> = vec![Step { broken, tried: 0, flipped: None }];
        let mut meter: Meter<'_> = budget.meter();
        while let Some(step) = path.last_mut() {
            let next: Option<Lit> = (step.broken.first())
                .and_then(|&index| self.cnf.clause(index as usize).get(step.tried).copied());
            step.tried += 1;
            let Some(lit) = next else {
                step.flipped.inspect(|&lit| values.set(!lit));
                path.pop();
                continue;
            };
            if self.selectors.contains(&!lit) || self.selectors.contains(&lit) {
                continue;
            }
            if meter.spend(1 + self.containing(!lit).len() as u64).is_err() {
                break;
            }
            values.set(lit);
            let mut broken: Vec<u32> = self.falsified(&step.broken, &values).collect();
            broken.extend(self.falsified(self.containing(!lit), &values));
            if let Some(selector) = self.only_group(&broken, &open) {
                open.remove(&selector);
                needed.push(selector);
                path.push(Step { broken, tried: 0, flipped: Some(lit) });
            } else {
                values.set(!lit);
            }
        }
        needed
    }

    /// The open selector whose switching off mends all of `broken` and can break nothing else.
    fn only_group(&self, broken: &[u32], open: &FxHashSet<Lit>) -> Option<Lit> {
        let clause = |index: u32| self.cnf.clause(index as usize);
        let selector: Lit =
            clause(*broken.first()?).iter().map(|&lit| !lit).find(|lit| open.contains(lit))?;
        let mends_all: bool = broken.iter().all(|&index| clause(index).contains(&!selector));
        (mends_all && self.containing(selector).is_empty()).then_some(selector)
    }

    fn containing(&self, lit: Lit) -> &[u32] {
        self.occurrences.get(lit.index()).map_or(&[], Vec::as_slice)
    }

    fn falsified(&self, clauses: &[u32], values: &Assignment) -> impl Iterator<Item = u32> {
        let holds =
            |index: u32| self.cnf.clause(index as usize).iter().any(|&l| values.satisfies(l));
        clauses.iter().copied().filter(move |&index| !holds(index))
    }
}
