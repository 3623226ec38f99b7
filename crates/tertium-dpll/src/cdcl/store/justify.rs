//! Finds the clauses on the trail that a proof step rests on, so that no hot loop has to record them.

use tertium_cnf::Lit;

use super::{Conflict, Reason, Store};

impl Store {
    pub(super) fn cite_conflict(&mut self, conflict: &Conflict) {
        match conflict {
            Conflict::Binary(literals) => self.proof.cite(literals),
            Conflict::Long(clause) => self.proof.cite(self.arena.literals(*clause)),
        }
    }

    /// The reason of the implied literal `lit`, as a clause that its complement would make false.
    pub(in crate::cdcl) fn reason_as_conflict(&self, lit: Lit) -> Option<Conflict> {
        match self.trail.record(lit).reason {
            Reason::None => None,
            Reason::Binary(other) => Some(Conflict::Binary([lit, other])),
            Reason::Long(clause) => Some(Conflict::Long(clause)),
        }
    }

    /// Gives the proof a unit clause for each root literal implied from trail position `start` on.
    pub(super) fn prove_root_literals(&mut self, start: usize) {
        for position in start..self.trail.literals().len() {
            let lit = self.trail.literals()[position];
            if self.trail.level_of(lit) == 0
                && let Some(reason) = self.reason_as_conflict(lit)
            {
                self.cite_conflict(&reason);
                self.proof.add(&[lit]);
            }
        }
    }

    /// Cites the reasons that lead from the complements of `clause`'s literals to `conflict`, and it.
    #[inline]
    pub(in crate::cdcl) fn cite_implications(&mut self, clause: &[Lit], conflict: &Conflict) {
        if self.proof.wants_citations() {
            for lit in self.implications_between(clause, conflict) {
                if let Some(reason) = self.reason_as_conflict(lit) {
                    self.cite_conflict(&reason);
                }
            }
            self.cite_conflict(conflict);
        }
    }

    /// The true literals between the two, in the order of the trail.
    fn implications_between(&mut self, clause: &[Lit], conflict: &Conflict) -> Vec<Lit> {
        let mut cited = std::mem::take(&mut self.cited);
        cited.resize(self.var_count(), false);
        clause.iter().for_each(|lit| cited[lit.var()] = true);
        let mut positions: Vec<u32> = Vec::with_capacity(128);
        let (mut literals, mut next) = (self.conflict_literals(conflict), 0);
        loop {
            for &lit in literals {
                if !cited[lit.var()] && self.trail.level_of(lit) > 0 {
                    cited[lit.var()] = true;
                    positions.push(self.trail.record(lit).position);
                }
            }
            let Some(&position) = positions.get(next) else { break };
            next += 1;
            literals = self.reason_literals(
                &self.trail.record(self.trail.literals()[position as usize]).reason,
            );
        }
        positions.sort_unstable();
        let implied: Vec<Lit> =
            positions.into_iter().map(|at| self.trail.literals()[at as usize]).collect();
        clause.iter().chain(&implied).for_each(|lit| cited[lit.var()] = false);
        self.cited = cited;
        implied
    }
}
