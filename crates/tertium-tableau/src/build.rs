//! Building the tree: depth first, the oldest formula first, and α before β.

use smallvec::SmallVec;
use tertium_limits::{Budget, Meter, SizeLimit, Stop};

use crate::branch::{Branch, Demand, Mark};
use crate::expansion::{Expansion, Fact};
use crate::graph::{Claim, Graph};
use crate::{Calculus, Closure, Next, Node, Rule, Signed, Tableau};

impl Tableau {
    /// The most that a tableau may hold: its formulas, and the values at the ends of its open branches.
    pub const SIZE_LIMIT: SizeLimit = SizeLimit::new(
        1 << 20,
        "formulas in a tableau",
        "the `tableau` engine keeps only one branch",
    );

    /// Expands every branch until it closes or no rule is left.
    ///
    /// # Errors
    /// The end of the budget, or [`Tableau::SIZE_LIMIT`].
    pub fn full(root: &[Signed], calculus: Calculus, budget: &Budget) -> Result<Self, Stop> {
        Builder::new(&Graph::new(root, calculus, budget)?, budget).run(false)
    }

    /// Expands branches from left to right until one is complete and open, or all are closed.
    ///
    /// # Errors
    /// As [`Tableau::full`].
    pub fn until_open(root: &[Signed], calculus: Calculus, budget: &Budget) -> Result<Self, Stop> {
        Builder::new(&Graph::new(root, calculus, budget)?, budget).run(true)
    }
}

struct Builder<'a> {
    branch: Branch<'a>,
    nodes: Vec<Node>,
    /// The nodes that are not yet visited, each with the branch above it and its own facts.
    pending: Vec<(usize, Mark, SmallVec<[Fact; 4]>)>,
    size: u64,
    budget: &'a Budget,
    meter: Meter<'a>,
}

impl<'a> Builder<'a> {
    const BYTES_A_FORMULA: usize = 160;

    fn new(graph: &'a Graph, budget: &'a Budget) -> Self {
        let branch: Branch<'a> = Branch::new(graph, graph.calculus == Calculus::Unsigned);
        Self {
            branch,
            nodes: Vec::new(),
            pending: Vec::new(),
            size: 0,
            budget,
            meter: budget.meter(),
        }
    }

    fn run(mut self, stops_when_open: bool) -> Result<Tableau, Stop> {
        self.schedule(self.branch.graph.roots.iter().copied().map(Fact::Claim).collect())?;
        while let Some((node, mark, facts)) = self.pending.pop() {
            self.branch.cut_back(mark);
            let closure: Option<Closure> = facts.into_iter().find_map(|fact| self.branch.add(fact));
            self.nodes[node].next =
                match closure.map_or_else(|| self.next_demand(), |own| Ok(Demand::Close(own)))? {
                    Demand::Close(closure) => Next::Closed(closure),
                    Demand::Expand(expansion) => self.expand(&expansion)?,
                    Demand::Nothing => Next::Open(self.branch.interpretation()),
                };
            if let Next::Open(model) = &self.nodes[node].next {
                self.grow(model.len())?;
                if stops_when_open {
                    break;
                }
            }
        }
        Ok(Tableau { calculus: self.branch.graph.calculus, nodes: self.nodes })
    }

    fn grow(&mut self, count: usize) -> Result<(), Stop> {
        self.size += count as u64;
        Tableau::SIZE_LIMIT.admit(self.size)?;
        self.budget.check_memory(self.size as usize * Self::BYTES_A_FORMULA)?;
        self.meter.spend(count as u64)
    }

    fn schedule(&mut self, facts: SmallVec<[Fact; 4]>) -> Result<(), Stop> {
        self.grow(facts.len())?;
        let formulas: Vec<Signed> =
            facts.iter().map(|fact| fact.to_signed(self.branch.graph)).collect();
        self.pending.push((self.nodes.len(), self.branch.mark(), facts));
        self.nodes.push(Node { formulas, next: Next::Unfinished });
        Ok(())
    }

    fn expand(&mut self, expansion: &Expansion) -> Result<Next, Stop> {
        let (first_node, first_pending): (usize, usize) = (self.nodes.len(), self.pending.len());
        for alternative in 0..expansion.width(self.branch.graph) {
            self.schedule(expansion.facts(self.branch.graph, alternative))?;
        }
        self.pending[first_pending..].reverse();
        let children: Vec<usize> = (first_node..self.nodes.len()).collect();
        Ok(Next::Expanded { rule: expansion.rule, premises: expansion.premises.to_vec(), children })
    }

    fn next_demand(&mut self) -> Result<Demand, Stop> {
        while let Some(expansion) = self.branch.next_alpha() {
            if !expansion.claim().is_some_and(|claim| self.is_spent(claim)) {
                return Ok(Demand::Expand(expansion));
            }
        }
        for beta in self.branch.waiting_betas() {
            let Some(claim) = self.branch.beta(beta) else { continue };
            self.meter.spend(self.branch.graph.cost(claim))?;
            match if self.is_spent(claim) {
                Demand::Nothing
            } else {
                self.branch.demand(beta, claim)
            } {
                Demand::Nothing => self.branch.retire(beta),
                demand => {
                    if matches!(&demand, Demand::Expand(expansion) if expansion.rule == Rule::Beta)
                    {
                        self.branch.retire(beta);
                    }
                    return Ok(demand);
                }
            }
        }
        Ok(Demand::Nothing)
    }

    /// The unsigned calculus leaves a formula alone once one of its alternatives is on the branch.
    fn is_spent(&self, claim: Claim) -> bool {
        let is_there = |alternative: &[Claim]| {
            alternative.iter().all(|&own| self.branch.place_of(own).is_some())
        };
        self.branch.graph.calculus == Calculus::Unsigned
            && self.branch.graph.alternatives(claim).any(is_there)
    }
}
