//! Compilation to d-DNNF (Darwiche, 2001), and the questions that then take one pass.

mod circuit;
mod sample;

pub use self::sample::below;

use num_bigint::BigUint;
use tertium_cnf::{Lit, Var};
use tertium_limits::{Budget, Meter, SizeLimit, Stop};

use self::circuit::{Circuit, Node, NodeId, Recorder};
use crate::natural::Natural;
use crate::simplify::Simplified;
use crate::{Schedule, search};

const DEFAULT_BYTES: usize = 1 << 29;
const ADVICE: &str =
    "counting needs no compiling, and neither does `scatter`, which is not uniform";

/// All the models of a clause set, in a form that answers each question in time linear in its size.
///
/// It knows only the variables that were counted. Choices about other variables are ignored.
#[derive(Clone, Debug)]
pub struct Compiled {
    /// Empty if there is no model.
    circuit: Circuit,
    counts: Vec<Natural>,
    var_count: usize,
}

/// In how many models each literal is true.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LiteralCounts {
    counts: Vec<BigUint>,
}

impl LiteralCounts {
    /// The count for `lit`; 0 if its variable was not counted.
    pub fn of(&self, lit: Lit) -> &BigUint {
        static ZERO: BigUint = BigUint::ZERO;
        self.counts.get(lit.index()).unwrap_or(&ZERO)
    }
}

impl Compiled {
    pub(crate) fn new(
        problem: Option<&Simplified>,
        var_count: usize,
        schedule: &Schedule,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let mut compiled = Self { circuit: Circuit::default(), counts: Vec::new(), var_count };
        let Some(problem) = problem else { return Ok(compiled) };
        let bytes: usize =
            budget.memory_limit().map_or(DEFAULT_BYTES, |limit| (limit / 2).min(u32::MAX as usize));
        let limit = SizeLimit::new(bytes as u64, "bytes in a compiled model", ADVICE);
        let mut recorder =
            Recorder { circuit: Circuit::default(), kept_as: &problem.kept_as, limit };
        if let Some(root) = search::run(problem, &mut recorder, schedule, budget)? {
            compiled.circuit = { recorder }.circuit.trimmed(root, &mut budget.meter())?;
            compiled.keep_counts(&limit, &mut budget.meter())?;
        }
        Ok(compiled)
    }

    /// How many models there are.
    pub fn count(&self) -> BigUint {
        self.counts.last().cloned().map_or(BigUint::ZERO, BigUint::from)
    }

    /// In how many models all of `choices` are true.
    pub fn count_assuming(&self, choices: &[Lit]) -> BigUint {
        self.count_nodes(&Choices::new(choices, self.var_count))
            .pop()
            .map_or(BigUint::ZERO, BigUint::from)
    }

    /// For every literal at once, in how many models it is true along with all of `choices`.
    pub fn literal_counts(&self, choices: &[Lit]) -> LiteralCounts {
        let choices = Choices::new(choices, self.var_count);
        let node_counts: Vec<BigUint> =
            self.count_nodes(&choices).into_iter().map(BigUint::from).collect();
        let mut counts: Vec<BigUint> = vec![BigUint::ZERO; 2 * self.var_count];
        // For each node, how many of all the models pass through it.
        let mut flows: Vec<BigUint> = vec![BigUint::ZERO; node_counts.len().saturating_sub(1)];
        flows.extend(node_counts.last().cloned());
        while let Some(flow) = flows.pop() {
            match self.circuit.nodes[flows.len()] {
                _ if flow == BigUint::ZERO => {}
                Node::Sum(pair) => {
                    let contexts: BigUint = flow / &node_counts[flows.len()];
                    pair.into_iter().for_each(|child| {
                        flows[child as usize] += &contexts * &node_counts[child as usize]
                    });
                }
                Node::Product { fixed, free, parts } => {
                    fixed
                        .of(&self.circuit.literals)
                        .iter()
                        .for_each(|lit| counts[lit.index()] += &flow);
                    parts
                        .of(&self.circuit.parts)
                        .iter()
                        .for_each(|&child| flows[child as usize] += &flow);
                    for &var in free.of(&self.circuit.vars) {
                        let share: BigUint = &flow >> (choices.values_of(var).count() - 1);
                        choices.values_of(var).for_each(|lit| counts[lit.index()] += &share);
                    }
                }
            }
        }
        LiteralCounts { counts }
    }

    /// Large counts can take more memory than the circuit, so they too are within its limit.
    fn keep_counts(&mut self, limit: &SizeLimit, meter: &mut Meter<'_>) -> Result<(), Stop> {
        let (choices, mut bytes) = (Choices::new(&[], self.var_count), self.circuit.bytes());
        for &node in &self.circuit.nodes {
            let count: Natural = self.count_node(node, &self.counts, &choices);
            bytes += size_of::<Natural>() + count.heap_bytes();
            limit.admit(bytes as u64)?;
            meter.spend(1 + count.heap_bytes() as u64 / 64)?;
            self.counts.push(count);
        }
        Ok(())
    }

    fn count_nodes(&self, choices: &Choices) -> Vec<Natural> {
        let mut counts: Vec<Natural> = Vec::with_capacity(self.circuit.nodes.len());
        for &node in &self.circuit.nodes {
            counts.push(self.count_node(node, &counts, choices));
        }
        counts
    }

    /// `counts` are those of the nodes before it.
    fn count_node(&self, node: Node, counts: &[Natural], choices: &Choices) -> Natural {
        let count_of = |&child: &NodeId| &counts[child as usize];
        match node {
            Node::Sum([first, second]) => count_of(&first).clone().plus(count_of(&second)),
            Node::Product { fixed, free, parts } => {
                let own: Natural =
                    choices.count(fixed.of(&self.circuit.literals), free.of(&self.circuit.vars));
                Natural::product(parts.of(&self.circuit.parts), &count_of).times(&own)
            }
        }
    }
}

struct Choices {
    is_ruled_out: Vec<bool>,
}

impl Choices {
    fn new(choices: &[Lit], var_count: usize) -> Self {
        let mut is_ruled_out: Vec<bool> = vec![false; 2 * var_count];
        choices
            .iter()
            .filter(|lit| lit.var().index() < var_count)
            .for_each(|&lit| is_ruled_out[(!lit).index()] = true);
        Self { is_ruled_out }
    }

    fn values_of(&self, var: Var) -> impl Iterator<Item = Lit> {
        [var.positive(), var.negative()].into_iter().filter(|lit| !self.is_ruled_out[lit.index()])
    }

    fn count(&self, fixed: &[Lit], free: &[Var]) -> Natural {
        let doublings: Option<usize> =
            free.iter().map(|&var| self.values_of(var).count().checked_sub(1)).sum();
        let is_possible: bool = !fixed.iter().any(|lit| self.is_ruled_out[lit.index()]);
        doublings.filter(|_| is_possible).map_or(Natural::Small(0), Natural::power_of_two)
    }
}
