//! Which literals can still be true: the complement of a backbone.

use bitvec::bitbox;
use bitvec::boxed::BitBox;
use rustc_hash::{FxHashMap, FxHashSet};
use tertium_cnf::{Assignment, Lit};
use tertium_engine::{Engine, Step};
use tertium_limits::{Budget, Stop};

/// How many bytes of models are kept for later questions.
const WITNESS_BYTES: usize = 1 << 25;

/// After so many ticks, and so many more for each variable, a search stops steering towards literals that no
/// model has shown. That is some descents and about a hundred conflicts.
const STEERED_TICKS: u64 = 50_000;
const STEERED_TICKS_PER_VAR: u64 = 50;

/// Finds which of a fixed list of literals are true in some model, under changing assumptions.
///
/// It remembers models and refutations from one question to the next, so a series of choices costs
/// little more than the first. The engine may gain definitions in between, but no constraints.
#[derive(Clone, Debug)]
#[doc(alias = "backbone")]
pub struct Possibilities {
    literals: Vec<Lit>,
    places: FxHashMap<Lit, usize>,
    /// The assumptions of the last question.
    assumed: FxHashSet<Lit>,
    /// The literals that are false in all models of `assumed`.
    refuted: BitBox,
    /// The true literals of some models of `assumed`.
    witnesses: Vec<BitBox>,
}

impl Possibilities {
    /// Prepares for questions about `literals`.
    pub fn new(literals: Vec<Lit>) -> Self {
        Self {
            places: literals.iter().copied().zip(0..).collect(),
            assumed: FxHashSet::default(),
            refuted: bitbox![0; literals.len()],
            witnesses: Vec::new(),
            literals,
        }
    }

    /// As [`under`](Self::under), for any engine.
    ///
    /// # Errors
    /// The same.
    #[doc(hidden)]
    pub fn find(
        &mut self,
        engine: &mut dyn Engine,
        assumptions: &[Lit],
        budget: &Budget,
        mut inspect: impl FnMut(&dyn Engine),
    ) -> Result<Option<Vec<bool>>, Stop> {
        budget.check()?;
        self.assume(assumptions);
        self.literals.iter().for_each(|lit| engine.freeze(lit.var()));
        let mut seen = bitbox![0; self.literals.len()];
        self.witnesses.iter().for_each(|witness| include(&mut seen, witness));
        if self.witnesses.is_empty() {
            if !engine.has_model(assumptions, budget)? {
                return Ok(None);
            }
            inspect(engine);
            self.record(engine.model(), &mut seen);
        }
        for implied in engine.implied_by(assumptions, budget)? {
            self.places.get(&!implied).inspect(|&&place| self.refuted.set(place, true));
        }

        let is_open = |&place: &usize| !seen[place] && !self.refuted[place];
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
                inspect(engine);
                self.record(engine.model(), &mut seen);
                open.retain(|&place| !seen[place]);
            } else {
                self.refuted.set(place, true);
            }
        }
        Ok(Some(seen.iter().by_vals().collect()))
    }

    /// Whether `question` has a model; if so, one that shows many of the literals at `wanted`.
    fn ask(
        &self,
        engine: &mut dyn Engine,
        question: &[Lit],
        wanted: &[usize],
        budget: &Budget,
    ) -> Result<bool, Stop> {
        let wanted: Vec<Lit> = wanted.iter().rev().map(|&place| self.literals[place]).collect();
        engine.prefer(&wanted);
        let ticks = STEERED_TICKS + STEERED_TICKS_PER_VAR * engine.var_count() as u64;
        match engine.search(question, ticks, budget) {
            Ok(Step::Sat) => Ok(true),
            Ok(Step::Unsat) => Ok(false),
            unfinished => {
                engine.prefer(&[]);
                unfinished.and_then(|_| engine.has_model(question, budget))
            }
        }
    }

    /// Keeps what is still known under new assumptions.
    fn assume(&mut self, assumptions: &[Lit]) {
        let assumed: FxHashSet<Lit> = assumptions.iter().copied().collect();
        if !assumed.is_superset(&self.assumed) {
            self.refuted = bitbox![0; self.literals.len()];
        }
        for &added in assumed.difference(&self.assumed) {
            match (self.places.get(&added), self.places.get(&!added)) {
                (Some(&place), _) => self.witnesses.retain(|witness| witness[place]),
                (_, Some(&place)) => self.witnesses.retain(|witness| !witness[place]),
                (None, None) => self.witnesses.clear(),
            }
        }
        self.assumed = assumed;
    }

    fn record(&mut self, model: &Assignment, seen: &mut BitBox) {
        let mut witness = bitbox![0; self.literals.len()];
        let chunks = self.literals.chunks(usize::BITS as usize);
        for (word, literals) in witness.as_raw_mut_slice().iter_mut().zip(chunks) {
            *word = literals
                .iter()
                .rfold(0, |word, &lit| word << 1 | usize::from(model.satisfies(lit)));
        }
        include(seen, &witness);
        if self.witnesses.len() * (size_of::<BitBox>() + witness.len() / 8) < WITNESS_BYTES {
            self.witnesses.push(witness);
        }
    }
}

/// As `|=`, but a word at a time.
fn include(set: &mut BitBox, more: &BitBox) {
    set.as_raw_mut_slice()
        .iter_mut()
        .zip(more.as_raw_slice())
        .for_each(|(word, more)| *word |= more);
}
