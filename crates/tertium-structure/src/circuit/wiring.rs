//! An order in which variables follow from the inputs.
//!
//! A clause is *ready* once all its variables but one are known. A variable is computed by making one of its
//! literals true only where a ready clause forces it. That loses no model's inputs if the other ready clauses
//! force the complement everywhere else, or if no other clause has the literal.

use std::collections::VecDeque;

use tertium_cnf::{Cnf, Lit, Var};

use super::neighbourhood::Neighbourhood;
use crate::lists::Lists;
use crate::work::{Halt, Work};

/// How a variable gets its value.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Input(Var),
    /// This literal is true where it is forced.
    Forced(Lit),
}

pub(super) struct Wiring<'a> {
    clauses: &'a Cnf,
    occurrences: &'a Lists<u32>,
    inputs: Vec<Var>,
    order: Vec<Source>,
    is_known: Vec<bool>,
    /// By clause: how many of its variables are not known.
    unknown_counts: Vec<u32>,
    /// By literal: the clauses that were ready with it as their last.
    ready: Vec<Vec<u32>>,
    /// The variables with new ready clauses.
    queue: VecDeque<Var>,
    is_queued: Vec<bool>,
    neighbourhood: Neighbourhood,
}

impl<'a> Wiring<'a> {
    /// With no inputs yet.
    pub(super) fn new(
        clauses: &'a Cnf,
        occurrences: &'a Lists<u32>,
        work: &mut Work<'_>,
    ) -> Result<Self, Halt> {
        let var_count: usize = clauses.var_count();
        work.spend(clauses.len() + 8 * var_count)?;
        let mut wiring = Self {
            clauses,
            occurrences,
            inputs: Vec::new(),
            order: Vec::new(),
            is_known: vec![false; var_count],
            unknown_counts: clauses.clauses().map(|clause| clause.len() as u32).collect(),
            ready: vec![Vec::new(); 2 * var_count],
            queue: Var::first(var_count).collect(),
            is_queued: vec![true; var_count],
            neighbourhood: Neighbourhood::new(var_count),
        };
        wiring.spread(work)?;
        Ok(wiring)
    }

    pub(super) fn inputs(&self) -> &[Var] {
        &self.inputs
    }

    pub(super) fn order(&self) -> &[Source] {
        &self.order
    }

    pub(super) fn is_known(&self, var: Var) -> bool {
        self.is_known[var.index()]
    }

    pub(super) fn is_complete(&self) -> bool {
        self.order.len() == self.is_known.len()
    }

    /// The clauses in which `lit` was the last to become known.
    pub(super) fn ending_in(&self, lit: Lit) -> impl Iterator<Item = &'a [Lit]> + Clone {
        let clauses: &'a Cnf = self.clauses;
        self.ready[lit.index()].iter().map(move |&index| clauses.clause(index as usize))
    }

    /// Makes `var` an input, unless it is known.
    pub(super) fn supply(&mut self, var: Var, work: &mut Work<'_>) -> Result<(), Halt> {
        if self.is_known(var) {
            return Ok(());
        }
        self.inputs.push(var);
        self.learn(var, Source::Input(var), work)?;
        self.spread(work)
    }

    fn spread(&mut self, work: &mut Work<'_>) -> Result<(), Halt> {
        while let Some(var) = self.queue.pop_front() {
            self.is_queued[var.index()] = false;
            if let Some(lit) = self.forced_literal(var, work)? {
                self.learn(var, Source::Forced(lit), work)?;
            }
        }
        Ok(())
    }

    /// The literal by which `var` can be computed now.
    fn forced_literal(&mut self, var: Var, work: &mut Work<'_>) -> Result<Option<Lit>, Halt> {
        let ready = |lit: Lit| -> &[u32] { &self.ready[lit.index()] };
        let mut literals: [Lit; 2] = [var.positive(), var.negative()];
        literals.sort_by_key(|&lit| ready(lit).len());
        let all_ready =
            literals.into_iter().find(|&lit| ready(lit).len() == self.occurrences[lit].len());
        if all_ready.is_some() || ready(literals[0]).is_empty() {
            return Ok(all_ready);
        }
        let clauses =
            literals.into_iter().flat_map(ready).map(|&index| self.clauses.clause(index as usize));
        let is_forced: bool =
            self.neighbourhood.load(var, clauses, work)? && self.neighbourhood.is_forced(work)?;
        Ok(is_forced.then_some(literals[0]))
    }

    fn learn(&mut self, var: Var, source: Source, work: &mut Work<'_>) -> Result<(), Halt> {
        self.is_known[var.index()] = true;
        self.order.push(source);
        for lit in [var.positive(), var.negative()] {
            work.spend(4 + 5 * self.occurrences[lit].len())?;
            for &index in &self.occurrences[lit] {
                self.unknown_counts[index as usize] -= 1;
                if self.unknown_counts[index as usize] == 1
                    && let Some(last) = self
                        .clauses
                        .clause(index as usize)
                        .iter()
                        .find(|lit| !self.is_known(lit.var()))
                {
                    self.ready[last.index()].push(index);
                    if !std::mem::replace(&mut self.is_queued[last.var().index()], true) {
                        self.queue.push_back(last.var());
                    }
                }
            }
        }
        Ok(())
    }
}
