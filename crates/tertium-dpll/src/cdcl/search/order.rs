//! Which variable to decide next: by a queue in focused mode, and by decaying scores (VSIDS) in stable
//! mode. Only the current mode's order is kept up to date.

use tertium_cnf::Var;

use super::mode::Mode;
use super::queue::Queue;
use crate::cdcl::heap::Heap;
use crate::cdcl::store::{Store, Trail};
use crate::cdcl::table::{LitMap, Renumbering, VarMap};

const DECAY: f64 = 0.95;
const HIGHEST_SCORE: f64 = 1e150;

#[derive(Clone, Debug, Default)]
pub(super) struct Order {
    mode: Mode,
    queue: Queue,
    /// Empty until the first stable phase, which an easy problem never reaches.
    heap: Heap,
    increment: f64,
    var_count: usize,
}

impl Order {
    pub(super) fn grow(&mut self, var_count: usize) {
        self.var_count = var_count;
        self.queue.grow(var_count);
        if self.mode == Mode::Stable {
            self.grow_heap();
        }
    }

    fn grow_heap(&mut self) {
        let known = self.heap.var_count();
        self.heap.grow(self.var_count);
        for var in Var::first(self.var_count).skip(known) {
            // Later variables first, as in the queue.
            self.heap.set_score(var, 1.0 - 1.0 / (var.index() + 1) as f64);
            self.heap.insert(var);
        }
        self.increment = self.increment.max(1.0);
    }

    /// Grows by helper variables, which are decided last.
    pub(super) fn grow_at_the_back(&mut self, var_count: usize) {
        let known = self.var_count;
        self.grow(var_count);
        let mut order = self.queue.front_to_back();
        order.rotate_left(var_count - known);
        self.queue.arrange(&order);
        self.grow_heap();
        Var::first(var_count).skip(known).for_each(|var| self.heap.set_score(var, 0.0));
    }

    pub(super) fn switch_to(&mut self, mode: Mode) {
        self.mode = mode;
        match mode {
            Mode::Focused => self.queue.rewind(),
            Mode::Stable => {
                self.grow_heap();
                Var::first(self.var_count).for_each(|var| self.heap.insert(var));
            }
        }
    }

    pub(super) fn renumber(&mut self, renumbering: &Renumbering) {
        self.queue.renumber(renumbering);
        if self.heap.var_count() > 0 {
            self.grow_heap();
            self.heap.renumber(renumbering);
        }
        self.var_count = renumbering.var_count();
        self.switch_to(self.mode);
    }

    /// Favours the variables of a conflict, which must still be assigned.
    pub(super) fn bump(&mut self, vars: &[Var]) {
        if self.mode == Mode::Focused {
            return self.queue.bump(vars);
        }
        vars.iter()
            .for_each(|&var| self.heap.set_score(var, self.heap.score(var) + self.increment));
        self.increment /= DECAY;
        if self.increment > HIGHEST_SCORE {
            self.heap.scale(1.0 / self.increment);
            self.increment = 1.0;
        }
    }

    #[inline]
    pub(super) fn unassigned(&mut self, var: Var) {
        match self.mode {
            Mode::Focused => self.queue.unassigned(var),
            Mode::Stable => self.heap.insert(var),
        }
    }

    /// The best unassigned variable. There must be one.
    pub(super) fn best(&mut self, trail: &Trail) -> Var {
        if self.mode == Mode::Focused {
            return self.queue.best(trail);
        }
        loop {
            let top = self.heap.top().expect("every unassigned variable is in the heap");
            if trail.is_open(top) {
                return top;
            }
            self.heap.pop();
        }
    }

    pub(super) fn outranks(&self, left: Var, right: Var) -> bool {
        match self.mode {
            Mode::Focused => self.queue.stamp(left) > self.queue.stamp(right),
            Mode::Stable => self.heap.score(left) > self.heap.score(right),
        }
    }

    /// Favours the variables that are in many short clauses with both signs.
    pub(super) fn reorder(&mut self, store: &Store) {
        let weights = clause_weights(store);
        if self.mode == Mode::Focused {
            return self.queue.sort_by_weight(&weights);
        }
        let highest = Var::first(self.var_count)
            .fold(self.increment, |high, var| high.max(self.heap.score(var)));
        self.heap.scale(1.0 / highest);
        self.increment /= highest;
        for var in Var::first(self.var_count) {
            self.heap.set_score(var, self.heap.score(var) + f64::from(weights[var]));
        }
    }
}

fn clause_weights(store: &Store) -> VarMap<f32> {
    let mut by_literal: LitMap<f32> = LitMap::filled(store.var_count(), 0.0);
    for clause in store.arena.essential_clauses() {
        let literals = store.arena.literals(clause);
        let weight = 4.0 / (1u64 << literals.len().min(63)) as f32;
        literals.iter().for_each(|&lit| by_literal[lit] += weight);
    }
    let mut weights = VarMap::default();
    weights.extend(Var::first(store.var_count()).map(|var| {
        let [positive, negative] = [var.positive(), var.negative()]
            .map(|lit| by_literal[lit] + store.watches.binaries(lit).len() as f32);
        positive.max(negative) + 2.0 * positive.min(negative)
    }));
    weights
}
