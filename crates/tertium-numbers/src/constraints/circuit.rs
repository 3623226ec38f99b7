//! One round trip through all nodes: no path may close before it has them all (Caseau and Laburthe, 1997).
//!
//! That one arc leaves and one enters each node is best said in clauses as well.

use tertium_cnf::Lit;

use super::{Point, Propagate, Scope};
use crate::state::{Fact, Outcome, State};

#[derive(Clone, Debug)]
pub(crate) struct Circuit {
    pub(crate) condition: Lit,
    pub(crate) arcs: Vec<Vec<Lit>>,
}

impl Circuit {
    fn successors(&self, state: &State) -> Vec<Option<usize>> {
        self.arcs.iter().map(|arcs| arcs.iter().position(|&arc| state.is_true(arc))).collect()
    }
}

impl Propagate for Circuit {
    fn scope(&self, _: &State) -> Scope {
        let mut literals: Vec<_> =
            self.arcs.iter().flatten().flat_map(|&arc| [arc, !arc]).collect();
        literals.push(self.condition);
        Scope { literals, is_costly: true, ..Scope::default() }
    }

    fn propagate(&mut self, state: &mut State) -> Outcome {
        if !state.is_true(self.condition) {
            return Ok(());
        }
        let count = self.arcs.len();
        state.ticks += (count * (2 + count / 8)) as u64;
        let successors = self.successors(state);
        let mut is_entered = vec![false; count];
        successors.iter().flatten().for_each(|&node| is_entered[node] = true);
        // Paths go first, from their beginnings. What is left lies on cycles.
        let mut starts: Vec<_> = (0..count).collect();
        starts.sort_by_key(|&node| is_entered[node]);
        let mut is_visited = vec![false; count];
        for start in starts {
            let (mut path, mut node) = (vec![Fact::True(self.condition)], start);
            while !std::mem::replace(&mut is_visited[node], true) {
                match successors[node].filter(|&next| next != start) {
                    Some(next) => {
                        path.push(Fact::True(self.arcs[node][next]));
                        node = next;
                    }
                    None if path.len() < count => {
                        state.infer(Fact::True(!self.arcs[node][start]), &path)?;
                    }
                    None => {}
                }
            }
        }
        Ok(())
    }

    fn holds(&self, state: &State, _: &Point) -> bool {
        let has_one = |arcs: &Vec<Lit>| arcs.iter().filter(|&&arc| state.is_true(arc)).count() == 1;
        let (successors, count) = (self.successors(state), self.arcs.len());
        let trip = std::iter::successors(Some(0), |&node| *successors.get(node)?).skip(1);
        let is_round_trip = trip.take(count).position(|node| node == 0) == count.checked_sub(1);
        state.is_false(self.condition) || self.arcs.iter().all(has_one) && is_round_trip
    }
}
