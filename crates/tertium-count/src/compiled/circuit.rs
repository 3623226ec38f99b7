//! A smooth, deterministic, decomposable circuit, as the search builds it.

use tertium_cnf::{Lit, Var};
use tertium_limits::{Meter, SizeLimit, Stop};

use crate::search::Algebra;

/// The place of a node. Children come before their parents.
pub(super) type NodeId = u32;

#[derive(Clone, Copy, Debug)]
pub(super) enum Node {
    Product { fixed: Span, free: Span, parts: Span },
    Sum([NodeId; 2]),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    start: u32,
    end: u32,
}

impl Span {
    fn append<T>(pool: &mut Vec<T>, items: impl Iterator<Item = T>) -> Self {
        let start = pool.len() as u32;
        pool.extend(items);
        Self { start, end: pool.len() as u32 }
    }

    #[inline]
    pub(super) fn of<T>(self, pool: &[T]) -> &[T] {
        &pool[self.start as usize..self.end as usize]
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Circuit {
    pub(super) nodes: Vec<Node>,
    pub(super) literals: Vec<Lit>,
    pub(super) vars: Vec<Var>,
    pub(super) parts: Vec<NodeId>,
}

impl Circuit {
    pub(super) fn bytes(&self) -> usize {
        size_of_val(&self.nodes[..])
            + size_of_val(&self.literals[..])
            + size_of_val(&self.vars[..])
            + size_of_val(&self.parts[..])
    }

    pub(super) fn children<'a>(&'a self, node: &'a Node) -> &'a [NodeId] {
        match node {
            Node::Product { parts, .. } => parts.of(&self.parts),
            Node::Sum(pair) => pair,
        }
    }

    /// Just the nodes beneath `root`, which is then the last.
    pub(super) fn trimmed(&self, root: NodeId, meter: &mut Meter<'_>) -> Result<Self, Stop> {
        let mut is_needed: Vec<bool> = vec![false; root as usize + 1];
        is_needed[root as usize] = true;
        for id in (0..is_needed.len()).rev() {
            meter.spend(1)?;
            if is_needed[id] {
                self.children(&self.nodes[id])
                    .iter()
                    .for_each(|&child| is_needed[child as usize] = true);
            }
        }
        let (mut trimmed, mut new_ids) = (Self::default(), vec![0; is_needed.len()]);
        for id in (0..is_needed.len()).filter(|&id| is_needed[id]) {
            let before: usize = trimmed.bytes();
            new_ids[id] = match self.nodes[id] {
                Node::Sum(pair) => {
                    trimmed.push(Node::Sum(pair.map(|child| new_ids[child as usize])))
                }
                Node::Product { fixed, free, parts } => trimmed.push_product(
                    fixed.of(&self.literals).iter().copied(),
                    free.of(&self.vars).iter().copied(),
                    parts.of(&self.parts).iter().map(|&child| new_ids[child as usize]),
                ),
            };
            meter.spend(1 + (trimmed.bytes() - before) as u64 / 256)?;
        }
        Ok(trimmed)
    }

    fn push(&mut self, node: Node) -> NodeId {
        self.nodes.push(node);
        self.nodes.len() as NodeId - 1
    }

    fn push_product(
        &mut self,
        fixed: impl Iterator<Item = Lit>,
        free: impl Iterator<Item = Var>,
        parts: impl Iterator<Item = NodeId>,
    ) -> NodeId {
        let node = Node::Product {
            fixed: Span::append(&mut self.literals, fixed),
            free: Span::append(&mut self.vars, free),
            parts: Span::append(&mut self.parts, parts),
        };
        self.push(node)
    }
}

/// Records the search, in terms of the caller's variables.
pub(super) struct Recorder<'a> {
    pub(super) circuit: Circuit,
    pub(super) kept_as: &'a [Option<Var>],
    pub(super) limit: SizeLimit,
}

impl Algebra for Recorder<'_> {
    type Value = NodeId;

    fn product(
        &mut self,
        fixed: impl Iterator<Item = Lit>,
        free: &[Var],
        parts: &[NodeId],
    ) -> Result<NodeId, Stop> {
        self.limit.admit(self.circuit.bytes() as u64)?;
        let fixed =
            fixed.filter_map(|lit| Some(self.kept_as[lit.var().index()]?.lit(lit.is_positive())));
        // A counted variable that is not kept is determined by those that are, so it is never free.
        let free = free.iter().filter_map(|var| self.kept_as[var.index()]);
        Ok(self.circuit.push_product(fixed, free, parts.iter().copied()))
    }

    fn sum(&mut self, first: NodeId, &second: &NodeId) -> NodeId {
        self.circuit.push(Node::Sum([first, second]))
    }

    fn write(id: &NodeId, bytes: &mut Vec<u8>) {
        bytes.extend(id.to_le_bytes());
    }

    fn read(bytes: &[u8]) -> NodeId {
        NodeId::from_le_bytes(bytes.as_chunks().0[0])
    }

    fn clear(&mut self) {
        self.circuit = Circuit::default();
    }

    fn bytes(&self) -> usize {
        self.circuit.bytes()
    }
}
