//! The propagator that the engine sees.

use tertium_cnf::{ClauseSink, Lit};
use tertium_dpll::propagator::{Context, Propagator};
use tertium_engine::numbers::Extent;

use crate::branching::{Branching, Next};
use crate::equations::Equations;
use crate::load::{Loader, Scaled};
use crate::network::Network;
use crate::pacing::{Guidance, Share};
use crate::relaxation::Relaxation;
use crate::state::{Conflict, Outcome, View};
use crate::threshold;

/// The most work before the engine gets to look at its limits.
const TICKS_PER_CALL: u64 = threshold(200_000, 60);
/// An easy search is over before the relaxation, or a second look at the equations, would pay.
const EASY_CONFLICTS: u64 = threshold(16, 1);
/// The most times that the relaxation is solved between two decisions.
const MOST_SOLVES: u32 = 8;

/// The constraints of a problem, as part of an engine's search.
#[derive(Clone, Debug)]
pub struct Numbers {
    pub(crate) network: Network,
    pub(crate) loader: Loader,
    pub(crate) loaded: Extent,
    pub(crate) clauses_read: usize,
    pub(crate) objective: Option<Scaled>,
    /// The value of each number in the last model.
    pub(crate) values: Vec<i128>,
    equations: Equations,
    equations_share: Share,
    /// Whether there are constraints that the equations have not seen at the root.
    wants_presolve: bool,
    relaxation: Option<Relaxation>,
    relaxation_share: Share,
    solves: u32,
    guidance: Guidance,
    branching: Branching,
    backtracks: u64,
    ticks_told: u64,
}

impl Numbers {
    pub(crate) fn new() -> Self {
        Self {
            network: Network::new(),
            loader: Loader::default(),
            loaded: Extent::default(),
            clauses_read: 0,
            objective: None,
            values: Vec::new(),
            equations: Equations::default(),
            equations_share: Share::new(threshold(8, 1)),
            wants_presolve: false,
            relaxation: None,
            relaxation_share: Share::new(1),
            solves: 0,
            guidance: Guidance::starting_at(0),
            branching: Branching::default(),
            backtracks: 0,
            ticks_told: 0,
        }
    }

    /// Hears that the constraints or the objective are no longer what they were.
    pub(crate) fn start_afresh(&mut self) {
        (self.relaxation, self.wants_presolve, self.backtracks, self.solves) = (None, true, 0, 0);
        self.guidance = Guidance::starting_at(self.network.state.ticks);
    }

    /// Returns whether there is nothing more to do.
    fn infer(&mut self) -> Result<bool, Conflict> {
        let last_tick = self.network.state.ticks + TICKS_PER_CALL;
        loop {
            self.network.propagate(last_tick)?;
            if self.network.state.is_at_root() && self.network.is_settled() {
                self.network.settle_root();
            }
            if !self.network.is_settled() || !self.network.state.implied.is_empty() {
                return Ok(false);
            } else if self.network.sums.is_empty() && self.loader.implied.is_empty() {
                // Differences alone are settled by their paths.
                return Ok(true);
            } else if self.are_equations_due() {
                self.solve_equations()?;
            } else if self.is_relaxation_due() {
                if !self.relax()? {
                    return Ok(false);
                }
            } else {
                return Ok(true);
            }
        }
    }

    fn is_hard(&self) -> bool {
        self.backtracks >= EASY_CONFLICTS || self.branching_is_long()
    }

    /// A search can also go astray without a conflict, by splitting ranges without end.
    fn branching_is_long(&self) -> bool {
        self.network.state.level() > 64 + 4 * self.network.state.variable_count()
    }

    fn are_equations_due(&self) -> bool {
        let state = &self.network.state;
        !self.network.sums.is_empty()
            && (self.wants_presolve && state.is_at_root() || self.is_hard())
            && self.equations_share.is_due(state.ticks)
    }

    fn solve_equations(&mut self) -> Outcome {
        self.wants_presolve &= !self.network.state.is_at_root();
        let (start, edges) = (self.network.state.ticks, self.network.state.edges.len());
        let outcome = self.equations.propagate(&mut self.network);
        self.equations_share.record(start, self.network.state.ticks, outcome.is_err());
        if self.network.state.edges.len() > edges {
            self.relaxation = None;
        }
        outcome
    }

    fn is_guided(&self) -> bool {
        self.guidance.is_on && !self.loader.has_tasks
    }

    fn is_relaxation_due(&mut self) -> bool {
        let is_wanted = (self.objective.is_some() || self.is_hard()) && self.solves < MOST_SOLVES;
        is_wanted
            && (self.is_guided() || self.relaxation_share.is_due(self.network.state.ticks))
            && !self.relaxation.as_ref().is_some_and(|it| it.is_current(&mut self.network.state))
    }

    /// Returns whether the relaxation got to its end.
    fn relax(&mut self) -> Result<bool, Conflict> {
        let Self { network, loader, objective, .. } = self;
        let start = network.state.ticks;
        let objective = objective.map(|objective| objective.view);
        let relaxation = self
            .relaxation
            .get_or_insert_with(|| Relaxation::new(network, &loader.implied, objective));
        let (outcome, is_finished) = relaxation.propagate(&mut network.state, TICKS_PER_CALL);
        self.solves += 1;
        self.relaxation_share.record(start, network.state.ticks, outcome.is_err());
        outcome.map(|()| is_finished)
    }

    /// The literal for `view >= value`, which must be open. A new one is first tried true.
    fn bound_literal(&mut self, search: &mut Context<'_>, view: View, value: i128) -> Lit {
        let state = &mut self.network.state;
        if let Some((_, lit)) = state.rung_above(view, value - 1).filter(|rung| rung.0 == value) {
            return lit;
        }
        let lit = search.new_var(true).positive();
        state.admit(lit);
        state.tie(lit, view, value).expect("an open bound can have an open literal");
        lit
    }

    /// A decision that cuts off the relaxation's solution, if that is not whole.
    fn round_off(&mut self, search: &mut Context<'_>) -> Option<Lit> {
        let (view, bound) = self.relaxation.as_mut()?.branch(&self.network.state)?;
        Some(self.bound_literal(search, view, bound))
    }

    /// A decision that agrees with the relaxation's solution.
    fn follow(&self) -> Option<Lit> {
        let state = &self.network.state;
        self.relaxation.as_ref()?.solution().find_map(|(view, value)| {
            let value = (value.round() as i128).clamp(state.lower(view), state.upper(view));
            let rung = state.rung_above(view, value).or_else(|| state.rung_above(-view, -value));
            Some(!rung?.1)
        })
    }

    fn has_current_solution(&mut self) -> bool {
        self.relaxation.as_ref().is_some_and(|it| it.is_current(&mut self.network.state))
    }

    /// The values that the relaxation has found, or else those that the objective likes.
    fn wishes(&self, has_solution: bool) -> Vec<(View, i128)> {
        match (&self.relaxation, self.objective) {
            (Some(relaxation), _) if has_solution => {
                relaxation.solution().map(|(view, value)| (view, value.round() as i128)).collect()
            }
            (_, Some(Scaled { view, .. })) => {
                let terms = self.network.terms_of(view).into_iter().flatten();
                let views =
                    terms.map(|&(factor, term)| term.signed_as(factor * view.sign())).chain([view]);
                views.map(|view| (view, self.network.state.lower(view))).collect()
            }
            _ => Vec::new(),
        }
    }

    fn accept_or_split(&mut self, search: &mut Context<'_>) -> Outcome {
        let has_solution = self.has_current_solution();
        if has_solution && self.round_off(search).is_some() {
            return Ok(());
        }
        let wishes = self.wishes(has_solution);
        match self.branching.next(&mut self.network, wishes.into_iter())? {
            Next::Accept(point) => {
                self.values = self.loader.numbers.iter().map(|&int| point.get(int)).collect()
            }
            Next::Split(view, most) => {
                let choice = self.bound_literal(search, -view, -most);
                self.branching.note_choice(view, choice);
            }
        }
        Ok(())
    }

    /// Gives each pair that keeps clashing a literal for either order, so that all its values go at once.
    fn order_clashes(&mut self, search: &mut Context<'_>) {
        while let Some((condition, [one, other])) = self.network.clashes.pop() {
            let [is_below, is_above] = [(one, other), (other, one)].map(|(low, high)| {
                let lit = search.new_var(false).positive();
                self.network.state.admit(lit);
                self.network.tie_order(lit, low + 1, high);
                lit
            });
            self.network.state.clauses.add_clause(&[!condition, is_below, is_above]);
        }
    }

    /// Tells the engine what has been found.
    fn report(&mut self, outcome: Outcome, search: &mut Context<'_>) {
        let state = &mut self.network.state;
        for lit in state.implied.drain(..) {
            search.imply(lit);
        }
        state.clauses.clauses().for_each(|clause| search.add_clause(clause));
        state.clauses.truncate(0);
        if outcome.is_err() {
            let mut clause = Vec::new();
            if !state.is_at_root() {
                state.explain_conflict(&mut clause);
            }
            search.learn(&clause);
        }
        search.spend(state.ticks - std::mem::replace(&mut self.ticks_told, state.ticks));
    }
}

impl Propagator for Numbers {
    fn assigned(&mut self, lit: Lit) {
        self.network.state.admit(lit);
        self.network.state.assign(lit);
    }

    fn new_level(&mut self) {
        self.network.new_level();
        self.solves = 0;
    }

    fn backtrack(&mut self, level: u32) {
        if (level as usize) < self.network.state.level() {
            self.network.backtrack(level as usize);
            self.relaxation.iter_mut().for_each(Relaxation::backtrack);
            self.branching.backtrack();
            self.guidance.advance(self.network.state.ticks);
            (self.backtracks, self.solves) = (self.backtracks + 1, 0);
        }
    }

    fn propagate(&mut self, search: &mut Context<'_>) {
        self.order_clashes(search);
        let progress = self.infer();
        if matches!(progress, Ok(false)) {
            search.pause();
        }
        self.report(progress.map(drop), search);
    }

    fn explain(&mut self, lit: Lit, reason: &mut Vec<Lit>) {
        self.network.state.explain(lit, reason);
    }

    fn decide(&mut self, search: &mut Context<'_>) -> Option<Lit> {
        if !self.is_guided() || !self.has_current_solution() {
            return None;
        }
        let decision = self.round_off(search).or_else(|| self.follow());
        self.report(Ok(()), search);
        decision
    }

    fn memory(&self) -> usize {
        self.network.state.memory() + self.relaxation.as_ref().map_or(0, Relaxation::memory)
    }

    fn complete(&mut self, search: &mut Context<'_>) {
        let outcome = self.accept_or_split(search);
        self.report(outcome, search);
    }
}
