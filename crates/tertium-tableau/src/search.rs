//! The search for an open branch, with one branch in memory.
//!
//! Every fact remembers its premises and the branching that chose it. A closure is traced back to the
//! branchings that it rests on, and the other alternatives of any later one are skipped.

use std::collections::BTreeSet;

use smallvec::SmallVec;
use tertium_formula::{Formula, PartialInterpretation, Top, ValueSet};
use tertium_limits::{Budget, Meter, SizeLimit, Stop};

use crate::branch::{Branch, Demand, Mark};
use crate::expansion::{Expansion, Fact};
use crate::graph::{Claim, Graph, Subformula};
use crate::{Calculus, Closure, Rule, Signed};

/// The most formulas that [`solve`] may add to its branches, all told.
pub const SEARCH_LIMIT: SizeLimit = SizeLimit::new(
    1 << 28,
    "formulas in a tableau search",
    "the `cdcl` engine learns from its failures",
);

/// A partial interpretation in all of whose extensions the formula holds, unless it is unsatisfiable.
///
/// # Errors
/// The end of the budget, or [`SEARCH_LIMIT`].
pub fn solve(formula: &Formula, budget: &Budget) -> Result<Option<PartialInterpretation>, Stop> {
    Search::new(&Graph::new(&[Signed::new(formula, true)], Calculus::Signed, budget)?, budget).run()
}

/// Whether every branch closes for `formula = 0`.
///
/// # Errors
/// As [`solve`].
pub fn is_valid(formula: &Formula, budget: &Budget) -> Result<bool, Stop> {
    Ok(solve(&!formula, budget)?.is_none())
}

/// Whether every branch closes for `(left ↔ right) = 0`.
///
/// # Errors
/// As [`solve`].
pub fn are_equivalent(left: &Formula, right: &Formula, budget: &Budget) -> Result<bool, Stop> {
    is_valid(&left.iff(right), budget)
}

/// Why a fact is on the branch.
#[derive(Clone, Default)]
struct Origin {
    premises: SmallVec<[usize; 2]>,
    branching: Option<usize>,
}

struct Branching {
    expansion: Expansion,
    mark: Mark,
    tried: usize,
    /// The earlier branchings on which the closures of its alternatives rest.
    culprits: BTreeSet<usize>,
}

struct Search<'a> {
    branch: Branch<'a>,
    origins: Vec<Origin>,
    branchings: Vec<Branching>,
    /// For each place, the number of the last closure that was traced through it.
    traced: Vec<u64>,
    closures: u64,
    added: u64,
    meter: Meter<'a>,
}

impl<'a> Search<'a> {
    /// How much work goes into picking a β formula, so that a long list of them does not make a step slow.
    const LOOKAHEAD: u64 = 2048;

    fn new(graph: &'a Graph, budget: &'a Budget) -> Self {
        let (origins, branchings, traced) = Default::default();
        let branch: Branch<'a> = Branch::new(graph, true);
        Self { branch, origins, branchings, traced, closures: 0, added: 0, meter: budget.meter() }
    }

    fn run(&mut self) -> Result<Option<PartialInterpretation>, Stop> {
        let roots = self.branch.graph.roots.iter().copied().map(Fact::Claim);
        let mut closure: Option<Closure> = self.add(roots, &Origin::default())?;
        loop {
            closure = if let Some(closure) = closure {
                if !self.jump_back(&closure)? {
                    return Ok(None);
                }
                self.try_next_alternative()?
            } else if let Some(expansion) = self.branch.next_alpha() {
                let facts: SmallVec<[Fact; 4]> = expansion.facts(self.branch.graph, 0);
                self.add(facts, &Origin { premises: expansion.premises, branching: None })?
            } else {
                match self.best_demand()? {
                    Demand::Nothing => return Ok(Some(self.branch.interpretation())),
                    Demand::Close(closure) => Some(closure),
                    Demand::Expand(expansion) => {
                        let mark: Mark = self.branch.mark();
                        self.branchings.push(Branching {
                            expansion,
                            mark,
                            tried: 0,
                            culprits: BTreeSet::new(),
                        });
                        self.try_next_alternative()?
                    }
                }
            };
        }
    }

    fn add(
        &mut self,
        facts: impl IntoIterator<Item = Fact>,
        origin: &Origin,
    ) -> Result<Option<Closure>, Stop> {
        for fact in facts {
            self.added += 1;
            SEARCH_LIMIT.admit(self.added)?;
            self.meter.spend(1)?;
            self.origins.push(origin.clone());
            if let Some(closure) = self.branch.add(fact) {
                return Ok(Some(closure));
            }
        }
        Ok(None)
    }

    fn try_next_alternative(&mut self) -> Result<Option<Closure>, Stop> {
        let (graph, level): (&Graph, usize) = (self.branch.graph, self.branchings.len() - 1);
        let Branching { expansion, mark, tried, .. } = &mut self.branchings[level];
        self.branch.cut_back(*mark);
        self.origins.truncate(self.branch.len());
        let mut facts: SmallVec<[Fact; 4]> = expansion.facts(graph, *tried);
        // Where an earlier alternative was a literal, the search need not look at that case again.
        let earlier =
            expansion.claim().into_iter().flat_map(|claim| graph.alternatives(claim).take(*tried));
        facts.extend(earlier.filter_map(|alternative| match *alternative {
            [only] if graph.subformulas[graph.unwrapped(only).number].membership.is_some() => {
                Some(Fact::Claim(graph.unwrapped(only).denied()))
            }
            _ => None,
        }));
        *tried += 1;
        // A cut holds whatever else is on the branch.
        let premises =
            if expansion.rule == Rule::Cut { SmallVec::new() } else { expansion.premises.clone() };
        self.add(facts, &Origin { premises, branching: Some(level) })
    }

    /// Drops branchings until the last one has a part in the closure and an alternative left.
    /// Returns whether there is one.
    fn jump_back(&mut self, closure: &Closure) -> Result<bool, Stop> {
        let mut culprits: BTreeSet<usize> = self.trace(closure)?;
        while let Some(level) = culprits.pop_last() {
            self.branchings.truncate(level + 1);
            let branching: &mut Branching = &mut self.branchings[level];
            if branching.culprits.len() < culprits.len() {
                std::mem::swap(&mut branching.culprits, &mut culprits);
            }
            branching.culprits.extend(culprits);
            if branching.tried < branching.expansion.width(self.branch.graph) {
                return Ok(true);
            }
            culprits = std::mem::take(&mut branching.culprits);
        }
        Ok(false)
    }

    /// The branchings on which a closure rests.
    fn trace(&mut self, closure: &Closure) -> Result<BTreeSet<usize>, Stop> {
        self.closures += 1;
        self.traced.resize(self.origins.len(), 0);
        let mut culprits: BTreeSet<usize> = BTreeSet::new();
        let mut pending: Vec<usize> = closure.places();
        while let Some(place) = pending.pop() {
            self.meter.spend(1)?;
            if std::mem::replace(&mut self.traced[place], self.closures) != self.closures {
                culprits.extend(self.origins[place].branching);
                pending.extend(&self.origins[place].premises);
            }
        }
        Ok(culprits)
    }

    /// A closure, or else the branching with the fewest alternatives that do not close at once.
    fn best_demand(&mut self) -> Result<Demand, Stop> {
        let mut best: Option<(usize, usize, Claim)> = None;
        let mut work: u64 = 0;
        for beta in self.branch.waiting_betas() {
            if best.is_some_and(|(viable, ..)| viable <= 1 || work > Self::LOOKAHEAD) {
                break;
            }
            work += 1;
            let Some(claim) = self.branch.beta(beta) else { continue };
            work += self.branch.graph.cost(claim);
            self.meter.spend(self.branch.graph.cost(claim))?;
            let viable: Option<usize> = if self.branch.graph.alternatives(claim).len() > 0 {
                self.viable_alternatives(claim)
            } else {
                match self.branch.demand(beta, claim) {
                    Demand::Nothing => None,
                    Demand::Expand(_) => Some(2),
                    closure => return Ok(closure),
                }
            };
            match viable {
                None => self.branch.retire(beta),
                Some(viable) if best.is_none_or(|(fewest, ..)| viable < fewest) => {
                    best = Some((viable, beta, claim))
                }
                Some(_) => {}
            }
        }
        let Some((_, beta, claim)) = best else { return Ok(Demand::Nothing) };
        if self.branch.graph.alternatives(claim).len() > 0 {
            self.branch.retire(beta);
        }
        Ok(self.branch.demand(beta, claim))
    }

    /// `None` if one of the alternatives holds already.
    fn viable_alternatives(&self, claim: Claim) -> Option<usize> {
        let mut viable: usize = 0;
        for alternative in self.branch.graph.alternatives(claim) {
            let truths = alternative.iter().map(|&own| self.truth_of(own));
            if truths.clone().all(|truth| truth == Some(true)) {
                return None;
            }
            viable += usize::from(truths.clone().all(|truth| truth != Some(false)));
        }
        Some(viable)
    }

    fn truth_of(&self, claim: Claim) -> Option<bool> {
        let claim: Claim = self.branch.graph.unwrapped(claim);
        let subformula: &Subformula = &self.branch.graph.subformulas[claim.number];
        if self.branch.place_of(claim).is_some() {
            Some(true)
        } else if self.branch.place_of(claim.denied()).is_some() {
            Some(false)
        } else if let Top::Constant(truth) = subformula.formula.top() {
            Some(truth == claim.sign)
        } else {
            let (variable, set): &(usize, ValueSet) = subformula.membership.as_ref()?;
            let left: &ValueSet = self.branch.range(*variable)?;
            if left.is_subset(set) {
                Some(claim.sign)
            } else {
                left.intersection(set).is_empty().then_some(!claim.sign)
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn effort(text: &str) -> (bool, u64, usize) {
        let (formula, budget) = (text.parse::<Formula>().unwrap(), Budget::unlimited());
        let graph = Graph::new(&[formula.into()], Calculus::Signed, &Budget::unlimited()).unwrap();
        let mut search = Search::new(&graph, &budget);
        (search.run().unwrap().is_some(), search.closures, search.branchings.len())
    }

    #[test]
    fn branchings_with_no_part_in_a_closure_are_jumped_over() {
        let idle: String = (0..40).map(|n| format!("(a{n} | b{n}) & ")).collect();
        let (is_satisfiable, closures, _) = effort(&format!("{idle}(p & !p | q & !q)"));
        assert_eq!((is_satisfiable, closures), (false, 2));
    }

    #[test]
    fn alpha_rules_come_before_any_branching() {
        assert_eq!(effort("(a | b) & (c | d) & !(p | !p)"), (false, 1, 0));
    }
}
