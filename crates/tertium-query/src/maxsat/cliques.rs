//! Goals of which at most one can hold (Ignatiev, Morgado and Marques-Silva, 2019).
//!
//! A clique of `n` such goals is worth `n - 1` cores, and needs no counter.

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_cnf::Lit;
use tertium_dpll::Cdcl;
use tertium_limits::{Budget, Stop};

/// How many implied literals are looked at in all.
const PROBED_LITERALS: usize = 2_000_000;

/// Disjoint sets of two or more goals that exclude each other by unit propagation.
pub(super) fn find(
    engine: &mut Cdcl,
    goals: &[Lit],
    budget: &Budget,
) -> Result<Vec<Vec<Lit>>, Stop> {
    let places: FxHashMap<Lit, usize> = goals.iter().copied().zip(0..).collect();
    let mut rivals: Vec<FxHashSet<usize>> = vec![FxHashSet::default(); goals.len()];
    let mut probed: usize = 0;
    for (place, &goal) in goals.iter().enumerate() {
        budget.check()?;
        if probed > PROBED_LITERALS {
            break;
        }
        let implied: Vec<Lit> = engine.implied_by(&[goal]).unwrap_or_default();
        probed += implied.len();
        let excluded = implied.iter().filter(|&&lit| engine.fixed(lit).is_none());
        for &rival in excluded.filter_map(|&lit| places.get(&!lit)) {
            rivals[place].insert(rival);
            rivals[rival].insert(place);
        }
    }

    let by_degree = |places: &mut Vec<usize>| {
        places.sort_unstable_by_key(|&place| (rivals[place].len(), place));
    };
    let mut seeds: Vec<usize> = (0..goals.len()).collect();
    by_degree(&mut seeds);
    let mut taken: Vec<bool> = vec![false; goals.len()];
    let mut cliques: Vec<Vec<Lit>> = Vec::new();
    for seed in seeds {
        let mut candidates: Vec<usize> =
            rivals[seed].iter().copied().filter(|&rival| !taken[rival]).collect();
        if taken[seed] || candidates.is_empty() {
            continue;
        }
        by_degree(&mut candidates);
        let mut clique: Vec<usize> = vec![seed];
        for candidate in candidates {
            if clique.iter().all(|member| rivals[candidate].contains(member)) {
                clique.push(candidate);
            }
        }
        clique.iter().for_each(|&member| taken[member] = true);
        cliques.push(clique.into_iter().map(|member| goals[member]).collect());
    }
    Ok(cliques)
}
