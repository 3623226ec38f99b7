//! All the look-aheads of a node at once, one in each bit of a word.
//!
//! A pass over the clauses propagates units in every lane, without a branch. Stopping before the
//! passes come to rest loses implications, but never makes a wrong one.

use tertium_cnf::{Lit, Var};

use super::lanes::{Lane, Lanes};
use super::residual::Residual;
use super::weights::Weights;
use super::work::{Halt, Work};

#[derive(Clone, Debug)]
pub(super) struct Probes {
    /// By literal: the lanes that imply it. A necessary literal has them all.
    implied: Vec<Lanes>,
    /// The lanes that imply a contradiction.
    failed: Lanes,
}

/// How much each look-ahead reduces the clauses.
#[derive(Debug)]
pub(super) struct Reductions([[f32; Lanes::SLOTS]; 2]);

impl Reductions {
    pub(super) fn of(&self, lane: Lane) -> f32 {
        self.0[usize::from(lane.value)][lane.slot]
    }
}

impl Probes {
    pub(super) fn new(var_count: usize) -> Self {
        Self { implied: vec![Lanes::NONE; 2 * var_count], failed: Lanes::NONE }
    }

    /// Gives each candidate its two lanes.
    pub(super) fn start(&mut self, residual: &Residual, candidates: &[Var]) {
        for var in residual.vars() {
            self.implied[var.positive().index()..][..2].fill(Lanes::NONE);
        }
        for (slot, var) in candidates.iter().enumerate() {
            for value in [true, false] {
                self.implied[var.lit(value).index()] = Lanes::only(Lane { slot, value });
            }
        }
        self.failed = Lanes::NONE;
    }

    /// Starts from the lanes of `outer`, with all that `lane` implies assumed in each of them.
    pub(super) fn start_beneath(&mut self, residual: &Residual, outer: &Self, lane: Lane) {
        for lit in residual.literals() {
            let lanes = outer.implied[lit.index()];
            self.implied[lit.index()] = if lanes.contains(lane) { Lanes::ALL } else { lanes };
        }
        self.failed = outer.failed;
    }

    /// Notes that no model has the literal of `lane`.
    pub(super) fn fail(&mut self, residual: &Residual, lane: Lane) {
        self.failed |= Lanes::only(lane);
        self.find_necessary(residual);
    }

    /// Propagates in every lane, and makes necessary each literal that both lanes of a candidate
    /// imply. A failed lane implies everything, so this covers failed literals.
    pub(super) fn saturate(
        &mut self,
        residual: &Residual,
        work: &mut Work<'_>,
    ) -> Result<(), Halt> {
        const MOST_PASSES: usize = 32;
        const MOST_IDLE_PASSES: usize = 3;
        let mut idle_passes = 0;
        for _ in 0..MOST_PASSES {
            // Binary clauses are the fewest and imply the most, and wide ones are the opposite.
            self.follow_pairs(residual.pairs());
            self.follow_pairs(residual.pairs());
            self.follow_triples(residual.triples());
            work.spend(
                4 * residual.pairs().len() + 3 * residual.triples().len() + residual.vars().len(),
            )?;
            if idle_passes == 1 {
                for (width, group) in residual.wider() {
                    work.spend(group.len())?;
                    match width {
                        4 => self.follow_wide(4, group),
                        5 => self.follow_wide(5, group),
                        _ => self.follow_wide(width, group),
                    }
                }
            }
            self.follow_pairs(residual.pairs());
            idle_passes = if self.find_failures(residual) { 0 } else { idle_passes + 1 };
            if self.failed.is_exhaustive() {
                return Err(Halt::Refuted);
            } else if idle_passes == 0 {
                self.find_necessary(residual);
            } else if idle_passes >= MOST_IDLE_PASSES && !self.find_necessary(residual) {
                break;
            }
        }
        Ok(())
    }

    fn follow_pairs(&mut self, pairs: &[[Lit; 2]]) {
        let implied = self.implied.as_mut_slice();
        for &[a, b] in pairs {
            let (not_a, not_b) = (implied[(!a).index()], implied[(!b).index()]);
            implied[a.index()] |= not_b;
            implied[b.index()] |= not_a;
        }
    }

    fn follow_triples(&mut self, triples: &[[Lit; 3]]) {
        let implied = self.implied.as_mut_slice();
        for &[a, b, c] in triples {
            let (not_a, not_b, not_c) =
                (implied[(!a).index()], implied[(!b).index()], implied[(!c).index()]);
            implied[a.index()] |= not_b & not_c;
            implied[b.index()] |= not_a & not_c;
            implied[c.index()] |= not_a & not_b;
        }
    }

    #[inline(always)] // So that the usual widths are constants.
    fn follow_wide(&mut self, width: usize, group: &[Lit]) {
        let implied = self.implied.as_mut_slice();
        for clause in group.chunks_exact(width) {
            let (mut all_false, mut all_but_one_false) = (Lanes::ALL, Lanes::ALL);
            for &lit in clause {
                let is_false = implied[(!lit).index()];
                all_but_one_false = (all_but_one_false & is_false) | all_false;
                all_false = all_false & is_false;
            }
            if all_but_one_false & !self.failed != Lanes::NONE {
                for &lit in clause {
                    let is_open = !implied[(!lit).index()];
                    implied[lit.index()] |= (all_but_one_false & is_open) | all_false;
                }
            }
        }
    }

    /// Returns whether there is a new one.
    fn find_failures(&mut self, residual: &Residual) -> bool {
        let known = self.failed;
        let by_var: &[[Lanes; 2]] = self.implied.as_chunks().0;
        self.failed = residual.vars().iter().fold(known, |failed, var| {
            let [positive, negative] = by_var[var.index()];
            failed | (positive & negative)
        });
        self.failed != known
    }

    /// Returns whether there is a new one.
    fn find_necessary(&mut self, residual: &Residual) -> bool {
        let mut found = false;
        residual.literals().for_each(|lit| {
            let lanes = &mut self.implied[lit.index()];
            if (*lanes | self.failed).is_exhaustive() {
                found |= std::mem::replace(lanes, Lanes::ALL) != Lanes::ALL;
            }
        });
        found
    }

    /// The literals that hold in every model of `residual`.
    pub(super) fn necessary(&self, residual: &Residual) -> impl Iterator<Item = Lit> {
        residual.literals().filter(|lit| self.implied[lit.index()] == Lanes::ALL)
    }

    /// The literals that `lane` implies.
    pub(super) fn implied_by(&self, residual: &Residual, lane: Lane) -> impl Iterator<Item = Lit> {
        residual.literals().filter(move |lit| self.implied[lit.index()].contains(lane))
    }

    pub(super) fn reductions(&self, residual: &Residual, weights: &Weights) -> Reductions {
        let mut sums = [[0.0; Lanes::SLOTS]; 2];
        for lit in residual.literals().filter(|lit| self.implied[lit.index()] != Lanes::ALL) {
            let (lanes, weight) =
                (self.implied[lit.index()] & !self.failed, weights.shortening(lit));
            for value in [false, true] {
                lanes.slots(value).for_each(|slot| sums[usize::from(value)][slot] += weight);
            }
        }
        Reductions(sums)
    }
}
