//! Chooses the next decision: an assumption, a preferred literal, or the best variable with its phase.

use tertium_cnf::Lit;

use super::Search;
use super::analyze::SEEN;
use super::mode::Mode;
use crate::cdcl::store::{Reason, Store};

impl Search {
    pub(super) fn decide(&mut self, store: &mut Store) {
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

    fn next_preferred(&mut self, store: &Store) -> Option<Lit> {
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
