//! From reasons to clauses. A bound that has no literal is replaced by its own reason, until only literals are left.

use std::collections::BinaryHeap;

use tertium_cnf::Lit;

use super::{Fact, Reason, State, View};

#[derive(Clone, Debug, Default)]
pub(super) struct Explainer {
    facts: Vec<Fact>,
    /// Steps, each with how much of its bound is needed. The latest comes first, and with its greatest need.
    needs: BinaryHeap<(u32, i128)>,
    /// The round in which each view last got a literal, and each bundle was last opened.
    named: Vec<u64>,
    opened: Vec<u64>,
    round: u64,
}

impl State {
    /// Adds the other literals of the clause that implied `lit`.
    pub(crate) fn explain(&mut self, lit: Lit, clause: &mut Vec<Lit>) {
        let mut explainer = std::mem::take(&mut self.explainer);
        match self.reasons[lit.var().index()] {
            Reason::Step(place) => {
                let step = self.steps[place as usize];
                let before = self.lower_at(step.view, place as usize);
                let reached = self.meanings(lit).iter().filter(|meaning| meaning.0 == step.view);
                let goal = reached.filter(|meaning| meaning.1 > before).min().copied();
                self.premises(step.reason, goal, place as usize, &mut explainer.facts);
            }
            reason => self.premises(reason, None, 0, &mut explainer.facts),
        }
        self.resolve(explainer, clause);
    }

    /// Adds the literals of a clause that is false, after a [`Conflict`](super::Conflict).
    pub(crate) fn explain_conflict(&mut self, clause: &mut Vec<Lit>) {
        let mut explainer = std::mem::take(&mut self.explainer);
        explainer.facts.append(&mut self.conflict);
        self.resolve(explainer, clause);
    }

    fn resolve(&mut self, mut explainer: Explainer, clause: &mut Vec<Lit>) {
        let Explainer { facts, needs, named, opened, round } = &mut explainer;
        *round += 1;
        named.resize(self.lower.len(), 0);
        opened.resize(opened.len().max(self.facts.len() + 1), 0);
        let start = clause.len();
        let mut last_place = None;
        loop {
            while let Some(fact) = facts.pop() {
                self.ticks += 1;
                match fact {
                    Fact::True(lit) => clause.extend((!self.is_true_for_good(lit)).then_some(!lit)),
                    Fact::AtLeast(view, bound) if bound <= self.base(view) => {}
                    Fact::AtLeast(view, bound) => needs.push((self.first_step(view, bound), bound)),
                    Fact::All(first, end) if first < end && opened[first as usize] != *round => {
                        opened[first as usize] = *round;
                        facts.extend_from_slice(&self.facts[first as usize..end as usize]);
                    }
                    Fact::All(..) => {}
                }
            }
            let Some((place, bound)) = needs.pop() else { break };
            let step = self.steps[place as usize];
            if last_place.replace(place) == Some(place) || named[step.view.index()] == *round {
                continue;
            }
            let ladder = &self.ladders[step.view.variable()];
            if let Some((_, lit)) = ladder.rungs(step.view, bound, step.bound).next() {
                named[step.view.index()] = *round;
                clause.push(!lit);
            } else {
                self.premises(step.reason, Some((step.view, bound)), place as usize, facts);
            }
        }
        clause[start..].sort_unstable();
        clause.dedup();
        self.explainer = explainer;
    }

    /// Adds facts that held before step `moment`, and for which `reason` gives the bound `goal`, or else
    /// whatever it concluded.
    pub(super) fn premises(
        &self,
        reason: Reason,
        goal: Option<(View, i128)>,
        moment: usize,
        facts: &mut Vec<Fact>,
    ) {
        match reason {
            Reason::Literal(lit) => facts.push(Fact::True(lit)),
            Reason::Facts(start, end) => {
                facts.extend_from_slice(&self.facts[start as usize..end as usize]);
            }
            Reason::Edge(place) => {
                let edge = &self.edges[place as usize];
                facts.extend(goal.map(|(_, bound)| Fact::AtLeast(edge.from, bound - edge.gap)));
                facts.extend(edge.condition.map(Fact::True));
            }
            Reason::Row(_) | Reason::Derived(_) => {
                self.row(reason).inspect(|row| row.explain(goal, moment, self, facts));
            }
            Reason::Step(_) => unreachable!("only a literal has a step as its reason"),
        }
    }

    /// The lower bound as it was before step `moment`.
    #[inline]
    pub(crate) fn lower_at(&self, view: View, moment: usize) -> i128 {
        let mut place = self.latest[view.index()] as usize;
        while let Some(step) = self.steps.get(place) {
            if place < moment {
                return step.bound;
            }
            place = step.previous as usize;
        }
        self.base[view.index()]
    }

    /// The step at which a view first reached a bound that it has, but not for good.
    fn first_step(&self, view: View, bound: i128) -> u32 {
        debug_assert!(self.lower(view) >= bound, "a reason must hold");
        let mut place = self.latest[view.index()];
        loop {
            let previous = self.steps[place as usize].previous;
            match self.steps.get(previous as usize) {
                Some(step) if step.bound >= bound => place = previous,
                _ => return place,
            }
        }
    }
}

#[cfg(test)]
impl State {
    /// Keeps the reason for a bound, and for the weakest bound that would still be news.
    pub(super) fn audit_step(&mut self, view: View, bound: i128, reason: Reason) {
        for bound in [bound, self.lower(view) + 1] {
            let mut facts = Vec::new();
            self.premises(reason, Some((view, bound)), self.steps.len(), &mut facts);
            self.audit(&facts, Some(Fact::AtLeast(view, bound)));
        }
    }

    /// Sees that `premises` hold, and keeps the claim that the conclusion follows, or that nothing does.
    pub(super) fn audit(&mut self, premises: &[Fact], conclusion: Option<Fact>) {
        let (mut pending, mut premises) = (premises.to_vec(), Vec::new());
        while let Some(fact) = pending.pop() {
            match fact {
                Fact::All(start, end) => pending.extend(&self.facts[start as usize..end as usize]),
                Fact::True(lit) => assert!(self.is_true(lit), "{fact:?} does not hold"),
                Fact::AtLeast(view, bound) => assert!(self.lower(view) >= bound, "{fact:?}"),
            }
            premises.extend((!matches!(fact, Fact::All(..))).then_some(fact));
        }
        self.audit.push((premises, conclusion));
    }
}
