//! 2-SAT by strongly connected components (Aspvall, Plass and Tarjan, 1979).

use std::collections::VecDeque;

use tertium_cnf::{Answer, Assignment, Cnf, Lit, Var};
use tertium_limits::{Budget, Meter, Stop};
use thiserror::Error;

use super::by_literal::ByLiteral;

/// A clause set in which no clause has more than two distinct literals. It is decided in linear time.
#[derive(Clone, Copy, Debug)]
pub struct TwoSat<'a> {
    cnf: &'a Cnf,
}

/// A clause that is too long for [`TwoSat`].
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[error("clause {} has more than two literals, which 2-SAT cannot take; the engine `cdcl` can", index + 1)]
pub struct LongClause {
    index: usize,
}

impl LongClause {
    /// Its index among the clauses.
    pub fn index(&self) -> usize {
        self.index
    }
}

/// The clause `¬from ∨ to`, read as `from → to`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Implication {
    /// The premise.
    pub from: Lit,
    /// The conclusion.
    pub to: Lit,
    /// The index of the clause.
    pub clause: usize,
}

/// Why a 2-SAT problem has no model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Contradiction {
    /// The clause with this index is empty.
    EmptyClause(usize),
    /// Implications lead from a variable to its negation, and back.
    Cycle {
        /// The variable.
        var: Var,
        /// A shortest chain from `var` to `¬var`.
        to_false: Vec<Implication>,
        /// A shortest chain from `¬var` to `var`.
        to_true: Vec<Implication>,
    },
}

enum Finding {
    Model(Assignment),
    EmptyClause(usize),
    Cycle(Var),
}

impl<'a> TwoSat<'a> {
    /// Takes `cnf` as a 2-SAT problem.
    ///
    /// # Errors
    /// The first clause with more than two distinct literals.
    pub fn new(cnf: &'a Cnf) -> Result<Self, LongClause> {
        let is_long = |clause: &[Lit]| {
            pair(clause).is_some_and(|pair| clause.iter().any(|lit| !pair.contains(lit)))
        };
        cnf.clauses().position(is_long).map_or(Ok(Self { cnf }), |index| Err(LongClause { index }))
    }

    /// Decides the problem.
    pub fn solve(&self, budget: &Budget) -> Answer {
        match self.decide(&mut budget.meter()) {
            Ok(Finding::Model(model)) => Answer::Sat(model),
            Ok(Finding::EmptyClause(_) | Finding::Cycle(_)) => Answer::Unsat,
            Err(stop) => Answer::Unknown(stop),
        }
    }

    /// Why there is no model; none if there is one.
    ///
    /// # Errors
    /// A [`Stop`] if the budget runs out.
    pub fn contradiction(&self, budget: &Budget) -> Result<Option<Contradiction>, Stop> {
        let mut meter: Meter<'_> = budget.meter();
        Ok(match self.decide(&mut meter)? {
            Finding::Model(_) => None,
            Finding::EmptyClause(index) => Some(Contradiction::EmptyClause(index)),
            Finding::Cycle(var) => {
                let graph = ByLiteral::new(
                    self.cnf.var_count(),
                    self.edges().map(|edge| (edge.from, edge)),
                );
                let to_false = self.chain_to_complement(var.positive(), &graph, &mut meter)?;
                let to_true = self.chain_to_complement(var.negative(), &graph, &mut meter)?;
                Some(Contradiction::Cycle { var, to_false, to_true })
            }
        })
    }

    fn edges(&self) -> impl DoubleEndedIterator<Item = Implication> + Clone {
        let pairs = self
            .cnf
            .clauses()
            .enumerate()
            .filter_map(|(index, clause)| Some((index, pair(clause)?)));
        pairs.flat_map(|(clause, [a, b])| {
            [(!a, b), (!b, a)].map(|(from, to)| Implication { from, to, clause })
        })
    }

    fn decide(&self, meter: &mut Meter<'_>) -> Result<Finding, Stop> {
        meter.spend(1)?;
        if let Some(index) = self.cnf.clauses().position(<[Lit]>::is_empty) {
            return Ok(Finding::EmptyClause(index));
        }
        let vars = Var::first(self.cnf.var_count());
        let mut pairs: Vec<[Lit; 2]> = self.cnf.clauses().filter_map(pair).collect();
        let pure: LiteralSet = drop_pure(&mut pairs, vars.len(), meter)?;
        let graph = ByLiteral::new(vars.len(), pairs.iter().flat_map(|&[a, b]| [(!a, b), (!b, a)]));
        let mut search = ComponentSearch::new(&graph, vars.len());
        for lit in
            pairs.as_flattened().iter().flat_map(|lit| [lit.var().negative(), lit.var().positive()])
        {
            if let Some(var) = search.explore(lit, meter)? {
                return Ok(Finding::Cycle(var));
            }
        }
        let values: Vec<bool> =
            vars.map(Var::positive).map(|lit| pure.contains(lit) || search.is_true(lit)).collect();
        Ok(Finding::Model(values.into()))
    }

    fn chain_to_complement(
        &self,
        start: Lit,
        graph: &ByLiteral<Implication>,
        meter: &mut Meter<'_>,
    ) -> Result<Vec<Implication>, Stop> {
        let mut reached_by: Vec<Option<&Implication>> = vec![None; 2 * self.cnf.var_count()];
        let mut queue = VecDeque::from([start]);
        while let Some(lit) = queue.pop_front() {
            for edge in graph.of(lit) {
                meter.spend(1)?;
                if edge.to != start && reached_by[edge.to.index()].is_none() {
                    reached_by[edge.to.index()] = Some(edge);
                    queue.push_back(edge.to);
                }
            }
        }
        let backwards = std::iter::successors(reached_by[(!start).index()], |edge| {
            reached_by[edge.from.index()]
        });
        let mut chain: Vec<Implication> = backwards.copied().collect();
        chain.reverse();
        Ok(chain)
    }
}

/// The first two distinct literals, or the only one twice.
fn pair(clause: &[Lit]) -> Option<[Lit; 2]> {
    let &first = clause.first()?;
    Some([first, clause.iter().copied().find(|&lit| lit != first).unwrap_or(first)])
}

struct LiteralSet(Vec<u64>);

impl LiteralSet {
    fn new(var_count: usize) -> Self {
        Self(vec![0; var_count.div_ceil(32)])
    }

    fn insert(&mut self, lit: Lit) {
        self.0[lit.index() / 64] |= 1 << (lit.index() % 64);
    }

    fn contains(&self, lit: Lit) -> bool {
        self.0[lit.index() / 64] >> (lit.index() % 64) & 1 == 1
    }
}

/// Drops the clauses that a pure literal satisfies, and returns those literals. These passes read the
/// clauses in order, which is far quicker than walking their graph. They end when one leaves three
/// quarters of the clauses, or fewer than a set has words, so together they are linear.
fn drop_pure(
    pairs: &mut Vec<[Lit; 2]>,
    var_count: usize,
    meter: &mut Meter<'_>,
) -> Result<LiteralSet, Stop> {
    let mut pure = LiteralSet::new(var_count);
    loop {
        let (before, mut present) = (pairs.len(), LiteralSet::new(var_count));
        meter.spend(before as u64)?;
        pairs.as_flattened().iter().for_each(|&lit| present.insert(lit));
        pairs.retain(|pair| {
            pair.iter().find(|&&lit| !present.contains(!lit)).map(|&lit| pure.insert(lit)).is_none()
        });
        if 4 * pairs.len() >= 3 * before || pairs.len() < present.0.len() {
            return Ok(pure);
        }
    }
}

const UNSEEN: u32 = 0;
const TRUE: u32 = u32::MAX;
const FALSE: u32 = u32::MAX - 1;

/// Tarjan's algorithm. A component closes after all that it implies, so it can be made true, unless its
/// complement was made true first.
struct ComponentSearch<'a> {
    graph: &'a ByLiteral<Lit>,
    /// For each literal: `UNSEEN`, its place in `open` counted from 1, or its value.
    ranks: Vec<u32>,
    open: Vec<Lit>,
    path: Vec<Visit<'a>>,
}

struct Visit<'a> {
    successors: &'a [Lit],
    rank: u32,
    lowest_reached: u32,
}

impl<'a> ComponentSearch<'a> {
    fn new(graph: &'a ByLiteral<Lit>, var_count: usize) -> Self {
        Self { graph, ranks: vec![UNSEEN; 2 * var_count], open: Vec::new(), path: Vec::new() }
    }

    /// Gives a value to all that `root` implies, or finds a variable in one component with its negation.
    fn explore(&mut self, root: Lit, meter: &mut Meter<'_>) -> Result<Option<Var>, Stop> {
        if self.ranks[root.index()] == UNSEEN {
            self.enter(root);
        }
        while let Some(visit) = self.path.last_mut() {
            meter.spend(1)?;
            if let Some(&next) = visit.successors.split_off_first() {
                match self.ranks[next.index()] {
                    UNSEEN => self.enter(next),
                    rank => visit.lowest_reached = visit.lowest_reached.min(rank),
                }
                continue;
            }
            let (rank, lowest_reached): (u32, u32) = (visit.rank, visit.lowest_reached);
            self.path.pop();
            if lowest_reached == rank {
                if let Some(var) = self.close(rank) {
                    return Ok(Some(var));
                }
            } else if let Some(parent) = self.path.last_mut() {
                parent.lowest_reached = parent.lowest_reached.min(lowest_reached);
            }
        }
        Ok(None)
    }

    fn is_true(&self, lit: Lit) -> bool {
        self.ranks[lit.index()] == TRUE
    }

    fn enter(&mut self, lit: Lit) {
        self.open.push(lit);
        let rank = self.open.len() as u32;
        self.ranks[lit.index()] = rank;
        self.path.push(Visit { successors: self.graph.of(lit), rank, lowest_reached: rank });
    }

    fn close(&mut self, first_rank: u32) -> Option<Var> {
        for lit in self.open.drain(first_rank as usize - 1..) {
            let value: u32 = match self.ranks[(!lit).index()] {
                TRUE => FALSE,
                rank if (first_rank..FALSE).contains(&rank) => return Some(lit.var()),
                _ => TRUE,
            };
            self.ranks[lit.index()] = value;
        }
        None
    }
}
