//! Resolves away the variables that add nothing to the count: hidden ones, and counted ones that the other
//! counted variables determine. A hidden variable that they determine becomes counted. That
//! changes no count, and frees the search to decide it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use tertium_cnf::{Lit, Var};
use tertium_limits::{Meter, Stop};

use super::definition::Definer;
use super::{Formula, Halt, Role, normalised};
use crate::decomposition::LONGEST_CLIQUE;

const TICKS_PER_LITERAL: u64 = 4000;
const MAX_PAIRS: u64 = 10_000;

/// How far elimination goes. Longer clauses mean fewer variables, but they can tie together what was apart.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Daring {
    Careful,
    Bold,
}

struct Eliminator<'a> {
    daring: Daring,
    clauses: Vec<Option<Vec<Lit>>>,
    /// Removed clauses linger here until the list is next read.
    containing: Vec<Vec<usize>>,
    counts: Vec<u32>,
    roles: &'a mut [Role],
    queue: BinaryHeap<Reverse<(u64, Var)>>,
    is_queued: Vec<bool>,
    definer: Definer,
    work: u64,
    allowance: u64,
    meter: Meter<'a>,
}

impl Formula<'_> {
    pub(super) fn eliminate(&mut self, daring: Daring) -> Result<(), Halt> {
        let (var_count, allowance) = (self.roles.len(), self.allowance(TICKS_PER_LITERAL));
        let mut eliminator = Eliminator {
            daring,
            clauses: Vec::new(),
            containing: vec![Vec::new(); 2 * var_count],
            counts: vec![0; 2 * var_count],
            roles: &mut self.roles,
            queue: BinaryHeap::new(),
            is_queued: vec![false; var_count],
            definer: Definer::new(var_count),
            work: 0,
            allowance,
            meter: self.budget.meter(),
        };
        for clause in self.clauses.drain(..) {
            eliminator.meter.spend(1)?;
            eliminator.add(clause);
        }
        eliminator.work_through(Role::Hidden, Eliminator::try_to_count)?;
        eliminator.work_through(Role::Hidden, Eliminator::try_to_eliminate)?;
        eliminator.work_through(Role::Hidden, Eliminator::try_to_count)?;
        eliminator.work_through(Role::Counted, Eliminator::try_to_eliminate)?;
        self.clauses.extend(eliminator.clauses.into_iter().flatten());
        Ok(())
    }
}

impl Eliminator<'_> {
    /// Applies `step` to the variables with `role`, the rarest first, and again when their clauses change.
    fn work_through(
        &mut self,
        role: Role,
        step: fn(&mut Self, Var) -> Vec<Lit>,
    ) -> Result<(), Stop> {
        let end: u64 = self.spent() + self.allowance;
        Var::first(self.roles.len()).for_each(|var| self.enqueue(var, role));
        while let Some(Reverse((cost, var))) = self.queue.pop() {
            self.is_queued[var.index()] = false;
            let before: u64 = self.spent();
            if cost < self.cost(var) {
                self.enqueue(var, role);
            } else if before < end {
                step(self, var).into_iter().for_each(|lit| self.enqueue(lit.var(), role));
                self.meter.spend(1 + (self.spent() - before) / 64)?;
            }
        }
        Ok(())
    }

    fn spent(&self) -> u64 {
        self.work + self.definer.work
    }

    fn cost(&self, var: Var) -> u64 {
        u64::from(self.counts[var.positive().index()])
            * u64::from(self.counts[var.negative().index()])
    }

    fn enqueue(&mut self, var: Var, role: Role) {
        if self.roles[var.index()] == role
            && !std::mem::replace(&mut self.is_queued[var.index()], true)
        {
            self.queue.push(Reverse((self.cost(var), var)));
        }
    }

    fn add(&mut self, clause: Vec<Lit>) {
        for lit in &clause {
            self.containing[lit.index()].push(self.clauses.len());
            self.counts[lit.index()] += 1;
        }
        self.clauses.push(Some(clause));
    }

    fn clause(&self, index: usize) -> &[Lit] {
        self.clauses[index].as_deref().expect("the clause is present")
    }

    /// The clauses with the positive literal, then those with the negative one.
    fn clauses_of(&mut self, var: Var) -> Vec<usize> {
        let mut indices: Vec<usize> = Vec::new();
        for lit in [var.positive(), var.negative()] {
            self.work += self.containing[lit.index()].len() as u64;
            self.containing[lit.index()].retain(|&index| self.clauses[index].is_some());
            indices.extend(&self.containing[lit.index()]);
        }
        indices
    }

    /// Which of the clauses at `indices` define `var` in terms of variables with at least the role `least`.
    fn definition(&mut self, var: Var, indices: &[usize], least: Role) -> Option<Vec<bool>> {
        let is_usable = |clause: &[Lit]| {
            clause.iter().all(|lit| lit.var() == var || self.roles[lit.var().index()] >= least)
        };
        let all = indices.iter().filter_map(|&index| self.clauses[index].as_deref());
        let usable: Vec<&[Lit]> = all.clone().filter(|clause| is_usable(clause)).collect();
        let mut in_core = self.definer.define(var, &usable)?.into_iter();
        Some(all.map(|clause| is_usable(clause) && in_core.next() == Some(true)).collect())
    }

    /// Gives the literals whose variables are worth another look.
    fn try_to_count(&mut self, var: Var) -> Vec<Lit> {
        let indices: Vec<usize> = self.clauses_of(var);
        if self.definition(var, &indices, Role::Counted).is_none() {
            return Vec::new();
        }
        self.roles[var.index()] = Role::Counted;
        indices.into_iter().flat_map(|index| self.clause(index)).copied().collect()
    }

    /// Gives the literals whose variables are worth another look.
    fn try_to_eliminate(&mut self, var: Var) -> Vec<Lit> {
        if self.cost(var) > MAX_PAIRS {
            return Vec::new();
        }
        let (indices, role) = (self.clauses_of(var), self.roles[var.index()]);
        let gate: Option<Vec<bool>> = self.definition(var, &indices, role);
        let may_go: bool = gate.is_some() || role == Role::Hidden;
        let Some(resolvents) =
            may_go.then(|| self.resolvents(var, &indices, gate.as_deref())).flatten()
        else {
            return Vec::new();
        };
        self.roles[var.index()] = Role::Gone;
        let touched: Vec<Lit> =
            indices.into_iter().filter_map(|index| self.clauses[index].take()).flatten().collect();
        touched.iter().for_each(|lit| self.counts[lit.index()] -= 1);
        resolvents.into_iter().for_each(|resolvent| self.add(resolvent));
        touched
    }

    /// None if they would make the formula larger. Two clauses outside a gate need no resolvent.
    fn resolvents(
        &mut self,
        var: Var,
        indices: &[usize],
        gate: Option<&[bool]>,
    ) -> Option<Vec<Vec<Lit>>> {
        let positives = self.counts[var.positive().index()] as usize;
        let lengths = indices.iter().map(|&index| self.clause(index).len());
        let literal_count: usize = lengths.clone().sum();
        // A hidden variable is dearer to keep, as the search cannot decide it early.
        let (max_clauses, mut literals_left, longest): (usize, usize, usize) =
            match (self.roles[var.index()], self.daring) {
                (Role::Hidden, _) => (indices.len() + 8, 3 * literal_count, LONGEST_CLIQUE),
                (_, Daring::Bold) => (indices.len(), 3 * literal_count / 2, LONGEST_CLIQUE),
                (_, Daring::Careful) => (indices.len(), literal_count, 3),
            };
        let longest: usize = lengths.fold(longest, usize::max);
        let mut resolvents: Vec<Vec<Lit>> = Vec::new();
        for first in 0..positives {
            for second in (positives..indices.len())
                .filter(|&second| gate.is_none_or(|gate| gate[first] || gate[second]))
            {
                let both = self.clause(indices[first]).iter().chain(self.clause(indices[second]));
                let literals: Vec<Lit> = both.copied().filter(|lit| lit.var() != var).collect();
                self.work += 8 + 2 * literals.len() as u64;
                if let Some(resolvent) =
                    normalised(literals).filter(|resolvent| !self.is_subsumed(resolvent))
                {
                    literals_left = literals_left.checked_sub(resolvent.len())?;
                    if resolvents.len() == max_clauses || resolvent.len() > longest {
                        return None;
                    }
                    resolvents.push(resolvent);
                }
            }
        }
        Some(resolvents)
    }

    /// Looks only among the clauses of the rarer literals.
    fn is_subsumed(&mut self, sorted: &[Lit]) -> bool {
        const LONGEST_LIST: usize = 100;
        let lists = sorted
            .iter()
            .map(|lit| &self.containing[lit.index()])
            .filter(|list| list.len() <= LONGEST_LIST);
        lists.flatten().filter_map(|&index| self.clauses[index].as_ref()).any(|clause| {
            self.work += 4;
            clause.len() <= sorted.len()
                && clause.iter().all(|lit| sorted.binary_search(lit).is_ok())
        })
    }
}
