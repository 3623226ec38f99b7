//! Core-guided search by the OLL algorithm (Morgado, Dodaro and Marques-Silva, 2014).
//!
//! The cost of a model is the lower bound plus the weights of the goals that it misses. Each core, a
//! set of goals that cannot all hold, moves weight from its goals to the bound, and brings a new goal:
//! that no second one of them is missed.

use std::convert::Infallible;
use std::mem;

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_cnf::Lit;
use tertium_engine::{Engine, Step};
use tertium_limits::Budget;

use super::bounds::{Bounds, End};
use super::soft::goal_for;
use super::totalizer::Totalizer;
use super::{Improve, Turns, cliques};

/// How many ticks one attempt to shrink a core, or to find the next in a new counter, may take, and how many more
/// for each variable. That is about 500 conflicts.
const ATTEMPT_TICKS: u64 = 150_000;
const ATTEMPT_TICKS_PER_VAR: u64 = 50;

/// How many ticks all the attempts to shrink one core may take.
const SHRINKING_TICKS: u64 = 1_000_000;

struct Goal {
    lit: Lit,
    weight: u64,
    /// For "fewer than so many inputs of this counter are true": the counter, and that number.
    counts: Option<(usize, usize)>,
}

pub(super) struct CoreGuided<'a, 'b> {
    engine: Box<dyn Engine>,
    goals: Vec<Goal>,
    places: FxHashMap<Lit, usize>,
    counters: Vec<Totalizer>,
    /// Cores, with their weights, that get their counters once the other goals have a model.
    postponed: Vec<(Vec<Lit>, u64)>,
    improving: &'a mut dyn Improve,
    turns: Turns,
    /// The engine's ticks when this search's turn is over.
    turn_end: u64,
    bounds: &'a mut Bounds<'b>,
    budget: &'a Budget,
}

impl<'a, 'b> CoreGuided<'a, 'b> {
    pub(super) fn new(
        engine: Box<dyn Engine>,
        improving: &'a mut dyn Improve,
        turns: Turns,
        bounds: &'a mut Bounds<'b>,
        budget: &'a Budget,
    ) -> Self {
        Self {
            turn_end: engine.work().ticks + turns.first_core_guided,
            engine,
            goals: Vec::new(),
            places: FxHashMap::default(),
            counters: Vec::new(),
            postponed: Vec::new(),
            improving,
            turns,
            bounds,
            budget,
        }
    }

    pub(super) fn run(mut self, goals: &[(Lit, u64)]) -> Result<Infallible, End> {
        self.bounds.check()?;
        goals.iter().for_each(|&(lit, weight)| self.add_goal(lit, weight, None));
        self.give_way_if_due()?;
        self.relax_cliques()?;
        // Heavy goals come first, so that cores move much weight at a time.
        let mut lightest: u64 = self.next_stratum(u64::MAX);
        loop {
            self.settle_goals()?;
            let heavy = self.goals.iter().filter(|goal| goal.weight >= lightest);
            let assumed: Vec<Lit> = heavy.map(|goal| goal.lit).collect();
            if !self.solve(&assumed)? {
                let core: Vec<Lit> = self.shrunk_core()?;
                self.relax(core)?;
            } else if self.postponed.is_empty() {
                assert!(lightest > 1, "a model of all the goals must meet the lower bound");
                lightest = self.next_stratum(lightest - 1);
            } else {
                for (core, weight) in mem::take(&mut self.postponed) {
                    self.count_misses(&core, weight)?;
                }
            }
        }
    }

    /// Half the heaviest weight up to `limit`, or 1.
    fn next_stratum(&self, limit: u64) -> u64 {
        let weights = self.goals.iter().map(|goal| goal.weight);
        weights.filter(|&weight| weight <= limit).max().unwrap_or(0) / 2 + 1
    }

    fn add_goal(&mut self, lit: Lit, weight: u64, counts: Option<(usize, usize)>) {
        let place: usize = *self.places.entry(lit).or_insert(self.goals.len());
        match self.goals.get_mut(place) {
            Some(goal) => goal.weight += weight,
            None => self.goals.push(Goal { lit, weight, counts }),
        }
    }

    /// Requires each goal that no better model can miss, and pays for each that is known to fail.
    fn settle_goals(&mut self) -> Result<(), End> {
        let mut place: usize = 0;
        while let Some(&Goal { lit, weight, .. }) = self.goals.get(place) {
            if weight >= self.bounds.gap() {
                self.engine.add_clause(&[lit]);
                self.goals[place].weight = 0;
            } else if weight > 0 && self.engine.fixed(lit) == Some(false) {
                self.relax(vec![lit])?;
            }
            place += 1;
        }
        Ok(())
    }

    fn relax_cliques(&mut self) -> Result<(), End> {
        let goals: Vec<Lit> = self.goals.iter().map(|goal| goal.lit).collect();
        for mut clique in cliques::find(&mut *self.engine, &goals, self.budget)? {
            while clique.len() > 1 {
                self.budget.check()?;
                let weight: u64 = self.take_weight(&clique);
                self.bounds.raise(weight * (clique.len() as u64 - 1))?;
                let any: Lit = goal_for(&clique, &mut *self.engine);
                self.add_goal(any, weight, None);
                clique.retain(|lit| self.goals[self.places[lit]].weight > 0);
            }
        }
        Ok(())
    }

    /// Takes the least weight among these goals from each of them, and returns it.
    fn take_weight(&mut self, lits: &[Lit]) -> u64 {
        let least: u64 =
            lits.iter().map(|lit| self.goals[self.places[lit]].weight).min().unwrap_or(0);
        for lit in lits {
            let goal: &mut Goal = &mut self.goals[self.places[lit]];
            goal.weight -= least;
            if let Some((counter, count)) = goal.counts {
                self.add_count_goal(counter, count + 1, least);
            }
        }
        least
    }

    fn add_count_goal(&mut self, counter: usize, count: usize, weight: u64) {
        if let Some(reached) = self.counters[counter].at_least(count, &mut *self.engine) {
            self.add_goal(!reached, weight, Some((counter, count)));
        }
    }

    fn relax(&mut self, core: Vec<Lit>) -> Result<(), End> {
        if core.is_empty() {
            return Err(End::Optimal);
        }
        let weight: u64 = self.take_weight(&core);
        self.bounds.raise(weight)?;
        let misses: Vec<Lit> = core.into_iter().map(|goal| !goal).collect();
        self.engine.add_clause(&misses);
        if misses.len() > 1 {
            self.postponed.push((misses, weight));
        }
        Ok(())
    }

    /// Makes a goal of the fewest `misses` that are not quickly refuted.
    fn count_misses(&mut self, misses: &[Lit], weight: u64) -> Result<(), End> {
        let mut counter = Totalizer::new(misses);
        let mut count: usize = 2;
        while let Some(reached) = counter.at_least(count, &mut *self.engine)
            && self.is_quickly_refuted(&[!reached])?
        {
            self.engine.add_clause(&[reached]);
            self.bounds.raise(weight)?;
            count += 1;
        }
        self.counters.push(counter);
        self.add_count_goal(self.counters.len() - 1, count, weight);
        Ok(())
    }

    /// The last refutation's core, less the goals that it is quickly seen to do without.
    fn shrunk_core(&mut self) -> Result<Vec<Lit>, End> {
        let mut core: Vec<Lit> = self.engine.failed_assumptions().to_vec();
        core.sort_unstable_by_key(|lit| (u64::MAX - self.goals[self.places[lit]].weight, *lit));
        core.dedup();
        let end: u64 = self.engine.work().ticks + SHRINKING_TICKS;
        let mut untried: usize = core.len();
        while untried > 0 && core.len() > 1 && self.engine.work().ticks < end {
            untried -= 1;
            let left_out: Lit = core.remove(untried);
            if self.is_quickly_refuted(&core)? {
                let failed: FxHashSet<Lit> =
                    self.engine.failed_assumptions().iter().copied().collect();
                untried = core[..untried].iter().filter(|lit| failed.contains(lit)).count();
                core.retain(|lit| failed.contains(lit));
            } else {
                core.insert(untried, left_out);
            }
        }
        Ok(core)
    }

    fn is_quickly_refuted(&mut self, assumed: &[Lit]) -> Result<bool, End> {
        let ticks = ATTEMPT_TICKS + ATTEMPT_TICKS_PER_VAR * self.engine.var_count() as u64;
        Ok(self.attempt(assumed, ticks)? == Some(false))
    }

    /// Whether the goals in `assumed` have a model. The improving search takes its turns meanwhile.
    fn solve(&mut self, assumed: &[Lit]) -> Result<bool, End> {
        loop {
            let ticks_left = self.give_way_if_due()?;
            if let Some(has_model) = self.attempt(assumed, ticks_left)? {
                return Ok(has_model);
            }
        }
    }

    /// Returns how many ticks are then left of this search's turn.
    fn give_way_if_due(&mut self) -> Result<u64, End> {
        let now = self.engine.work().ticks;
        if now >= self.turn_end {
            self.improving.take_turn(self.turns.improving, self.bounds, self.budget)?;
            self.turn_end = now + self.turns.core_guided;
        }
        Ok(self.turn_end - now)
    }

    fn attempt(&mut self, assumed: &[Lit], ticks: u64) -> Result<Option<bool>, End> {
        match self.engine.search(assumed, ticks, self.budget)? {
            Step::Sat => self.bounds.offer(&*self.engine).map(|()| Some(true)),
            Step::Unsat => Ok(Some(false)),
            Step::Paused => Ok(None),
        }
    }
}
