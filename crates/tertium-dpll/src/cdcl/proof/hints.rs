//! The short way to an LRAT step, for a caller that knows the exact order of its hints.

use tertium_cnf::{Lit, Var};

use super::lrat::{Id, Lrat};
use crate::cdcl::table::{LitMap, VarMap};

/// For each internal literal, the binary clause that last implied it: its other literal and its id.
pub(super) type LastBinaries = LitMap<Option<(Lit, u32)>>;

/// Takes internal literals. Each hint must be unit under those before it, and the last one false.
pub(in crate::cdcl) struct Hints<'a> {
    pub(super) lrat: &'a mut Lrat,
    pub(super) name_of_internal: &'a VarMap<Var>,
    pub(super) last_binaries: &'a mut LastBinaries,
}

impl Hints<'_> {
    #[inline]
    pub(in crate::cdcl) fn known(&mut self, id: Id) {
        self.lrat.hint_at(id);
    }

    #[inline]
    pub(in crate::cdcl) fn unit(&mut self, lit: Lit) {
        self.known(self.lrat.id_of_unit(self.name(lit)));
    }

    #[inline]
    pub(in crate::cdcl) fn binary(&mut self, [lit, other]: [Lit; 2]) {
        match self.last_binaries[lit] {
            Some((last, id)) if last == other => self.known(id.into()),
            _ => {
                let id = self.clause(&[lit, other]);
                self.last_binaries[lit] = u32::try_from(id).ok().map(|id| (other, id));
            }
        }
    }

    /// Returns the clause's id, which holds until the clause is deleted.
    pub(in crate::cdcl) fn clause(&mut self, clause: &[Lit]) -> Id {
        let id = self.lrat.id_of(clause.iter().map(|&lit| self.name(lit)));
        self.known(id);
        id
    }

    #[inline]
    fn name(&self, lit: Lit) -> Lit {
        self.name_of_internal[lit.var()].lit(lit.is_positive())
    }
}
