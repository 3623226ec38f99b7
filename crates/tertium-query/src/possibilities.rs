//! Which literals can still be true: the complement of a backbone.

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_cnf::{Assignment, Lit};
use tertium_dpll::{Cdcl, Effort, Status};
use tertium_limits::{Budget, Stop};

use crate::decided;

/// How many words of models are kept for later questions.
const WITNESS_WORDS: usize = 1 << 22;

/// After this many conflicts, a search stops steering towards literals that no model has shown.
const STEERED_CONFLICTS: u64 = 100;

/// Finds which of a fixed list of literals are true in some model, under changing assumptions.
///
/// It remembers models and refutations from one question to the next, so a series of choices costs
/// little more than the first. The engine may gain definitions in between, but no constraints.
#[derive(Clone, Debug)]
pub struct Possibilities {
    literals: Vec<Lit>,
    places: FxHashMap<Lit, usize>,
    /// The assumptions of the last question.
    assumed: FxHashSet<Lit>,
    /// The literals that are false in all models of `assumed`.
    refuted: Bits,
    /// The true literals of some models of `assumed`.
    witnesses: Vec<Bits>,
}

impl Possibilities {
    /// Prepares for questions about `literals`.
    pub fn new(literals: Vec<Lit>) -> Self {
        Self {
            places: literals.iter().copied().zip(0..).collect(),
            assumed: FxHashSet::default(),
            refuted: Bits::none(literals.len()),
            witnesses: Vec::new(),
            literals,
        }
    }

    /// For each literal, whether some model of the assumptions makes it true; none if they have no
    /// model. Each model that the engine finds is shown to `inspect`.
    ///
    /// # Errors
    /// The reason, if the budget ran out.
    pub fn under(
        &mut self,
        engine: &mut Cdcl,
        assumptions: &[Lit],
        budget: &Budget,
        mut inspect: impl FnMut(&Assignment),
    ) -> Result<Option<Vec<bool>>, Stop> {
        budget.check()?;
        self.assume(assumptions);
        self.literals.iter().for_each(|lit| engine.freeze(lit.var()));
        let mut seen = Bits::none(self.literals.len());
        self.witnesses.iter().for_each(|witness| seen.include(witness));
        if self.witnesses.is_empty() {
            if !decided(engine.solve(assumptions, budget))? {
                return Ok(None);
            }
            inspect(engine.model());
            self.record(engine.model(), &mut seen);
        }
        for implied in engine.implied_by(assumptions).unwrap_or_default() {
            self.places.get(&!implied).inspect(|&&place| self.refuted.insert(place));
        }

        let is_open = |&place: &usize| !seen.contains(place) && !self.refuted.contains(place);
        let mut open: Vec<usize> = (0..self.literals.len()).rev().filter(is_open).collect();
        let mut question: Vec<Lit> = assumptions.to_vec();
        // Refutations come in runs, and steering them is wasted work.
        let mut steer: bool = true;
        while let Some(place) = open.pop() {
            question.truncate(assumptions.len());
            question.push(self.literals[place]);
            steer = engine.fixed(self.literals[place]) != Some(false)
                && self.ask(engine, &question, if steer { &open } else { &[] }, budget)?;
            if steer {
                inspect(engine.model());
                self.record(engine.model(), &mut seen);
                open.retain(|&place| !seen.contains(place));
            } else {
                self.refuted.insert(place);
            }
        }
        Ok(Some((0..self.literals.len()).map(|place| seen.contains(place)).collect()))
    }

    /// Whether `question` has a model; if so, one that shows many of the literals at `wanted`.
    fn ask(
        &self,
        engine: &mut Cdcl,
        question: &[Lit],
        wanted: &[usize],
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let wanted: Vec<Lit> = wanted.iter().rev().map(|&place| self.literals[place]).collect();
        engine.prefer(&wanted);
        let effort: Effort = Effort::unlimited().conflicts(STEERED_CONFLICTS);
        match engine.solve_within(question, budget, effort) {
            Status::Unknown(Stop::ConflictLimit) => {
                engine.prefer(&[]);
                decided(engine.solve(question, budget))
            }
            status => decided(status),
        }
    }

    /// Keeps what is still known under new assumptions.
    fn assume(&mut self, assumptions: &[Lit]) {
        let assumed: FxHashSet<Lit> = assumptions.iter().copied().collect();
        if !assumed.is_superset(&self.assumed) {
            self.refuted = Bits::none(self.literals.len());
        }
        for &added in assumed.difference(&self.assumed) {
            match (self.places.get(&added), self.places.get(&!added)) {
                (Some(&place), _) => self.witnesses.retain(|witness| witness.contains(place)),
                (_, Some(&place)) => self.witnesses.retain(|witness| !witness.contains(place)),
                (None, None) => self.witnesses.clear(),
            }
        }
        self.assumed = assumed;
    }

    fn record(&mut self, model: &Assignment, seen: &mut Bits) {
        let word = |literals: &[Lit]| -> u64 {
            literals.iter().rfold(0, |word, &lit| word << 1 | u64::from(model.satisfies(lit)))
        };
        let witness = Bits(self.literals.chunks(64).map(word).collect());
        seen.include(&witness);
        if self.witnesses.len() * (witness.0.len() + 3) < WITNESS_WORDS {
            self.witnesses.push(witness);
        }
    }
}

/// A set of places in the list of literals.
#[derive(Clone, Debug)]
struct Bits(Vec<u64>);

impl Bits {
    fn none(len: usize) -> Self {
        Self(vec![0; len.div_ceil(64)])
    }

    fn contains(&self, place: usize) -> bool {
        self.0[place / 64] >> (place % 64) & 1 == 1
    }

    fn insert(&mut self, place: usize) {
        self.0[place / 64] |= 1 << (place % 64);
    }

    fn include(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, more)| *word |= more);
    }
}
