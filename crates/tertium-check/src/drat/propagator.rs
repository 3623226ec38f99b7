//! Unit propagation that prefers core clauses, so that few other lemmas come to need a check.
//!
//! A clause is watched at its first two literals, in the lists of its state. A watch goes stale when
//! that state changes or the clause falls past the horizon, and is dropped when it is next met.

use tertium_cnf::Lit;

use super::arena::{Arena, ClauseRef, State};
use crate::values::Values;

#[derive(Clone, Copy)]
struct Watch {
    /// Another literal of the clause: while it is true, the clause needs no visit.
    blocker: Lit,
    clause: ClauseRef,
}

#[derive(Clone, Copy)]
struct Origin {
    reason: ClauseRef,
    position: u32,
}

/// Why a set of assumptions cannot hold.
#[derive(Clone, Copy)]
pub(super) enum Conflict {
    FalseClause(ClauseRef),
    /// This literal was to be assumed false.
    TrueLiteral(Lit),
}

pub(super) struct Propagator {
    pub(super) arena: Arena,
    values: Values,
    origins: Vec<Origin>,
    /// For each variable: whether all the clauses that its value rests on are core.
    is_traced: Vec<bool>,
    core_watches: Vec<Vec<Watch>>,
    unused_watches: Vec<Vec<Watch>>,
    /// Clauses from here on have not been added yet.
    horizon: ClauseRef,
    to_trace: Vec<Lit>,
    work: u64,
}

impl Propagator {
    pub(super) fn new() -> Self {
        Self {
            arena: Arena::default(),
            values: Values::default(),
            origins: Vec::new(),
            is_traced: Vec::new(),
            core_watches: Vec::new(),
            unused_watches: Vec::new(),
            horizon: ClauseRef::NONE,
            to_trace: Vec::new(),
            work: 0,
        }
    }

    pub(super) fn grow(&mut self, var_count: usize) {
        if var_count > self.origins.len() {
            self.values.grow(var_count);
            self.origins.resize(var_count, Origin { reason: ClauseRef::NONE, position: 0 });
            self.is_traced.resize(var_count, false);
            self.core_watches.resize(2 * var_count, Vec::new());
            self.unused_watches.resize(2 * var_count, Vec::new());
        }
    }

    pub(super) fn trail_len(&self) -> usize {
        self.values.trail().len()
    }

    /// The steps of work since the last call.
    pub(super) fn take_work(&mut self) -> u64 {
        1 + std::mem::take(&mut self.work)
    }

    /// The arena, and a test for the clauses whose deletion is ignored: units and reasons.
    pub(super) fn arena_and_unit_test(
        &mut self,
    ) -> (&mut Arena, impl Fn(ClauseRef, &[Lit]) -> bool) {
        let (values, origins) = (&self.values, &self.origins);
        let is_unit = move |clause: ClauseRef, literals: &[Lit]| {
            let implies =
                |&lit: &Lit| values.is_true(lit) && origins[lit.var().index()].reason == clause;
            literals.len() == 1 || literals.iter().take(2).any(implies)
        };
        (&mut self.arena, is_unit)
    }

    /// Watches a new clause and propagates it.
    pub(super) fn add(&mut self, clause: ClauseRef) -> Result<(), Conflict> {
        self.watch_anew(clause);
        let mut left =
            self.arena.literals(clause).iter().take(2).filter(|&&lit| !self.values.is_false(lit));
        match (left.next(), left.next()) {
            (None, _) => Err(Conflict::FalseClause(clause)),
            (Some(&unit), None) if !self.values.is_true(unit) => {
                let start = self.trail_len();
                self.assign(unit, clause);
                self.propagate(start)
            }
            _ => Ok(()),
        }
    }

    /// Makes `literals` false and propagates.
    pub(super) fn assume_false(
        &mut self,
        literals: impl Iterator<Item = Lit>,
    ) -> Result<(), Conflict> {
        let start = self.trail_len();
        for lit in literals {
            if self.values.is_true(lit) {
                return Err(Conflict::TrueLiteral(lit));
            } else if !self.values.is_false(lit) {
                self.assign(!lit, ClauseRef::NONE);
            }
        }
        self.propagate(start)
    }

    pub(super) fn backtrack(&mut self, trail_len: usize) {
        self.values.truncate(trail_len);
    }

    pub(super) fn set_horizon(&mut self, horizon: ClauseRef) {
        self.horizon = horizon;
    }

    /// Watches all clauses afresh, so that a deleted one can come back without meeting its stale watches.
    pub(super) fn rewatch_all(&mut self) {
        self.core_watches.iter_mut().chain(&mut self.unused_watches).for_each(Vec::clear);
        let mut clause = ClauseRef::FIRST;
        while clause < self.horizon {
            if !self.arena.is(clause, State::Deleted) {
                self.watch_anew(clause);
            }
            clause = self.arena.after(clause);
        }
    }

    pub(super) fn undelete(&mut self, clause: ClauseRef) {
        self.arena.set_state(clause, State::Unused);
        self.watch_anew(clause);
    }

    /// Makes core every clause that `conflict` rests on.
    pub(super) fn trace(&mut self, conflict: Conflict) {
        match conflict {
            Conflict::FalseClause(clause) => self.trace_clause(clause),
            Conflict::TrueLiteral(lit) => self.to_trace.push(lit),
        }
        while let Some(lit) = self.to_trace.pop() {
            let reason = self.origins[lit.var().index()].reason;
            if reason != ClauseRef::NONE {
                self.trace_clause(reason);
            }
        }
    }

    fn trace_clause(&mut self, clause: ClauseRef) {
        if !self.arena.is(clause, State::Core) {
            self.arena.set_state(clause, State::Core);
            self.watch(clause);
        }
        for &lit in self.arena.literals(clause) {
            if !std::mem::replace(&mut self.is_traced[lit.var().index()], true) {
                self.to_trace.push(lit);
            }
        }
    }

    /// Watches the two literals that backtracking frees first, or never has to.
    fn watch_anew(&mut self, clause: ClauseRef) {
        let freedom = |lit: Lit| -> u32 {
            if self.values.is_false(lit) {
                self.origins[lit.var().index()].position
            } else {
                u32::MAX
            }
        };
        let literals = self.arena.literals_mut(clause);
        for slot in 0..literals.len().min(2) {
            for other in slot + 1..literals.len() {
                if freedom(literals[slot]) == u32::MAX {
                    break;
                } else if freedom(literals[other]) > freedom(literals[slot]) {
                    literals.swap(slot, other);
                }
            }
        }
        self.watch(clause);
    }

    fn watch(&mut self, clause: ClauseRef) {
        let is_core = self.arena.is(clause, State::Core);
        let watches = if is_core { &mut self.core_watches } else { &mut self.unused_watches };
        if let [first, second, ..] = *self.arena.literals(clause) {
            watches[first.index()].push(Watch { blocker: second, clause });
            watches[second.index()].push(Watch { blocker: first, clause });
        }
    }

    #[inline]
    fn assign(&mut self, lit: Lit, reason: ClauseRef) {
        self.origins[lit.var().index()] = Origin { reason, position: self.trail_len() as u32 };
        self.is_traced[lit.var().index()] = false;
        self.values.assign(lit);
    }

    /// Propagates the trail from `start`. After each unit from an unused clause, the core goes first again.
    fn propagate(&mut self, start: usize) -> Result<(), Conflict> {
        let (mut core_head, mut unused_head, mut resume_at) = (start, start, 0);
        loop {
            while let Some(&lit) = self.values.trail().get(core_head) {
                self.visit::<true>(!lit, 0)?;
                core_head += 1;
            }
            let Some(&lit) = self.values.trail().get(unused_head) else { return Ok(()) };
            match self.visit::<false>(!lit, resume_at)? {
                Some(next) => resume_at = next,
                None => (unused_head, resume_at) = (unused_head + 1, 0),
            }
        }
    }

    #[inline]
    fn watches<const CORE: bool>(&mut self, lit: Lit) -> &mut Vec<Watch> {
        &mut (if CORE { &mut self.core_watches } else { &mut self.unused_watches })[lit.index()]
    }

    /// Visits the watches of `falsified` from `next` on. Outside the core it pauses after the first
    /// unit, and tells where to resume.
    #[inline]
    fn visit<const CORE: bool>(
        &mut self,
        falsified: Lit,
        mut next: usize,
    ) -> Result<Option<usize>, Conflict> {
        let mut watches = std::mem::take(self.watches::<CORE>(falsified));
        self.work += 1 + (watches.len() - next) as u64 / 16;
        let outcome = loop {
            let Some(&Watch { blocker, clause }) = watches.get(next) else { break Ok(None) };
            if self.values.is_true(blocker) && clause < self.horizon {
                next += 1;
                continue;
            }
            if clause >= self.horizon || !(CORE || self.arena.is(clause, State::Unused)) {
                watches.swap_remove(next);
                continue;
            }
            let (pair, rest) = self.arena.literals_mut(clause).split_at_mut(2);
            let other = Lit::from_code(pair[0].code() ^ pair[1].code() ^ falsified.code());
            if self.values.is_true(other) {
                watches[next].blocker = other;
                next += 1;
            } else if let Some(free) = rest.iter_mut().find(|lit| !self.values.is_false(**lit)) {
                let replacement = std::mem::replace(free, falsified);
                (pair[0], pair[1]) = (other, replacement);
                self.watches::<CORE>(replacement).push(Watch { blocker: other, clause });
                watches.swap_remove(next);
            } else if self.values.is_false(other) {
                break Err(Conflict::FalseClause(clause));
            } else {
                self.assign(other, clause);
                next += 1;
                if !CORE {
                    break Ok(Some(next));
                }
            }
        };
        *self.watches::<CORE>(falsified) = watches;
        outcome
    }
}
