//! Shared gates, which become clauses when and in the polarity that they are needed.

mod clausify;

use std::hash::BuildHasher;
use std::ops::{BitXor, Not};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;
use tertium_cnf::Lit;

/// An input or a gate of one [`Circuit`], or the negation of one.
///
/// `!signal` is the negation, and `signal ^ flip` is the negation if `flip`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[doc(hidden)]
pub struct Signal(u32);

impl Signal {
    /// Always true.
    pub const TRUE: Self = Self(0);
    /// Always false.
    pub const FALSE: Self = Self(1);

    /// Its truth value, if it is a constant.
    #[inline]
    pub fn constant(self) -> Option<bool> {
        (self.node() == 0).then_some(self == Self::TRUE)
    }

    #[inline]
    fn node(self) -> usize {
        (self.0 >> 1) as usize
    }

    #[inline]
    fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }
}

impl From<bool> for Signal {
    #[inline]
    fn from(truth: bool) -> Self {
        Self::FALSE ^ truth
    }
}

impl Not for Signal {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        self ^ true
    }
}

impl BitXor<bool> for Signal {
    type Output = Self;

    #[inline]
    fn bitxor(self, flip: bool) -> Self {
        Self(self.0 ^ u32::from(flip))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Kind {
    Input,
    And,
    Xor,
    Majority,
}

/// What the clauses say of a node so far. The pairs are for the node and for its negation.
#[derive(Clone, Copy, Debug, Default)]
struct Naming {
    lit: Option<Lit>,
    /// Whether the literal implies the signal.
    is_defined: [bool; 2],
    /// Whether the gate was written out in place of a name. Doing so only once keeps the clauses linear.
    is_inlined: [bool; 2],
}

#[derive(Clone, Debug)]
struct Node {
    kind: Kind,
    uses: u8,
    /// Where its operands start and end.
    span: (u32, u32),
    naming: Naming,
}

impl Node {
    #[inline]
    fn operands<'a>(&self, all: &'a [Signal]) -> &'a [Signal] {
        &all[self.span.0 as usize..self.span.1 as usize]
    }
}

/// An incremental clausifier. Equal gates are made once, and constants are folded.
///
/// Gates and requirements are pending until [`write`](Self::write) turns them into clauses, or
/// [`discard`](Self::discard) takes them back. A gate gets a variable only if it is shared or too wide
/// to write in place, and only the half of its definition that its polarity needs (Plaisted and Greenbaum).
///
/// The methods may panic on a signal that is of another circuit, or was discarded.
///
/// ```
/// use tertium_cnf::Cnf;
/// use tertium_limits::Budget;
/// use tertium_normal::Circuit;
///
/// let mut circuit = Circuit::new();
/// let [p, q, r] = [(); 3].map(|()| circuit.input());
/// let both = circuit.and([q, r]);
/// circuit.require([!p, both]);
/// let mut cnf = Cnf::new();
/// circuit.write(&mut cnf, &Budget::unlimited())?;
/// assert_eq!(Some(cnf), Cnf::from_numbers(&[&[-1, 2], &[-1, 3]]));
/// # Ok::<(), tertium_limits::Stop>(())
/// ```
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Circuit {
    /// The first is the empty conjunction, which is true.
    nodes: Vec<Node>,
    operands: Vec<Signal>,
    gates: HashTable<u32>,
    /// How many nodes are no longer pending.
    written: usize,
    /// Pending clauses, each ended by [`Signal::FALSE`].
    required: Vec<Signal>,
    requested: SmallVec<[Signal; 4]>,
    is_exact: bool,
}

impl Default for Circuit {
    fn default() -> Self {
        Self::new()
    }
}

impl Circuit {
    const FIRST_CAPACITY: usize = 28;

    /// An empty circuit.
    pub fn new() -> Self {
        let mut nodes: Vec<Node> = Vec::with_capacity(Self::FIRST_CAPACITY);
        nodes.push(Node { kind: Kind::And, uses: 0, span: (0, 0), naming: Naming::default() });
        Self {
            nodes,
            operands: Vec::with_capacity(Self::FIRST_CAPACITY),
            gates: HashTable::with_capacity(Self::FIRST_CAPACITY / 2),
            written: 1,
            required: Vec::new(),
            requested: SmallVec::new(),
            is_exact: false,
        }
    }

    /// An empty circuit that defines its variables in both directions, so that the inputs determine them.
    pub fn exact() -> Self {
        Self { is_exact: true, ..Self::new() }
    }

    /// About how many bytes it holds.
    #[inline]
    pub fn memory(&self) -> usize {
        size_of_val(&*self.nodes) + size_of_val(&*self.operands) + size_of_val(&*self.required)
    }

    /// A new input, which gets a new variable.
    pub fn input(&mut self) -> Signal {
        self.push(Kind::Input, &[])
    }

    /// A new input that stands for a literal of the sink.
    pub fn input_for(&mut self, lit: Lit) -> Signal {
        let input: Signal = self.input();
        self.nodes[input.node()].naming.lit = Some(lit);
        input
    }

    /// The conjunction.
    pub fn and(&mut self, operands: impl IntoIterator<Item = Signal>) -> Signal {
        let mut operands: SmallVec<[Signal; 8]> =
            operands.into_iter().filter(|&operand| operand != Signal::TRUE).collect();
        operands.sort_unstable();
        operands.dedup();
        match operands[..] {
            [] => Signal::TRUE,
            [only] => only,
            [Signal::FALSE, ..] => Signal::FALSE,
            _ if operands.windows(2).any(|pair| pair[0] == !pair[1]) => Signal::FALSE,
            _ => self.gate(Kind::And, &operands),
        }
    }

    /// The disjunction.
    pub fn or(&mut self, operands: impl IntoIterator<Item = Signal>) -> Signal {
        !self.and(operands.into_iter().map(Not::not))
    }

    /// The exclusive or.
    pub fn xor(&mut self, left: Signal, right: Signal) -> Signal {
        let flip: bool = left.is_negated() != right.is_negated();
        let mut operands: [Signal; 2] = [left, right].map(|signal| signal ^ signal.is_negated());
        operands.sort_unstable();
        match operands {
            [Signal::TRUE, other] => !other ^ flip,
            [first, second] if first == second => Signal::from(flip),
            _ => self.gate(Kind::Xor, &operands) ^ flip,
        }
    }

    /// Whether at least two of the three are true.
    pub fn majority(&mut self, mut operands: [Signal; 3]) -> Signal {
        operands.sort_unstable();
        match operands {
            [Signal::TRUE, second, third] => self.or([second, third]),
            [Signal::FALSE, second, third] => self.and([second, third]),
            _ => self.gate(Kind::Majority, &operands),
        }
    }

    /// Requires the disjunction of `clause`.
    #[inline]
    pub fn require(&mut self, clause: impl IntoIterator<Item = Signal>) {
        let start: usize = self.required.len();
        for signal in clause {
            match signal {
                Signal::TRUE => return self.required.truncate(start),
                Signal::FALSE => {}
                _ => self.required.push(signal),
            }
        }
        for signal in &self.required[start..] {
            let uses: &mut u8 = &mut self.nodes[signal.node()].uses;
            *uses = uses.saturating_add(1);
        }
        self.required.push(Signal::FALSE);
    }

    /// Asks for a literal that implies `signal`. Ask for the negation too, to make the two equivalent.
    #[inline]
    pub fn request(&mut self, signal: Signal) {
        let node: &Node = &self.nodes[signal.node()];
        if node.kind != Kind::Input && !node.naming.is_defined[usize::from(signal.is_negated())] {
            self.requested.push(signal);
        }
    }

    /// The literal of a signal. Inputs and requested signals have one once they are written.
    #[inline]
    pub fn lit(&self, signal: Signal) -> Option<Lit> {
        self.nodes[signal.node()].naming.lit.map(|lit| lit ^ signal.is_negated())
    }

    /// Takes back all that was made, required or requested since the last [`write`](Self::write).
    pub fn discard(&mut self) {
        let written: usize = self.written;
        self.nodes.truncate(written);
        self.operands.truncate(self.nodes[written - 1].span.1 as usize);
        self.gates.retain(|node| (*node as usize) < written);
        self.required = Vec::new();
        self.requested.clear();
    }

    fn gate(&mut self, kind: Kind, operands: &[Signal]) -> Signal {
        let hash: u64 = FxBuildHasher.hash_one((kind, operands));
        let key = |&node: &u32| -> (Kind, &[Signal]) {
            let node: &Node = &self.nodes[node as usize];
            (node.kind, node.operands(&self.operands))
        };
        if let Some(node) = self.gates.find(hash, |node| key(node) == (kind, operands)) {
            return Signal(node << 1);
        }
        let number: u32 = self.nodes.len() as u32;
        self.gates.insert_unique(hash, number, |node| FxBuildHasher.hash_one(key(node)));
        let is_in_chain: bool =
            operands.iter().any(|operand| self.nodes[operand.node()].kind == Kind::Xor);
        for operand in operands {
            let node: &mut Node = &mut self.nodes[operand.node()];
            // An operand that goes into two clauses is as good as shared, but each half of
            // `p <-> q & r` needs only one polarity of the conjunction. A chain of XORs keeps each
            // link whole, so that elimination can recover it.
            let is_single: bool = kind == Kind::And
                || (kind, node.kind, is_in_chain) == (Kind::Xor, Kind::And, false);
            node.uses = node.uses.saturating_add(if is_single { 1 } else { 2 });
        }
        self.push(kind, operands)
    }

    fn push(&mut self, kind: Kind, operands: &[Signal]) -> Signal {
        let start: usize = self.operands.len();
        let end: usize = start + operands.len();
        assert!(end.max(2 * self.nodes.len()) < u32::MAX as usize, "the circuit is full");
        self.operands.extend_from_slice(operands);
        let span: (u32, u32) = (start as u32, end as u32);
        self.nodes.push(Node { kind, uses: 0, span, naming: Naming::default() });
        Signal((self.nodes.len() as u32 - 1) << 1)
    }
}
