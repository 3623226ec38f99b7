//! The literals of recent assumptions. Applications ask about the same few atoms again and again, and
//! finding one here costs a fraction of encoding it.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use tertium_cnf::Lit;
use tertium_formula::Formula;
use tertium_limits::Stop;

#[derive(Clone, Default)]
pub(super) struct RecentAssumptions {
    /// By the formula's hash. Empty until the first one.
    slots: Vec<Option<(Formula, Lit)>>,
}

impl RecentAssumptions {
    const SLOTS: usize = 256;
    /// A larger formula is not kept alive for the sake of a quicker answer.
    const LARGEST: u64 = 16;

    /// The literal of `formula`: the one that `encode` gives now, or gave before.
    #[inline]
    pub(super) fn literal(
        &mut self,
        formula: &Formula,
        encode: impl FnOnce() -> Result<Lit, Stop>,
    ) -> Result<Lit, Stop> {
        let slot: usize = FxBuildHasher.hash_one(formula) as usize % Self::SLOTS;
        if let Some(Some((known, lit))) = self.slots.get(slot)
            && known == formula
        {
            return Ok(*lit);
        }
        let lit: Lit = encode()?;
        if formula.size() <= Self::LARGEST {
            self.slots.resize(Self::SLOTS, None);
            self.slots[slot] = Some((formula.clone(), lit));
        }
        Ok(lit)
    }
}
