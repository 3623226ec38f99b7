//! Shortens clauses by assuming their literals false one by one, and seeing which were needed for a
//! conflict (Piette, Hamadi and Saïs, 2008; Luo and others, 2017).

use std::cmp::Reverse;

use tertium_cnf::{Lit, Var};

use super::allowance::Allowance;
use crate::cdcl::schedule::Backoff;
use crate::cdcl::search::Tiers;
use crate::cdcl::store::{ClauseRef, Conflict, Meta, Reason, Store, Value};
use crate::cdcl::table::{LitMap, VarMap, all_literals};

#[derive(Clone, Debug, Default)]
pub(super) struct Vivification {
    essential: Backoff,
}

impl Vivification {
    pub(super) fn run(&mut self, store: &mut Store, tiers: Tiers, allowance: &mut Allowance<'_>) {
        let mut vivifier = Vivifier::new(store.var_count());
        let glues = [0..=tiers.core, tiers.core + 1..=tiers.middle, tiers.middle + 1..=u32::MAX];
        // Each share is of what the earlier ones left, and together they are 3 : 3 : 1 : 3.
        for (glues, (part, whole)) in glues.into_iter().zip([(3, 10), (3, 7), (1, 4)]) {
            let is_candidate = |meta: Meta| meta.is_learned() && glues.contains(&meta.glue());
            vivifier.round(store, is_candidate, &mut allowance.share(store, part, whole));
        }
        if self.essential.takes_turn() {
            let vivified_before = store.stats.vivified;
            let tried = vivifier.round(store, |meta| !meta.is_learned(), allowance);
            self.essential.record(100 * (store.stats.vivified - vivified_before) > tried);
        }
    }
}

struct Vivifier {
    /// Lowest for the literals that most candidates have. Those are assumed first, so that one candidate can
    /// keep the decisions of the one before.
    ranks: LitMap<u32>,
    sorted: Vec<Lit>,
    shortened: Vec<Lit>,
    is_seen: VarMap<bool>,
    seen: Vec<Var>,
}

impl Vivifier {
    fn new(var_count: usize) -> Self {
        let (ranks, is_seen) = (LitMap::filled(var_count, 0), VarMap::filled(var_count, false));
        Self { ranks, sorted: Vec::new(), shortened: Vec::new(), is_seen, seen: Vec::new() }
    }

    /// Returns how many clauses it tried.
    fn round(
        &mut self,
        store: &mut Store,
        is_candidate: impl Fn(Meta) -> bool,
        allowance: &mut Allowance<'_>,
    ) -> u64 {
        let mut tried = 0;
        for (_, clause) in self.schedule(store, is_candidate) {
            if !allowance.remains(store) {
                break;
            }
            if !store.arena.is_garbage(clause) {
                store.arena.set_meta(clause, store.arena.meta(clause).with_vivified(true));
                self.vivify(store, clause);
                tried += 1;
            }
        }
        store.trail.backtrack(0);
        tried
    }

    /// The clauses not yet tried come first; within each kind, those with the same first literals are close.
    fn schedule(
        &mut self,
        store: &mut Store,
        is_candidate: impl Fn(Meta) -> bool,
    ) -> Vec<([u32; 2], ClauseRef)> {
        let arena = &mut store.arena;
        let clauses: Vec<ClauseRef> =
            arena.clauses().filter(|&clause| is_candidate(arena.meta(clause))).collect();
        if clauses.iter().all(|&clause| arena.meta(clause).is_vivified()) {
            clauses.iter().for_each(|&clause| {
                arena.set_meta(clause, arena.meta(clause).with_vivified(false))
            });
        }
        let counts = &mut self.ranks;
        counts.items_mut().fill(0);
        clauses.iter().flat_map(|&clause| arena.literals(clause)).for_each(|&lit| counts[lit] += 1);
        let mut literals: Vec<Lit> =
            all_literals(counts.var_count()).filter(|&lit| counts[lit] > 0).collect();
        literals.sort_by_key(|&lit| Reverse(counts[lit]));
        literals.into_iter().zip(0..).for_each(|(lit, rank)| self.ranks[lit] = rank);
        let keyed = |clause: ClauseRef| {
            let ranks = arena.literals(clause).iter().map(|&lit| self.ranks[lit]);
            let [first, second] = ranks.fold([u32::MAX; 2], |[first, second], rank| {
                [first.min(rank), second.min(first.max(rank))]
            });
            ([u32::from(arena.meta(clause).is_vivified()) << 31 | first, second], clause)
        };
        let mut schedule: Vec<_> = clauses.into_iter().map(keyed).collect();
        schedule.sort_unstable();
        schedule
    }

    fn vivify(&mut self, store: &mut Store, clause: ClauseRef) {
        if let Some(implied) = store.implied_by(clause) {
            store.trail.backtrack(store.trail.level_of(implied) - 1);
        }
        let mut sorted = std::mem::take(&mut self.sorted);
        store.arena.literals(clause).clone_into(&mut sorted);
        sorted.sort_unstable_by_key(|&lit| self.ranks[lit]);
        store.stats.ticks += 1 + sorted.len() as u64 / 4;
        if sorted.iter().any(|&lit| store.trail.root_value(lit) == Value::True) {
            store.remove(clause);
        } else {
            let ending = assume_false(store, clause, &sorted);
            self.learn(store, clause, ending);
        }
        self.sorted = sorted;
    }

    fn learn(&mut self, store: &mut Store, clause: ClauseRef, ending: Ending) {
        self.shortened.clear();
        let conflict = match ending {
            Ending::Conflict(conflict) => conflict,
            Ending::Implied(lit) => {
                self.shortened.push(lit);
                store
                    .reason_as_conflict(lit)
                    .expect("only complements of the clause's literals are decided")
            }
            Ending::AllFalse => Conflict::Long(clause),
        };
        let needs_learned = self.find_decisions(store, &conflict);
        let is_learned = store.arena.meta(clause).is_learned();
        let is_redundant = match ending {
            Ending::Implied(_) => is_learned || !needs_learned,
            Ending::Conflict(_) => !is_learned && !needs_learned,
            Ending::AllFalse => false,
        };
        if self.shortened.len() < store.arena.len(clause) {
            store.cite_implications(&self.shortened, &conflict);
            self.replace(store, clause);
        } else if is_redundant {
            store.trail.backtrack(store.trail.level() - 1);
            store.remove(clause);
            store.stats.vivified += 1;
        } else if matches!(ending, Ending::Implied(_)) {
        } else {
            self.try_without_last(store, clause);
        }
    }

    /// Adds to `shortened` the complements of the decisions behind `conflict`. Returns whether a learned
    /// clause is on the way.
    fn find_decisions(&mut self, store: &mut Store, conflict: &Conflict) -> bool {
        let is_learned = |clause: ClauseRef| store.arena.meta(clause).is_learned();
        let mut needs_learned = matches!(*conflict, Conflict::Long(clause) if is_learned(clause));
        let (mut literals, mut next) = (store.conflict_literals(conflict), 0);
        loop {
            for &lit in literals {
                if !self.is_seen[lit.var()]
                    && store.trail.is_false(lit)
                    && store.trail.level_of(lit) > 0
                {
                    self.is_seen[lit.var()] = true;
                    self.seen.push(lit.var());
                }
            }
            let Some(&var) = self.seen.get(next) else { break };
            next += 1;
            let record = store.trail.record(var.positive());
            match record.reason {
                Reason::None => self.shortened.push(!store.trail.decision(record.level)),
                Reason::Binary(_) => {}
                Reason::Deferred | Reason::Explained(_) => {
                    unreachable!("a pass asks no propagator")
                }
                Reason::Long(reason) => needs_learned |= is_learned(reason),
            }
            literals = store.reason_literals(&record.reason);
        }
        store.stats.ticks += self.seen.len() as u64 / 2;
        self.seen.drain(..).for_each(|var| self.is_seen[var] = false);
        needs_learned
    }

    /// Every literal was decided false. The last can go if making it true conflicts too.
    fn try_without_last(&mut self, store: &mut Store, clause: ClauseRef) {
        let (last, level) = (!store.trail.decision(store.trail.level()), store.trail.level() - 1);
        store.trail.backtrack(level);
        store.trail.decide(last);
        if let Some(conflict) = store.propagate() {
            self.shortened.retain(|&lit| lit != last);
            store.proof.cite(store.arena.literals(clause));
            store.cite_implications(&self.shortened, &conflict);
            self.replace(store, clause);
        } else {
            store.trail.backtrack(level);
        }
    }

    /// Puts `shortened`, whose proof is cited, in place of `clause`.
    fn replace(&mut self, store: &mut Store, clause: ClauseRef) {
        self.shortened.sort_unstable_by_key(|&lit| Reverse(store.trail.level_of(lit)));
        // The two literals to watch must be open.
        store
            .trail
            .backtrack(self.shortened.get(1).map_or(0, |&lit| store.trail.level_of(lit) - 1));
        let meta = store.arena.meta(clause);
        store.derive(
            &self.shortened,
            meta.with_glue(meta.glue().min(self.shortened.len().max(2) as u32 - 1)),
        );
        store.remove(clause);
        store.propagate();
        store.stats.vivified += 1;
    }
}

#[derive(Clone, Copy)]
enum Ending {
    Conflict(Conflict),
    /// The other clauses made this literal of it true.
    Implied(Lit),
    AllFalse,
}

/// Decides the complements of `sorted` in turn, keeping the levels that are right already.
fn assume_false(store: &mut Store, clause: ClauseRef, sorted: &[Lit]) -> Ending {
    let mut level = 0;
    for &lit in sorted {
        if level < store.trail.level() && store.trail.decision(level + 1) == !lit {
            level += 1;
            continue;
        }
        if store.trail.is_false(lit) && store.trail.level_of(lit) <= level {
            continue;
        }
        store.trail.backtrack(level);
        if store.trail.is_true(lit) {
            return Ending::Implied(lit);
        }
        level += 1;
        store.trail.decide(!lit);
        if let Some(conflict) = store.propagate_without(clause) {
            return Ending::Conflict(conflict);
        }
    }
    store.trail.backtrack(level);
    Ending::AllFalse
}
