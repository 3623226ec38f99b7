//! Refutes constraints by adding them up.
//!
//! Let the variables range from 0 to 1, and minimise the squares of the constraints' shortfalls. If some
//! remain, they are multipliers under which the constraints add up to a contradiction (Farkas's lemma).
//! Floating point only guides the search: the sum is checked in integers.

use tertium_cnf::Lit;

use super::Constraints;
use crate::work::{Halt, Work};

const MOST_ROUNDS: usize = 2000;
const ROUNDS_BETWEEN_CHECKS: usize = 8;
/// A shortfall below this counts as none.
const TOLERANCE: f64 = 1e-6;
/// With n pigeons it is about 1 / (2 n^3).
const LEAST_ERROR_OF_A_CONTRADICTION: f64 = 1e-7;

/// Whether it finds a sum of the constraints that is false.
pub(super) fn are_contradictory(
    constraints: &Constraints,
    work: &mut Work<'_>,
) -> Result<bool, Halt> {
    let cost = constraints.literals.literal_count()
        + 4 * constraints.bounds.len()
        + 4 * constraints.literals.var_count();
    work.spend(cost)?;
    let mut descent = Descent::new(constraints);
    let mut last_error = f64::INFINITY;
    for round in 1..=MOST_ROUNDS {
        work.spend(cost)?;
        descent.step(constraints);
        if round % ROUNDS_BETWEEN_CHECKS != 0 {
            continue;
        }
        let largest = descent.shortfalls.iter().copied().fold(0.0, f64::max);
        if largest < TOLERANCE {
            break;
        }
        let scale = f64::from(1 << 28) / largest;
        if adds_up_to_false(
            constraints,
            descent.shortfalls.iter().map(|shortfall| (shortfall * scale) as u32),
        ) {
            return Ok(true);
        }
        // The error of a contradiction levels off, so one that keeps falling fast is heading for none.
        if round.is_power_of_two() {
            let error: f64 = descent.shortfalls.iter().map(|shortfall| shortfall * shortfall).sum();
            if round >= 64 && error < last_error / 100.0 && error < LEAST_ERROR_OF_A_CONTRADICTION {
                break;
            }
            last_error = error;
        }
    }
    Ok(false)
}

/// Whether no assignment meets the sum of the constraints under these multipliers.
fn adds_up_to_false(constraints: &Constraints, multipliers: impl Iterator<Item = u32>) -> bool {
    let mut coefficients = vec![0_u64; 2 * constraints.literals.var_count()];
    let mut needed: u128 = 0;
    for ((literals, bound), multiplier) in
        constraints.iter().zip(multipliers).filter(|(_, multiplier)| *multiplier > 0)
    {
        needed += u128::from(bound) * u128::from(multiplier);
        literals.iter().for_each(|lit| coefficients[lit.index()] += u64::from(multiplier));
    }
    coefficients.chunks_exact(2).map(|signs| u128::from(signs[0].max(signs[1]))).sum::<u128>()
        < needed
}

/// Projected gradient descent with momentum, which restarts when it overshoots (O'Donoghue and Candès, 2015).
struct Descent {
    /// By variable.
    values: Vec<f64>,
    step_sizes: Vec<f64>,
    /// By literal: the values carried on by the momentum, and the shortfalls that ask for more of them.
    ahead: Vec<f64>,
    pulls: Vec<f64>,
    /// By constraint, over its length.
    shortfalls: Vec<f64>,
    steps_since_restart: f64,
}

impl Descent {
    fn new(constraints: &Constraints) -> Self {
        let var_count = constraints.literals.var_count();
        let mut degrees = vec![0.0_f64; var_count];
        constraints.literals.clauses().flatten().for_each(|lit| degrees[lit.var().index()] += 1.0);
        Self {
            values: vec![0.5; var_count],
            step_sizes: degrees.iter().map(|degree| degree.max(1.0).recip()).collect(),
            ahead: vec![0.5; 2 * var_count],
            pulls: vec![0.0; 2 * var_count],
            shortfalls: vec![0.0; constraints.bounds.len()],
            steps_since_restart: 0.0,
        }
    }

    fn step(&mut self, constraints: &Constraints) {
        self.pulls.fill(0.0);
        for ((literals, bound), shortfall) in constraints.iter().zip(&mut self.shortfalls) {
            let count: f64 = literals.iter().map(|lit: &Lit| self.ahead[lit.index()]).sum();
            *shortfall = (f64::from(bound) - count).max(0.0) / literals.len() as f64;
            if *shortfall > 0.0 {
                literals.iter().for_each(|lit| self.pulls[lit.index()] += *shortfall);
            }
        }
        let momentum = self.steps_since_restart / (self.steps_since_restart + 3.0);
        let mut agreement = 0.0;
        for (var, value) in self.values.iter_mut().enumerate() {
            let (positive, negative) = (2 * var, 2 * var + 1);
            let pull = self.pulls[positive] - self.pulls[negative];
            let next = (self.ahead[positive] + self.step_sizes[var] * pull).clamp(0.0, 1.0);
            agreement += (next - self.ahead[positive]) * (next - *value) / self.step_sizes[var];
            self.ahead[positive] = next + momentum * (next - *value);
            self.ahead[negative] = 1.0 - self.ahead[positive];
            *value = next;
        }
        self.steps_since_restart =
            if agreement < 0.0 { 0.0 } else { self.steps_since_restart + 1.0 };
    }
}
