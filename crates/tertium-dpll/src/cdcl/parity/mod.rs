//! Proves that parity constraints add up to 0 = 1 (after Philipp and Rebola-Pardo, 2016).
//!
//! The sum so far may have many variables, so a tree of helper variables stands for it: each leaf is a
//! variable or nothing, and each node the XOR of its children. A variable enters or leaves the sum by
//! new helpers along one path.

mod xor;

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_cnf::{Cnf, Lit, Var, sort_clause};
use tertium_limits::{Budget, Stop};

use xor::{Clause, Xor};

use super::import::drop_repeats;
use super::store::{Meta, Store};
use super::{Effort, Status};

const WIDEST: usize = 16;
/// Each takes some hundred steps of the proof.
const MOST_LITERALS: usize = 1 << 16;

#[derive(Debug)]
pub(super) struct Summation {
    remaining: Vec<Xor>,
    /// The root is at 1, and the children of `n` at `2n` and `2n + 1`.
    tree: Vec<Option<Var>>,
    leaves: FxHashMap<Var, usize>,
    /// The value of the root, as the proof has it.
    known: Xor,
}

impl Summation {
    /// Each list of `parities` says that an odd number of its literals is true. None unless `cnf` has
    /// all their clauses and they add up to a contradiction.
    pub(super) fn new(cnf: &Cnf, parities: &Cnf) -> Option<Self> {
        let read = |literals: &[Lit]| {
            let is_odd = literals.iter().fold(true, |is_odd, lit| is_odd ^ lit.is_negative());
            Xor::new(literals.iter().map(|lit| lit.var()), is_odd)
        };
        let remaining: Vec<Xor> = parities.clauses().map(read).collect();
        let is_small = parities.literal_count() <= MOST_LITERALS
            && cnf.var_count() < Var::LIMIT / 4
            && remaining.iter().all(|xor| (1..=WIDEST).contains(&xor.vars.len()));
        if !is_small || Xor::sum(&remaining) != Xor::new([], true) {
            return None;
        }
        let sorted = |clause: &[Lit]| {
            let mut clause = clause.to_vec();
            sort_clause(&mut clause);
            Clause::from_vec(clause)
        };
        let given: FxHashSet<Clause> = cnf.clauses().map(sorted).collect();
        if !remaining.iter().flat_map(Xor::clauses).all(|clause| given.contains(&clause)) {
            return None;
        }
        let mut vars: Vec<Var> = remaining.iter().flat_map(|xor| xor.vars.clone()).collect();
        vars.sort_unstable();
        vars.dedup();
        let tree = vec![None; 2 * vars.len()];
        let leaves = vars.iter().copied().zip(vars.len()..).collect();
        Some(Self { remaining, tree, leaves, known: Xor::default() })
    }

    /// Gives the clauses their ids. The store itself needs none of them.
    pub(super) fn begin(cnf: &Cnf, store: &mut Store) {
        store.names.ensure_callers(cnf.var_count());
        store.adopt_new_vars();
        let mut literals = Vec::new();
        for clause in cnf.clauses() {
            clause.clone_into(&mut literals);
            let is_tautology = drop_repeats(&mut literals);
            store.proof.original(&literals, !is_tautology && literals.len() < clause.len());
        }
    }

    pub(super) fn run(&mut self, store: &mut Store, budget: &Budget, effort: Effort) -> Status {
        let last_tick = store.stats.ticks.saturating_add(effort.ticks);
        while !store.is_refuted() {
            if let Err(stop) = budget.check() {
                return Status::Unknown(stop);
            } else if store.stats.ticks > last_tick || store.proof.has_failed() {
                return Status::Unknown(Stop::StepLimit);
            }
            self.advance(store);
        }
        Status::Unsat
    }

    /// Adds one more constraint to the sum. The store is refuted after the last, if not before.
    fn advance(&mut self, store: &mut Store) {
        let mut premises: Vec<Xor> = self.remaining.pop().into_iter().collect();
        for var in premises[0].vars.clone() {
            premises.push(self.toggle(var, store));
        }
        premises.push(std::mem::take(&mut self.known));
        self.known = Xor::derive_sum(&premises, store);
        premises[1..].iter().for_each(|lemma| lemma.delete(store));
        if self.known == Xor::new([], true) {
            store.insert(&[], Meta::ESSENTIAL);
        }
    }

    /// Puts `var` into the tree or takes it out. Returns the proof's word that the old root and the new
    /// one differ by `var`.
    fn toggle(&mut self, var: Var, store: &mut Store) -> Xor {
        let mut node = self.leaves[&var];
        let mut old = self.tree[node];
        self.tree[node] = old.xor(Some(var));
        let mut lemma = Xor::default();
        while node > 1 {
            let (new, sibling, old_parent) =
                (self.tree[node], self.tree[node ^ 1], self.tree[node / 2]);
            let needs_helper = new.is_some() && sibling.is_some();
            let parent = if needs_helper { Some(add_helper(store)) } else { new.or(sibling) };
            // A node with one child is that child, and then its definition says nothing.
            let [outdated, current] = [[old_parent, old, sibling], [parent, new, sibling]]
                .map(|vars| Xor::new(vars.into_iter().flatten(), false));

            current.define(store);
            let premises = [lemma, outdated, current];
            lemma = Xor::derive_sum(&premises, store);
            premises[..2].iter().for_each(|used| used.delete(store));
            (node, old) = (node / 2, old_parent);
            self.tree[node] = parent;
        }
        lemma
    }
}

fn add_helper(store: &mut Store) -> Var {
    let helper = store.names.add_helper();
    store.proof.learn_names(&store.names);
    helper
}
