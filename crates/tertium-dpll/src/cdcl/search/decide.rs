//! Chooses the next decision: an assumption, a preferred literal, or the best variable with its phase.

use tertium_cnf::{Lit, Var};

use super::Search;
use super::analyze::SEEN;
use super::mode::Mode;
use crate::cdcl::schedule::slow_growth;
use crate::cdcl::store::{Reason, Store};

const BURST_CONFLICTS: f64 = 10.0;

/// Short runs of random decisions, which take focused mode out of a rut.
#[derive(Clone, Debug, Default)]
pub(super) struct Bursts {
    count: u64,
    last_ended_at: u64,
    due_at: u64,
}

impl Bursts {
    pub(super) fn first_at(due_at: u64) -> Self {
        Self { due_at, ..Self::default() }
    }

    pub(super) fn begin_soon(&mut self) {
        self.due_at = 0;
    }
}

impl Search {
    pub(super) fn decide(&mut self, store: &mut Store) {
        store.stats.decisions += 1;
        let lit = self.next_preferred(store).unwrap_or_else(|| {
            let var = self.random_var(store).unwrap_or_else(|| self.order.best(&store.trail));
            var.lit(self.phase(var))
        });
        store.trail.decide(lit);
    }

    fn next_preferred(&mut self, store: &Store) -> Option<Lit> {
        while let Some(&lit) = self.preferred.get(self.preferred_assigned) {
            if store.trail.is_open(lit.var()) {
                return Some(lit);
            }
            self.preferred_assigned += 1;
        }
        None
    }

    fn random_var(&mut self, store: &Store) -> Option<Var> {
        let (bursts, conflicts) = (&mut self.bursts, store.stats.conflicts);
        if self.modes.current == Mode::Stable {
            return None;
        }
        if conflicts >= bursts.due_at && store.trail.level() as usize <= self.assumptions.len() {
            bursts.count += 1;
            bursts.last_ended_at = conflicts + (BURST_CONFLICTS * slow_growth(bursts.count)) as u64;
            bursts.due_at = bursts.last_ended_at
                + (self.schedule.random_burst * slow_growth(bursts.count)) as u64;
        }
        const TRIES: usize = if cfg!(test) { 2 } else { 100 };
        let tries = if conflicts < bursts.last_ended_at { TRIES } else { 0 };
        (0..tries)
            .map(|_| Var::new(self.random.below(store.var_count())))
            .find(|&var| store.trail.is_open(var))
    }

    fn phase(&self, var: Var) -> bool {
        match (self.modes.current, self.modes.rounds % 8) {
            (Mode::Stable, _) => self.phases.target(var),
            // Now and then a whole phase starts from a corner, unless the caller knows better.
            (Mode::Focused, round @ (1 | 3)) if !self.has_suggestions => round == 1,
            (Mode::Focused, _) => self.phases.saved(var),
        }
    }

    /// The positions of the assumptions that make the next one false, and its own, in order.
    pub(in crate::cdcl) fn failed_assumptions(
        &mut self,
        store: &Store,
    ) -> impl Iterator<Item = usize> {
        let (trail, analysis) = (&store.trail, &mut self.analysis);
        let position = trail.level() as usize;
        analysis.prepare(store);
        analysis.keys.push(position as u64);
        let (mut literals, mut next) = (std::slice::from_ref(&self.assumptions[position]), 0);
        loop {
            for &lit in literals {
                if analysis.marks[lit.var()] == 0 && trail.level_of(lit) > 0 {
                    analysis.marks[lit.var()] = SEEN;
                    analysis.seen.push(lit.var());
                }
            }
            let Some(var) = analysis.seen.get(next) else { break };
            next += 1;
            let record = trail.record(var.positive());
            if record.reason == Reason::None {
                analysis.keys.push(u64::from(record.level - 1));
            }
            literals = store.reason_literals(&record.reason);
        }
        analysis.reset();
        analysis.keys.sort_unstable();
        analysis.keys.drain(..).map(|position| position as usize)
    }
}
