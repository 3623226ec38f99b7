//! Turns a conflict into a clause, and jumps back to where that clause implies a literal.

use std::cmp::Reverse;

use tertium_cnf::Lit;

use super::Search;
use super::analyze::Deduction;
use super::mode::Mode;
use crate::cdcl::store::{ClauseRef, Conflict, Meta, Reason, Store};

/// With more decisions to a conflict than this, the reasons of a learned clause say little.
const MOST_DECISIONS_FOR_REASON_BUMPING: f64 = 10.0;

impl Search {
    pub(in crate::cdcl) fn learn_from(&mut self, store: &mut Store, mut conflict: Conflict) {
        store.stats.conflicts += 1;
        self.decisions_per_conflict
            .add((store.stats.decisions - self.decisions_at_last_conflict) as f64);
        self.decisions_at_last_conflict = store.stats.decisions;
        // Strengthening breaks gates up, so congruence closure has to see them first.
        let may_strengthen = store.stats.conflicts > 2 * self.schedule.first_probe;
        while self.backtrack_to_conflict(store, conflict) {
            let (reduction, mode) = (&mut self.reduction, self.modes.current);
            match self
                .analysis
                .deduce(store, conflict, may_strengthen, |glue| reduction.note_use(glue, mode))
            {
                Deduction::Learned => return self.learn_clause(store, &conflict),
                Deduction::Strengthened { reason, subsumes_conflict } => {
                    conflict = self.strengthen(store, reason, conflict, subsumes_conflict);
                }
            }
        }
    }

    /// Goes back to the highest level in `conflict`. Returns whether there is something to analyse: not if
    /// that is the root, or if the clause has only one literal there, and so simply implies it.
    fn backtrack_to_conflict(&mut self, store: &mut Store, conflict: Conflict) -> bool {
        let [first, second] = watch_highest_levels(store, conflict);
        let (level, second_level) = (store.trail.level_of(first), store.trail.level_of(second));
        if level == second_level {
            self.backtrack(store, level);
            if level == 0 {
                store.refute_by(&conflict);
            }
            return level > 0;
        }
        if second_level == 0 {
            store.cite_implications(&[first], &conflict);
            store.proof.add(&[first]);
        }
        self.backjump(store, level, second_level);
        let reason = match conflict {
            Conflict::Binary(_) => Reason::Binary(second),
            Conflict::Long(clause) => Reason::Long(clause),
        };
        store.trail.assign(first, second_level, reason);
        false
    }

    /// Leaves `conflict_level` for `level`, or for the one just below if that would undo too much.
    fn backjump(&mut self, store: &mut Store, conflict_level: u32, level: u32) {
        if self.modes.current == Mode::Stable {
            self.phases.note_consistent(store.trail.up_to(conflict_level - 1));
        }
        if conflict_level - 1 - level > self.schedule.longest_backjump {
            store.stats.chronological += 1;
            self.backtrack(store, conflict_level - 1);
        } else {
            self.backtrack(store, level);
        }
    }

    /// Replaces `reason` by the analysed clause, which is the new conflict.
    fn strengthen(
        &mut self,
        store: &mut Store,
        reason: ClauseRef,
        conflict: Conflict,
        subsumes: bool,
    ) -> Conflict {
        let clause = &mut self.analysis.clause;
        clause.sort_unstable_by_key(|&lit| Reverse(store.trail.level_of(lit)));
        store.cite_implications(clause, &conflict);
        let meta = store.arena.meta(reason);
        let added = store.derive(clause, meta.with_glue(meta.glue().min(clause.len() as u32 - 1)));
        store.remove(reason);
        if let (true, Conflict::Long(subsumed)) = (subsumes, conflict) {
            if let (Reason::Long(added), false) = (added, store.arena.meta(subsumed).is_learned()) {
                store.make_essential(added);
            }
            store.remove(subsumed);
        }
        store.stats.strengthened_in_analysis += 1;
        let conflict = match added {
            Reason::Long(added) => Conflict::Long(added),
            _ => Conflict::Binary([clause[0], clause[1]]),
        };
        self.order.bump(&self.analysis.seen);
        self.analysis.reset();
        conflict
    }

    fn learn_clause(&mut self, store: &mut Store, conflict: &Conflict) {
        if store.connection.is_some() {
            // Minimisation stops at a deferred reason. The first step is worth asking for.
            self.analysis.clause[1..].iter().for_each(|&lit| _ = store.explain(lit));
        }
        self.analysis.shrink(store);
        store.cite_implications(&self.analysis.clause, conflict);
        if self.decisions_per_conflict.value() < MOST_DECISIONS_FOR_REASON_BUMPING
            && self.reason_bumping.takes_turn()
        {
            self.reason_bumping.record(self.analysis.see_reasons(store));
        }
        self.order.bump(&self.analysis.seen);
        let glue = self.analysis.used_levels.len() as u32;
        self.restarts.note_learned(glue, self.modes.current, &store.stats);

        let level = self.analysis.clause.get(1).map_or(0, |&lit| store.trail.level_of(lit));
        self.backjump(store, store.trail.level(), level);
        let reason = store.derive(&self.analysis.clause, Meta::learned(glue));
        if reason != Reason::None {
            store.trail.assign(self.analysis.clause[0], level, reason);
        }
        self.exports.offer(&store.names, &self.analysis.clause);
        self.channel.offer(&store.names, &self.analysis.clause, glue);
        self.remove_recent_subsumed(store, reason);
        self.analysis.reset();
        store.watches.close_holes_if_many();
    }

    /// Conflicts in a row often learn ever shorter forms of one clause.
    fn remove_recent_subsumed(&mut self, store: &mut Store, learned: Reason) {
        let clause = &self.analysis.clause;
        for recent in self.recent.into_iter().flatten() {
            let literals = store.arena.literals(recent);
            let meta = store.arena.meta(recent);
            if literals.len() > clause.len()
                && meta.is_learned()
                && !meta.is_garbage()
                && clause.iter().all(|lit| literals.contains(lit))
                && store.implied_by(recent).is_none()
            {
                store.remove(recent);
            }
        }
        if let Reason::Long(learned) = learned {
            self.recent.rotate_right(1);
            self.recent[0] = Some(learned);
        }
    }
}

/// Makes the two literals of the highest levels the watched ones, and returns them, the higher first.
fn watch_highest_levels(store: &mut Store, conflict: Conflict) -> [Lit; 2] {
    let mut watched = match conflict {
        Conflict::Binary(literals) => literals,
        Conflict::Long(clause) => {
            for slot in 0..2 {
                let literals = store.arena.literals(clause);
                if store.trail.level_of(literals[slot]) < store.trail.level() {
                    let highest = (slot..literals.len())
                        .min_by_key(|&at| Reverse(store.trail.level_of(literals[at])));
                    store.swap_watch(clause, slot, highest.unwrap_or(slot));
                }
            }
            [0, 1].map(|slot| store.arena.literals(clause)[slot])
        }
    };
    if store.trail.level_of(watched[0]) < store.trail.level_of(watched[1]) {
        watched.reverse();
    }
    watched
}
