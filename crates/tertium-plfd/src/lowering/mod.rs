//! Formulas to gates.
//!
//! Every constraint has a signal that is equivalent to it, so it can be negated and nested. Some also
//! have clauses that propagate better, for when they are required outright or under a `condition`.

mod adder;
mod counting;
mod diagram;
mod distinct;
mod facts;
mod linear;
mod numbers;
mod rules;
mod shift;
mod symmetry;
mod table;
mod values;

use tertium_cnf::ClauseSink;
use tertium_formula::{Atom, DeepFolder, Folder, Formula, Top};
use tertium_limits::{Budget, Meter, SizeLimit, Stop};
use tertium_normal::{Circuit, Signal};

use self::numbers::{Gates, Number};
use crate::Options;
use crate::codes::Codes;
use crate::structure::Structure;
use crate::wholes::Wholes;

/// What a number, a term or a literal of a whole constraint takes, with what the engine makes of it.
const BYTES_PER_WHOLE_PART: usize = 64;

/// An encoder's state during one call.
pub(crate) struct Lowering<'a> {
    pub(crate) circuit: &'a mut Circuit,
    pub(crate) codes: &'a mut Codes,
    pub(crate) structure: &'a mut Structure,
    pub(crate) wholes: &'a mut Wholes,
    /// Only for new variables.
    pub(crate) sink: &'a mut dyn ClauseSink,
    pub(crate) options: &'a Options,
    pub(crate) budget: &'a Budget,
    pub(crate) meter: Meter<'a>,
}

/// The signals of the shared nodes that a call has met.
#[derive(Default)]
pub(crate) struct Folders<'f> {
    plain: Folder<'f, Signal>,
    /// For formulas with constraints.
    deep: DeepFolder<'f, Signal, Number<'f>>,
}

impl Lowering<'_> {
    pub(crate) fn formula<'f>(
        &mut self,
        formula: &'f Formula,
        folder: &mut Folders<'f>,
    ) -> Result<Signal, Stop> {
        match formula.top() {
            Top::Atom(atom @ Atom::Is(..)) => self.atom(atom),
            _ if formula.has_constraints() => folder.deep.formula(formula, &mut Gates(self)),
            _ => folder.plain.try_fold(formula, |node, operands| self.node(node, operands)),
        }
    }

    fn node(&mut self, node: &Formula, operands: &[Signal]) -> Result<Signal, Stop> {
        self.spend(operands.len())?;
        Ok(match node.top() {
            Top::Constant(truth) => Signal::from(truth),
            Top::Atom(atom) => self.atom(atom)?,
            Top::Constraint(_) => unreachable!("a constraint has operands that are numbers"),
            Top::Not(_) => !operands[0],
            Top::And(_) => self.circuit.and(operands.iter().copied()),
            Top::Or(_) => self.circuit.or(operands.iter().copied()),
            Top::Implies(..) => self.circuit.or([!operands[0], operands[1]]),
            Top::Iff(..) => !self.circuit.xor(operands[0], operands[1]),
            Top::Xor(..) => self.circuit.xor(operands[0], operands[1]),
            Top::Count(bound, _) => self.count(operands, bound)?,
        })
    }

    pub(crate) fn atom(&mut self, atom: &Atom) -> Result<Signal, Stop> {
        if let Atom::Is(variable, index) = atom {
            self.structure.classes.note_value(variable, *index);
            return self.is(variable, *index);
        }
        if let Some((variable, set)) = atom.as_membership() {
            self.structure.classes.note_set(variable, &set);
            return self.is_in(variable, &set);
        }
        self.structure.classes.note_relation(atom);
        match atom {
            Atom::Same(left, right) => self.same(left, right),
            Atom::AllDifferent(variables) => self.all_different(variables),
            Atom::Table(table) => self.table(table),
            Atom::Linear(linear) => self.linear(linear),
            Atom::Is(..) | Atom::In(..) => unreachable!("these are memberships"),
        }
    }

    pub(crate) fn request_equivalent(&mut self, signal: Signal) {
        self.circuit.request(signal);
        self.circuit.request(!signal);
    }

    /// Ends the call's work on the circuit.
    #[inline]
    pub(crate) fn finish(&mut self) -> Result<(), Stop> {
        if self.options.is_exact {
            for variable in self.codes.newly_opened() {
                self.complete(&variable)?;
            }
        }
        if self.wholes.problem.is_empty() { Ok(()) } else { self.post_hints() }
    }

    /// Accounts for some steps, and checks the size of the circuit.
    #[inline]
    fn spend(&mut self, steps: usize) -> Result<(), Stop> {
        self.meter.spend(steps as u64 + 1)?;
        let advice: &str = "use smaller domains or constraints, or split the problem";
        let bytes: usize =
            self.circuit.memory() + BYTES_PER_WHOLE_PART * self.wholes.problem.size();
        SizeLimit::new(self.options.sizes.circuit, "bytes of encoding", advice)
            .admit(bytes as u64)?;
        // The clauses take about as much again.
        self.budget.check_memory(2 * bytes)
    }
}
