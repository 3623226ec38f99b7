//! SAT sweeping (Biere, Fazekas, Fleury and Froleyks, 2024): a subsolver looks for fixed and for
//! equivalent literals in the clauses around each variable.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;
use tertium_cnf::{ClauseSink, Cnf, Lit, Var};
use tertium_common::Random;

use super::allowance::Allowance;
use super::dense::Dense;
use super::subsolver::Subsolver;
use crate::cdcl::Status;
use crate::cdcl::import::drop_repeats;
use crate::cdcl::schedule::Backoff;
use crate::cdcl::store::{ClauseRef, Store};
use crate::cdcl::table::VarMap;

#[derive(Clone, Debug)]
pub(super) struct Sweeping {
    /// How often every variable has had its turn. Each time, the neighbourhoods grow.
    completed: u32,
    backoff: Backoff,
    random: Random,
}

impl Sweeping {
    pub(super) fn new(seed: u64) -> Self {
        Self { completed: 0, backoff: Backoff::default(), random: Random::seeded(!seed) }
    }

    pub(super) fn run(&mut self, store: &mut Store, allowance: &mut Allowance<'_>) {
        if self.backoff.takes_turn() {
            let found_before = store.stats.swept;
            let tried = Dense::with(store, |dense| self.sweep(dense, allowance));
            self.backoff.record(1000 * (store.stats.swept - found_before) > tried);
        }
    }

    /// Returns how many variables it tried.
    fn sweep(&mut self, dense: &mut Dense<'_>, allowance: &mut Allowance<'_>) -> u64 {
        let mut vars: Vec<Var> =
            dense.store.active_vars().filter(|&var| !dense.store.flags[var].swept).collect();
        vars.sort_by_key(|var| dense.count(var.positive()) + dense.count(var.negative()));
        let mut queue = VecDeque::from(vars);
        let mut is_merged = VarMap::filled(dense.store.var_count(), false);
        // Merging one in a hundred variables earns as much time again.
        let reward =
            allowance.ticks_left(dense.store) * 100 / dense.store.var_count().max(100) as u64;
        let mut tried = 0;
        while allowance.remains(dense.store) {
            let Some(var) = queue.pop_front() else {
                self.completed += 1;
                dense.store.flags.items_mut().iter_mut().for_each(|flags| flags.swept = false);
                break;
            };
            let is_new = !std::mem::replace(&mut dense.store.flags[var].swept, true);
            if !is_new
                || is_merged[var]
                || dense.count(var.positive()) == 0
                || dense.count(var.negative()) == 0
            {
                continue;
            }
            tried += 1;
            let mut neighbourhood = Neighbourhood::around(dense, var, self.completed, &is_merged);
            neighbourhood.examine(dense.store, &mut self.random, allowance);
            let Neighbourhood { subsolver, proved, equivalences, .. } = neighbourhood;
            subsolver.finish(dense.store);

            for [kept, merged] in equivalences {
                is_merged[merged.var()] = true;
                allowance.extend(if dense.store.flags[merged.var()].frozen { 0 } else { reward });
                merge(dense, kept, merged);
                // One equivalence often brings the next within reach.
                dense.store.flags[kept.var()].swept = false;
                queue.push_front(kept.var());
            }
            proved.clauses().for_each(|clause| dense.insert(clause));
            dense.propagate();
        }
        tried
    }
}

/// Writes `kept` for `merged` in the essential clauses. Substitution removes the variable later.
fn merge(dense: &mut Dense<'_>, kept: Lit, merged: Lit) {
    let (mut clauses, mut renamed) = (Vec::new(), Vec::new());
    for (new, old) in [(kept, merged), (!kept, !merged)] {
        dense.copy_clauses_with(old, &mut clauses);
        for &clause in &clauses {
            renamed.clear();
            renamed.extend(
                dense.literals(clause).iter().map(|&lit| if lit == old { new } else { lit }),
            );
            if !drop_repeats(&mut renamed) {
                dense.store.proof.cite(&[!old, new]);
                dense.store.proof.cite(dense.store.arena.literals(clause));
                dense.derive(&renamed);
            }
            dense.remove(clause);
        }
    }
}

struct Neighbourhood {
    subsolver: Subsolver,
    /// In local literals, as are the candidates.
    clauses: Cnf,
    /// The literals that were true in every model so far.
    maybe_fixed: Vec<Lit>,
    /// Groups of literals that agreed in every model so far.
    maybe_equal: Vec<Vec<Lit>>,
    /// Clauses that the proof has and the store lacks, in the store's literals.
    proved: Cnf,
    equivalences: Vec<[Lit; 2]>,
}

impl Neighbourhood {
    fn around(
        dense: &mut Dense<'_>,
        centre: Var,
        completed: u32,
        is_merged: &VarMap<bool>,
    ) -> Self {
        let (depth, most_vars, most_clauses) =
            (2 + completed.min(1), 256 << completed.min(5), 1024 << completed.min(5));
        let (mut subsolver, mut clauses) = (Subsolver::proving_for(dense.store), Cnf::new());
        let (mut taken, mut found): (FxHashSet<ClauseRef>, Vec<ClauseRef>) = Default::default();
        subsolver.local(centre.positive());
        let mut expanded = 0;
        'growing: for _ in 0..depth {
            let frontier = expanded..subsolver.outer_vars().len();
            expanded = frontier.end;
            for (index, value) in frontier.flat_map(|index| [(index, true), (index, false)]) {
                dense.copy_clauses_with(subsolver.outer_vars()[index].lit(value), &mut found);
                for literals in found
                    .iter()
                    .filter(|&&clause| taken.insert(clause))
                    .map(|&clause| dense.literals(clause))
                {
                    if subsolver.outer_vars().len() >= most_vars || clauses.len() >= most_clauses {
                        break 'growing;
                    }
                    if !literals.iter().any(|lit| is_merged[lit.var()]) {
                        clauses.add_clause(subsolver.add_clause(literals.iter().copied()));
                    }
                }
            }
        }
        dense.store.stats.ticks += 100 + 2 * clauses.literal_count() as u64;
        let (maybe_fixed, maybe_equal, proved, equivalences) = Default::default();
        Self { subsolver, clauses, maybe_fixed, maybe_equal, proved, equivalences }
    }

    fn examine(&mut self, store: &mut Store, random: &mut Random, allowance: &mut Allowance<'_>) {
        if self.ask(store, &[], random, allowance) != Status::Sat {
            return;
        }
        self.maybe_fixed = self.subsolver.engine().model().literals().collect();
        self.maybe_equal = vec![self.maybe_fixed.clone()];
        self.refine(store);
        let mut fixed = Vec::new();
        while let Some(lit) = self.maybe_fixed.pop() {
            match self.ask(store, &[!lit], random, allowance) {
                Status::Sat => {}
                Status::Unsat => fixed.push(lit),
                Status::Unknown(_) => return,
            }
        }
        store.stats.swept += fixed.len() as u64;
        self.maybe_equal.retain(|group| !fixed.contains(&group[0]));
        while let Some(&[kept, .., other]) = self.maybe_equal.last().map(Vec::as_slice) {
            let status = match self.ask(store, &[kept, !other], random, allowance) {
                Status::Unsat => self.ask(store, &[!kept, other], random, allowance),
                status => status,
            };
            match status {
                Status::Sat => {}
                Status::Unsat => {
                    self.equivalences.push([kept, other].map(|lit| self.subsolver.outer(lit)));
                    self.maybe_equal.last_mut().and_then(Vec::pop);
                    self.maybe_equal.pop_if(|group| group.len() < 2);
                    store.stats.swept += 1;
                }
                Status::Unknown(_) => return,
            }
        }
    }

    /// A model thins out the candidates, and the lack of one proves a clause.
    fn ask(
        &mut self,
        store: &mut Store,
        assumptions: &[Lit],
        random: &mut Random,
        allowance: &mut Allowance<'_>,
    ) -> Status {
        if !allowance.remains(store) {
            return Status::Unknown(tertium_limits::Stop::StepLimit);
        }
        self.subsolver.scramble_phases(random);
        let status =
            self.subsolver.solve(store, assumptions, allowance.ticks_left(store), allowance.budget);
        match status {
            Status::Sat => self.refine(store),
            Status::Unsat => self.proved.add_clause(&self.subsolver.conclude(store, assumptions)),
            Status::Unknown(_) => {}
        }
        status
    }

    /// Keeps the candidates that the model bears out. A variable that is no clause's only support could be
    /// flipped alone, so it is neither fixed nor tied to another.
    fn refine(&mut self, store: &mut Store) {
        let model = self.subsolver.engine().model();
        let mut is_needed = VarMap::filled(model.var_count(), false);
        for clause in self.clauses.clauses() {
            let mut supports = clause.iter().filter(|&&lit| model.satisfies(lit));
            if let (Some(only), None) = (supports.next(), supports.next()) {
                is_needed[only.var()] = true;
            }
        }
        store.stats.ticks += self.clauses.len() as u64 / 2;
        self.maybe_fixed.retain(|&lit| model.satisfies(lit) && is_needed[lit.var()]);
        for mut group in std::mem::take(&mut self.maybe_equal) {
            group.retain(|lit| is_needed[lit.var()]);
            let false_ones: Vec<Lit> =
                group.extract_if(.., |&mut lit| !model.satisfies(lit)).collect();
            self.maybe_equal
                .extend([group, false_ones].into_iter().filter(|group| group.len() > 1));
        }
    }
}
