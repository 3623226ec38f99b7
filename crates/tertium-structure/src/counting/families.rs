//! Cardinality constraints spelled out as clauses: if any k of n literals form a clause, then at
//! least n - k + 1 of them are true.

use rustc_hash::FxHashSet;
use tertium_cnf::{Cnf, Lit};
use tertium_common::scramble;

use super::Constraints;
use crate::lists::Lists;
use crate::work::{Halt, Work};

/// Binary clauses are the cliques' job, and families of wide ones are too large to be written out.
const WIDTHS: std::ops::RangeInclusive<usize> = 3..=6;

/// Adds the constraints, and returns the sorted clauses that they stand for.
pub(super) fn recover<'a>(
    clauses: &'a Cnf,
    constraints: &mut Constraints,
    work: &mut Work<'_>,
) -> Result<FxHashSet<&'a [Lit]>, Halt> {
    let members = likely_members(clauses, work)?;
    work.spend(40 * members.len())?;
    let known: FxHashSet<&[Lit]> = members.iter().copied().collect();
    let holders = Lists::new(
        clauses.var_count(),
        members.iter().flat_map(|&clause| clause.iter().map(move |&lit| (lit, clause))),
    );
    let mut absorbed: FxHashSet<&[Lit]> = FxHashSet::default();
    for &seed in &members {
        if absorbed.contains(seed) {
            continue;
        }
        let mut family = seed.to_vec();
        work.spend(4 * holders[seed[0]].len())?;
        for other in holders[seed[0]].iter().filter(|other| other.len() == seed.len()) {
            let mut outside = other.iter().filter(|lit| !seed.contains(lit));
            let (Some(&newcomer), None) = (outside.next(), outside.next()) else { continue };
            if family.iter().all(|lit| lit.var() != newcomer.var())
                && let Some(found) = clauses_with(newcomer, &family, seed.len(), &known, work)?
            {
                absorbed.extend(found);
                family.push(newcomer);
            }
        }
        if family.len() > seed.len() {
            absorbed.insert(seed);
            constraints.push(&family, family.len() - seed.len() + 1);
        }
    }
    Ok(absorbed)
}

/// Leaves out clauses that are in no family: in one, a clause without any one literal is part of another.
fn likely_members<'a>(clauses: &'a Cnf, work: &mut Work<'_>) -> Result<Vec<&'a [Lit]>, Halt> {
    let narrow = || clauses.clauses().filter(|clause| WIDTHS.contains(&clause.len()));
    let literal_count: usize = narrow().map(<[Lit]>::len).sum();
    work.spend(2 * clauses.len() + 4 * literal_count)?;
    let mut counts = vec![0_u8; 2 * literal_count.next_power_of_two()];
    let mask = counts.len() - 1;
    let slots = |clause: &'a [Lit]| {
        let hash = |lit: &Lit| scramble(lit.code().into());
        let whole = clause.iter().map(hash).fold(0, u64::wrapping_add);
        clause.iter().map(move |lit| (whole.wrapping_sub(hash(lit)) >> 16) as usize & mask)
    };
    narrow().flat_map(slots).for_each(|slot| counts[slot] = counts[slot].saturating_add(1));
    Ok(narrow().filter(|clause| slots(clause).all(|slot| counts[slot] > 1)).collect())
}

/// All the clauses of `width` literals made of `newcomer` and some of `family`, if all are `known`.
fn clauses_with<'a>(
    newcomer: Lit,
    family: &[Lit],
    width: usize,
    known: &FxHashSet<&'a [Lit]>,
    work: &mut Work<'_>,
) -> Result<Option<Vec<&'a [Lit]>>, Halt> {
    let mut found = Vec::new();
    let mut positions: Vec<usize> = (0..width - 1).collect();
    loop {
        work.spend(30)?;
        let mut clause: Vec<Lit> =
            positions.iter().map(|&position| family[position]).chain([newcomer]).collect();
        clause.sort_unstable();
        let Some(&clause) = known.get(&clause[..]) else { return Ok(None) };
        found.push(clause);
        let has_room = |&place: &usize| positions[place] + (width - 1 - place) < family.len();
        let Some(place) = (0..width - 1).rfind(has_room) else { return Ok(Some(found)) };
        let first = positions[place] + 1;
        positions[place..].iter_mut().zip(first..).for_each(|(position, next)| *position = next);
    }
}
