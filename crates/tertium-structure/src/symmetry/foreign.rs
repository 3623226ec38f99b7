//! Finds the few clauses that spoil the symmetries of all the others. A refutation of the others is one of all.
//!
//! A few more clauses change each literal's number of occurrences only a little. So the literals are sorted into
//! rough classes by that number, and a clause is suspected if few others have its mix of classes. The rest get
//! their exact colouring. Suspects with one mix of colours belong after all if they treat each colour evenly.

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_cnf::{Cnf, Lit};
use tertium_common::scramble;

use super::colouring::Colouring;
use crate::work::{Halt, Work};

/// A mix is rare if at most one clause in so many has it.
const RARITY: usize = 100;
/// At most one clause in so many is left out.
const FEWNESS: usize = 20;
/// Clauses are left out only if that leaves so many times fewer colours.
const LEAST_GAIN: usize = 4;

/// Leaves such clauses out. Returns whether there were any.
pub(super) fn leave_out(clauses: &mut Cnf, work: &mut Work<'_>) -> Result<bool, Halt> {
    work.spend(3 * clauses.literal_count() + 6 * clauses.len() + 4 * clauses.var_count())?;
    let classes = rough_classes(clauses);
    let mixes: Vec<_> =
        clauses.clauses().map(|clause| mix(clause, |lit| classes[lit.index()])).collect();
    let counts = tally(mixes.iter().copied());
    let mut is_out: Vec<_> =
        mixes.iter().map(|mix| RARITY * counts[mix] <= clauses.len()).collect();
    let out_count = |is_out: &[bool]| is_out.iter().filter(|&&is_out| is_out).count();
    if !(1..=2 * clauses.len() / FEWNESS).contains(&out_count(&is_out)) {
        return Ok(false);
    }
    work.spend(3 * clauses.literal_count() + 20 * clauses.var_count())?;
    suspect_surplus(clauses, &classes, &mut is_out);
    let common = refined(&without(clauses, &is_out), work)?;
    if LEAST_GAIN * common.count() > common.used().count() {
        return Ok(false);
    }
    let suspects =
        || clauses.clauses().zip(&is_out).filter(|(_, is_out)| **is_out).map(|(clause, _)| clause);
    work.spend(suspects().map(|clause| 30 * clause.len()).sum())?;
    let uneven = uneven_mixes(suspects(), &common);
    for (clause, is_out) in clauses.clauses().zip(&mut is_out) {
        *is_out = *is_out && uneven.contains(&mix(clause, |lit| common.of(lit)));
    }
    let is_worth_it = (1..=clauses.len() / FEWNESS).contains(&out_count(&is_out))
        && LEAST_GAIN * common.count() <= refined(clauses, work)?.count();
    if is_worth_it {
        *clauses = without(clauses, &is_out);
    }
    Ok(is_worth_it)
}

/// Whether leaving out all but `some` of the clauses is worth it.
pub(super) fn is_far_more_symmetric(
    some: &Cnf,
    all: &Cnf,
    work: &mut Work<'_>,
) -> Result<bool, Halt> {
    let colouring = refined(some, work)?;
    let bar = LEAST_GAIN * colouring.count();
    Ok(bar <= colouring.used().count() && bar <= refined(all, work)?.count())
}

fn degrees<'a>(var_count: usize, clauses: impl Iterator<Item = &'a [Lit]>) -> Vec<u64> {
    let mut degrees = vec![0; 2 * var_count];
    clauses.flatten().for_each(|lit| degrees[lit.index()] += 1);
    degrees
}

/// By literal: its own rank, its complement's, and whether it is far the commoner. A rank ends where no literal
/// has a number of occurrences just above its own.
fn rough_classes(clauses: &Cnf) -> Vec<u64> {
    let degrees = degrees(clauses.var_count(), clauses.clauses());
    let mut distinct = Vec::from_iter(FxHashSet::from_iter(degrees.iter().copied()));
    distinct.sort_unstable();
    let runs = distinct.chunk_by(|&lower: &u64, &higher| higher <= lower + lower / 16 + 4);
    let firsts: Vec<_> = runs.map(|run| run[0]).collect();
    let half = |index: usize| {
        let rank = firsts.partition_point(|&first| first <= degrees[index]) as u64;
        2 * rank + u64::from(degrees[index] > degrees[index ^ 1] + degrees[index ^ 1] / 2 + 3)
    };
    (0..degrees.len()).map(|index| half(index) << 32 | half(index ^ 1)).collect()
}

/// A foreign clause may have a common mix by chance. Among the clauses that are still in, it is then one whose
/// literals all occur more often than most of their class do.
fn suspect_surplus(clauses: &Cnf, classes: &[u64], is_out: &mut [bool]) {
    let degrees = degrees(clauses.var_count(), kept(clauses, is_out));
    let mut modes = FxHashMap::default();
    for ((class, degree), count) in tally(classes.iter().copied().zip(degrees.iter().copied())) {
        let mode = modes.entry(class).or_insert((count, degree));
        *mode = (count, degree).max(*mode);
    }
    let is_above = |lit: &Lit| degrees[lit.index()] > modes[&classes[lit.index()]].1;
    let surplus = (0..clauses.len()).filter(|&index| clauses.clause(index).iter().all(is_above));
    if RARITY * surplus.clone().count() <= clauses.len() {
        surplus.for_each(|index| is_out[index] = true);
    }
}

/// A hash of how often each kind of literal is in `clause`.
fn mix(clause: &[Lit], kind: impl Fn(Lit) -> u64) -> u64 {
    clause.iter().fold(0, |sum, &lit| sum.wrapping_add(scramble(kind(lit))))
}

fn tally<Key: Eq + std::hash::Hash>(keys: impl Iterator<Item = Key>) -> FxHashMap<Key, usize> {
    let mut counts = FxHashMap::default();
    keys.for_each(|key| *counts.entry(key).or_default() += 1);
    counts
}

/// The mixes of colours whose `suspects` have some literals of a colour more often than others.
fn uneven_mixes<'a>(
    suspects: impl Iterator<Item = &'a [Lit]>,
    colouring: &Colouring,
) -> FxHashSet<u64> {
    let colour_sizes = tally(colouring.used().map(|lit| colouring.of(lit)));
    let occurrences = tally(suspects.flat_map(|clause| {
        let mix = mix(clause, |lit| colouring.of(lit));
        clause.iter().map(move |&lit| (mix, lit))
    }));
    let alike =
        tally(occurrences.into_iter().map(|((mix, lit), count)| (mix, colouring.of(lit), count)));
    let is_uneven = |colour, size| colour_sizes.get(&colour).is_some_and(|&whole| whole != size);
    alike
        .into_iter()
        .filter(|&((_, colour, _), size)| is_uneven(colour, size))
        .map(|((mix, ..), _)| mix)
        .collect()
}

fn kept<'a>(clauses: &'a Cnf, is_out: &[bool]) -> impl Iterator<Item = &'a [Lit]> {
    clauses.clauses().zip(is_out).filter(|(_, is_out)| !**is_out).map(|(clause, _)| clause)
}

fn without(clauses: &Cnf, is_out: &[bool]) -> Cnf {
    let mut rest: Cnf = kept(clauses, is_out).collect();
    rest.ensure_vars(clauses.var_count());
    rest
}

fn refined(clauses: &Cnf, work: &mut Work<'_>) -> Result<Colouring, Halt> {
    let mut colouring = Colouring::new(clauses.var_count());
    colouring.refine(clauses, work).map(|()| colouring)
}
