//! At-most-one constraints: cliques among the literals that exclude each other. Exclusion follows
//! chains of binary clauses, so encodings with helper variables are recovered too.

use rustc_hash::FxHashMap;
use tertium_cnf::{Cnf, Lit};
use tertium_common::CliqueFinder;

use super::Constraints;
use crate::lists::Lists;
use crate::work::{Halt, Work};

const TICKS_FOR_CHAINS: u64 = 2_000_000;

pub(super) struct Exclusions {
    /// By literal: whether it is in a longer clause. Counting gains only from those.
    is_choice: Vec<bool>,
    /// For each choice, the choices of other variables that cannot be true with it, sorted.
    excluded: Lists<Lit>,
}

impl Exclusions {
    pub(super) fn new(clauses: &Cnf, work: &mut Work<'_>) -> Result<Self, Halt> {
        work.spend(4 * clauses.literal_count() + 8 * clauses.var_count())?;
        let binaries = clauses.clauses().filter(|clause| clause.len() == 2);
        let binary_count = binaries.clone().count();
        let implied = Lists::new(
            clauses.var_count(),
            binaries.flat_map(|pair| [(!pair[0], pair[1]), (!pair[1], pair[0])]),
        );

        let is_choice = choices(clauses, &implied, work)?;

        let mut pairs: Vec<(Lit, Lit)> = Vec::new();
        let mut reached_from: Vec<Option<Lit>> = vec![None; is_choice.len()];
        let mut pending: Vec<Lit> = Vec::new();
        for choice in literals(&is_choice).filter(|lit| is_choice[lit.index()]) {
            pending.push(choice);
            while let Some(lit) = pending.pop() {
                work.spend(4 + 2 * implied[lit].len())?;
                for &next in &implied[lit] {
                    if reached_from[next.index()].replace(choice) == Some(choice)
                        || next.var() == choice.var()
                    {
                        continue;
                    } else if is_choice[(!next).index()] {
                        pairs.push((!next, choice));
                    } else if !is_choice[next.index()] {
                        // Only chains through helper variables count, and they read the same both ways.
                        pending.push(next);
                    }
                }
            }
            work.hold(16 * pairs.len())?;
            // Chains that tell more than the clauses spell out are worth following to the end.
            if pairs.len() > 2 * binary_count {
                work.allow(TICKS_FOR_CHAINS);
            }
        }
        work.spend(4 * pairs.len())?;
        Ok(Self { excluded: Lists::new(clauses.var_count(), pairs.iter().copied()), is_choice })
    }

    /// Whether the cliques say all that this clause does.
    pub(super) fn covers(&self, clause: &[Lit]) -> bool {
        clause.len() == 2 && clause.iter().all(|&lit| self.is_choice[(!lit).index()])
    }

    pub(super) fn is_exactly_one(&self, clause: &[Lit], work: &mut Work<'_>) -> Result<bool, Halt> {
        if clause.iter().any(|&lit| self.excluded[lit].len() + 1 < clause.len()) {
            return Ok(false);
        }
        for (position, &lit) in clause.iter().enumerate() {
            work.spend(4 * position)?;
            if clause[..position]
                .iter()
                .any(|other| self.excluded[lit].binary_search(other).is_err())
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds a constraint for each of some large cliques that between them hold every exclusion.
    pub(super) fn cover_with_cliques(
        &self,
        constraints: &mut Constraints,
        work: &mut Work<'_>,
    ) -> Result<(), Halt> {
        let mut cliques_of: Vec<Vec<u32>> = vec![Vec::new(); self.is_choice.len()];
        let mut covered_with: Vec<Option<Lit>> = vec![None; self.is_choice.len()];
        let mut finder = CliqueFinder::new(self.is_choice.len());
        for first in literals(&self.is_choice) {
            for &index in &std::mem::take(&mut cliques_of[first.index()]) {
                let negations = constraints.literals.clause(index as usize);
                work.spend(negations.len())?;
                negations.iter().for_each(|&lit| covered_with[(!lit).index()] = Some(first));
            }
            for &second in self.excluded[first].iter().filter(|&&second| second > first) {
                if covered_with[second.index()] == Some(first) {
                    continue;
                }
                let mut clique = self.grow([first, second], &mut finder, work)?;
                for lit in &mut clique {
                    covered_with[lit.index()] = Some(first);
                    cliques_of[lit.index()].push(constraints.bounds.len() as u32);
                    *lit = !*lit;
                }
                constraints.push(&clique, clique.len() - 1);
            }
        }
        Ok(())
    }

    /// A maximal clique that has this edge.
    fn grow(
        &self,
        edge: [Lit; 2],
        finder: &mut CliqueFinder,
        work: &mut Work<'_>,
    ) -> Result<Vec<Lit>, Halt> {
        /// The finder's memory grows with the square of this.
        const MOST_CANDIDATES: usize = 1 << 12;
        let [first, second] = edge.map(|lit| &self.excluded[lit]);
        let (fewer, more) =
            if first.len() <= second.len() { (first, second) } else { (second, first) };
        let common = fewer.iter().filter(|lit| more.binary_search(lit).is_ok());
        let candidates: Vec<_> = common.map(|lit| lit.code()).take(MOST_CANDIDATES).collect();
        let excluded = |code| self.excluded[Lit::from_code(code)].iter().map(|lit| lit.code());
        let reading: usize = candidates.iter().map(|&code| 20 + 2 * excluded(code).len()).sum();
        work.spend(10 + 3 * fewer.len() + reading)?;
        let clique = finder.maximal(&candidates, excluded, work.meter()).map_err(Halt::Stopped)?;
        Ok(edge.into_iter().chain(clique.into_iter().map(Lit::from_code)).collect())
    }
}

/// By literal: whether it is in a longer clause that is no gate. A few foreign clauses must not break the chains, so a variable
/// that passes implications on is no choice for being in a clause of an unusual length.
fn choices(clauses: &Cnf, implied: &Lists<Lit>, work: &mut Work<'_>) -> Result<Vec<bool>, Halt> {
    /// Lengths are unusual only if at most one clause in so many has them.
    const RARITY: usize = 50;
    let long = clauses.clauses().filter(|clause| clause.len() > 2);
    let mut literals_by_length = FxHashMap::<usize, usize>::default();
    long.clone()
        .for_each(|clause| *literals_by_length.entry(clause.len()).or_default() += clause.len());
    let most = literals_by_length.values().copied().max().unwrap_or(0);
    let is_unusual = |clause: &[Lit]| 3 * literals_by_length[&clause.len()] < 2 * most;
    let are_few =
        RARITY * long.clone().filter(|clause| is_unusual(clause)).count() <= clauses.len();
    let mut is_choice = vec![false; 2 * clauses.var_count()];
    for clause in long {
        if is_gate(clause, implied, work)? {
            continue;
        }
        let may_be_foreign = are_few && is_unusual(clause);
        for &lit in clause {
            is_choice[lit.index()] |=
                !may_be_foreign || implied[lit].is_empty() || implied[!lit].is_empty();
        }
    }
    Ok(is_choice)
}

/// Whether just one literal of the sorted `clause` excludes all the others. Its complement is then only a helper
/// for "one of these", through which chains lead.
fn is_gate(clause: &[Lit], implied: &Lists<Lit>, work: &mut Work<'_>) -> Result<bool, Halt> {
    let mut outputs = 0;
    for &lit in clause.iter().filter(|&&lit| implied[lit].len() + 1 >= clause.len()) {
        work.spend(implied[lit].len())?;
        let excluded = implied[lit].iter().filter(|&&other| clause.binary_search(&!other).is_ok());
        outputs += usize::from(excluded.count() + 1 >= clause.len());
        if outputs > 1 {
            break;
        }
    }
    Ok(outputs == 1)
}

fn literals(table: &[bool]) -> impl Iterator<Item = Lit> + use<> {
    (0..table.len() as u32).map(Lit::from_code)
}
