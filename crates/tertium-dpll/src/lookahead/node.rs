//! The work at one node of the search: infer what look-aheads can, then choose a branch.

use tertium_cnf::{Lit, Var};

use super::lanes::{Lane, Lanes};
use super::probes::{Probes, Reductions};
use super::residual::Residual;
use super::trail::Trail;
use super::weights::Weights;
use super::work::{Halt, Work};

const TRIGGER_DECAY: f32 = 0.95;

#[derive(Clone, Debug)]
pub(super) struct Examiner {
    weights: Weights,
    probes: Probes,
    /// For the double look-ahead.
    inner_probes: Probes,
    /// The reduction from which a look-ahead earns a second one beneath it.
    trigger: f32,
    /// The variable in each slot of the lanes.
    candidates: Vec<Var>,
    /// Room for sort keys: the promise, best first, above the index of the variable.
    ranked: Vec<u64>,
}

/// What examining a node came to, short of refuting it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Finding {
    /// The trail has grown so much that the node deserves a new look.
    Progress,
    /// Branch on this lane first, and on its opposite after.
    Branch(Lane),
}

impl Examiner {
    pub(super) fn new(var_count: usize) -> Self {
        Self {
            weights: Weights::new(var_count),
            probes: Probes::new(var_count),
            inner_probes: Probes::new(var_count),
            trigger: 0.0,
            candidates: Vec::new(),
            ranked: Vec::new(),
        }
    }

    /// Looks at `residual`, which is simplified and has clauses. More than `stale_after` new
    /// assignments end the look.
    pub(super) fn examine(
        &mut self,
        residual: &Residual,
        trail: &mut Trail,
        stale_after: usize,
        work: &mut Work<'_>,
    ) -> Result<Finding, Halt> {
        work.spend(residual.literal_count() + 8 * residual.vars().len())?;
        self.weights.refine(residual);
        self.preselect(residual, trail)?;
        self.probes.start(residual, &self.candidates);
        let known = trail.len();
        loop {
            self.probes.saturate(residual, work)?;
            self.probes.necessary(residual).try_for_each(|lit| trail.assign(lit))?;
            if trail.len() - known > stale_after {
                return Ok(Finding::Progress);
            }
            work.spend(24 * residual.vars().len())?;
            let reductions = self.probes.reductions(residual, &self.weights);
            let Some(lighter) = self.best_branch(trail, &reductions) else {
                return Ok(Finding::Progress);
            };
            let heavier = lighter.opposite();
            if !self.fails_beneath(residual, heavier, reductions.of(heavier), work)? {
                return Ok(Finding::Branch(lighter));
            }
            self.probes.fail(residual, heavier);
        }
    }

    /// Assigns the pure literals, and makes candidates of the most promising other variables.
    fn preselect(&mut self, residual: &Residual, trail: &mut Trail) -> Result<(), Halt> {
        self.ranked.clear();
        for &var in residual.vars() {
            match [self.weights.occurs(var.positive()), self.weights.occurs(var.negative())] {
                // Positive floats sort as their bits do.
                [true, true] => self.ranked.push(
                    u64::from(!self.weights.promise(var).to_bits()) << 32 | var.index() as u64,
                ),
                [positive, _] => trail.assign(var.lit(positive))?,
            }
        }
        if self.ranked.len() > Lanes::SLOTS {
            self.ranked.select_nth_unstable(Lanes::SLOTS);
        }
        self.ranked.truncate(Lanes::SLOTS);
        // The order that selection leaves is not promised, and it would decide ties.
        self.ranked.sort_unstable();
        self.candidates.clear();
        self.candidates.extend(self.ranked.iter().map(|&key| Var::new(key as u32 as usize)));
        Ok(())
    }

    /// The double look-ahead: repeats all the look-aheads beneath `lane`, to save a branch on it.
    /// The trigger adapts as in Heule and van Maaren (2007).
    fn fails_beneath(
        &mut self,
        residual: &Residual,
        lane: Lane,
        reduction: f32,
        work: &mut Work<'_>,
    ) -> Result<bool, Halt> {
        if reduction <= self.trigger {
            self.trigger *= TRIGGER_DECAY;
            return Ok(false);
        }
        self.inner_probes.start_beneath(residual, &self.probes, lane);
        match self.inner_probes.saturate(residual, work) {
            Err(Halt::Refuted) => Ok(true),
            outcome => {
                self.trigger = reduction;
                outcome.map(|()| false)
            }
        }
    }

    /// The variable that reduces most on both sides, with the side that reduces less.
    fn best_branch(&self, trail: &Trail, reductions: &Reductions) -> Option<Lane> {
        let open = (0..self.candidates.len()).filter(|&slot| trail.is_free(self.candidates[slot]));
        let branches = open.map(|slot| {
            // Adding a little lets the other side decide where one side reduces nothing.
            let side = |value| reductions.of(Lane { slot, value }) + 0.001;
            let (if_false, if_true) = (side(false), side(true));
            let merit = if_false * if_true / (if_false + if_true).sqrt();
            (merit, Lane { slot, value: if_true < if_false })
        });
        branches.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, lane)| lane)
    }

    pub(super) fn decision(&self, lane: Lane) -> Lit {
        self.candidates[lane.slot].lit(lane.value)
    }

    /// The literals that `lane` implied when `residual` was last examined, its own among them.
    pub(super) fn implied_by(&self, residual: &Residual, lane: Lane) -> impl Iterator<Item = Lit> {
        self.probes.implied_by(residual, lane)
    }
}
