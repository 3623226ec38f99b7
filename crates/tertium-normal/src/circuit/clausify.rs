//! From pending requirements to clauses.

use smallvec::{SmallVec, smallvec};
use tertium_cnf::{ClauseSink, Lit};
use tertium_limits::{Budget, Meter, Stop};

use super::{Circuit, Kind, Naming, Node, Signal};

/// A gate is written in place of a name if that repeats at most so many literals of the clause around it.
const MOST_REPEATED: usize = 4;
/// So many literals are repeated for any gate, since its name would cost as much.
const ALWAYS_REPEATED: usize = 2;

type Prefix = SmallVec<[Lit; 4]>;

impl Circuit {
    /// Adds clauses for all that is pending to `sink`, which must be the same in every call.
    ///
    /// # Errors
    /// If the budget runs out. All is then still pending, and the sink has got no clause, though it
    /// may have got variables that nothing uses.
    pub fn write(&mut self, sink: &mut impl ClauseSink, budget: &Budget) -> Result<(), Stop> {
        if self.written < self.nodes.len()
            || !self.required.is_empty()
            || !self.requested.is_empty()
        {
            self.write_pending(sink, budget)?;
        }
        Ok(())
    }

    /// A literal that will be equivalent to `signal`, once all that is pending is written to `sink`.
    pub fn name(&mut self, signal: Signal, sink: &mut dyn ClauseSink) -> Lit {
        self.request(signal);
        self.request(!signal);
        let naming = &mut self.nodes[signal.node()].naming;
        *naming.lit.get_or_insert_with(|| sink.new_var().positive()) ^ signal.is_negated()
    }

    fn write_pending(&mut self, sink: &mut dyn ClauseSink, budget: &Budget) -> Result<(), Stop> {
        let mut clausifier: Clausifier<'_> = Clausifier {
            nodes: &mut self.nodes,
            operands: &self.operands,
            is_exact: self.is_exact,
            sink,
            meter: budget.meter(),
            gates_to_write: SmallVec::new(),
            disjuncts: SmallVec::new(),
            output: Vec::with_capacity(self.required.len() + Self::FIRST_CAPACITY),
            undo_log: SmallVec::new(),
        };
        clausifier.name_inputs(self.written);
        if let Err(stop) = clausifier.run(&self.required, &self.requested) {
            clausifier.undo();
            return Err(stop);
        }
        clausifier.deliver();
        self.written = self.nodes.len();
        self.required = Vec::new();
        self.requested.clear();
        Ok(())
    }
}

struct Clausifier<'a> {
    nodes: &'a mut [Node],
    operands: &'a [Signal],
    is_exact: bool,
    sink: &'a mut dyn ClauseSink,
    meter: Meter<'a>,
    /// Each stands for the disjunction of some literals and a gate.
    gates_to_write: SmallVec<[(Prefix, Signal); 8]>,
    disjuncts: SmallVec<[Signal; 16]>,
    /// Clauses, each ended by [`Self::END`]. They are held back until nothing can fail.
    output: Vec<Lit>,
    undo_log: SmallVec<[(u32, Naming); 8]>,
}

impl Clausifier<'_> {
    const END: Lit = Lit::from_code(u32::MAX);

    /// Inputs get the first variables, in order, whether or not a clause names them.
    fn name_inputs(&mut self, first: usize) {
        for node in self.nodes[first..].iter_mut().filter(|node| node.kind == Kind::Input) {
            node.naming.lit.get_or_insert_with(|| self.sink.new_var().positive());
        }
    }

    fn run(&mut self, required: &[Signal], requested: &[Signal]) -> Result<(), Stop> {
        for &signal in requested {
            self.name(signal);
        }
        for clause in required.split_inclusive(|&signal| signal == Signal::FALSE) {
            self.write_clause(&[], clause[..clause.len() - 1].iter().copied())?;
            self.write_gates()?;
        }
        self.write_gates()
    }

    #[inline]
    fn write_gates(&mut self) -> Result<(), Stop> {
        while let Some((prefix, gate)) = self.gates_to_write.pop() {
            let node: &Node = &self.nodes[gate.node()];
            let flip: bool = gate.is_negated();
            match (node.kind, node.operands(self.operands)) {
                (Kind::Xor, &[left, right]) => {
                    self.write_clause(&prefix, [left ^ flip, right])?;
                    self.write_clause(&prefix, [!left ^ flip, !right])?;
                }
                (Kind::Majority, &[first, second, third]) => {
                    for pair in [[first, second], [first, third], [second, third]] {
                        self.write_clause(&prefix, pair.map(|signal| signal ^ flip))?;
                    }
                }
                (_, operands) if flip => {
                    self.write_clause(&prefix, operands.iter().map(|&operand| !operand))?;
                }
                (_, operands) => {
                    for &operand in operands {
                        self.write_clause(&prefix, [operand])?;
                    }
                }
            }
        }
        Ok(())
    }

    /// Writes the disjunction of `prefix` and `signals`. Unshared disjunctions among them are merged
    /// into it, and it is distributed over one other unshared gate if that is cheap.
    #[inline]
    fn write_clause(
        &mut self,
        prefix: &[Lit],
        signals: impl IntoIterator<Item = Signal>,
    ) -> Result<(), Stop> {
        let start: usize = self.output.len();
        self.output.extend_from_slice(prefix);
        let mut unnamed: Option<Signal> = None;
        for signal in signals {
            let mut next: Option<Signal> = Some(signal);
            while let Some(signal) = next {
                self.add_disjunct(signal, &mut unnamed);
                next = self.disjuncts.pop();
            }
        }
        let length: usize = self.output.len() - start;
        if let Some(gate) = unnamed {
            if length <= ALWAYS_REPEATED || length * (self.width(gate) - 1) <= MOST_REPEATED {
                self.mark_inlined(gate);
                self.gates_to_write.push((Prefix::from_slice(&self.output[start..]), gate));
                self.output.truncate(start);
                return Ok(());
            }
            self.add_name(gate);
        }
        self.output.push(Self::END);
        self.meter.spend(1 + length as u64 / 8)
    }

    #[inline]
    fn add_disjunct(&mut self, signal: Signal, unnamed: &mut Option<Signal>) {
        let node: &Node = &self.nodes[signal.node()];
        let was_inlined: bool = node.naming.is_inlined[usize::from(signal.is_negated())];
        if node.naming.lit.is_some() || node.uses > 1 || was_inlined {
            self.add_name(signal);
        } else if node.kind == Kind::And && signal.is_negated() {
            self.disjuncts
                .extend(node.operands(self.operands).iter().rev().map(|&operand| !operand));
            self.mark_inlined(signal);
        } else if let Some(earlier) = unnamed.replace(signal) {
            self.add_name(earlier);
        }
    }

    /// How many clauses a gate that is no disjunction makes.
    fn width(&self, gate: Signal) -> usize {
        self.nodes[gate.node()].operands(self.operands).len()
    }

    fn mark_inlined(&mut self, gate: Signal) {
        self.naming_to_change(gate).is_inlined[usize::from(gate.is_negated())] = true;
    }

    #[inline]
    fn add_name(&mut self, signal: Signal) {
        let lit: Lit = self.name(signal);
        self.output.push(lit);
    }

    /// A literal that implies `signal`, once the gates are written.
    #[inline]
    fn name(&mut self, signal: Signal) -> Lit {
        let Node { kind, naming, .. } = self.nodes[signal.node()];
        let flip: bool = signal.is_negated();
        match naming.lit {
            Some(lit) if kind == Kind::Input || naming.is_defined[usize::from(flip)] => lit ^ flip,
            known => self.define(signal, known),
        }
    }

    fn define(&mut self, gate: Signal, known: Option<Lit>) -> Lit {
        let variable: Lit = known.unwrap_or_else(|| self.sink.new_var().positive());
        let halves: SmallVec<[Signal; 2]> =
            if self.is_exact { smallvec![gate, !gate] } else { smallvec![gate] };
        for half in halves {
            let naming: &mut Naming = self.naming_to_change(half);
            naming.lit = Some(variable);
            naming.is_defined[usize::from(half.is_negated())] = true;
            self.gates_to_write.push((smallvec![!variable ^ half.is_negated()], half));
        }
        variable ^ gate.is_negated()
    }

    fn naming_to_change(&mut self, gate: Signal) -> &mut Naming {
        let naming: &mut Naming = &mut self.nodes[gate.node()].naming;
        self.undo_log.push((gate.node() as u32, *naming));
        naming
    }

    fn undo(self) {
        for (node, naming) in self.undo_log.into_iter().rev() {
            self.nodes[node as usize].naming = naming;
        }
    }

    fn deliver(self) {
        for clause in self.output.split_inclusive(|&lit| lit == Self::END) {
            self.sink.add_clause(&clause[..clause.len() - 1]);
        }
    }
}
