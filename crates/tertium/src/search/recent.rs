//! The literals of recent assumptions. Applications ask about the same few atoms again and again, and
//! finding one here costs a fraction of encoding it.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use tertium_cnf::Lit;
use tertium_formula::Formula;

#[derive(Clone, Default)]
pub(super) struct RecentAssumptions {
    /// By the formula's hash. Empty until the first one.
    slots: Vec<Option<(Formula, Lit)>>,
}

impl RecentAssumptions {
    const SLOTS: usize = 256;
    /// A larger formula is not kept alive for the sake of a quicker answer.
    const LARGEST: u64 = 16;

    #[inline]
    pub(super) fn get(&self, formula: &Formula) -> Option<Lit> {
        let (known, lit) = self.slots.get(Self::slot(formula))?.as_ref()?;
        (known == formula).then_some(*lit)
    }

    pub(super) fn insert(&mut self, formula: &Formula, lit: Lit) {
        if formula.size() <= Self::LARGEST {
            self.slots.resize(Self::SLOTS, None);
            self.slots[Self::slot(formula)] = Some((formula.clone(), lit));
        }
    }

    #[inline]
    fn slot(formula: &Formula) -> usize {
        FxBuildHasher.hash_one(formula) as usize % Self::SLOTS
    }
}
