//! Goals of which at most one can hold (Ignatiev, Morgado and Marques-Silva, 2019).
//!
//! A clique of `n` such goals is worth `n - 1` cores, and needs no counter.

use bitvec::bitvec;
use rustc_hash::FxHashMap;
use tertium_cnf::Lit;
use tertium_common::CliqueFinder;
use tertium_engine::Engine;
use tertium_limits::{Budget, Stop};

/// How many implied literals are looked at in all.
const PROBED_LITERALS: usize = 2_000_000;
/// The finder's memory grows with the square of this.
const MOST_CANDIDATES: usize = 1 << 12;

/// Disjoint sets of two or more goals that exclude each other by unit propagation.
pub(super) fn find(
    engine: &mut dyn Engine,
    goals: &[Lit],
    budget: &Budget,
) -> Result<Vec<Vec<Lit>>, Stop> {
    let excluded = exclusions(engine, goals, budget)?;
    let neighbours = |place: u32| excluded[place as usize].iter().copied();
    // Goals with few neighbours have the least choice, so they go first.
    let by_degree = |&place: &u32| (neighbours(place).len(), place);
    let mut seeds: Vec<_> = (0..goals.len() as u32).collect();
    seeds.sort_unstable_by_key(by_degree);
    let (mut finder, mut meter) = (CliqueFinder::new(goals.len()), budget.meter());
    let (mut is_taken, mut cliques) = (bitvec![0; goals.len()], Vec::new());
    for seed in seeds {
        let mut candidates: Vec<_> =
            neighbours(seed).filter(|&other| !is_taken[other as usize]).collect();
        if is_taken[seed as usize] || candidates.is_empty() {
            continue;
        }
        // The finder favours late candidates.
        candidates.sort_unstable_by_key(by_degree);
        candidates.truncate(MOST_CANDIDATES);
        candidates.reverse();
        let mut clique = finder.maximal(&candidates, neighbours, &mut meter)?;
        clique.push(seed);
        clique.iter().for_each(|&member| is_taken.set(member as usize, true));
        cliques.push(clique.into_iter().rev().map(|member| goals[member as usize]).collect());
    }
    Ok(cliques)
}

/// For each goal, the places of the others that cannot hold with it.
fn exclusions(
    engine: &mut dyn Engine,
    goals: &[Lit],
    budget: &Budget,
) -> Result<Vec<Vec<u32>>, Stop> {
    let places: FxHashMap<Lit, u32> = goals.iter().copied().zip(0..).collect();
    let (mut excluded, mut probed) = (vec![Vec::new(); goals.len()], 0);
    for (place, &goal) in (0..).zip(goals) {
        budget.check()?;
        if probed > PROBED_LITERALS {
            break;
        }
        let implied = engine.implied_by(&[goal], budget)?;
        probed += implied.len();
        let open = implied.iter().filter(|&&lit| engine.fixed(lit).is_none());
        for &other in open.filter_map(|&lit| places.get(&!lit)) {
            excluded[place as usize].push(other);
            excluded[other as usize].push(place);
        }
    }
    for list in &mut excluded {
        list.sort_unstable();
        list.dedup();
    }
    Ok(excluded)
}
