//! Reads the proof and takes its lemmas on trust, until unit propagation finds a conflict.

use tertium_cnf::{Cnf, Lit};
use tertium_limits::{Budget, Meter, Stop};

use super::Event;
use super::arena::{ClauseRef, State};
use super::index::{Index, Removal};
use super::propagator::{Conflict, Propagator};
use crate::reader::{Action, Reader, Step};
use crate::variables::Variables;
use crate::{Error, Reason, Report};

/// What the backward pass starts from.
pub(super) struct History {
    pub(super) propagator: Propagator,
    pub(super) variables: Variables,
    pub(super) events: Vec<Event>,
    /// For each variable, the oldest clause that can hold it.
    pub(super) first_mention: Vec<ClauseRef>,
    pub(super) conflict: Option<Conflict>,
}

pub(super) struct Forward<'a> {
    history: History,
    index: Index,
    /// The clause of the current step.
    clause: Vec<Lit>,
    budget: &'a Budget,
    meter: Meter<'a>,
}

impl<'a> Forward<'a> {
    pub(super) fn new(cnf: &Cnf, budget: &'a Budget) -> Self {
        let history = History {
            propagator: Propagator::new(),
            variables: Variables::new(cnf),
            events: Vec::new(),
            first_mention: Vec::new(),
            conflict: None,
        };
        Self { history, index: Index::default(), clause: Vec::new(), budget, meter: budget.meter() }
    }

    pub(super) fn run(
        mut self,
        cnf: &Cnf,
        reader: &mut Reader<'_>,
        report: &mut Report,
    ) -> Result<History, Error> {
        for original in cnf.clauses() {
            if self.history.conflict.is_none() {
                self.import(original.iter().map(|lit| lit.to_dimacs()))?;
                self.add()?;
            }
        }
        let mut step = Step::default();
        while let Some(action) = reader.read(&mut step)? {
            report.lemmas += u64::from(action == Action::Add);
            if action == Action::Add && step.literals.is_empty() {
                report.checked_lemmas += 1;
                return match self.history.conflict {
                    Some(_) => Ok(self.history),
                    None => Err(reader.refuse(Reason::NotImplied { lemma: Vec::new() })),
                };
            }
            if self.history.conflict.is_none() {
                self.import(step.literals.iter().copied())?;
                match action {
                    Action::Add => self.add_lemma(reader.step_number())?,
                    Action::Delete => report.missing_deletions += u64::from(!self.delete()),
                }
            }
        }
        // As for drat-trim, a conflict makes up for the empty clause.
        match self.history.conflict {
            Some(_) => Ok(self.history),
            None => Err(reader.refuse(Reason::NoEmptyClause)),
        }
    }

    fn import(&mut self, numbers: impl Iterator<Item = i32>) -> Result<(), Stop> {
        let History { propagator, variables, first_mention, .. } = &mut self.history;
        variables.import(numbers, &mut self.clause)?;
        propagator.grow(variables.count());
        first_mention.resize(variables.count(), propagator.arena.end());
        self.index.grow(variables.count());
        self.index.drop_repeats(&mut self.clause);
        Ok(())
    }

    fn add(&mut self) -> Result<ClauseRef, Stop> {
        let History { propagator, events, conflict, .. } = &mut self.history;
        let clause = propagator.arena.push(&self.clause)?;
        self.index.insert(clause, &mut propagator.arena);
        *conflict = propagator.add(clause).err();
        self.meter.spend(propagator.take_work())?;
        self.budget.check_memory(propagator.arena.bytes() + size_of_val(events.as_slice()))?;
        Ok(clause)
    }

    fn add_lemma(&mut self, step: u64) -> Result<(), Stop> {
        let trail_len = self.history.propagator.trail_len() as u32;
        let lemma = self.add()?;
        self.history.events.push(Event::Added { step, lemma, pivot: self.clause[0], trail_len });
        Ok(())
    }

    /// Tells whether the clause was there.
    fn delete(&mut self) -> bool {
        let (arena, is_unit) = self.history.propagator.arena_and_unit_test();
        let removal = self.index.remove(&self.clause, arena, is_unit);
        if let Removal::Removed(clause) = removal {
            arena.set_state(clause, State::Deleted);
            self.history.events.push(Event::Deleted(clause));
        }
        !matches!(removal, Removal::Missing)
    }
}
