//! Tries all values of a circuit's inputs, one in each bit of a block.
//!
//! The first ten inputs vary within the block. Each later one begins a stage, which computes what it lets
//! follow and checks the clauses that are then complete. The stages are searched depth first.

use std::array;
use std::ops::Range;

use tertium_cnf::{Answer, Assignment, ClauseSink, Cnf, Lit, Var};
use tertium_common::with_vectors;
use tertium_limits::{Budget, Meter, Stop};

use super::wiring::{Source, Wiring};
use crate::reduced::Reduced;
use crate::work::{Halt, Work};

const INPUTS_IN_A_BLOCK: usize = 10;
const WORDS: usize = (1 << INPUTS_IN_A_BLOCK) / 64;
const LITERALS_PER_TICK: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(64))]
struct Block([u64; WORDS]);

impl Block {
    const NONE: Self = Self([0; WORDS]);
    const ALL: Self = Self([!0; WORDS]);

    /// The values of an input that varies within the block.
    fn pattern(input: usize) -> Self {
        let bit = |lane: usize| (lane as u64 >> input & 1) << (lane % 64);
        Self(array::from_fn(|word| (64 * word..64 * (word + 1)).map(bit).sum()))
    }

    #[inline(always)]
    fn map_with(mut self, other: &Self, operation: impl Fn(u64, u64) -> u64) -> Self {
        for place in 0..WORDS {
            self.0[place] = operation(self.0[place], other.0[place]);
        }
        self
    }

    #[inline(always)]
    fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }
}

/// Runs of clauses to evaluate. Their variables are slots.
#[derive(Clone, Debug, PartialEq, Eq)]
enum Step {
    /// The literal is true just where the clauses all are.
    Compute(Lit, Range<u32>),
    Check(Range<u32>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Stage {
    /// The slot of its input, which is false and then true. The first stage has none.
    input: usize,
    steps: Vec<Step>,
    literal_count: u64,
    /// The lanes that met the earlier stages' clauses.
    alive: Block,
}

/// An exhaustive search, which runs in slices of counted work.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Enumeration {
    clauses: Cnf,
    stages: Vec<Stage>,
    /// By slot. Variables have slots in the order in which they are computed.
    vars: Vec<Var>,
    values: Vec<Block>,
    units: Vec<Lit>,
    /// The stage to evaluate next.
    depth: usize,
    literals_read: u64,
    answer: Option<Answer>,
}

impl Enumeration {
    pub(super) fn new(
        problem: &Reduced,
        wiring: &Wiring<'_>,
        work: &mut Work<'_>,
    ) -> Result<Self, Halt> {
        let var_count: usize = problem.clauses.var_count();
        work.hold(size_of::<Block>() * var_count)?;
        work.spend(4 * problem.clauses.literal_count() + 16 * var_count)?;
        let mut search = Self {
            clauses: Cnf::new(),
            stages: Vec::new(),
            vars: Vec::new(),
            values: vec![Block::NONE; var_count],
            units: problem.units.clone(),
            depth: 0,
            literals_read: 0,
            answer: None,
        };
        let begin =
            |input: usize| Stage { input, steps: Vec::new(), literal_count: 1, alive: Block::ALL };
        let mut stage: Stage = begin(0);
        let mut slots: Vec<Var> = vec![Var::new(0); var_count];
        let mut inputs_in_block = 0..INPUTS_IN_A_BLOCK;
        for (slot, &source) in Var::first(var_count).zip(wiring.order()) {
            let lit: Lit = match source {
                Source::Input(var) => var.positive(),
                Source::Forced(lit) => lit,
            };
            slots[lit.var().index()] = slot;
            search.vars.push(lit.var());
            let before: usize = search.clauses.literal_count();
            let mut checks: Vec<&[Lit]> = wiring.ending_in(!lit).collect();
            if let Source::Input(_) = source {
                match inputs_in_block.next() {
                    Some(input) => search.values[slot.index()] = Block::pattern(input),
                    None => search.stages.push(std::mem::replace(&mut stage, begin(slot.index()))),
                }
                checks.extend(wiring.ending_in(lit));
            } else {
                let forcing = wiring.ending_in(lit);
                work.spend(checks.len() * forcing.clone().map(<[Lit]>::len).sum::<usize>())?;
                // A clause that has a literal true wherever `lit` is forced holds by itself.
                checks.retain(|check| {
                    !forcing.clone().all(|clause| clash_besides(lit, clause, check))
                });
                let rests: Range<u32> = search.write(forcing, Some(lit), &slots);
                stage.steps.push(Step::Compute(slot.lit(lit.is_negative()), rests));
            }
            if !checks.is_empty() {
                stage.steps.push(Step::Check(search.write(checks.into_iter(), None, &slots)));
            }
            stage.literal_count += 2 + (search.clauses.literal_count() - before) as u64;
        }
        search.stages.push(stage);
        Ok(search)
    }

    fn write<'a>(
        &mut self,
        clauses: impl Iterator<Item = &'a [Lit]>,
        left_out: Option<Lit>,
        slots: &[Var],
    ) -> Range<u32> {
        let start: u32 = self.clauses.len() as u32;
        let mut renamed: Vec<Lit> = Vec::new();
        for clause in clauses {
            let kept = clause.iter().filter(|&&lit| Some(lit) != left_out);
            renamed.clear();
            renamed.extend(kept.map(|lit| slots[lit.var().index()].lit(lit.is_positive())));
            self.clauses.add_clause(&renamed);
        }
        start..self.clauses.len() as u32
    }

    /// Searches on for about `ticks` ticks, after which the answer is unknown for [`Stop::StepLimit`].
    pub fn run(&mut self, ticks: u64, budget: &Budget) -> Answer {
        let limit: u64 = self.ticks().saturating_add(ticks);
        let mut meter: Meter<'_> = budget.meter();
        loop {
            if let Some(answer) = &self.answer {
                return answer.clone();
            } else if self.ticks() >= limit {
                return Answer::Unknown(Stop::StepLimit);
            } else if let Err(stop) = meter.spend(self.stages[self.depth].literal_count / 8 + 1) {
                return Answer::Unknown(stop);
            }
            self.literals_read += self.stages[self.depth].literal_count;
            let alive: Block = with_vectors(
                #[inline(always)]
                || self.evaluate_stage(),
            );
            self.move_on(alive);
        }
    }

    /// How much work it has done.
    pub fn ticks(&self) -> u64 {
        self.literals_read / LITERALS_PER_TICK
    }

    /// The share of the inputs' values that is ruled out, from 0 to 1.
    pub fn progress(&self) -> f64 {
        if self.answer == Some(Answer::Unsat) {
            return 1.0;
        }
        let passed = (1..=self.depth).filter(|&depth| self.is_on_second_value(depth));
        passed.map(|depth| 0.5_f64.powi(depth as i32)).sum()
    }

    /// Returns the lanes that are still alive.
    #[inline(always)]
    fn evaluate_stage(&mut self) -> Block {
        let stage: &Stage = &self.stages[self.depth];
        let mut alive: Block = stage.alive;
        for step in &stage.steps {
            match step {
                Step::Compute(lit, clauses) => {
                    let flip: u64 = flip_of(*lit);
                    let all: Block = self.where_all_hold(clauses.clone());
                    self.values[lit.var().index()] = all.map_with(&all, |word, _| word ^ flip);
                }
                Step::Check(clauses) => {
                    alive = self.where_all_hold(clauses.clone()).map_with(&alive, |a, b| a & b);
                    if alive.is_empty() {
                        break;
                    }
                }
            }
        }
        alive
    }

    #[inline(always)]
    fn where_all_hold(&self, clauses: Range<u32>) -> Block {
        let mut all = Block::ALL;
        for index in clauses {
            let mut any = Block::NONE;
            for &lit in self.clauses.clause(index as usize) {
                let flip: u64 = flip_of(lit);
                any = any.map_with(&self.values[lit.var().index()], |any, word| any | word ^ flip);
            }
            all = all.map_with(&any, |a, b| a & b);
        }
        all
    }

    fn move_on(&mut self, alive: Block) {
        if alive.is_empty() {
            match (1..=self.depth).rfind(|&depth| !self.is_on_second_value(depth)) {
                Some(depth) => {
                    self.depth = depth;
                    self.values[self.stages[depth].input] = Block::ALL;
                }
                None => self.answer = Some(Answer::Unsat),
            }
        } else if let Some(next) = self.stages.get_mut(self.depth + 1) {
            self.depth += 1;
            next.alive = alive;
            self.values[next.input] = Block::NONE;
        } else {
            self.answer = self.model_among(&alive).map(Answer::Sat);
        }
    }

    fn is_on_second_value(&self, depth: usize) -> bool {
        self.values[self.stages[depth].input].0[0] != 0
    }

    fn model_among(&self, alive: &Block) -> Option<Assignment> {
        let word: usize = alive.0.iter().position(|&word| word != 0)?;
        let bit: u32 = alive.0[word].trailing_zeros();
        let computed = self
            .vars
            .iter()
            .zip(&self.values)
            .map(|(var, block)| var.lit(block.0[word] >> bit & 1 == 1));
        let mut model = Assignment::all_false(self.vars.len());
        computed.chain(self.units.iter().copied()).for_each(|lit| model.set(lit));
        Some(model)
    }
}

/// What turns a word of a variable's values into the literal's.
#[inline(always)]
fn flip_of(lit: Lit) -> u64 {
    u64::from(lit.is_negative()).wrapping_neg()
}

/// Whether two sorted clauses have opposite literals other than `pivot`.
fn clash_besides(pivot: Lit, clause: &[Lit], other: &[Lit]) -> bool {
    clause.iter().any(|&lit| lit != pivot && other.binary_search(&!lit).is_ok())
}
