//! XORs that are to be eliminated during a search on the other clauses.

use tertium_cnf::{Assignment, Cnf, Lit, Var};
use tertium_common::scramble;

use super::matrix::Matrix;
use super::recover::Recovered;
use super::{Equation, GaussJordan, Solved};
use crate::lists::Lists;
use crate::reduced::Reduced;
use crate::work::{Halt, Work};

/// Clause learning soon makes up for fewer implications that it misses.
const FEWEST_MISSED: usize = 8;
const MOST_ROWS_PER_MISSED: usize = 8;
/// One dive may be lucky.
const DIVES: usize = 3;
/// A larger matrix makes each step of a search too slow.
const MOST_WORDS: usize = 1 << 16;

/// A problem split into clauses and XORs. The variables that only the XORs have are eliminated.
///
/// Search for a model of [`clauses`](Self::clauses) and of the [`propagator`](Self::propagator),
/// and [`complete`](Self::complete) it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParitySystem {
    clauses: Cnf,
    matrix: Matrix,
    solved: Solved,
    /// Without the products' variables.
    var_count: usize,
}

impl ParitySystem {
    /// `rank` of the equations are independent.
    pub(super) fn if_promising(
        problem: &Reduced,
        Recovered { equations, is_part, products, .. }: &Recovered,
        rank: usize,
        work: &mut Work<'_>,
    ) -> Result<Option<Self>, Halt> {
        let all: &Cnf = &problem.clauses;
        work.spend(2 * all.literal_count())?;
        let mut is_shared: Vec<bool> = vec![false; products.var_count()];
        let others = all.clauses().zip(is_part).filter(|(_, is_part)| !**is_part);
        others
            .map(|(clause, _)| clause)
            .chain(products.clauses())
            .flatten()
            .for_each(|lit| is_shared[lit.var().index()] = true);
        let dives =
            (0..DIVES).map(|dive| implications_in_a_dive(equations, &is_shared, dive, work));
        let missed = rank - dives.sum::<Result<usize, Halt>>()? / DIVES;
        if missed < FEWEST_MISSED {
            return Ok(None);
        }
        let is_kept = |var: Var| is_shared[var.index()];
        let Some(solved) = Solved::new(equations, products.var_count(), is_kept, work)? else {
            return Ok(None);
        };
        let matrix: Matrix = solved.projected();
        if matrix.len() > MOST_ROWS_PER_MISSED * missed || matrix.word_count() > MOST_WORDS {
            return Ok(None);
        }
        // Short XORs propagate faster as clauses, so those that can stay do.
        let mut clauses: Cnf =
            all.clauses().filter(|clause| clause.iter().all(|lit| is_kept(lit.var()))).collect();
        clauses.extend(products.clauses().chain(problem.units.chunks(1)));
        Ok(Some(Self { clauses, matrix, solved, var_count: all.var_count() }))
    }

    /// The clauses that are left, with the assumptions. They may have helper variables.
    pub fn clauses(&self) -> &Cnf {
        &self.clauses
    }

    /// The XORs, on the variables that they share with those clauses.
    pub fn propagator(&self) -> GaussJordan {
        GaussJordan::new(self.matrix.clone())
    }

    /// Gives the eliminated variables their values, and drops the helpers.
    pub fn complete(&self, model: Assignment) -> Assignment {
        self.solved.settle(model, self.var_count)
    }
}

/// How many values the single equations imply while all their variables are decided in a scattered order,
/// the shared ones first. Elimination would imply one for each independent equation.
fn implications_in_a_dive(
    equations: &[Equation],
    is_shared: &[bool],
    dive: usize,
    work: &mut Work<'_>,
) -> Result<usize, Halt> {
    let mut open_counts: Vec<usize> =
        equations.iter().map(|equation| equation.vars.len()).collect();
    work.spend(12 * open_counts.iter().sum::<usize>() + 4 * is_shared.len())?;
    let entries = equations.iter().zip(0..).flat_map(|(equation, index)| {
        equation.vars.iter().map(move |var| -> (Lit, u32) { (var.positive(), index) })
    });
    let holders: Lists<u32> = Lists::new(is_shared.len(), entries);
    let mut order: Vec<Var> =
        Var::first(is_shared.len()).filter(|var| !holders[var.positive()].is_empty()).collect();
    order.sort_by_cached_key(|var| {
        (!is_shared[var.index()], scramble((dive as u64) << 32 | var.index() as u64))
    });
    let mut has_value: Vec<bool> = vec![false; is_shared.len()];
    let mut implications: usize = 0;
    let mut pending: Vec<Var> = Vec::new();
    for decision in order {
        pending.push(decision);
        while let Some(var) = pending.pop() {
            if std::mem::replace(&mut has_value[var.index()], true) {
                continue;
            }
            implications += usize::from(var != decision);
            for &index in &holders[var.positive()] {
                open_counts[index as usize] -= 1;
                if open_counts[index as usize] == 1 {
                    let vars: &[Var] = &equations[index as usize].vars;
                    pending.extend(vars.iter().find(|var| !has_value[var.index()]));
                }
            }
        }
    }
    Ok(implications)
}
