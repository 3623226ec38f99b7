//! Local search on finite-domain problems that are written as choices and exclusions.
//!
//! It keeps one literal of each choice true, and moves a choice that is in conflict to the literal with the
//! fewest. A flip-based search needs two flips for that, and the first looks bad. Two rules take turns:
//! tabu search (Galinier and Hao, 1999), which suits colourings, and one that looks at a single conflict
//! (Rosin, 2014), which suits tight constraints.

mod recover;

use tertium_cnf::{Answer, Assignment, Lit};
use tertium_common::Random;
use tertium_limits::{Budget, Meter, Stop};

use self::recover::Choices;
use crate::Finding;
use crate::reduced::Reduced;
use crate::work::{Halt, Work};

const MOVES_PER_RULE: u64 = 1 << 18;
const VISITS_PER_TICK: u64 = 10;

/// A search for a model that runs in slices of counted work. It never refutes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias("min-conflicts", "tabu search"))]
pub struct Repair {
    problem: Choices,
    /// By choice: its true literal, and the move that took it.
    chosen: Vec<Lit>,
    chosen_at: Vec<u64>,
    /// By literal: how many chosen ones exclude it, and the move from which it may be taken again.
    conflicts: Vec<i32>,
    free_from: Vec<u64>,
    /// The choices that are in conflict.
    troubled: Vec<usize>,
    fewest_troubled: usize,
    moves: u64,
    random: Random,
    visits: u64,
}

/// Finds nothing unless nearly every clause is a choice, or excludes two of their literals from each other.
pub(crate) fn argue(mut problem: Reduced, work: &mut Work<'_>) -> Result<Finding, Halt> {
    problem.fix_pure(work)?;
    let search = Choices::recover(&problem, work)?.map(Repair::new);
    Ok(search.map_or(Finding::Nothing, |search| Finding::Repairable(Box::new(search))))
}

impl Repair {
    fn new(problem: Choices) -> Self {
        let chosen: Vec<_> = problem.options.clauses().map(|choice| choice[0]).collect();
        let mut conflicts = vec![0; 2 * problem.owners.len()];
        let excluded = chosen.iter().flat_map(|&lit| &problem.excluded[lit]);
        let blamed = (0..problem.nogoods.len()).flat_map(|nogood| problem.blamed(nogood, &chosen));
        excluded.chain(blamed).for_each(|lit| conflicts[lit.index()] += 1);
        Self {
            chosen_at: vec![0; chosen.len()],
            free_from: vec![0; conflicts.len()],
            troubled: Vec::new(),
            problem,
            chosen,
            conflicts,
            fewest_troubled: usize::MAX,
            moves: 0,
            random: Random::seeded(0),
            visits: 0,
        }
    }

    /// The same search with other random choices.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { random: Random::seeded(seed), ..self }
    }

    /// Searches on for about `ticks` ticks, after which the answer is unknown for [`Stop::StepLimit`].
    pub fn run(&mut self, ticks: u64, budget: &Budget) -> Answer {
        let limit: u64 = self.ticks().saturating_add(ticks);
        let mut meter: Meter<'_> = budget.meter();
        while self.ticks() < limit {
            self.troubled.clear();
            self.troubled.extend(
                (0..self.chosen.len())
                    .filter(|&choice| self.conflicts[self.chosen[choice].index()] > 0),
            );
            self.fewest_troubled = self.fewest_troubled.min(self.troubled.len());
            if self.troubled.is_empty() {
                let mut model: Assignment = self.problem.background.clone();
                self.chosen.iter().for_each(|&lit| model.set(lit));
                return Answer::Sat(model);
            }
            let before: u64 = self.visits;
            self.visits += 40 + self.chosen.len() as u64;
            let is_tabu_turn: bool = (self.moves / MOVES_PER_RULE).is_multiple_of(2);
            let best: Option<Lit> =
                if is_tabu_turn { self.best_free_move() } else { self.best_move_at_one_conflict() };
            self.moves += 1;
            best.into_iter().for_each(|lit| self.take(lit));
            if let Err(stop) = meter.spend((self.visits - before) / VISITS_PER_TICK) {
                return Answer::Unknown(stop);
            }
        }
        Answer::Unknown(Stop::StepLimit)
    }

    /// The fewest choices that have been in conflict at once.
    pub fn fewest_in_conflict(&self) -> usize {
        self.fewest_troubled
    }

    /// How much work it has done.
    pub fn ticks(&self) -> u64 {
        self.visits / VISITS_PER_TICK
    }

    fn best_free_move(&mut self) -> Option<Lit> {
        let troubled: Vec<usize> = std::mem::take(&mut self.troubled);
        let best: Option<(i32, Lit)> = self.best_move(&troubled, self.moves);
        self.troubled = troubled;
        best.map(|(_, lit)| lit)
    }

    /// Moves the side that has waited longer, unless that does harm and the other has not just moved.
    fn best_move_at_one_conflict(&mut self) -> Option<Lit> {
        let ours = self.random.pick(&self.troubled);
        let Choices { excluded, owners, .. } = &self.problem;
        let excluded = &excluded[self.chosen[ours]];
        self.visits += excluded.len() as u64;
        let opponents = excluded.iter().filter_map(|&lit| {
            let owner = owners[lit.var().index()];
            (self.chosen[owner] == lit).then_some(owner)
        });
        // With no opponent, a nogood is to blame.
        let theirs = opponents.min_by_key(|_| self.random.word()).unwrap_or(ours);
        let mut sides: [usize; 2] = [ours, theirs];
        sides.sort_by_key(|&choice| self.chosen_at[choice]);
        let (harm, lit): (i32, Lit) = self.best_move(&sides[..1], u64::MAX)?;
        if harm <= 0 || self.chosen_at[sides[1]] == self.moves {
            return Some(lit);
        }
        self.best_move(&sides, u64::MAX).map(|(_, lit)| lit)
    }

    /// The literal of these choices that adds the fewest conflicts, and how many, of those free at `time`.
    fn best_move(&mut self, choices: &[usize], time: u64) -> Option<(i32, Lit)> {
        let mut best: Option<((i32, u64), Lit)> = None;
        for &choice in choices {
            let (current, options): (Lit, &[Lit]) =
                (self.chosen[choice], self.problem.options.clause(choice));
            self.visits += 2 * options.len() as u64;
            for &lit in options {
                let harm: i32 = self.conflicts[lit.index()] - self.conflicts[current.index()];
                if best.is_none_or(|((least, _), _)| harm <= least)
                    && lit != current
                    && self.free_from[lit.index()] <= time
                {
                    let key = (harm, self.random.word());
                    best = best.filter(|&(best_key, _)| best_key < key).or(Some((key, lit)));
                }
            }
        }
        best.map(|((harm, _), lit)| (harm, lit))
    }

    fn take(&mut self, lit: Lit) {
        let choice = self.problem.owners[lit.var().index()];
        let old = self.chosen[choice];
        self.count_conflicts(choice, -1);
        self.chosen[choice] = lit;
        self.count_conflicts(choice, 1);
        self.chosen_at[choice] = self.moves;
        self.free_from[old.index()] =
            self.moves + (self.random.below(10) + 3 * self.troubled.len() / 5) as u64;
    }

    /// Adds `change` to each conflict that the true literal of `choice` has a part in.
    fn count_conflicts(&mut self, choice: usize, change: i32) {
        let Self { problem, chosen, conflicts, visits, .. } = self;
        let excluded = &problem.excluded[chosen[choice]];
        excluded.iter().for_each(|lit| conflicts[lit.index()] += change);
        *visits += excluded.len() as u64;
        for &nogood in &problem.nogoods_of[choice] {
            problem.blamed(nogood, chosen).iter().for_each(|lit| conflicts[lit.index()] += change);
            *visits += 8;
        }
    }
}
