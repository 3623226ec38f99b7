//! A small engine of its own for questions about a few of the store's clauses.

use rustc_hash::FxHashMap;
use tertium_cnf::{ClauseSink, Cnf, Lit, Var};
use tertium_common::Random;
use tertium_limits::Budget;

use crate::cdcl::schedule::Schedule;
use crate::cdcl::store::{Meta, Store};
use crate::cdcl::{Cdcl, CdclOptions, Effort, Status};

/// Its *local* literals number the store's variables in the order in which it met them.
pub(super) struct Subsolver {
    engine: Cdcl,
    locals: FxHashMap<Var, Var>,
    outer_vars: Vec<Var>,
    /// What it has added to the store's proof on the way to its results.
    lemmas: Cnf,
    scratch: Vec<Lit>,
}

impl Subsolver {
    pub(super) fn new() -> Self {
        let options =
            CdclOptions { schedule: &Schedule::NESTED, ..CdclOptions::new().simplify(false) };
        let (locals, outer_vars, lemmas, scratch) = Default::default();
        Self { engine: Cdcl::with_options(options), locals, outer_vars, lemmas, scratch }
    }

    /// One whose results can go into the store's proof. End it with [`Self::finish`].
    pub(super) fn proving_for(store: &Store) -> Self {
        let mut subsolver = Self::new();
        subsolver.engine.store.proof = store.proof.nested();
        subsolver
    }

    /// The store's variables that it knows, by their local number.
    pub(super) fn outer_vars(&self) -> &[Var] {
        &self.outer_vars
    }

    pub(super) fn local(&mut self, outer: Lit) -> Lit {
        let var = self.locals.entry(outer.var()).or_insert_with(|| {
            self.outer_vars.push(outer.var());
            Var::new(self.outer_vars.len() - 1)
        });
        var.lit(outer.is_positive())
    }

    pub(super) fn outer(&self, local: Lit) -> Lit {
        self.outer_vars[local.var().index()].lit(local.is_positive())
    }

    /// Adds a clause in the store's literals, and returns it in local ones.
    pub(super) fn add_clause(&mut self, outer: impl IntoIterator<Item = Lit>) -> &[Lit] {
        self.scratch.clear();
        for lit in outer {
            let local = self.local(lit);
            self.scratch.push(local);
        }
        self.engine.add_clause(&self.scratch);
        &self.scratch
    }

    /// Solves under local assumptions, and charges the work to the store.
    pub(super) fn solve(
        &mut self,
        store: &mut Store,
        assumptions: &[Lit],
        ticks: u64,
        budget: &Budget,
    ) -> Status {
        let before = self.engine.statistics();
        let status =
            self.engine.solve_within(assumptions, budget, Effort::unlimited().ticks(ticks));
        let after = self.engine.statistics();
        // Its few clauses stay in the cache, where a tick costs less.
        store.stats.ticks +=
            10 + (after.ticks - before.ticks) / 2 + (after.decisions - before.decisions);
        status
    }

    pub(super) fn engine(&self) -> &Cdcl {
        &self.engine
    }

    /// Makes the next model as unlike the last as chance allows.
    pub(super) fn scramble_phases(&mut self, random: &mut Random) {
        let engine = &mut self.engine;
        engine.search.backtrack(&mut engine.store, 0);
        Var::first(engine.store.var_count())
            .for_each(|var| engine.search.suggest(&engine.store, var.lit(random.word() & 1 == 0)));
    }

    /// After [`Status::Unsat`] under `assumptions`, adds the clause of their complements to the store's
    /// proof, and returns it in the store's literals. Marks the store refuted if no assumption is to blame.
    pub(super) fn conclude(&mut self, store: &mut Store, assumptions: &[Lit]) -> Vec<Lit> {
        let clause: Vec<Lit> = assumptions.iter().map(|&lit| !lit).collect();
        let inner = &mut self.engine.store;
        if store.proof.is_on() {
            if let Some(&failed) = self.engine.failed.last()
                && inner.trail.level_of(failed) > 0
                && let Some(reason) = inner.reason_as_conflict(!failed)
            {
                inner.cite_implications(&clause, &reason);
            }
            inner.proof.add(&clause);
            inner.proof.replay(&mut store.proof, &self.outer_vars, &mut self.lemmas);
            // The conclusion is the caller's to delete.
            self.lemmas.truncate(self.lemmas.len().saturating_sub(1));
        }
        if inner.is_refuted() {
            store.insert(&[], Meta::ESSENTIAL);
        }
        clause.into_iter().map(|lit| self.outer(lit)).collect()
    }

    pub(super) fn finish(self, store: &mut Store) {
        self.lemmas.clauses().for_each(|lemma| store.proof.delete(lemma));
    }
}
