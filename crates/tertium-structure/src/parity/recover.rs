//! An XOR of k variables is the 2^(k-1) clauses over them whose signs have one parity.

use tertium_cnf::{Cnf, Lit};

use super::Equation;
use crate::lists::scatter;
use crate::work::{Halt, Work};

const WIDEST: usize = 16;

/// The equations that the sorted `clauses` spell out.
pub(super) fn equations(clauses: &Cnf, work: &mut Work<'_>) -> Result<Vec<Equation>, Halt> {
    work.spend(clauses.literal_count() + 6 * clauses.len())?;
    // Counting by hash first leaves only the few likely clauses to be sorted.
    let slots = clauses.len().next_power_of_two() * 4;
    let slot = |clause: &[Lit]| {
        let seed = u64::from(has_odd_negations(clause));
        clause.iter().fold(seed, |hash, lit| scatter(hash).wrapping_add(lit.var().index() as u64))
            as usize
            % slots
    };
    let mut counts = vec![0_u16; slots];
    let narrow = || clauses.clauses().filter(|clause| clause.len() <= WIDEST);
    narrow().map(slot).for_each(|slot| counts[slot] = counts[slot].saturating_add(1));
    let mut likely: Vec<&[Lit]> =
        narrow().filter(|clause| counts[slot(clause)] >= 1 << (clause.len() - 1)).collect();

    work.spend(60 * likely.len())?;
    let family = |a: &[Lit], b: &[Lit]| {
        let by_vars = a.iter().map(|lit| lit.var()).cmp(b.iter().map(|lit| lit.var()));
        by_vars.then_with(|| has_odd_negations(a).cmp(&has_odd_negations(b)))
    };
    likely.sort_unstable_by(|a, b| family(a, b).then_with(|| a.cmp(b)));
    likely.dedup();
    let complete = likely
        .chunk_by(|a, b| family(a, b).is_eq())
        .filter(|group| group.len() == 1 << (group[0].len() - 1));
    // Each clause rules out its literals being all false, and together they rule out every even count.
    Ok(complete.map(|group| Equation::odd_count_of(group[0])).collect())
}

fn has_odd_negations(clause: &[Lit]) -> bool {
    clause.iter().fold(false, |odd, lit| odd ^ lit.is_negative())
}
