//! Layers, built one at a time from the first.

use std::collections::VecDeque;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::plan::{Plan, Wiring};
use super::{Layer, NOWHERE};
use crate::effort::{Effort, Failure};
use crate::network::{Network, Node};

/// The cell of a node that is decided, or that nothing needs. A conjunction that is still open thereby
/// knows that this operand holds.
const CLOSED: i128 = i128::MIN;
/// The steps that an edge takes, apart from those for each cell.
const EDGE_COST: usize = 8;

/// Rows of equal length, each there once.
#[derive(Default)]
struct Rows {
    cells: Vec<i128>,
    count: usize,
    numbers: HashTable<u32>,
}

impl Rows {
    /// The number of the row whose cells were just pushed.
    #[inline]
    fn intern(&mut self, length: usize) -> u32 {
        let row = |number: &u32| &self.cells[*number as usize * length..][..length];
        let new = self.count as u32;
        let hash = |number: &u32| FxBuildHasher.hash_one(row(number));
        let number =
            *self.numbers.entry(hash(&new), |own| row(own) == row(&new), hash).or_insert(new).get();
        self.count += usize::from(number == new);
        self.cells.truncate(self.count * length);
        number
    }

    fn bytes(&self) -> usize {
        size_of_val(&*self.cells) + 8 * self.count
    }
}

pub(super) struct Frontier<'n> {
    network: &'n Network,
    wiring: &'n Wiring,
    plan: Plan<'n>,
    layers: Vec<Layer>,
    edge_count: usize,
    /// The nodes of the network that have begun and can still be open.
    live: Vec<usize>,
    /// For each node of the next layer, a cell for each of those: what a bound's later terms may add.
    rows: Rows,
    /// One for each node of the network, while an edge is followed.
    cells: Vec<i128>,
    decided: VecDeque<(usize, bool)>,
    closed: Vec<usize>,
}

impl<'n> Frontier<'n> {
    pub(super) fn new(
        network: &'n Network,
        wiring: &'n Wiring,
        order: Vec<usize>,
        effort: &mut Effort<'_>,
    ) -> Result<Self, Failure> {
        Ok(Self {
            network,
            wiring,
            plan: Plan::new(network, wiring, &order, effort)?,
            layers: Vec::new(),
            edge_count: 0,
            live: Vec::new(),
            rows: Rows { count: 1, ..Rows::default() },
            cells: vec![CLOSED; network.nodes.len()],
            decided: VecDeque::new(),
            closed: Vec::new(),
        })
    }

    pub(super) fn is_dead(&self) -> bool {
        self.rows.count == 0
    }

    pub(super) fn is_finished(&self) -> bool {
        self.layers.len() == self.plan.steps.len()
    }

    pub(super) fn into_layers(self) -> Vec<Layer> {
        self.layers
    }

    pub(super) fn bytes(&self) -> usize {
        self.plan.bytes + 4 * self.edge_count + self.rows.bytes()
    }

    /// The steps that are left, if all later layers are like the next.
    pub(super) fn forecast(&self) -> u64 {
        let edges = 2 * self.rows.count as u64 * (self.plan.steps.len() - self.layers.len()) as u64;
        edges.saturating_mul((self.live.len() + EDGE_COST) as u64)
    }

    /// Adds a layer. `bytes` are in use already.
    pub(super) fn advance(&mut self, bytes: usize, effort: &mut Effort<'_>) -> Result<(), Failure> {
        let time = self.layers.len();
        let step = &self.plan.steps[time];
        let choice = self.network.choices[step.choice].clone();
        let present = self.live.iter().chain(&step.begun).copied();
        let (kept, ended): (Vec<_>, Vec<_>) =
            present.partition(|&node| self.plan.spans[node].1 > time);
        let edge_count = self.rows.count * choice.offsets.len();
        effort.admit_bytes(bytes + 4 * edge_count)?;
        let (mut next, mut targets) = (Rows::default(), Vec::with_capacity(edge_count));
        for row in 0..self.rows.count {
            effort.spend(choice.offsets.len() * (kept.len() + ended.len() + EDGE_COST))?;
            if row % 256 == 255 {
                effort.admit_bytes(bytes + 4 * edge_count + next.bytes())?;
            }
            for alternative in 0..choice.offsets.len() {
                self.load(row, time);
                targets.push(if self.follow(alternative, time) {
                    next.cells.extend(kept.iter().map(|&node| self.cells[node]));
                    next.intern(kept.len())
                } else {
                    NOWHERE
                });
            }
        }
        ended.into_iter().for_each(|node| self.cells[node] = CLOSED);
        (self.live, self.rows) = (kept, next);
        self.edge_count += edge_count;
        self.layers.push(Layer { choice, targets });
        Ok(())
    }

    #[inline]
    fn load(&mut self, row: usize, time: usize) {
        for (&node, &cell) in self.live.iter().zip(&self.rows.cells[row * self.live.len()..]) {
            self.cells[node] = cell;
        }
        for &node in &self.plan.steps[time].begun {
            self.cells[node] = match &self.network.nodes[node] {
                _ if !self.is_needed(node) => CLOSED,
                Node::Bound(bound) => bound.limit,
                Node::And(_) => 0,
            };
        }
    }

    fn is_needed(&self, node: usize) -> bool {
        self.wiring.required[node].is_some()
            || self.wiring.parents[node].iter().any(|parent| self.cells[parent.node] != CLOSED)
    }

    /// Takes an alternative, and tells whether the rules can still hold.
    #[inline]
    fn follow(&mut self, alternative: usize, time: usize) -> bool {
        self.decided.clear();
        for update in &self.plan.steps[time].updates {
            if self.cells[update.node] != CLOSED {
                match update.apply(self.cells[update.node], alternative) {
                    Ok(limit) => self.cells[update.node] = limit,
                    Err(truth) => self.decided.push_back((update.node, truth)),
                }
            }
        }
        self.decided.is_empty() || self.settle(time)
    }

    /// First in, first out: a conjunction hears of a false operand before it hears that all are closed.
    fn settle(&mut self, time: usize) -> bool {
        let network = self.network;
        let has_begun = |node: usize| self.plan.spans[node].0 <= time;
        let operands = |node: usize| match &network.nodes[node] {
            Node::And(operands) => &operands[..],
            Node::Bound(_) => &[],
        };
        self.closed.clear();
        while let Some((node, truth)) = self.decided.pop_front() {
            if std::mem::replace(&mut self.cells[node], CLOSED) == CLOSED {
                continue;
            } else if self.wiring.required[node] == Some(!truth) {
                return false;
            }
            self.closed.push(node);
            for parent in
                self.wiring.parents[node].iter().filter(|own| self.cells[own.node] != CLOSED)
            {
                let is_closed = |node: usize| has_begun(node) && self.cells[node] == CLOSED;
                if truth == parent.is_negated {
                    self.decided.push_back((parent.node, false));
                } else if operands(parent.node).iter().rev().all(|own| is_closed(own.node)) {
                    self.decided.push_back((parent.node, true));
                }
            }
        }
        while let Some(node) = self.closed.pop() {
            for operand in operands(node).iter().map(|own| own.node) {
                if has_begun(operand) && self.cells[operand] != CLOSED && !self.is_needed(operand) {
                    self.cells[operand] = CLOSED;
                    self.closed.push(operand);
                }
            }
        }
        true
    }
}
