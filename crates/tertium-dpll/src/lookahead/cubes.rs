//! Splits a problem into parts for other solvers (Heule, Kullmann, Wieringa and Biere, 2011).
//!
//! The parts are the leaves of a tree of branches, and a leaf's *cube* is the decisions on its path. What
//! look-ahead infers only guides the choices. So the cubes cover all assignments, whatever it finds.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use tertium_cnf::{Cnf, Lit, Var};
use tertium_limits::{Budget, SizeLimit, Stop};

use super::Lookahead;
use super::lanes::Lane;
use super::node::Finding;
use super::residual::Residual;
use super::work::{Halt, Work};

const CUBE_LIMIT: SizeLimit = SizeLimit::new(1 << 20, "cubes", "split each cube again");

/// A decision is taken to halve the work, and so is each such share of the variables that gets a value.
const SHARE_THAT_HALVES: f64 = 0.05;

/// Splits the assignments into `count` cubes, which are conjunctions of literals, so that `cnf` looks about
/// as hard under each. Every assignment is in exactly one. There is at least one cube, and there are
/// fewer than `count` only if there are fewer assignments.
///
/// # Errors
/// The budget's reason; [`Stop::TooLarge`] for more than 2^20 cubes.
pub fn cubes(cnf: &Cnf, count: usize, budget: &Budget) -> Result<Vec<Vec<Lit>>, Stop> {
    cubes_over(cnf, &Var::first(cnf.var_count()).collect::<Vec<_>>(), count, budget)
}

/// As [`cubes`], with literals of `vars` alone, so that counts over those variables add up. They are
/// variables of `cnf`, in order.
///
/// # Errors
/// As [`cubes`].
#[doc(hidden)]
pub fn cubes_over(
    cnf: &Cnf,
    vars: &[Var],
    count: usize,
    budget: &Budget,
) -> Result<Vec<Vec<Lit>>, Stop> {
    CUBE_LIMIT.admit(count as u64)?;
    let mut tree = Tree::new(Lookahead::new(cnf, &[], budget)?, vars);
    let mut work = Work { visits: 0, meter: budget.meter() };
    let mut leaves = 1;
    while leaves < count
        && let Some(Reverse((ease, leaf))) = tree.splittable.pop()
    {
        budget.check()?;
        budget.check_memory(tree.memory)?;
        leaves += usize::from(tree.split(leaf, ease, &mut work)?);
    }
    let leaves = (0..tree.nodes.len()).filter(|&node| tree.nodes[node].is_leaf);
    Ok(leaves.map(|leaf| tree.cube(leaf)).collect())
}

/// How little work a leaf seems to hold. The hardest is split first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Ease {
    /// In thousandths of a halving.
    Open(u64),
    /// Look-ahead has satisfied or refuted it, at this depth.
    Settled(usize),
}

struct Node {
    /// Its parent, and the decision that leads here.
    origin: Option<(usize, Lit)>,
    /// What look-ahead has assigned here, and not above.
    assigned: Vec<Lit>,
    is_leaf: bool,
}

struct Tree<'a> {
    /// The root comes first.
    nodes: Vec<Node>,
    splittable: BinaryHeap<Reverse<(Ease, usize)>>,
    search: Lookahead,
    /// The length of the trail and the clauses that all leaves start from.
    base: (usize, Residual),
    /// The variables that may be decided, in order.
    vars: &'a [Var],
    memory: usize,
}

impl<'a> Tree<'a> {
    fn new(search: Lookahead, vars: &'a [Var]) -> Self {
        let ease = if search.answer.is_some() { Ease::Settled(0) } else { Ease::Open(0) };
        Self {
            nodes: vec![Node { origin: None, assigned: Vec::new(), is_leaf: true }],
            splittable: BinaryHeap::from([Reverse((ease, 0))]),
            base: (search.trail.len(), search.residual.clone()),
            search,
            vars,
            memory: 0,
        }
    }

    /// The node and those above it.
    fn path(nodes: &[Node], node: usize) -> impl Iterator<Item = &Node> {
        let parent = |node: &&Node| node.origin.map(|(parent, _)| &nodes[parent]);
        std::iter::successors(Some(&nodes[node]), parent)
    }

    fn cube(&self, node: usize) -> Vec<Lit> {
        let origins = Self::path(&self.nodes, node).filter_map(|node| node.origin);
        let mut cube: Vec<Lit> = origins.map(|(_, decision)| decision).collect();
        cube.reverse();
        cube
    }

    /// Returns whether it made two leaves of one.
    fn split(&mut self, leaf: usize, ease: Ease, work: &mut Work<'_>) -> Result<bool, Stop> {
        let cube = self.cube(leaf);
        if let Ease::Settled(depth) = ease {
            let is_new = |var: &Var| cube.iter().all(|lit| lit.var() != *var);
            let Some(var) = self.vars.iter().copied().find(is_new) else { return Ok(false) };
            for decision in [var.positive(), var.negative()] {
                self.add_leaf(leaf, decision, Vec::new(), Ease::Settled(depth + 1));
            }
            return Ok(true);
        }
        let is_split = match self.choose_branch(leaf, work) {
            Ok(Some(lane)) if self.may_decide(self.search.examiner.decision(lane).var()) => {
                [lane, lane.opposite()]
                    .into_iter()
                    .for_each(|side| self.add_side(leaf, side, cube.len() + 1));
                true
            }
            Ok(Some(_)) => self.split_on_most_frequent(leaf, cube.len() + 1),
            Ok(None) | Err(Halt::Refuted) => false,
            Err(Halt::Stopped(stop)) => return Err(stop),
        };
        if !is_split {
            self.splittable.push(Reverse((Ease::Settled(cube.len()), leaf)));
        }
        Ok(is_split)
    }

    fn may_decide(&self, var: Var) -> bool {
        self.vars.binary_search(&var).is_ok()
    }

    /// Stands in for a branch of look-ahead that may not be taken. Returns whether a variable was left.
    fn split_on_most_frequent(&mut self, leaf: usize, depth: usize) -> bool {
        let Lookahead { trail, residual, .. } = &self.search;
        let narrow =
            residual.pairs().as_flattened().iter().chain(residual.triples().as_flattened());
        let mut occurrences = vec![0_usize; self.vars.len()];
        for lit in narrow.chain(residual.wider().flat_map(|(_, literals)| literals)) {
            if let Ok(place) = self.vars.binary_search(&lit.var()) {
                occurrences[place] += 1;
            }
        }
        let open = occurrences.into_iter().zip(self.vars).filter(|(_, var)| trail.is_free(**var));
        let Some((1.., &var)) = open.max() else { return false };
        let ease = self.ease(depth, 1);
        for decision in [var.positive(), var.negative()] {
            self.add_leaf(leaf, decision, vec![decision], ease);
        }
        true
    }

    /// Takes the search to `leaf`, and looks ahead there. None means that no clause is left.
    fn choose_branch(&mut self, leaf: usize, work: &mut Work<'_>) -> Result<Option<Lane>, Halt> {
        let Lookahead { trail, residual, examiner, .. } = &mut self.search;
        trail.truncate(self.base.0);
        residual.copy_from(&self.base.1);
        let mut known = Self::path(&self.nodes, leaf).flat_map(|node| &node.assigned);
        known.try_for_each(|&lit| trail.assign(lit))?;
        drop(known);
        let inherited = trail.len();
        let lane = loop {
            residual.simplify(trail, work)?;
            if residual.literal_count() == 0 {
                return Ok(None);
            }
            // A large circuit has thousands of failed literals, too many to start afresh for each few.
            if let Finding::Branch(lane) = examiner.examine(residual, trail, usize::MAX, work)? {
                break lane;
            }
        };
        if leaf == 0 {
            self.base = (trail.len(), residual.clone());
        } else {
            self.nodes[leaf]
                .assigned
                .extend((inherited..).map_while(|position| trail.get(position)));
            self.memory += size_of::<Lit>() * (trail.len() - inherited);
        }
        Ok(Some(lane))
    }

    /// Adds one side of the branch that was just chosen.
    fn add_side(&mut self, parent: usize, side: Lane, depth: usize) {
        let Lookahead { trail, residual, examiner, .. } = &self.search;
        let is_new = |lit: &Lit| trail.is_free(lit.var());
        let implied: Vec<Lit> = examiner.implied_by(residual, side).filter(is_new).collect();
        let ease = self.ease(depth, implied.len());
        self.add_leaf(parent, examiner.decision(side), implied, ease);
    }

    /// Of a leaf that adds `implied` literals to the trail.
    fn ease(&self, depth: usize, implied: usize) -> Ease {
        let assigned = self.search.trail.len() - self.base.0 + implied;
        let share = assigned as f64 / self.base.1.vars().len() as f64;
        Ease::Open((1000.0 * (depth as f64 + share / SHARE_THAT_HALVES)) as u64)
    }

    fn add_leaf(&mut self, parent: usize, decision: Lit, assigned: Vec<Lit>, ease: Ease) {
        self.memory += size_of::<Node>() + size_of_val(&assigned[..]);
        self.nodes[parent].is_leaf = false;
        self.splittable.push(Reverse((ease, self.nodes.len())));
        self.nodes.push(Node { origin: Some((parent, decision)), assigned, is_leaf: true });
    }
}
