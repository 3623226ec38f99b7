//! Finds the clauses on the trail that a proof step rests on, so that no hot loop has to record them.

use tertium_cnf::Lit;

use super::{Arena, Conflict, Meta, Reason, Store};
use crate::cdcl::proof::{Hints, Proof};

/// Scratch, sized only for a proof. The sets have a bit for each position of the trail, and are empty
/// between calls.
#[derive(Clone, Debug, Default)]
pub(super) struct Implications {
    given: Vec<u64>,
    needed: Vec<u64>,
    /// The true literals that were needed, the latest first.
    literals: Vec<Lit>,
}

impl Store {
    /// For a store that has no clauses yet.
    pub(in crate::cdcl) fn start_proof(&mut self, proof: Proof) {
        self.proof = proof;
        if self.proof.hints().is_some() {
            self.arena = Arena::with_notes();
        }
    }

    /// As [`Self::insert`], for the very last clause that the proof got.
    #[inline]
    pub(in crate::cdcl) fn insert_last_proved(&mut self, literals: &[Lit], meta: Meta) -> Reason {
        let reason = self.insert(literals, meta);
        if let Reason::Long(clause) = reason
            && let Some(id) = self.proof.last_id()
        {
            self.arena.set_note(clause, id);
        }
        reason
    }

    pub(super) fn cite_conflict(&mut self, conflict: &Conflict) {
        match conflict {
            Conflict::Binary(literals) => self.proof.cite(literals),
            Conflict::Long(clause) => self.proof.cite(self.arena.literals(*clause)),
        }
    }

    /// The reason of the implied literal `lit`, as a clause that its complement would make false.
    pub(in crate::cdcl) fn reason_as_conflict(&self, lit: Lit) -> Option<Conflict> {
        as_conflict(lit, self.trail.record(lit).reason)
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
    /// Nothing more may be cited for the step.
    #[inline]
    pub(in crate::cdcl) fn cite_implications(&mut self, clause: &[Lit], conflict: &Conflict) {
        if self.proof.wants_citations() {
            let mut implications = std::mem::take(&mut self.implications);
            implications.find(self, clause, conflict);
            self.cite_in_order(implications.literals.iter().rev().copied(), conflict);
            self.implications = implications;
        }
    }

    fn cite_in_order(&mut self, implied: impl Iterator<Item = Lit>, conflict: &Conflict) {
        let reasons = implied.map(|lit| {
            let record = self.trail.record(lit);
            as_conflict(lit, record.reason).filter(|_| record.level > 0).ok_or(lit)
        });
        let steps = reasons.chain([Ok(*conflict)]);
        if let Some(mut hints) = self.proof.hints() {
            for step in steps {
                match step {
                    Ok(reason) => hint_at(&mut hints, &mut self.arena, reason),
                    Err(unit) => hints.unit(unit),
                }
            }
        } else {
            for reason in steps.flatten() {
                match &reason {
                    Conflict::Binary(literals) => self.proof.cite(literals),
                    Conflict::Long(clause) => self.proof.cite(self.arena.literals(*clause)),
                }
            }
        }
    }
}

fn as_conflict(lit: Lit, reason: Reason) -> Option<Conflict> {
    match reason {
        Reason::None | Reason::Deferred | Reason::Explained(_) => None,
        Reason::Binary(other) => Some(Conflict::Binary([lit, other])),
        Reason::Long(clause) => Some(Conflict::Long(clause)),
    }
}

/// A long clause keeps its id as its note, which saves looking it up by its literals again.
#[inline]
fn hint_at(hints: &mut Hints<'_>, arena: &mut Arena, clause: Conflict) {
    match clause {
        Conflict::Binary(literals) => hints.binary(literals),
        Conflict::Long(clause) => match arena.note(clause) {
            Some(id) => hints.known(id.into()),
            None => arena.set_note(clause, hints.clause(arena.literals(clause))),
        },
    }
}

impl Implications {
    /// Walks down the trail from `conflict`, and stops at the literals of `clause` and at the root.
    fn find(&mut self, store: &Store, clause: &[Lit], conflict: &Conflict) {
        let trail = &store.trail;
        let word_count = trail.literals().len().div_ceil(64).max(self.needed.len());
        self.given.resize(word_count, 0);
        self.needed.resize(word_count, 0);
        self.literals.clear();
        let place = |lit: Lit| {
            let position = trail.record(lit).position as usize;
            (position / 64, 1u64 << (position % 64))
        };
        let given = clause.iter().filter(|lit| !trail.is_open(lit.var())).map(|&lit| place(lit));
        given.clone().for_each(|(word, bit)| self.given[word] |= bit);

        let (mut lowest, mut current) = (usize::MAX, 0);
        for (word, bit) in store.conflict_literals(conflict).iter().map(|&lit| place(lit)) {
            self.needed[word] |= bit;
            (lowest, current) = (lowest.min(word), current.max(word));
        }
        loop {
            let mut done = self.given[current];
            while let Some(offset) = (self.needed[current] & !done).checked_ilog2() {
                done |= 1 << offset;
                let lit = trail.literals()[64 * current + offset as usize];
                self.literals.push(lit);
                let record = trail.record(lit);
                if record.level > 0 {
                    for &other in store.reason_literals(&record.reason) {
                        let (word, bit) = place(other);
                        self.needed[word] |= bit;
                        lowest = lowest.min(word);
                    }
                }
            }
            self.needed[current] = 0;
            match self.needed[lowest..current].iter().rposition(|&bits| bits != 0) {
                Some(next) => current = lowest + next,
                None => break,
            }
        }
        given.for_each(|(word, _)| self.given[word] = 0);
    }
}
