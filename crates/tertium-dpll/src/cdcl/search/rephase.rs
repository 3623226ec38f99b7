//! Now and then, stable mode aims for other values: its best ones, a local search's, or all alike.

use tertium_cnf::{Assignment, ClauseSink, Cnf, Var};
use tertium_limits::Budget;

use super::Search;
use super::mode::Mode;
use crate::cdcl::Statistics;
use crate::cdcl::schedule::{Schedule, interval};
use crate::cdcl::store::Store;

const WALK_PERCENT: u64 = 5;

#[derive(Clone, Debug)]
pub(super) struct Rephasing {
    runs: u64,
    due_at: u64,
    last_walk_tick: u64,
}

impl Rephasing {
    pub(super) fn new(schedule: &Schedule) -> Self {
        Self { runs: 0, due_at: schedule.rephase as u64, last_walk_tick: 0 }
    }

    pub(super) fn is_due(&self, mode: Mode, stats: &Statistics) -> bool {
        mode == Mode::Stable && stats.conflicts > self.due_at
    }
}

impl Search {
    pub(super) fn rephase(&mut self, store: &mut Store, budget: &Budget) {
        if !self.return_to_root(store) {
            return;
        }
        match self.rephasing.runs % 6 {
            0 | 3 => self.phases.reset_to_best(),
            1 | 4 => self.walk(store, budget),
            2 => self.phases.reset(|_| false),
            _ => self.phases.reset(|_| true),
        }
        self.rephasing.runs += 1;
        self.rephasing.due_at =
            store.stats.conflicts + interval(self.schedule.rephase, self.rephasing.runs, 3);
    }

    fn walk(&mut self, store: &mut Store, budget: &Budget) {
        let ticks_before = store.stats.ticks;
        let mut values = self.propagated_phases(store);
        let searched = store.stats.search_ticks() - self.rephasing.last_walk_tick;
        let ticks = searched.max(self.schedule.least_effort) * WALK_PERCENT / 100;
        let cnf = open_clauses(store);
        tertium_local::improve_phases(&cnf, &mut values, self.random.word(), ticks, budget);
        self.phases.reset(|var| values.value(var));
        store.stats.walks += 1;
        store.stats.ticks += ticks + cnf.len() as u64;
        store.stats.side_ticks += store.stats.ticks - ticks_before;
        self.rephasing.last_walk_tick = store.stats.search_ticks();
    }

    fn propagated_phases(&mut self, store: &mut Store) -> Assignment {
        // A walk is poor at long chains of implications, so it starts with them in place (Cai and Zhang, 2021).
        self.dive(store, |trail| {
            let values: Vec<bool> = Var::first(trail.literals().len())
                .map(|var| trail.is_true(var.positive()))
                .collect();
            values.into()
        })
    }
}

/// The essential clauses that the root does not satisfy, without their false literals.
fn open_clauses(store: &Store) -> Cnf {
    let (mut cnf, mut open) = (Cnf::new(), Vec::new());
    cnf.ensure_vars(store.var_count());
    let is_open = |binary: &[_; 2]| binary.iter().all(|&lit| !store.trail.is_true(lit));
    cnf.extend(store.watches.all_binaries().filter(is_open));
    for literals in store.arena.essential_clauses().map(|clause| store.arena.literals(clause)) {
        if !literals.iter().any(|&lit| store.trail.is_true(lit)) {
            open.clear();
            open.extend(literals.iter().filter(|&&lit| !store.trail.is_false(lit)));
            cnf.add_clause(&open);
        }
    }
    cnf
}
