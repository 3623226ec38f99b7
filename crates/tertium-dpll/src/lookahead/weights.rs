//! How much each literal would reduce the clauses, estimated without propagation. A clause that a
//! literal shortens counts the more, the shorter it is and the more its other literals would reduce
//! in their turn (Mijnders, de Wilde and Heule, 2010).

use tertium_cnf::{Lit, Var};

use super::residual::Residual;

/// A binary clause counts so many times as much as a ternary one.
const BINARY_WEIGHT: f32 = 3.5;
/// Each literal past the third divides a clause's weight by this.
const WIDTH_DISCOUNT: f32 = 5.0;
/// Bounds on a force, which keep the repeated estimate from gathering in a few literals.
const LEAST_FORCE: f32 = 0.05;
const MOST_FORCE: f32 = 8.0;

/// Every table is by literal.
#[derive(Clone, Debug)]
pub(super) struct Weights {
    /// The reduction from making the literal true, as a multiple of the mean.
    force: Vec<f32>,
    /// The part of that, unscaled, which comes from clauses that do not become units.
    shortening: Vec<f32>,
    /// The weights of the binary clauses that hold the literal, and of the longer ones.
    in_pairs: Vec<f32>,
    in_longer: Vec<f32>,
}

impl Weights {
    pub(super) fn new(var_count: usize) -> Self {
        let table = vec![1.0; 2 * var_count];
        Self {
            force: table.clone(),
            shortening: table.clone(),
            in_pairs: table.clone(),
            in_longer: table,
        }
    }

    /// Refines the estimate once: that of the last node is a good start.
    pub(super) fn refine(&mut self, residual: &Residual) {
        self.weigh_clauses(residual);
        self.update_forces(residual);
    }

    fn weigh_clauses(&mut self, residual: &Residual) {
        let len = self.force.len();
        let (force, in_pairs, in_longer) =
            (&self.force[..], &mut self.in_pairs[..len], &mut self.in_longer[..len]);
        residual
            .literals()
            .for_each(|lit| (in_pairs[lit.index()], in_longer[lit.index()]) = (0.0, 0.0));
        spread(2, residual.pairs().as_flattened(), 1.0, force, in_pairs);
        spread(3, residual.triples().as_flattened(), 1.0, force, in_longer);
        let mut scale = 1.0;
        for (width, group) in residual.wider() {
            scale = f32::max(scale / WIDTH_DISCOUNT, 1e-12);
            match width {
                4 => spread(4, group, scale, force, in_longer),
                5 => spread(5, group, scale, force, in_longer),
                _ => spread(width, group, scale, force, in_longer),
            }
        }
    }

    fn update_forces(&mut self, residual: &Residual) {
        let mut total = 0.0;
        for var in residual.vars() {
            let mut reduction = |lit: Lit| {
                // A clause's weight has the force of the falsified literal in it, which does not belong.
                let falsified = (!lit).index();
                let share = self.force[falsified].recip();
                self.shortening[lit.index()] = share * self.in_longer[falsified];
                share * (self.in_longer[falsified] + BINARY_WEIGHT * self.in_pairs[falsified])
            };
            let (positive, negative) = (reduction(var.positive()), reduction(var.negative()));
            (self.force[var.positive().index()], self.force[var.negative().index()]) =
                (positive, negative);
            total += positive + negative;
        }
        let scale = (1.0 - LEAST_FORCE) * 2.0 * residual.vars().len() as f32 / total;
        residual.literals().for_each(|lit| {
            let force = &mut self.force[lit.index()];
            *force = MOST_FORCE.min(LEAST_FORCE + scale * *force);
        });
    }

    #[inline]
    pub(super) fn occurs(&self, lit: Lit) -> bool {
        self.in_pairs[lit.index()] + self.in_longer[lit.index()] > 0.0
    }

    #[inline]
    pub(super) fn shortening(&self, lit: Lit) -> f32 {
        self.shortening[lit.index()]
    }

    /// How good a branch on `var` looks before any look-ahead.
    #[inline]
    pub(super) fn promise(&self, var: Var) -> f32 {
        self.force[var.positive().index()] * self.force[var.negative().index()]
    }
}

/// Adds each clause's weight to the `sums` of its literals. No weight is 0, which stands for "in no clause".
#[inline(always)] // So that the usual widths are constants.
fn spread(width: usize, group: &[Lit], scale: f32, force: &[f32], sums: &mut [f32]) {
    /// More factors could leave the range of an `f32`.
    const MOST_FACTORS: usize = 12;
    for clause in group.chunks_exact(width) {
        let factors = &clause[..width.min(MOST_FACTORS)];
        let weight = factors.iter().fold(scale, |weight, lit| weight * force[lit.index()]);
        clause.iter().for_each(|lit| sums[lit.index()] += weight);
    }
}
