//! Constraints `x + gap <= y`, as edges along which bounds travel (Feydy, Schutt and Stuckey, 2008).
//!
//! This is Bellman and Ford's method with Tarjan's subtree disassembly: when a bound rises, all that it had
//! raised before will rise again, so those leave the queue. If the edge's own start is among them, the cycle is
//! positive.

use std::collections::VecDeque;

use tertium_cnf::Lit;

use crate::state::{Edge, Fact, Outcome, Reason, State, View};

#[derive(Clone, Debug, Default)]
pub(crate) struct Differences {
    nodes: Vec<Node>,
    /// By literal, the edges that it switches on.
    switched: Vec<Vec<u32>>,
    queue: VecDeque<View>,
    /// The views that have a parent, or have had one in this run.
    raised: Vec<View>,
    subtree: Vec<View>,
}

#[derive(Clone, Debug, Default)]
struct Node {
    /// The edges from here that hold, in the order in which they came to.
    active: Vec<u32>,
    /// The edges from here that have a condition.
    conditional: Vec<u32>,
    /// The edge that last raised it in this run.
    parent: Option<u32>,
    has_children: bool,
    is_queued: bool,
}

impl Differences {
    /// Adds an edge between two variables, and its mirror image for the upper bounds. Away from the root, it
    /// must have an open condition.
    pub(crate) fn add(&mut self, state: &mut State, mut edge: Edge) {
        if edge.condition.is_some_and(|lit| state.is_false(lit)) {
            return;
        }
        edge.condition = edge.condition.filter(|&lit| state.is_open(lit));
        self.nodes.resize(self.nodes.len().max(2 * state.variable_count()), Node::default());
        for edge in [edge, Edge { from: -edge.to, to: -edge.from, ..edge }] {
            let place = state.edges.len() as u32;
            state.edges.push(edge);
            let node = &mut self.nodes[edge.from.index()];
            if let Some(lit) = edge.condition {
                node.conditional.push(place);
                self.switched.resize(self.switched.len().max(lit.index() + 1), Vec::new());
                self.switched[lit.index()].push(place);
            } else {
                node.active.push(place);
            }
            self.wake(edge.from);
        }
    }

    #[inline]
    pub(crate) fn switch_on(&mut self, state: &State, lit: Lit) {
        for place in 0..self.switched.get(lit.index()).map_or(0, Vec::len) {
            let place = self.switched[lit.index()][place];
            let Edge { from, to, gap, .. } = state.edges[place as usize];
            self.nodes[from.index()].active.push(place);
            if state.lower(from) + gap > state.lower(to) {
                self.wake(from);
            }
        }
    }

    /// Undoes the latest [`switch_on`](Self::switch_on).
    #[inline]
    pub(crate) fn switch_off(&mut self, state: &State, lit: Lit) {
        for &place in self.switched.get(lit.index()).into_iter().flatten() {
            self.nodes[state.edges[place as usize].from.index()].active.pop();
        }
    }

    /// Hears that something other than an edge has raised a bound.
    #[inline]
    pub(crate) fn notice(&mut self, view: View) {
        if let Some(node) = self.nodes.get_mut(view.index()) {
            node.parent = None;
            self.wake(view);
        }
    }

    #[inline]
    fn wake(&mut self, view: View) {
        if let Some(node) = self.nodes.get_mut(view.index())
            && !(node.is_queued || node.active.is_empty() && node.conditional.is_empty())
        {
            node.is_queued = true;
            self.queue.push_back(view);
        }
    }

    #[inline]
    pub(crate) fn is_awake(&self) -> bool {
        !self.queue.is_empty()
    }

    pub(crate) fn abandon_run(&mut self, state: &State) {
        self.queue.drain(..).for_each(|view| self.nodes[view.index()].is_queued = false);
        self.forget_tree(state);
    }

    /// Works until it is done, or the state has counted `last_tick`.
    pub(crate) fn propagate(&mut self, state: &mut State, last_tick: u64) -> Outcome {
        let mut outcome = Ok(());
        while outcome.is_ok()
            && state.ticks < last_tick
            && let Some(from) = self.queue.pop_front()
        {
            if std::mem::take(&mut self.nodes[from.index()].is_queued) {
                outcome = self.scan(state, from);
            }
        }
        // A run that is only interrupted keeps its tree, or it might never see a long cycle close.
        if outcome.is_err() || self.queue.is_empty() {
            self.forget_tree(state);
        }
        outcome
    }

    fn forget_tree(&mut self, state: &State) {
        for view in self.raised.drain(..) {
            self.nodes[view.index()].has_children = false;
            if let Some(parent) = self.nodes[view.index()].parent.take() {
                self.nodes[state.edges[parent as usize].from.index()].has_children = false;
            }
        }
    }

    fn scan(&mut self, state: &mut State, from: View) -> Outcome {
        let (lower, node) = (state.lower(from), &self.nodes[from.index()]);
        state.ticks += 1 + (node.active.len() + node.conditional.len()) as u64 / 2;
        for position in 0..node.active.len() {
            let place = self.nodes[from.index()].active[position];
            let Edge { to, gap, .. } = state.edges[place as usize];
            if lower + gap > state.lower(to) {
                self.disassemble(state, place)?;
                state.raise(to, lower + gap, Reason::Edge(place))?;
                self.nodes[to.index()].parent = Some(place);
                self.nodes[from.index()].has_children = true;
                self.raised.push(to);
                self.wake(to);
            }
        }
        for &place in &self.nodes[from.index()].conditional {
            let Edge { to, gap, condition: Some(lit), .. } = state.edges[place as usize] else {
                continue;
            };
            let upper = state.upper(to);
            if lower + gap > upper && state.is_open(lit) {
                let because = [Fact::AtLeast(from, upper - gap + 1), state.ceiling(to)];
                state.infer(Fact::True(!lit), &because)?;
            }
        }
        Ok(())
    }

    /// Takes apart the tree below the end of an edge that is about to raise it.
    fn disassemble(&mut self, state: &mut State, place: u32) -> Outcome {
        let Edge { from, to, .. } = state.edges[place as usize];
        self.subtree.clear();
        self.subtree.push(to);
        let mut next = 0;
        while let Some(&view) = self.subtree.get(next) {
            next += 1;
            if view == from {
                return self.refute_cycle(state, place);
            } else if std::mem::take(&mut self.nodes[view.index()].has_children) {
                let active = &self.nodes[view.index()].active;
                state.ticks += active.len() as u64 / 2;
                let ends = active.iter().map(|&place| (place, state.edges[place as usize].to));
                let children =
                    ends.filter(|&(place, to)| self.nodes[to.index()].parent == Some(place));
                self.subtree.extend(children.map(|(_, child)| child));
            }
        }
        for view in &self.subtree[1..] {
            let node = &mut self.nodes[view.index()];
            (node.parent, node.is_queued) = (None, false);
        }
        Ok(())
    }

    fn refute_cycle(&self, state: &mut State, closing: u32) -> Outcome {
        let start = state.edges[closing as usize].to;
        let (mut conditions, mut next) = (Vec::new(), Some(closing));
        while let Some(place) = next {
            let Edge { from, condition, .. } = state.edges[place as usize];
            conditions.extend(condition.map(Fact::True));
            next = self.nodes[from.index()].parent.filter(|_| from != start);
        }
        state.fail(&conditions)
    }
}
