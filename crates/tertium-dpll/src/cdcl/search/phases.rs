//! Which value to give a decided variable (Biere and Fleury, 2020).

use tertium_cnf::{Lit, Var};

use crate::cdcl::table::{Renumbering, VarMap};

#[derive(Clone, Copy, Debug)]
struct Phase {
    /// Its last value.
    saved: bool,
    /// Its value in the largest conflict-free assignment since the last rephasing.
    target: Option<bool>,
    /// The same, since the best phases were last taken up.
    best: Option<bool>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Phases {
    phases: VarMap<Phase>,
    target_size: usize,
    best_size: usize,
}

impl Phases {
    pub(super) fn var_count(&self) -> usize {
        self.phases.var_count()
    }

    pub(super) fn grow(&mut self, var_count: usize) {
        self.phases.resize(var_count, Phase { saved: true, target: None, best: None });
    }

    pub(super) fn renumber(&mut self, renumbering: &Renumbering) {
        let dropped = self.var_count() - renumbering.var_count();
        self.target_size = self.target_size.saturating_sub(dropped);
        self.best_size = self.best_size.saturating_sub(dropped);
        self.phases.renumber(renumbering);
    }

    #[inline]
    pub(super) fn save(&mut self, lit: Lit) {
        self.phases[lit.var()].saved = lit.is_positive();
    }

    /// Makes `lit` the choice of both modes.
    pub(super) fn suggest(&mut self, lit: Lit) {
        self.save(lit);
        self.phases[lit.var()].target = Some(lit.is_positive());
    }

    pub(super) fn saved(&self, var: Var) -> bool {
        self.phases[var].saved
    }

    pub(super) fn target(&self, var: Var) -> bool {
        self.phases[var].target.unwrap_or(self.phases[var].saved)
    }

    /// Remembers a conflict-free assignment if it is the largest so far.
    pub(super) fn note_consistent(&mut self, literals: &[Lit]) {
        if literals.len() > self.target_size {
            self.target_size = literals.len();
            literals.iter().for_each(|lit| self.phases[lit.var()].target = Some(lit.is_positive()));
        }
        if literals.len() > self.best_size {
            self.best_size = literals.len();
            literals.iter().for_each(|lit| self.phases[lit.var()].best = Some(lit.is_positive()));
        }
    }

    /// Replaces the saved and the target phases.
    pub(super) fn reset(&mut self, value_of: impl Fn(Var) -> bool) {
        Var::first(self.var_count()).for_each(|var| self.suggest(var.lit(value_of(var))));
        self.target_size = 0;
    }

    pub(super) fn reset_to_best(&mut self) {
        for phase in self.phases.items_mut() {
            phase.saved = phase.best.unwrap_or(phase.saved);
            phase.target = Some(phase.saved);
        }
        self.forget_sizes();
    }

    /// Lets any assignment count as the largest, as when the question has changed.
    pub(super) fn forget_sizes(&mut self) {
        (self.target_size, self.best_size) = (0, 0);
    }
}
