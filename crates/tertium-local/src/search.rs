//! The loop of tries and flips that all the methods share.

use tertium_cnf::{Answer, Assignment, Lit};
use tertium_limits::{Budget, Meter, Stop};

use crate::LocalSearch;
use crate::Random;
use crate::state::{CachedBreaks, Clauses, CountedBreaks, Interpretation, PackedBreaks};
use crate::strategy::{Greedy, Odds, Strategy, Uniform, WeightTransfer, Weighted};

/// A local search under way, which runs in slices of counted work. [`Walk::begin`](crate::Walk::begin)
/// makes one. How the work is sliced does not change the search.
#[derive(Clone, Debug)]
pub struct Search {
    method: LocalSearch,
    /// Replaces probSAT's usual odds.
    odds: Option<Odds>,
    /// The literals that the clauses were simplified by.
    fixed: Vec<Lit>,
    course: Course,
    /// None before the first try.
    mover: Option<Mover>,
    tries: u64,
}

/// The part of a search that does not depend on its method.
#[derive(Clone, Debug)]
struct Course {
    clauses: Clauses,
    values: Interpretation,
    random: Random,
    flips: u64,
    /// The value of `flips` at which this try ends.
    end_of_try: u64,
    ticks: u64,
}

#[derive(Clone, Debug)]
enum Mover {
    Greedy(Box<Greedy>),
    Uniform(Uniform),
    Counted(Weighted<CountedBreaks>),
    Cached(Weighted<CachedBreaks>),
    Packed(Weighted<PackedBreaks>),
    Transfer(WeightTransfer),
}

impl Search {
    pub(crate) fn new(
        method: LocalSearch,
        clauses: Clauses,
        fixed: Vec<Lit>,
        start: Vec<bool>,
        random: Random,
    ) -> Self {
        let values = Interpretation::new(start);
        let course = Course { clauses, values, random, flips: 0, end_of_try: 0, ticks: 0 };
        Self { method, odds: None, fixed, course, mover: None, tries: 0 }
    }

    pub(crate) fn with_odds(self, odds: Odds) -> Self {
        Self { odds: Some(odds), ..self }
    }

    /// Searches on for about `ticks` ticks; a tick is about one clause touched. The answer is a model,
    /// or unknown: for [`Stop::StepLimit`] when the ticks, or the method's tries, are used up.
    pub fn run(&mut self, ticks: u64, budget: &Budget) -> Answer {
        match self.advance(self.course.ticks.saturating_add(ticks), &mut budget.meter()) {
            Ok(()) if self.is_solved() => Answer::Sat(self.best()),
            Ok(()) => Answer::Unknown(Stop::StepLimit),
            Err(stop) => Answer::Unknown(stop),
        }
    }

    fn advance(&mut self, tick_limit: u64, meter: &mut Meter<'_>) -> Result<(), Stop> {
        while !self.is_over() && self.course.ticks < tick_limit {
            let course = &mut self.course;
            match self.mover.as_mut().filter(|_| course.flips < course.end_of_try) {
                Some(Mover::Greedy(mover)) => course.flip(&mut **mover, tick_limit, meter)?,
                Some(Mover::Uniform(mover)) => course.flip(mover, tick_limit, meter)?,
                Some(Mover::Counted(mover)) => course.flip(mover, tick_limit, meter)?,
                Some(Mover::Cached(mover)) => course.flip(mover, tick_limit, meter)?,
                Some(Mover::Packed(mover)) => course.flip(mover, tick_limit, meter)?,
                Some(Mover::Transfer(mover)) => course.flip(mover, tick_limit, meter)?,
                None => self.begin_try(meter)?,
            }
        }
        Ok(())
    }

    fn begin_try(&mut self, meter: &mut Meter<'_>) -> Result<(), Stop> {
        let Course { clauses, values, random, flips, end_of_try, ticks } = &mut self.course;
        let cost = (1 + clauses.len() + clauses.var_count()) as u64;
        meter.spend(cost)?;
        if self.mover.take().is_some() {
            values.redraw(|| random.chance(0.5));
        }
        let greedy = |probability| {
            Mover::Greedy(Box::new(Greedy::new(clauses, &self.fixed, values, probability)))
        };
        let odds = || self.odds.clone().unwrap_or_else(|| Odds::for_random(clauses));
        let mover = match self.method {
            LocalSearch::Chaos(_) | LocalSearch::Wsat(_) => {
                Mover::Uniform(Uniform::new(clauses, values))
            }
            LocalSearch::Gsat(_) => greedy(1.0),
            LocalSearch::GsatWalk(options) => greedy(options.greedy_probability),
            LocalSearch::ProbSat(_) if CountedBreaks::suits(clauses) => {
                Mover::Counted(Weighted::new(clauses, values, odds()))
            }
            LocalSearch::ProbSat(_) if PackedBreaks::suits(clauses) => {
                Mover::Packed(Weighted::new(clauses, values, odds()))
            }
            LocalSearch::ProbSat(_) => Mover::Cached(Weighted::new(clauses, values, odds())),
            LocalSearch::Ddfw(_) => Mover::Transfer(WeightTransfer::new(clauses, values)),
        };
        values.keep_if_best(mover.falsified_count());
        *end_of_try = flips.saturating_add(self.method.limits().flips(clauses.var_count()));
        *ticks += cost;
        self.tries += 1;
        self.mover = Some(mover);
        Ok(())
    }

    fn is_solved(&self) -> bool {
        self.course.values.fewest_falsified() == 0 && !self.course.clauses.is_hopeless()
    }

    /// Whether more ticks would change nothing: a model is found, all the tries are made, or
    /// the first try met an empty clause.
    pub fn is_over(&self) -> bool {
        let course = &self.course;
        course.values.fewest_falsified() == 0
            || (self.tries > 0 && course.clauses.is_hopeless())
            || (self.tries >= self.method.limits().tries && course.flips >= course.end_of_try)
    }

    /// The interpretation with the fewest false clauses so far.
    pub fn best(&self) -> Assignment {
        let mut best = self.course.values.best();
        self.fixed.iter().for_each(|&lit| best.set(lit));
        best
    }

    /// How many clauses are false in [`best`](Self::best); none before the first try.
    #[doc(hidden)]
    pub fn fewest_falsified(&self) -> Option<usize> {
        let Course { values, clauses, .. } = &self.course;
        (self.tries > 0).then(|| values.fewest_falsified() + clauses.empty_count())
    }

    /// How many flips all the tries have made.
    pub fn flips(&self) -> u64 {
        self.course.flips
    }

    /// How many tries have begun.
    pub fn tries(&self) -> u64 {
        self.tries
    }

    /// How much work it has done.
    #[doc(hidden)]
    pub fn ticks(&self) -> u64 {
        self.course.ticks
    }

    pub(crate) fn current(&self) -> Assignment {
        let mut current = self.course.values.current();
        self.fixed.iter().for_each(|&lit| current.set(lit));
        current
    }

    pub(crate) fn fixed(&self) -> &[Lit] {
        &self.fixed
    }

    pub(crate) fn last_flip_was_greedy(&self) -> bool {
        matches!(&self.mover, Some(Mover::Greedy(greedy)) if greedy.last_was_greedy())
    }
}

impl Course {
    /// Flips until no clause is false, the try ends or the ticks reach their limit.
    #[inline(never)]
    fn flip(
        &mut self,
        strategy: &mut impl Strategy,
        tick_limit: u64,
        meter: &mut Meter<'_>,
    ) -> Result<(), Stop> {
        while strategy.falsified_count() > 0
            && self.flips < self.end_of_try
            && self.ticks < tick_limit
        {
            let cost = strategy.flip(&self.clauses, &mut self.values, &mut self.random);
            self.values.keep_if_best(strategy.falsified_count());
            self.flips += 1;
            self.ticks += cost;
            meter.spend(cost)?;
        }
        Ok(())
    }
}

impl Mover {
    fn falsified_count(&self) -> usize {
        match self {
            Self::Greedy(mover) => mover.falsified_count(),
            Self::Uniform(mover) => mover.falsified_count(),
            Self::Counted(mover) => mover.falsified_count(),
            Self::Cached(mover) => mover.falsified_count(),
            Self::Packed(mover) => mover.falsified_count(),
            Self::Transfer(mover) => mover.falsified_count(),
        }
    }
}
