//! Guesses a circuit's inputs by taking its gates away, from the outputs down (Iser, Manthey and Sinz, 2015).

use std::collections::VecDeque;

use tertium_cnf::{Cnf, Lit, Var};

use super::neighbourhood::Neighbourhood;
use crate::lists::Lists;
use crate::work::{Halt, Work};

/// By variable: whether all its clauses went with other variables. Unit clauses only constrain the circuit.
pub(super) fn bare_vars(cnf: &Cnf, work: &mut Work<'_>) -> Result<Vec<bool>, Halt> {
    work.spend(4 * cnf.literal_count() + 4 * cnf.var_count())?;
    let occurrences: Lists<u32> = Lists::occurrences(cnf);
    let mut is_left: Vec<bool> = cnf.clauses().map(|clause| clause.len() > 1).collect();
    let mut is_bare: Vec<bool> = vec![false; cnf.var_count()];
    let mut queue: VecDeque<Var> = Var::first(cnf.var_count()).collect();
    let mut is_queued: Vec<bool> = vec![true; cnf.var_count()];
    let mut sides: [Vec<u32>; 2] = Default::default();
    let mut neighbourhood = Neighbourhood::new(cnf.var_count());
    while let Some(var) = queue.pop_front() {
        for (side, lit) in sides.iter_mut().zip([var.positive(), var.negative()]) {
            work.spend(4 + occurrences[lit].len())?;
            side.clear();
            side.extend(occurrences[lit].iter().filter(|&&index| is_left[index as usize]));
        }
        is_bare[var.index()] = sides.iter().all(Vec::is_empty);
        let left = sides.iter().flatten().map(|&index| cnf.clause(index as usize));
        // A gate that is too wide to examine gets the benefit of the doubt.
        let is_output: bool = all_clash(cnf, var, &sides, work)?
            && (!neighbourhood.load(var, left, work)? || neighbourhood.is_forced(work)?);
        if !is_output {
            is_queued[var.index()] = false;
            continue;
        }
        for &index in sides.iter().flatten() {
            is_left[index as usize] = false;
            let vars = cnf.clause(index as usize).iter().map(|lit| lit.var());
            queue.extend(vars.filter(|var| !std::mem::replace(&mut is_queued[var.index()], true)));
        }
    }
    Ok(is_bare)
}

/// Whether no two clauses force `var` both ways, as for a gate that nothing reads.
fn all_clash(
    cnf: &Cnf,
    var: Var,
    [positives, negatives]: &[Vec<u32>; 2],
    work: &mut Work<'_>,
) -> Result<bool, Halt> {
    for ours in positives.iter().map(|&index| cnf.clause(index as usize)) {
        for theirs in negatives.iter().map(|&index| cnf.clause(index as usize)) {
            work.spend(ours.len() * theirs.len())?;
            if !ours.iter().any(|&lit: &Lit| lit.var() != var && theirs.contains(&!lit)) {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
