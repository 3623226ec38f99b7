//! Local search on finite-domain problems that are written as choices and exclusions.
//!
//! It keeps one literal of each choice true, and moves a choice that is in conflict to the literal with the
//! fewest. A flip-based search needs two flips for that, and the first looks bad. Two rules take turns:
//! tabu search (Galinier and Hao, 1999), which suits colourings, and one that looks at a single conflict
//! (Rosin, 2014), which suits tight constraints.

use tertium_cnf::{Answer, Assignment, ClauseSink, Cnf, Lit};
use tertium_limits::{Budget, Meter, Stop};

use crate::Finding;
use crate::lists::{Lists, scatter};
use crate::reduced::Reduced;
use crate::work::{Halt, Work};

/// Each move looks at every choice.
const MOST_CHOICES: usize = 10_000;
const MOVES_PER_RULE: u64 = 1 << 18;
const VISITS_PER_TICK: u64 = 10;

/// A search for a model that runs in slices of counted work. It never refutes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    /// Clauses that share no variable.
    choices: Cnf,
    /// By literal of a choice: those of other choices that it excludes.
    excluded: Lists<Lit>,
    /// By variable: its choice.
    owners: Vec<usize>,
    /// The fixed literals, and the complement of every literal of a choice.
    background: Assignment,
    /// By choice: its true literal, and the move that took it.
    chosen: Vec<Lit>,
    chosen_at: Vec<u64>,
    /// By literal: how many chosen ones exclude it, and the move from which it may be taken again.
    conflicts: Vec<i32>,
    free_from: Vec<u64>,
    /// The choices that are in conflict.
    troubled: Vec<usize>,
    moves: u64,
    draws: u64,
    visits: u64,
}

/// Finds nothing unless every clause is a choice, or excludes two of their literals from each other.
pub(crate) fn argue(problem: &Reduced, work: &mut Work<'_>) -> Result<Finding, Halt> {
    let clauses: &Cnf = &problem.clauses;
    work.spend(2 * clauses.literal_count() + 4 * clauses.var_count())?;
    let mut counts: Vec<u32> = vec![0; 2 * clauses.var_count()];
    clauses.clauses().flatten().for_each(|lit| counts[lit.index()] += 1);
    let mut choices = Cnf::new();
    let mut owners: Vec<usize> = vec![0; clauses.var_count()];
    let mut is_option: Vec<bool> = vec![false; counts.len()];
    let long = clauses.clauses().filter(|clause| clause.len() > 2);
    for clause in long.chain(clauses.clauses().filter(|clause| clause.len() == 2)) {
        if clause.iter().all(|&lit| counts[lit.index()] == 1 && !is_option[(!lit).index()]) {
            for lit in clause {
                (owners[lit.var().index()], is_option[lit.index()]) = (choices.len(), true);
            }
            choices.add_clause(clause);
        }
    }
    let others = clauses.clauses().filter(|clause| {
        !clause.iter().all(|lit| is_option[lit.index()] && counts[lit.index()] == 1)
    });
    let is_exclusion =
        |clause: &[Lit]| clause.len() == 2 && clause.iter().all(|&lit| is_option[(!lit).index()]);
    if !(1..=MOST_CHOICES).contains(&choices.len()) || !others.clone().all(is_exclusion) {
        return Ok(Finding::Nothing);
    }
    work.spend(6 * clauses.literal_count())?;
    let between =
        others.filter(|pair| owners[pair[0].var().index()] != owners[pair[1].var().index()]);
    let excluded: Lists<Lit> = Lists::new(
        clauses.var_count(),
        between.flat_map(|pair| [(!pair[0], !pair[1]), (!pair[1], !pair[0])]),
    );
    let mut background = Assignment::all_false(clauses.var_count());
    choices
        .clauses()
        .flatten()
        .map(|&lit| !lit)
        .chain(problem.units.iter().copied())
        .for_each(|lit| background.set(lit));
    Ok(Finding::Repairable(Box::new(Repair::new(choices, excluded, owners, background))))
}

impl Repair {
    fn new(choices: Cnf, excluded: Lists<Lit>, owners: Vec<usize>, background: Assignment) -> Self {
        let chosen: Vec<Lit> = choices.clauses().map(|choice| choice[0]).collect();
        let mut conflicts: Vec<i32> = vec![0; 2 * owners.len()];
        chosen
            .iter()
            .flat_map(|&lit| &excluded[lit])
            .for_each(|other| conflicts[other.index()] += 1);
        Self {
            chosen_at: vec![0; chosen.len()],
            free_from: vec![0; conflicts.len()],
            troubled: Vec::new(),
            choices,
            excluded,
            owners,
            background,
            chosen,
            conflicts,
            moves: 0,
            draws: 0,
            visits: 0,
        }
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
            if self.troubled.is_empty() {
                let mut model: Assignment = self.background.clone();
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
        let place: usize = self.draw(self.troubled.len());
        let ours: usize = self.troubled[place];
        let excluded: &[Lit] = &self.excluded[self.chosen[ours]];
        self.visits += excluded.len() as u64;
        let opponents = excluded.iter().filter_map(|&lit| {
            let owner: usize = self.owners[lit.var().index()];
            (self.chosen[owner] == lit).then_some(owner)
        });
        let theirs: usize =
            opponents.min_by_key(|&owner| scatter(self.draws ^ (owner as u64) << 40))?;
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
        self.draws += 1;
        for &choice in choices {
            let (current, options): (Lit, &[Lit]) =
                (self.chosen[choice], self.choices.clause(choice));
            self.visits += 2 * options.len() as u64;
            for &lit in options {
                let harm: i32 = self.conflicts[lit.index()] - self.conflicts[current.index()];
                if best.is_none_or(|((least, _), _)| harm <= least)
                    && lit != current
                    && self.free_from[lit.index()] <= time
                {
                    let key: (i32, u64) =
                        (harm, scatter(scatter(self.draws) ^ u64::from(lit.code())));
                    best = best.filter(|&(best_key, _)| best_key < key).or(Some((key, lit)));
                }
            }
        }
        best.map(|((harm, _), lit)| (harm, lit))
    }

    fn take(&mut self, lit: Lit) {
        let choice: usize = self.owners[lit.var().index()];
        let old: Lit = std::mem::replace(&mut self.chosen[choice], lit);
        self.chosen_at[choice] = self.moves;
        self.free_from[old.index()] =
            self.moves + (self.draw(10) + 3 * self.troubled.len() / 5) as u64;
        for (lit, change) in [(old, -1), (lit, 1)] {
            self.visits += self.excluded[lit].len() as u64;
            self.excluded[lit].iter().for_each(|other| self.conflicts[other.index()] += change);
        }
    }

    /// A number below `bound`.
    fn draw(&mut self, bound: usize) -> usize {
        self.draws += 1;
        ((u128::from(scatter(scatter(self.draws))) * bound as u128) >> 64) as usize
    }
}
