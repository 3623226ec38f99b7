//! Bounded variable elimination (Eén and Biere, 2005): a variable's clauses are replaced by their
//! resolvents, where those are not many more.

use tertium_cnf::{ClauseSink, Cnf, Lit, Var};

use super::allowance::Allowance;
use super::dense::Dense;
use super::gates::Sides;
use super::subsume;
use crate::cdcl::heap::Heap;
use crate::cdcl::schedule::threshold;
use crate::cdcl::store::{ClauseRef, Store};
use crate::cdcl::table::LitMap;

const ROUNDS: usize = 2;
const MOST_OCCURRENCES: usize = threshold(2000, 40);
const LONGEST_RESOLVENT: usize = threshold(100, 9);
const MOST_GROWTH: usize = 16;

#[derive(Clone, Debug, Default)]
pub(super) struct Elimination {
    /// How many clauses an elimination may add. It rises whenever nothing is left to try.
    growth_allowed: usize,
}

impl Elimination {
    pub(super) fn growth_allowed(&self) -> usize {
        self.growth_allowed
    }

    pub(super) fn run(&mut self, store: &mut Store, allowance: &mut Allowance<'_>) {
        if !store.active_vars().any(|var| is_candidate(store, var)) {
            return;
        }
        let is_complete = Dense::with(store, |dense| {
            let mut eliminator = Eliminator::new(dense.store.var_count(), self.growth_allowed);
            (0..ROUNDS).any(|_| {
                subsume::run(dense, &mut allowance.share(dense.store, 1, 3));
                eliminator.round(dense, allowance)
            })
        });
        if is_complete && self.growth_allowed < MOST_GROWTH {
            self.growth_allowed = (2 * self.growth_allowed).max(1);
            store.flags.items_mut().iter_mut().for_each(|flags| flags.to_eliminate = true);
        }
    }
}

fn is_candidate(store: &Store, var: Var) -> bool {
    store.is_active(var) && store.flags[var].to_eliminate && !store.flags[var].frozen
}

struct Eliminator {
    growth_allowed: usize,
    /// The variables that promise the fewest resolvents come first.
    queue: Heap,
    sides: Sides,
    marks: LitMap<bool>,
    resolvents: Cnf,
    parents: Vec<[ClauseRef; 2]>,
    resolvent: Vec<Lit>,
}

impl Eliminator {
    fn new(var_count: usize, growth_allowed: usize) -> Self {
        let mut queue = Heap::default();
        queue.grow(var_count);
        let sides = Sides { var: Var::new(0), clauses: Default::default(), gate: None };
        let (resolvents, parents, resolvent) = Default::default();
        Self {
            growth_allowed,
            queue,
            sides,
            marks: LitMap::filled(var_count, false),
            resolvents,
            parents,
            resolvent,
        }
    }

    fn enqueue(&mut self, dense: &Dense<'_>, var: Var) {
        if is_candidate(dense.store, var) {
            let (positive, negative) =
                (dense.count(var.positive()) as f64, dense.count(var.negative()) as f64);
            self.queue.set_score(var, positive + negative - positive * negative);
            self.queue.insert(var);
        }
    }

    /// Returns whether it tried every candidate and eliminated none.
    fn round(&mut self, dense: &mut Dense<'_>, allowance: &mut Allowance<'_>) -> bool {
        let eliminated_before = dense.store.stats.eliminated;
        Var::first(dense.store.var_count()).for_each(|var| self.enqueue(dense, var));
        while allowance.remains(dense.store) {
            let Some(var) = self.queue.pop() else {
                return dense.store.stats.eliminated == eliminated_before;
            };
            if dense.store.is_active(var) {
                dense.store.flags[var].to_eliminate = false;
                if self.is_worth_eliminating(dense, var, allowance) {
                    self.eliminate(dense);
                }
            }
        }
        false
    }

    /// If so, leaves the variable's clauses and resolvents ready.
    fn is_worth_eliminating(
        &mut self,
        dense: &mut Dense<'_>,
        var: Var,
        allowance: &Allowance<'_>,
    ) -> bool {
        let counts = [dense.count(var.positive()), dense.count(var.negative())];
        if !counts.contains(&0) && counts[0] + counts[1] > MOST_OCCURRENCES {
            return false;
        }
        self.sides.var = var;
        for side in 0..2 {
            dense.copy_clauses_with(self.sides.pivot(side), &mut self.sides.clauses[side]);
        }
        dense.store.stats.ticks += 2 * (counts[0] + counts[1]) as u64;
        self.sides.find_gate(dense, &mut self.marks);
        self.resolve_all(dense)
            || self.sides.gate.is_none()
                && self.sides.find_definition(dense, allowance.budget)
                && self.resolve_all(dense)
    }

    /// Returns whether the resolvents are within the bounds.
    fn resolve_all(&mut self, dense: &mut Dense<'_>) -> bool {
        self.resolvents.truncate(0);
        self.parents.clear();
        let Sides { var, clauses: [positives, negatives], gate } = &self.sides;
        let most = positives.len() + negatives.len() + self.growth_allowed;
        let (arena, stats) = (&dense.store.arena, &mut dense.store.stats);
        positives.iter().enumerate().all(|(index, &positive)| {
            let partners = match gate {
                Some([in_positives, in_negatives]) if index >= *in_positives => {
                    &negatives[..*in_negatives]
                }
                _ => &negatives[..],
            };
            self.resolvent.clear();
            self.resolvent.extend(arena.literals(positive).iter().filter(|lit| lit.var() != *var));
            self.resolvent.iter().for_each(|&lit| self.marks[lit] = true);
            let own = self.resolvent.len();
            let is_within_bounds = partners.iter().all(|&negative| {
                stats.ticks += 1;
                let literals = arena.literals(negative);
                if literals.iter().any(|&lit| self.marks[!lit]) {
                    return true;
                }
                self.resolvent.truncate(own);
                self.resolvent
                    .extend(literals.iter().filter(|&&lit| lit.var() != *var && !self.marks[lit]));
                self.resolvents.add_clause(&self.resolvent);
                self.parents.push([positive, negative]);
                self.resolvent.len() <= LONGEST_RESOLVENT && self.parents.len() <= most
            });
            self.resolvent[..own].iter().for_each(|&lit| self.marks[lit] = false);
            is_within_bounds
        })
    }

    fn eliminate(&mut self, dense: &mut Dense<'_>) {
        for (resolvent, parents) in self.resolvents.clauses().zip(&self.parents) {
            parents
                .iter()
                .for_each(|&parent| dense.store.proof.cite(dense.store.arena.literals(parent)));
            dense.derive(resolvent);
        }
        let (store, Sides { var, clauses, gate }) = (&mut *dense.store, &self.sides);
        // A gate and the resolvents imply the other clauses.
        let needed = gate.unwrap_or([clauses[0].len(), clauses[1].len()]);
        let shelved = clauses[0][..needed[0]].iter().chain(&clauses[1][..needed[1]]);
        store.names.shelve(*var, shelved.map(|&clause| store.arena.literals(clause)));
        store.flags[*var].removed = true;
        store.stats.eliminated += 1;
        store.stats.eliminated_by_gate += u64::from(gate.is_some());

        let mut neighbours = std::mem::take(&mut self.resolvent);
        neighbours.clear();
        for &clause in clauses.iter().flatten() {
            neighbours.extend_from_slice(dense.literals(clause));
            dense.shelve(clause);
        }
        dense.propagate();
        dense.store.stats.ticks += neighbours.len() as u64;
        neighbours.iter().for_each(|lit| self.enqueue(dense, lit.var()));
        self.resolvent = neighbours;
    }
}
