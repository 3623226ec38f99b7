//! Renaming by polarity, where it saves clauses.
//!
//! From the leaves up, a subformula is renamed if that lowers the number of clauses of the node above it,
//! or of its occurrences together, by more than its definition adds. What lies further above can only
//! multiply the saving.

use tertium_formula::Formula;
use tertium_limits::{Budget, Meter, SizeLimit, Stop};

use crate::Clauses;
use crate::clauses::Builder;
use crate::counts::without_counts;
use crate::distribute::distribute;
use crate::graph::{Edge, Gate, Graph};

const LIMIT: SizeLimit = SizeLimit::new(
    1 << 26,
    "literals in the renamed clauses",
    "Tseitin's transformation gives more clauses, but short ones",
);

/// Clauses by distribution, after naming the subformulas whose names save clauses.
///
/// A name implies a subformula of positive polarity, follows from one of negative polarity, and is
/// equivalent to one that has both. The number of clauses is linear in the shared size.
///
/// # Errors
/// If the budget runs out, or more than 2<sup>26</sup> literals would have to be written.
pub fn rename(formula: &Formula, budget: &Budget) -> Result<Clauses, Stop> {
    let meter: &mut Meter<'_> = &mut budget.meter();
    let formula: Formula = without_counts(formula, meter)?;
    let mut builder: Builder = Builder::default();
    let mut graph: Graph<'_> = Graph::new(&formula, false, &mut builder, meter)?;
    let counts: Vec<u64> = vec![1; graph.uses.len()];
    let mut renamer: Renamer<'_, '_> = Renamer { graph: &mut graph, builder: &mut builder, counts };
    for node in 0..renamer.graph.nodes.len() {
        meter.spend(1)?;
        renamer.settle(node);
    }
    distribute(&graph, builder.cnf(), LIMIT, budget)?;
    Ok(builder.finish())
}

struct Renamer<'a, 'f> {
    graph: &'a mut Graph<'f>,
    builder: &'a mut Builder,
    /// By edge, how many clauses it makes where it occurs: 1 once it is renamed.
    counts: Vec<u64>,
}

impl Renamer<'_, '_> {
    /// Decides on a node's operands, counts its clauses, and decides on it if it is shared.
    fn settle(&mut self, node: usize) {
        let edge: Edge = Edge::to(node);
        let [is_positive, is_negative]: [u64; 2] =
            [edge, !edge].map(|edge| u64::from(self.graph.uses[edge.index()] > 0));
        match &self.graph.nodes[node].gate {
            _ if is_positive + is_negative == 0 => return,
            Gate::Literal(_) => return,
            Gate::And(operands) => {
                self.settle_conjunction(edge, operands.to_vec(), is_positive, is_negative)
            }
            &Gate::Iff([left, right]) => {
                for (side, other) in [(left, right), (right, left)] {
                    let [same, opposite]: [u64; 2] = [self.count(other), self.count(!other)];
                    let factor = |own: u64, negated: u64| is_positive * own + is_negative * negated;
                    self.rename_if_saving(side, [factor(opposite, same), factor(same, opposite)]);
                }
                for flip in [false, true] {
                    self.counts[(edge ^ flip).index()] = self.count(!left ^ flip)
                        * self.count(right)
                        + self.count(left ^ flip) * self.count(!right);
                }
            }
        }
        self.rename_if_saving(edge, [edge, !edge].map(|edge| self.graph.uses[edge.index()].into()));
    }

    fn settle_conjunction(
        &mut self,
        edge: Edge,
        mut operands: Vec<Edge>,
        is_positive: u64,
        is_negative: u64,
    ) {
        if is_negative > 0 {
            // The largest factor gains least from a name, so it is the last to get one.
            operands.sort_by_key(|&operand| self.count(!operand));
            let mut from_each_on: Vec<u64> = vec![1; operands.len() + 1];
            for (place, &operand) in operands.iter().enumerate().rev() {
                from_each_on[place] = from_each_on[place + 1].saturating_mul(self.count(!operand));
            }
            let mut before: u64 = 1;
            for (&operand, &after) in operands.iter().zip(&from_each_on[1..]) {
                self.rename_if_saving(operand, [is_positive, before.saturating_mul(after)]);
                before = before.saturating_mul(self.count(!operand));
            }
            self.counts[(!edge).index()] = before;
        }
        self.counts[edge.index()] =
            operands.iter().map(|&operand| self.count(operand)).fold(0, u64::saturating_add);
    }

    /// Renames an edge's node if that saves clauses when its own, and its negation's, are multiplied so.
    fn rename_if_saving(&mut self, edge: Edge, factors: [u64; 2]) {
        let saving = |(edge, factor): (Edge, u64)| -> i128 {
            let clauses: i128 = self.count(edge).into();
            let is_defined: bool = self.graph.uses[edge.index()] > 0;
            i128::from(factor) * (clauses - 1) - if is_defined { clauses } else { 0 }
        };
        if [edge, !edge].into_iter().zip(factors).map(saving).sum::<i128>() > 0 {
            let node = &mut self.graph.nodes[edge.node()];
            let (subformula, is_negation) = node.source;
            node.name = Some(self.builder.name(subformula.clone()) ^ is_negation);
            self.counts[edge.index()] = 1;
            self.counts[(!edge).index()] = 1;
        }
    }

    fn count(&self, edge: Edge) -> u64 {
        self.counts[edge.index()]
    }
}
