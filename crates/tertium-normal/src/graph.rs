//! A formula as conjunctions and equivalences with negations on the edges, in the order written.

use std::ops::{BitXor, Not};

use smallvec::SmallVec;
use tertium_cnf::Lit;
use tertium_formula::{Folder, Formula, Top};
use tertium_limits::{Meter, Stop};

use crate::clauses::Builder;

/// A node, or its negation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Edge(u32);

impl Edge {
    const TRUE: Self = Self(0);

    pub(crate) fn to(node: usize) -> Self {
        Self((node as u32) << 1)
    }

    pub(crate) fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    /// Its place in a table with two entries for each node.
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Not for Edge {
    type Output = Self;

    fn not(self) -> Self {
        self ^ true
    }
}

impl BitXor<bool> for Edge {
    type Output = Self;

    fn bitxor(self, flip: bool) -> Self {
        Self(self.0 ^ u32::from(flip))
    }
}

pub(crate) type Edges = SmallVec<[Edge; 4]>;

pub(crate) enum Gate {
    Literal(Lit),
    And(Edges),
    Iff([Edge; 2]),
}

impl Gate {
    pub(crate) fn operands(&self) -> &[Edge] {
        match self {
            Self::Literal(_) => &[],
            Self::And(operands) => operands,
            Self::Iff(sides) => sides,
        }
    }
}

pub(crate) struct Node<'a> {
    pub(crate) gate: Gate,
    /// The subformula that it stands for, and whether it is the negation of that.
    pub(crate) source: (&'a Formula, bool),
    /// The literal that stands for it in other nodes, if it was renamed.
    pub(crate) name: Option<Lit>,
}

/// Nodes come after their operands. The first is the empty conjunction, which only the root can be.
pub(crate) struct Graph<'a> {
    pub(crate) nodes: Vec<Node<'a>>,
    pub(crate) root: Edge,
    /// By edge, how often the root's clauses need those of the edge directly.
    pub(crate) uses: Vec<u32>,
}

impl<'a> Graph<'a> {
    /// The graph of a formula that has no counting constraint, or of its negation.
    pub(crate) fn new(
        formula: &'a Formula,
        is_negated: bool,
        builder: &mut Builder,
        meter: &mut Meter<'_>,
    ) -> Result<Self, Stop> {
        let mut graph: Self = Self { nodes: Vec::new(), root: Edge::TRUE, uses: Vec::new() };
        graph.push(Gate::And(Edges::new()), (formula, false));
        let mut atoms: Vec<Edge> = Vec::new();
        let root: Edge = Folder::new().try_fold(formula, |node, operands: &[Edge]| {
            meter.spend(operands.len() as u64 + 1)?;
            Ok::<Edge, Stop>(match node.top() {
                Top::Constant(truth) => !Edge::TRUE ^ truth,
                Top::Atom(_) | Top::Constraint(_) => {
                    let lit: Lit = builder.atom(node);
                    if lit.var().index() == atoms.len() {
                        atoms.push(graph.push(Gate::Literal(lit.var().positive()), (node, false)));
                    }
                    atoms[lit.var().index()] ^ lit.is_negative()
                }
                Top::Not(_) => !operands[0],
                Top::And(_) => graph.and(operands.iter().copied(), (node, false)),
                Top::Or(_) => !graph.and(operands.iter().map(|&edge| !edge), (node, true)),
                Top::Implies(..) => !graph.and([operands[0], !operands[1]], (node, true)),
                Top::Iff(..) => graph.iff([operands[0], operands[1]], (node, false)),
                Top::Xor(..) => !graph.iff([operands[0], operands[1]], (node, true)),
                Top::Count(..) => unreachable!("counting constraints were written out"),
            })
        })?;
        graph.root = root ^ is_negated;
        graph.flatten_and_count_uses(meter)?;
        Ok(graph)
    }

    fn push(&mut self, gate: Gate, source: (&'a Formula, bool)) -> Edge {
        self.nodes.push(Node { gate, source, name: None });
        Edge::to(self.nodes.len() - 1)
    }

    fn and(
        &mut self,
        operands: impl IntoIterator<Item = Edge>,
        source: (&'a Formula, bool),
    ) -> Edge {
        let operands: Edges = operands.into_iter().filter(|&edge| edge != Edge::TRUE).collect();
        match operands[..] {
            [] => Edge::TRUE,
            [only] => only,
            _ if operands.contains(&!Edge::TRUE) => !Edge::TRUE,
            _ => self.push(Gate::And(operands), source),
        }
    }

    fn iff(&mut self, sides: [Edge; 2], source: (&'a Formula, bool)) -> Edge {
        match sides {
            [constant, other] | [other, constant] if constant.node() == 0 => {
                other ^ constant.is_negated()
            }
            _ => self.push(Gate::Iff(sides), source),
        }
    }

    /// Merges each unshared conjunction into a conjunction above it.
    fn flatten_and_count_uses(&mut self, meter: &mut Meter<'_>) -> Result<(), Stop> {
        let mut parents: Vec<u32> = vec![0; self.nodes.len()];
        for operand in self.nodes.iter().flat_map(|node| node.gate.operands()) {
            parents[operand.node()] += 1;
        }
        self.uses = vec![0; 2 * self.nodes.len()];
        self.uses[self.root.index()] = 1;
        let mut pending: Vec<Edge> = Vec::new();
        for node in (0..self.nodes.len()).rev() {
            meter.spend(1)?;
            if self.needed(node).next().is_some()
                && let Gate::And(operands) = &self.nodes[node].gate
            {
                pending.extend(operands.iter().rev());
                let mut flat: Edges = Edges::with_capacity(pending.len());
                while let Some(edge) = pending.pop() {
                    match &self.nodes[edge.node()].gate {
                        Gate::And(inner) if !edge.is_negated() && parents[edge.node()] == 1 => {
                            pending.extend(inner.iter().rev());
                        }
                        _ => flat.push(edge),
                    }
                }
                self.nodes[node].gate = Gate::And(flat);
            }
            for edge in self.needed(node) {
                let gate: &Gate = &self.nodes[node].gate;
                for &operand in gate.operands() {
                    self.uses[(operand ^ edge.is_negated()).index()] += 1;
                    if matches!(gate, Gate::Iff(_)) {
                        self.uses[(!operand ^ edge.is_negated()).index()] += 1;
                    }
                }
            }
        }
        Ok(())
    }

    /// Those of a node and its negation whose clauses are needed.
    pub(crate) fn needed(&self, node: usize) -> impl Iterator<Item = Edge> + Clone + use<> {
        let edges: [Edge; 2] = [Edge::to(node), !Edge::to(node)];
        edges.map(|edge| (self.uses[edge.index()] > 0).then_some(edge)).into_iter().flatten()
    }

    /// The literal that stands for an edge, if it leads to an atom or a renamed node.
    pub(crate) fn literal(&self, edge: Edge) -> Option<Lit> {
        match self.nodes[edge.node()] {
            Node { gate: Gate::Literal(lit), .. } | Node { name: Some(lit), .. } => {
                Some(lit ^ edge.is_negated())
            }
            _ => None,
        }
    }
}
