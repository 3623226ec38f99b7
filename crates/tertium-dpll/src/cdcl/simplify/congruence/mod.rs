//! Congruence closure (Biere, Fazekas, Fleury and Froleyks, 2024): gates with equal inputs have equal
//! outputs. It adds each equivalence as two binary clauses, for substitution to use.

mod extract;
mod gate;

use std::collections::VecDeque;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use tertium_cnf::{Lit, Var};
use tertium_limits::Budget;

use gate::{Form, Gate, Signal};

use super::allowance::Allowance;
use super::lists::Lists;
use super::subsolver::Subsolver;
use crate::cdcl::Status;
use crate::cdcl::store::{Meta, Store, Value};
use crate::cdcl::table::VarMap;

/// Returns whether it found enough to be worth running again soon.
pub(super) fn run(store: &mut Store, allowance: &mut Allowance<'_>) -> bool {
    store.clean();
    if store.is_refuted() {
        return false;
    }
    let found_before = store.stats.congruent;
    let gates = extract::gates(store);
    Closure::new(store, &gates).close(store, allowance);
    1000 * (store.stats.congruent - found_before) > store.var_count() as u64
}

/// A variable in the forest of equal literals.
#[derive(Clone, Copy)]
struct Node {
    /// What its positive literal equals, by two binary clauses; itself at a root.
    parent: Lit,
    /// The next variable of its tree, in a circle.
    next: Var,
    size: u32,
}

struct Closure<'a> {
    gates: &'a [Gate],
    nodes: VarMap<Node>,
    /// The gates that have each variable as an input.
    readers: Lists<u32>,
    queue: VecDeque<u32>,
    is_queued: Vec<bool>,
    /// For the hash of each normal form seen, a gate that had it.
    seen: FxHashMap<u32, u32>,
}

impl<'a> Closure<'a> {
    fn new(store: &Store, gates: &'a [Gate]) -> Self {
        let mut nodes = VarMap::default();
        nodes.extend(Var::first(store.var_count()).map(|var| Node {
            parent: var.positive(),
            next: var,
            size: 1,
        }));
        let mut reader_counts = VarMap::filled(store.var_count(), 0);
        gates
            .iter()
            .flat_map(|gate| &gate.function.inputs)
            .for_each(|input| reader_counts[input.var()] += 1);
        let mut readers = Lists::with_room(reader_counts.items(), 0);
        for (index, gate) in (0..).zip(gates) {
            gate.function.inputs.iter().for_each(|input| readers.push(input.var().index(), index));
        }
        let queue = (0..gates.len() as u32).collect();
        let seen = FxHashMap::with_capacity_and_hasher(gates.len(), FxBuildHasher);
        Self { gates, nodes, readers, queue, is_queued: vec![true; gates.len()], seen }
    }

    fn parent(&self, lit: Lit) -> Option<Lit> {
        Some(self.nodes[lit.var()].parent ^ lit.is_negative()).filter(|&parent| parent != lit)
    }

    fn signal(&self, store: &Store, mut lit: Lit) -> Signal {
        while let Some(parent) = self.parent(lit) {
            lit = parent;
        }
        match store.trail.value(lit) {
            Value::Open => Signal::Literal(lit),
            value => Signal::Constant(value == Value::True),
        }
    }

    fn close(&mut self, store: &mut Store, allowance: &mut Allowance<'_>) {
        while allowance.remains(store)
            && let Some(index) = self.queue.pop_front()
        {
            self.is_queued[index as usize] = false;
            let gate = &self.gates[index as usize];
            store.stats.ticks += 2 + gate.function.inputs.len() as u64;
            if let Some((twin, computed)) = self.known_value(store, index) {
                self.equate(store, self.signal(store, gate.output), computed, [index, twin]);
            }
        }
    }

    fn form(&self, store: &Store, gate: u32) -> Form {
        self.gates[gate as usize].function.normal_form(|lit| self.signal(store, lit))
    }

    /// What a gate computes, if it is trivial or has a twin, with the gate that says so.
    fn known_value(&mut self, store: &Store, gate: u32) -> Option<(u32, Signal)> {
        let (function, is_negated) = match self.form(store, gate) {
            Form::Signal(signal) => return Some((gate, signal)),
            Form::Function { function, is_negated } => (function, is_negated),
        };
        let twin = self.seen.insert(FxBuildHasher.hash_one(&function) as u32, gate)?;
        match self.form(store, twin) {
            Form::Function { function: twins, is_negated: is_twin_negated }
                if twins == function =>
            {
                let output = self.gates[twin as usize].output ^ (is_negated != is_twin_negated);
                Some((twin, self.signal(store, output)))
            }
            _ => None,
        }
    }

    /// Records that two signals are equal because of `gates`.
    fn equate(&mut self, store: &mut Store, left: Signal, right: Signal, gates: [u32; 2]) {
        let units_before = store.trail.literals().len();
        match (left, right) {
            _ if left == right => return,
            (Signal::Constant(_), Signal::Constant(_)) => self.derive(store, &[&[]], gates),
            (Signal::Constant(value), Signal::Literal(lit))
            | (Signal::Literal(lit), Signal::Constant(value)) => {
                self.derive(store, &[&[lit ^ !value]], gates);
            }
            (Signal::Literal(left), Signal::Literal(right)) if left == !right => {
                self.derive(store, &[&[]], gates)
            }
            (Signal::Literal(left), Signal::Literal(right)) => {
                self.derive(store, &[&[!left, right], &[left, !right]], gates);
                self.unite(left, right);
            }
        }
        store.stats.congruent += 1;
        store.propagate();
        store.trail.literals()[units_before..]
            .iter()
            .for_each(|unit| self.enqueue_readers(unit.var()));
    }

    fn enqueue_readers(&mut self, var: Var) {
        for &reader in self.readers.get(var.index()) {
            if !std::mem::replace(&mut self.is_queued[reader as usize], true) {
                self.queue.push_back(reader);
            }
        }
    }

    fn unite(&mut self, left: Lit, right: Lit) {
        let is_left_larger = self.nodes[left.var()].size >= self.nodes[right.var()].size;
        let (root, child) = if is_left_larger { (left, right) } else { (right, left) };
        let mut member = child.var();
        for _ in 0..self.nodes[child.var()].size {
            self.enqueue_readers(member);
            member = self.nodes[member].next;
        }
        let (root_node, child_node) = (self.nodes[root.var()], self.nodes[child.var()]);
        self.nodes[root.var()] =
            Node { next: child_node.next, size: root_node.size + child_node.size, ..root_node };
        self.nodes[child.var()] =
            Node { parent: root ^ child.is_negative(), next: root_node.next, ..child_node };
    }

    fn derive(&self, store: &mut Store, clauses: &[&[Lit]], gates: [u32; 2]) {
        if store.proof.is_on() {
            self.prove(store, clauses, gates);
        }
        clauses.iter().for_each(|clause| _ = store.insert(clause, Meta::ESSENTIAL));
    }

    /// Has a subsolver derive `clauses` from the gates, and from what is known of their literals.
    fn prove(&self, store: &mut Store, clauses: &[&[Lit]], gates: [u32; 2]) {
        let mut subsolver = Subsolver::proving_for(store);
        for gate in gates.map(|index| &self.gates[index as usize]) {
            gate.clauses().into_iter().for_each(|clause| _ = subsolver.add_clause(clause));
            for mut lit in gate.function.inputs.iter().copied().chain([gate.output]) {
                while let Some(parent) = self.parent(lit) {
                    subsolver.add_clause([!lit, parent]);
                    subsolver.add_clause([lit, !parent]);
                    lit = parent;
                }
                if !store.trail.is_open(lit.var()) {
                    subsolver.add_clause([lit ^ store.trail.is_false(lit)]);
                }
            }
        }
        // Asking for a proof must not change the search, so this work is not counted.
        let ticks = store.stats.ticks;
        for clause in clauses {
            let assumptions: Vec<Lit> = clause.iter().map(|&lit| subsolver.local(!lit)).collect();
            let status = subsolver.solve(store, &assumptions, u64::MAX, &Budget::unlimited());
            assert_eq!(status, Status::Unsat, "congruent gates have equal outputs");
            subsolver.conclude(store, &assumptions);
        }
        subsolver.finish(store);
        store.stats.ticks = ticks;
    }
}
