//! Undoes the steps, newest first, and checks the lemmas that the conflict rests on.

use rustc_hash::FxHashMap;
use tertium_cnf::Lit;
use tertium_limits::{Budget, Meter, Stop};

use super::Event;
use super::arena::{ClauseRef, State};
use super::forward::History;
use super::propagator::Propagator;
use crate::{Error, Reason, Report};

pub(super) struct Backward<'a> {
    propagator: Propagator,
    first_mention: Vec<ClauseRef>,
    /// The clauses, deleted or not, that hold a literal. Filled when a RAT check asks.
    occurrences: FxHashMap<Lit, Vec<ClauseRef>>,
    literals: Vec<Lit>,
    meter: Meter<'a>,
}

impl<'a> Backward<'a> {
    pub(super) fn run(
        history: History,
        every_lemma: bool,
        budget: &'a Budget,
        report: &mut Report,
    ) -> Result<(), Error> {
        let History { mut propagator, variables, events, first_mention, conflict } = history;
        let Some(&Event::Added { lemma: last, trail_len, .. }) = events.last() else {
            return Ok(());
        };
        propagator.trace(conflict.expect("the forward pass ends in a conflict"));
        propagator.backtrack(trail_len as usize);
        propagator.set_horizon(last);
        propagator.rewatch_all();

        let (occurrences, meter) = (FxHashMap::default(), budget.meter());
        let mut this = Self { propagator, first_mention, occurrences, literals: Vec::new(), meter };
        for event in events.into_iter().rev() {
            this.meter.spend(this.propagator.take_work())?;
            match event {
                Event::Deleted(clause) => this.propagator.undelete(clause),
                Event::Added { step, lemma, pivot, trail_len } => {
                    this.propagator.backtrack(trail_len as usize);
                    this.propagator.set_horizon(lemma);
                    let is_needed = every_lemma || this.propagator.arena.is(lemma, State::Core);
                    if is_needed && !this.is_redundant(lemma, pivot, report)? {
                        let mut literals = this.propagator.arena.literals(lemma).to_vec();
                        literals.sort_by_key(|&lit| (lit != pivot, lit));
                        let lemma = literals.into_iter().map(|lit| variables.export(lit)).collect();
                        return Err(Error::Refused { step, reason: Reason::NotImplied { lemma } });
                    }
                }
            }
        }
        Ok(())
    }

    fn is_redundant(
        &mut self,
        lemma: ClauseRef,
        pivot: Lit,
        report: &mut Report,
    ) -> Result<bool, Stop> {
        report.checked_lemmas += 1;
        let root = self.propagator.trail_len();
        let mut holds = self.refutes(lemma, None);
        if !holds {
            report.rat_lemmas += 1;
            holds = self.refutes_resolvents(lemma, pivot)?;
        }
        self.propagator.backtrack(root);
        Ok(holds)
    }

    /// Makes `clause` false, apart from one literal, and tells whether that ends in a conflict.
    fn refutes(&mut self, clause: ClauseRef, apart_from: Option<Lit>) -> bool {
        self.literals.clear();
        self.literals.extend_from_slice(self.propagator.arena.literals(clause));
        let assumed = self.literals.iter().copied().filter(|&lit| Some(lit) != apart_from);
        let conflict = self.propagator.assume_false(assumed).err();
        conflict.inspect(|&conflict| self.propagator.trace(conflict)).is_some()
    }

    /// With `lemma` assumed false, tells whether each resolvent on `pivot` ends in a conflict.
    fn refutes_resolvents(&mut self, lemma: ClauseRef, pivot: Lit) -> Result<bool, Stop> {
        let shared = self.propagator.trail_len();
        for candidate in self.candidates(lemma, !pivot)? {
            if !self.refutes(candidate, Some(!pivot)) {
                return Ok(false);
            }
            self.propagator.backtrack(shared);
            self.meter.spend(self.propagator.take_work())?;
        }
        Ok(true)
    }

    /// The clauses with `lit` that are present when `lemma` is added.
    fn candidates(&mut self, lemma: ClauseRef, lit: Lit) -> Result<Vec<ClauseRef>, Stop> {
        let arena = &self.propagator.arena;
        if !self.occurrences.contains_key(&lit) {
            // Most pivots are new variables, which makes this scan short.
            let (mut found, mut clause) = (Vec::new(), self.first_mention[lit.var().index()]);
            while clause < lemma {
                self.meter.spend(1)?;
                if arena.literals(clause).contains(&lit) {
                    found.push(clause);
                }
                clause = arena.after(clause);
            }
            self.occurrences.insert(lit, found);
        }
        let is_present = |&clause: &ClauseRef| clause < lemma && !arena.is(clause, State::Deleted);
        Ok(self.occurrences[&lit].iter().copied().filter(is_present).collect())
    }
}
