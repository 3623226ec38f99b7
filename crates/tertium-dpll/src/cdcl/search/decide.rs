//! Chooses the next decision: an assumption, a preferred literal, or the best variable with its phase.

use tertium_cnf::Lit;

use super::Search;
use super::analyze::SEEN;
use super::mode::Mode;
use crate::cdcl::store::{Reason, Store};

impl Search {
    pub(in crate::cdcl) fn decide(&mut self, store: &mut Store) {
        store.stats.decisions += 1;
        let lit = self.next_preferred(store).unwrap_or_else(|| {
            let var = self.order.best(&store.trail);
            var.lit(match self.modes.current {
                Mode::Focused => self.phases.saved(var),
                Mode::Stable => self.phases.target(var),
            })
        });
        store.trail.decide(lit);
    }

    pub(in crate::cdcl) fn next_preferred(&mut self, store: &Store) -> Option<Lit> {
        while let Some(&lit) = self.preferred.get(self.preferred_assigned) {
            if store.trail.is_open(lit.var()) {
                return Some(lit);
            }
            self.preferred_assigned += 1;
        }
        None
    }

    /// The positions of the assumptions that make the next one false, and its own, in order.
    pub(in crate::cdcl) fn failed_assumptions(
        &mut self,
        store: &mut Store,
    ) -> impl Iterator<Item = usize> {
        let (position, analysis) = (store.trail.level() as usize, &mut self.analysis);
        analysis.prepare(store);
        analysis.keys.push(position as u64);
        // The false assumption starts the walk as if it were a reason.
        let (mut reason, mut next) = (Reason::Binary(self.assumptions[position]), 0);
        loop {
            for &lit in store.reason_literals(&reason) {
                if analysis.marks[lit.var()] == 0 && store.trail.level_of(lit) > 0 {
                    analysis.marks[lit.var()] = SEEN;
                    analysis.seen.push(lit.var());
                }
            }
            let Some(var) = analysis.seen.get(next) else { break };
            next += 1;
            reason = store.explain(var.positive());
            if reason == Reason::None {
                analysis.keys.push(u64::from(store.trail.level_of(var.positive()) - 1));
            }
        }
        analysis.reset();
        analysis.keys.sort_unstable();
        analysis.keys.drain(..).map(|position| position as usize)
    }
}
