//! Rules as conjunctions over bounds on sums, each term of which depends on one small choice.
//!
//! A variable with few values is one choice, and a wider one has a choice for each binary digit. A
//! number that is no such sum gets a variable of its own, which the others determine.

mod formulas;
mod numbers;
mod total;

use std::ops::{BitXor, Not};

use rustc_hash::FxHashMap;
use tertium_formula::{DeepFolder, ValueSet};

use self::total::Total;
use crate::effort::{Effort, Failure};
use crate::groups::Narrowed;

/// A range with more values is read digit by digit.
const MOST_LISTED: u128 = if cfg!(test) { 3 } else { 16 };

/// A node's truth, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Edge {
    pub(crate) node: usize,
    pub(crate) is_negated: bool,
}

impl Edge {
    /// The first node is the empty conjunction, and no other node has it as an operand.
    const TRUE: Self = Self { node: 0, is_negated: false };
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
        Self { is_negated: self.is_negated ^ flip, ..self }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Bound(Bound),
    /// No node is among its operands twice.
    And(Vec<Edge>),
}

/// The terms add up to at most the limit, or to exactly that.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Bound {
    /// Choices, each with what its alternatives add.
    pub(crate) terms: Vec<(usize, Vec<i128>)>,
    pub(crate) limit: i128,
    pub(crate) is_exact: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Choice {
    /// The place of a variable in its group. Those past the group's own are determined by them.
    pub(crate) owner: usize,
    /// What each alternative adds to the index of that variable's value, rising.
    pub(crate) offsets: Vec<u64>,
    pub(crate) is_digit: bool,
}

#[derive(Default)]
pub(crate) struct Network {
    /// A variable's digits are together, the highest first.
    pub(crate) choices: Vec<Choice>,
    /// For each variable, the index that the offsets are added to.
    pub(crate) bases: Vec<u64>,
    /// Each comes after its operands.
    pub(crate) nodes: Vec<Node>,
    /// What must hold. No constant is among them.
    pub(crate) roots: Vec<Edge>,
    pub(crate) is_false: bool,
}

struct Builder<'r, 'b> {
    network: Network,
    rules: &'r Narrowed<'r>,
    numbers: FxHashMap<Node, usize>,
    effort: &'r mut Effort<'b>,
}

impl Network {
    pub(crate) fn new(rules: &Narrowed<'_>, effort: &mut Effort<'_>) -> Result<Self, Failure> {
        let network = Self { nodes: vec![Node::And(Vec::new())], ..Self::default() };
        let mut builder = Builder { network, rules, numbers: FxHashMap::default(), effort };
        for (variable, allowed) in rules.variables.iter().zip(&rules.allowed) {
            builder.declare(allowed, variable.domain().as_list().is_some());
        }
        let mut folder = DeepFolder::new();
        for &(formula, truth) in &rules.conjuncts {
            let edge = folder.formula(formula, &mut builder)?;
            builder.require(edge ^ !truth);
        }
        builder.require_domains()?;
        Ok(builder.network)
    }

    /// Whether its sums are a small part of it, as in a product's rules with one price. Clauses suit that.
    pub(crate) fn is_mostly_logic(&self) -> bool {
        let (mut logic, mut arithmetic) = (0, 0);
        for node in &self.nodes {
            match node {
                Node::And(operands) => logic += operands.len(),
                Node::Bound(bound) if bound.terms.len() > 1 => arithmetic += bound.terms.len(),
                Node::Bound(_) => {}
            }
        }
        logic > 256 + 8 * arithmetic
    }

    pub(crate) fn choices_of(&self, owner: usize) -> std::ops::Range<usize> {
        let first = |owner: usize| self.choices.partition_point(|choice| choice.owner < owner);
        first(owner)..first(owner + 1)
    }
}

impl Builder<'_, '_> {
    /// Digits may spell more than `allowed`.
    fn declare(&mut self, allowed: &ValueSet, is_list: bool) -> usize {
        let Network { choices, bases, .. } = &mut self.network;
        let (owner, first) = (bases.len(), allowed.first().unwrap_or(0));
        if is_list || allowed.len() <= MOST_LISTED {
            choices.push(Choice { owner, offsets: allowed.iter().collect(), is_digit: false });
            bases.push(0);
        } else {
            let places = (0..=(allowed.last().unwrap_or(0) - first).ilog2()).rev();
            choices.extend(places.map(|place| Choice {
                owner,
                offsets: vec![0, 1 << place],
                is_digit: true,
            }));
            bases.push(first);
        }
        owner
    }

    /// Keeps digits from spelling what is not allowed. Each such bound can double a layer, so one that
    /// a sum implies is left out.
    fn require_domains(&mut self) -> Result<(), Failure> {
        let implied = self.implied_offsets();
        for (owner, allowed) in self.rules.allowed.iter().enumerate() {
            let widest = allowed.last().unwrap_or(0) - allowed.first().unwrap_or(0);
            if allowed.runs().len() > 1 || implied[owner] > widest.into() {
                let edge = self.is_in(owner, allowed)?;
                self.require(edge);
            }
        }
        Ok(())
    }

    /// For each variable, the most that the required sums let its digits add up to.
    fn implied_offsets(&self) -> Vec<i128> {
        let mut implied = vec![i128::MAX; self.network.bases.len()];
        for root in &self.network.roots {
            let Node::Bound(bound) = &self.network.nodes[root.node] else { continue };
            let sides: &[(i128, i128)] = match (bound.is_exact, root.is_negated) {
                (true, true) => &[],
                (true, false) => &[(1, bound.limit), (-1, -bound.limit)],
                (false, false) => &[(1, bound.limit)],
                (false, true) => &[(-1, -bound.limit - 1)],
            };
            for &(sign, limit) in sides {
                let least = |adds: &[i128]| adds.iter().map(|add| sign * add).min().unwrap_or(0);
                let slack = limit - bound.terms.iter().map(|(_, adds)| least(adds)).sum::<i128>();
                for (choice, adds) in &bound.terms {
                    let Choice { owner, offsets, is_digit } = &self.network.choices[*choice];
                    // The digits of a variable are always in a sum together, with one coefficient.
                    if *is_digit && offsets[1] == 1 && sign * adds[1] > 0 {
                        implied[*owner] = implied[*owner].min(slack / (sign * adds[1]));
                    }
                }
            }
        }
        implied
    }

    fn require(&mut self, edge: Edge) {
        self.network.is_false |= edge == !Edge::TRUE;
        self.network.roots.extend((edge.node != 0).then_some(edge));
    }

    fn node(&mut self, node: Node) -> Edge {
        let nodes = &mut self.network.nodes;
        let node = *self.numbers.entry(node).or_insert_with_key(|node| {
            nodes.push(node.clone());
            nodes.len() - 1
        });
        Edge { node, is_negated: false }
    }

    fn and(&mut self, operands: impl IntoIterator<Item = Edge>) -> Edge {
        let mut operands: Vec<_> =
            operands.into_iter().filter(|&edge| edge != Edge::TRUE).collect();
        operands.sort_unstable();
        operands.dedup();
        match operands[..] {
            [] => Edge::TRUE,
            [only] => only,
            [first, ..] if first == !Edge::TRUE => first,
            _ if operands.windows(2).any(|pair| pair[0] == !pair[1]) => !Edge::TRUE,
            _ => self.node(Node::And(operands)),
        }
    }

    fn or(&mut self, operands: impl IntoIterator<Item = Edge>) -> Edge {
        !self.and(operands.into_iter().map(Not::not))
    }

    fn iff(&mut self, left: Edge, right: Edge) -> Edge {
        let ways = [self.and([left, right]), self.and([!left, !right])];
        self.or(ways)
    }

    /// Whether a total is at most 0, or exactly 0.
    fn bound(&mut self, total: Total, is_exact: bool) -> Result<Edge, Failure> {
        self.effort.spend(128 + 8 * total.size())?;
        let (low, high) = total.reach();
        if low > 0 || is_exact && high < 0 {
            return Ok(!Edge::TRUE);
        } else if high <= 0 && (!is_exact || low == 0) {
            return Ok(Edge::TRUE);
        }
        let (terms, constant) = total.into_parts();
        Ok(self.node(Node::Bound(Bound { terms, limit: -constant, is_exact })))
    }
}
