//! Schedules so short that every pass runs on tiny formulas, for tests and fuzzing.

use super::schedule::Schedule;

const HECTIC: Schedule = Schedule {
    reduce: 3.0,
    switch_mode: 2.0,
    stable_restart: 1,
    rephase: 1.0,
    reorder: 5,
    longest_backjump: 0,
    fewest_clauses_for_luck: 0,
    fewest_fixed_to_compact: 1,
    first_probe: 0,
    probe: 0.01,
    first_elimination: 1,
    eliminate: 0.01,
    least_effort: 100_000,
};

static SCHEDULES: [Schedule; 5] = [
    HECTIC,
    Schedule {
        first_probe: 3,
        first_elimination: 0,
        fewest_clauses_for_luck: usize::MAX,
        ..HECTIC
    },
    Schedule {
        first_elimination: 30,
        longest_backjump: 1,
        fewest_clauses_for_luck: usize::MAX,
        ..HECTIC
    },
    // Passes are cut off in the middle.
    Schedule { least_effort: 1500, longest_backjump: 100, probe: 0.003, ..HECTIC },
    Schedule {
        probe: 0.05,
        eliminate: 0.1,
        first_elimination: 100,
        reduce: 20.0,
        first_probe: 5,
        ..HECTIC
    },
];

impl Schedule {
    pub(super) const fn tiny(seed: u64) -> &'static Self {
        &SCHEDULES[seed as usize % SCHEDULES.len()]
    }
}
