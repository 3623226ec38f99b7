//! Turns "at most one" into "exactly one" where taking one can do no harm.
//!
//! If a literal's complement is only in the clauses that exclude the others of its group, then a model with
//! none of the group true stays one with that literal true. The new clause lets symmetry fix a literal.

use tertium_cnf::{ClauseSink, Cnf, Lit};

use super::SMALLEST_ORBIT;
use crate::lists::Lists;
use crate::work::{Halt, Work};

/// A sorted clause for each such group. No two share a variable, so that none spoils another's reason.
pub(super) fn free_choices(clauses: &Cnf, work: &mut Work<'_>) -> Result<Cnf, Halt> {
    work.spend(4 * clauses.literal_count() + 4 * clauses.var_count())?;
    let occurrences: Lists<u32> = Lists::occurrences(clauses);
    // The literal and all that it excludes, if it does nothing else.
    let group_of = |lit: Lit| -> Option<Vec<Lit>> {
        let excluded =
            occurrences[!lit].iter().map(|&index| match *clauses.clause(index as usize) {
                [first, second] => Some(!if first == !lit { second } else { first }),
                _ => None,
            });
        let mut group: Vec<Lit> = excluded.chain([Some(lit)]).collect::<Option<_>>()?;
        group.sort_unstable();
        group.dedup();
        Some(group)
    };
    let mut choices = Cnf::new();
    let mut is_taken: Vec<bool> = vec![false; clauses.var_count()];
    for lit in (0..2 * clauses.var_count() as u32).map(Lit::from_code) {
        if is_taken[lit.var().index()] || occurrences[!lit].len() + 1 < SMALLEST_ORBIT {
            continue;
        }
        work.spend(10 + 4 * occurrences[!lit].len())?;
        let Some(group) = group_of(lit) else { continue };
        let is_member = |&member: &Lit| {
            !is_taken[member.var().index()]
                && occurrences[!member].len() == occurrences[!lit].len()
                && group_of(member).as_ref() == Some(&group)
        };
        let members: usize = group.iter().take_while(|member| is_member(member)).count();
        work.spend(4 * members * group.len())?;
        let is_given = |&index: &u32| clauses.clause(index as usize) == group;
        if members == group.len() {
            group.iter().for_each(|member| is_taken[member.var().index()] = true);
            if !occurrences[lit].iter().any(is_given) {
                choices.add_clause(&group);
            }
        }
    }
    Ok(choices)
}
