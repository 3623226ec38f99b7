use tertium_cnf::{Assignment, Cnf, Var};
use tertium_limits::Budget;

use crate::dice::Dice;
use crate::state::{Breaks, CachedBreaks, Clauses, Interpretation, TrueCounts};

/// Walks from `phases` with probSAT for about `ticks` ticks (a tick is a clause touched), leaves the
/// best assignment seen in `phases`, and returns how many clauses that falsifies.
pub fn improve_phases(
    cnf: &Cnf,
    phases: &mut Assignment,
    seed: u64,
    ticks: u64,
    budget: &Budget,
) -> usize {
    let Ok(clauses) = Clauses::new(cnf, &[], budget) else {
        return cnf
            .clauses()
            .filter(|clause| !clause.iter().any(|&lit| phases.satisfies(lit)))
            .count();
    };
    let mut values =
        Interpretation::new(Var::first(cnf.var_count()).map(|var| phases.value(var)).collect());
    if clauses.longest() <= TrueCounts::LONGEST {
        walk::<TrueCounts>(&clauses, &mut values, seed, ticks, budget);
    } else {
        walk::<CachedBreaks>(&clauses, &mut values, seed, ticks, budget);
    }
    values.write_best(phases);
    values.fewest_falsified() + clauses.empty_count()
}

fn walk<T: Breaks>(
    clauses: &Clauses,
    values: &mut Interpretation,
    seed: u64,
    mut ticks: u64,
    budget: &Budget,
) {
    let mut dice = Dice::new(seed);
    let base = if dice.chance(0.5) { 2.0 } else { (clauses.mean_length() * 0.8).clamp(2.0, 7.4) };
    let odds: [f64; 64] = std::array::from_fn(|breaks| base.powi(-(breaks as i32)));
    let mut sums = vec![0.0; clauses.longest()];
    let mut tally = T::new(clauses, values);
    let mut meter = budget.meter();
    values.keep_if_best(tally.falsified().len());
    while ticks > 0 && !tally.falsified().is_empty() {
        let clause = clauses.literals(dice.pick(tally.falsified()));
        let mut total = 0.0;
        for (&lit, sum) in clause.iter().zip(&mut sums) {
            total += odds[tally.breaks(clauses, lit).min(63) as usize];
            *sum = total;
        }
        let threshold = dice.fraction() * total;
        let lit = clause[sums[..clause.len() - 1].iter().filter(|&&sum| sum <= threshold).count()];
        values.make_true(lit);
        tally.make_true(clauses, lit);
        values.keep_if_best(tally.falsified().len());
        let cost = clauses.flip_cost(lit) + clause.len() as u64;
        ticks = ticks.saturating_sub(cost);
        if meter.spend(cost).is_err() {
            break;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use tertium_cnf::Lit;

    #[test]
    fn the_count_is_that_of_the_phases_left_and_never_worse_than_the_start() {
        for seed in 0..400 {
            let mut dice = Dice::new(seed);
            let longest = 2 + seed as usize % 5;
            let cnf: Cnf = (0..60)
                .map(|_| {
                    (0..1 + dice.below(longest))
                        .map(|_| Lit::from_code(dice.below(24) as u32))
                        .collect::<Vec<_>>()
                })
                .collect();
            let falsified = |phases: &Assignment| {
                cnf.clauses()
                    .filter(|clause| !clause.iter().any(|&lit| phases.satisfies(lit)))
                    .count()
            };
            let mut phases = Assignment::default();
            let before = falsified(&phases);
            let after = improve_phases(&cnf, &mut phases, seed, 2000, &Budget::unlimited());
            assert_eq!(after, falsified(&phases));
            assert!(after <= before);
        }
    }
}
