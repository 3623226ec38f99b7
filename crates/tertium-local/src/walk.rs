//! Setting up a search, and what it reports.

use tertium_cnf::{Answer, Assignment, Cnf, Lit, Var};
use tertium_limits::{Budget, Stop};

use crate::Random;
use crate::state::{Clauses, implied_by_units};
use crate::strategy::Odds;
use crate::{LocalSearch, ProbSat, Search, Trace};

/// A local search on a clause set, ready to run.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Walk<'a> {
    cnf: &'a Cnf,
    method: LocalSearch,
    seed: u64,
    assumptions: &'a [Lit],
    start: Option<&'a Assignment>,
}

impl<'a> Walk<'a> {
    /// A search for a model of `cnf`, with the seed 0.
    pub fn new(cnf: &'a Cnf, method: impl Into<LocalSearch>) -> Self {
        Self { cnf, method: method.into(), seed: 0, assumptions: &[], start: None }
    }

    /// The same seed gives the same search.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Keeps these literals true throughout.
    pub fn assuming(self, assumptions: &'a [Lit]) -> Self {
        Self { assumptions, ..self }
    }

    /// Starts the first try from `start`, not from a random interpretation.
    pub fn start_from(self, start: &'a Assignment) -> Self {
        Self { start: Some(start), ..self }
    }

    /// Searches until it finds a model, or the method's limits or the budget end it.
    pub fn run(self, budget: &Budget) -> Report {
        match self.begin(budget) {
            Ok(mut search) => {
                let answer = search.run(u64::MAX, budget);
                Report::of(&search, answer, self.cnf)
            }
            Err(stop) => {
                let best = Assignment::from(self.first_values(&mut Random::seeded(self.seed)));
                let falsified = falsified_clauses(self.cnf, &best).count();
                Report { answer: Answer::Unknown(stop), best, falsified, flips: 0, tries: 0 }
            }
        }
    }

    /// Runs the same search as [`run`](Self::run), and records every step.
    ///
    /// # Errors
    /// The budget's reason, if it runs out before the search begins. A later stop, also at the limit
    /// on the size of a trace, is the answer in the trace's report.
    pub fn trace(self, budget: &Budget) -> Result<Trace, Stop> {
        Ok(Trace::record(self.cnf, self.method, self.begin(budget)?, budget))
    }

    /// Prepares the search, to be run in slices. It no longer needs the clause set.
    ///
    /// # Errors
    /// The budget's reason, if it runs out.
    pub fn begin(self, budget: &Budget) -> Result<Search, Stop> {
        let mut fixed = self.assumptions.to_vec();
        let mut clauses = Clauses::new(self.cnf, &fixed, budget)?;
        if matches!(self.method, LocalSearch::ProbSat(_) | LocalSearch::Ddfw(_)) {
            let implied = implied_by_units(&clauses, budget)?;
            if !implied.is_empty() {
                drop(clauses);
                fixed.extend(implied);
                clauses = Clauses::new(self.cnf, &fixed, budget)?;
            }
        }
        let mut random = Random::seeded(self.seed);
        Ok(Search::new(self.method, clauses, fixed, self.first_values(&mut random), random))
    }

    fn first_values(&self, random: &mut Random) -> Vec<bool> {
        let value = |var| self.start.map_or_else(|| random.chance(0.5), |start| start.value(var));
        Var::first(self.cnf.var_count()).map(value).collect()
    }
}

/// How a search ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Report {
    answer: Answer,
    best: Assignment,
    falsified: usize,
    flips: u64,
    tries: u64,
}

impl Report {
    pub(crate) fn of(search: &Search, answer: Answer, cnf: &Cnf) -> Self {
        let best = search.best();
        let falsified =
            search.fewest_falsified().unwrap_or_else(|| falsified_clauses(cnf, &best).count());
        Self { answer, best, falsified, flips: search.flips(), tries: search.tries() }
    }

    /// A model, or why there is none. It is never [`Answer::Unsat`].
    pub fn answer(&self) -> Answer {
        self.answer.clone()
    }

    /// The interpretation with the fewest false clauses that the search saw.
    pub fn best(&self) -> &Assignment {
        &self.best
    }

    /// How many clauses are false in [`best`](Self::best).
    pub fn falsified(&self) -> usize {
        self.falsified
    }

    /// How many flips all the tries made.
    pub fn flips(&self) -> u64 {
        self.flips
    }

    /// How many tries began.
    pub fn tries(&self) -> u64 {
        self.tries
    }
}

/// Walks from `phases` with probSAT for about `ticks` ticks (a tick is about one clause touched),
/// leaves the best assignment seen in `phases`, and returns how many clauses that falsifies.
#[doc(hidden)]
pub fn improve_phases(
    cnf: &Cnf,
    phases: &mut Assignment,
    seed: u64,
    ticks: u64,
    budget: &Budget,
) -> usize {
    let Ok(clauses) = Clauses::new(cnf, &[], budget) else {
        return falsified_clauses(cnf, phases).count();
    };
    let mut random = Random::seeded(seed);
    // No one base suits all structured clauses, so the calls take turns by chance.
    let odds = Odds::for_mean_length(if random.chance(0.5) { 0.0 } else { clauses.mean_length() });
    let start = Var::first(cnf.var_count()).map(|var| phases.value(var)).collect();
    let method = ProbSat::new().max_flips(u64::MAX).into();
    let mut search = Search::new(method, clauses, Vec::new(), start, random).with_odds(odds);
    // The first slice only begins the try, so that all of `ticks` go to flips.
    search.run(1, budget);
    search.run(ticks, budget);
    search.best().literals().for_each(|lit| phases.set(lit));
    search.fewest_falsified().unwrap_or_else(|| falsified_clauses(cnf, phases).count())
}

/// The inrandoms of the clauses that are false in `assignment`.
pub(crate) fn falsified_clauses(cnf: &Cnf, assignment: &Assignment) -> impl Iterator<Item = usize> {
    (0..cnf.len()).filter(|&index| !cnf.clause(index).iter().any(|&lit| assignment.satisfies(lit)))
}
