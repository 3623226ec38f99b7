//! Deciding by truth table, a block of some thousand interpretations at a time.
//!
//! The *inner* variables take all their values within a block, and the *outer* ones are constant in it.
//! So a subformula of inner variables is evaluated once, and one that the outer ones settle needs no words.

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;
use tertium_limits::{Budget, Meter, SizeLimit, Stop};

use super::{TruthTable, interpretation_count, words};
use crate::partial_truth::combine_known;
use crate::{Formula, PartialInterpretation, Subformulas, Top, ValueSet, Variable};

impl TruthTable {
    /// The most interpretations that deciding or counting goes through.
    pub const INTERPRETATION_LIMIT: SizeLimit = SizeLimit::new(
        1 << 32,
        "rows in a truth table",
        "the `cdcl` engine does not try every interpretation",
    );

    /// Values for the variables of a formula that make it true, unless it is unsatisfiable.
    ///
    /// # Errors
    /// The end of the budget, or [`TruthTable::INTERPRETATION_LIMIT`].
    pub fn solve(
        formula: &Formula,
        budget: &Budget,
    ) -> Result<Option<PartialInterpretation>, Stop> {
        Blocks::new(formula, budget, Blocks::MOST_ROWS)?.find_model()
    }

    /// The number of interpretations of a formula's own variables that make it true.
    ///
    /// # Errors
    /// As [`TruthTable::solve`].
    pub fn count(formula: &Formula, budget: &Budget) -> Result<u64, Stop> {
        Blocks::new(formula, budget, Blocks::MOST_ROWS)?.count_models()
    }
}

/// The value of every variable in each row of the current block.
struct Rows {
    count: usize,
    sources: FxHashMap<Variable, Source>,
    /// With the index of each one's current value.
    outer: Vec<(Variable, u64)>,
}

#[derive(Clone, Copy)]
enum Source {
    /// Changes its value after this many rows.
    Inner {
        period: usize,
    },
    Outer {
        place: usize,
    },
}

impl Rows {
    fn new(variables: Vec<Variable>, most: usize) -> Self {
        let mut rows: Self = Self { count: 1, sources: FxHashMap::default(), outer: Vec::new() };
        for variable in variables.into_iter().rev() {
            let widened: u128 = variable.domain().size() * rows.count as u128;
            if widened <= most as u128 {
                rows.sources.insert(variable, Source::Inner { period: rows.count });
                rows.count = widened as usize;
            } else {
                rows.sources.insert(variable.clone(), Source::Outer { place: rows.outer.len() });
                rows.outer.push((variable, 0));
            }
        }
        rows
    }

    fn is_outer(&self, variable: &Variable) -> bool {
        matches!(self.sources[variable], Source::Outer { .. })
    }

    fn index(&self, variable: &Variable, row: usize) -> u64 {
        match self.sources[variable] {
            Source::Inner { period } => {
                (row / period) as u64 % (variable.domain().last_index() + 1)
            }
            Source::Outer { place } => self.outer[place].1,
        }
    }

    /// Returns whether there is another block.
    fn advance(&mut self) -> bool {
        self.outer.iter_mut().any(|(variable, index)| {
            *index = if *index < variable.domain().last_index() { *index + 1 } else { 0 };
            *index != 0
        })
    }
}

struct Blocks<'a> {
    subformulas: Subformulas<'a>,
    rows: Rows,
    /// The words of one subformula.
    width: usize,
    /// All zeros, all ones, and then the words of each subformula.
    words: Vec<u64>,
    /// For each subformula, its value if it is the same throughout the block.
    constants: Vec<Option<bool>>,
    /// The subformulas with an outer variable, rising.
    changing: Vec<usize>,
    /// The subformulas whose conjunction the formula is, rising.
    conjuncts: Vec<usize>,
    meter: Meter<'a>,
}

impl<'a> Blocks<'a> {
    const MOST_ROWS: usize = 1 << 12;
    const MOST_BITS: usize = 1 << 26;

    fn new(formula: &'a Formula, budget: &'a Budget, most_rows: usize) -> Result<Self, Stop> {
        let variables: Vec<Variable> = formula.variables();
        TruthTable::INTERPRETATION_LIMIT.admit(interpretation_count(&variables))?;
        let subformulas: Subformulas<'a> = formula.stated_subformulas();
        let len: usize = subformulas.len();
        let rows: Rows = Rows::new(variables, (Self::MOST_BITS / len).max(64).min(most_rows));
        let width: usize = rows.count.div_ceil(64);
        budget.check_memory((len + 2) * width * size_of::<u64>())?;
        let mut words: Vec<u64> = vec![0; (len + 2) * width];
        words[width..2 * width].fill(u64::MAX);
        let mut conjuncts: Vec<usize> = match formula.top() {
            Top::And(_) => subformulas.get(len - 1).1.to_vec(),
            _ => vec![len - 1],
        };
        conjuncts.sort_unstable();
        let (constants, changing, meter) = (vec![None; len], Vec::new(), budget.meter());
        let mut blocks: Self =
            Self { subformulas, rows, width, words, constants, changing, conjuncts, meter };
        blocks.evaluate_unchanging()?;
        Ok(blocks)
    }

    fn evaluate_unchanging(&mut self) -> Result<(), Stop> {
        let mut changes: Vec<bool> = Vec::new();
        for number in 0..self.subformulas.len() {
            let (formula, operands): (&Formula, &[usize]) = self.subformulas.get(number);
            changes.push(match formula.top() {
                Top::Atom(atom) => atom.variables().any(|variable| self.rows.is_outer(variable)),
                Top::Constraint(_) => formula.variables().iter().any(|own| self.rows.is_outer(own)),
                _ => operands.iter().any(|&operand| changes[operand]),
            });
            if changes[number] {
                self.changing.push(number);
            } else {
                self.evaluate(number)?;
            }
        }
        Ok(())
    }

    fn find_model(mut self) -> Result<Option<PartialInterpretation>, Stop> {
        let row: Option<usize> =
            self.scan(|models| match models.iter().position(|&word| word != 0) {
                Some(place) => {
                    ControlFlow::Break(place * 64 + models[place].trailing_zeros() as usize)
                }
                None => ControlFlow::Continue(()),
            })?;
        Ok(row.map(|row| {
            let mut model: PartialInterpretation = PartialInterpretation::new();
            self.rows
                .sources
                .keys()
                .for_each(|own| model.insert(own, ValueSet::single(self.rows.index(own, row))));
            model
        }))
    }

    fn count_models(mut self) -> Result<u64, Stop> {
        let mut count: u64 = 0;
        self.scan::<()>(|models| {
            count += models.iter().map(|word| u64::from(word.count_ones())).sum::<u64>();
            ControlFlow::Continue(())
        })?;
        Ok(count)
    }

    /// Shows `visit` the rows in which the formula holds, block by block.
    fn scan<T>(
        &mut self,
        mut visit: impl FnMut(&[u64]) -> ControlFlow<T>,
    ) -> Result<Option<T>, Stop> {
        let mut models: Vec<u64> = vec![0; self.width];
        loop {
            self.evaluate_block(&mut models)?;
            if let ControlFlow::Break(result) = visit(&models) {
                return Ok(Some(result));
            } else if !self.rows.advance() {
                return Ok(None);
            }
        }
    }

    fn evaluate_block(&mut self, models: &mut [u64]) -> Result<(), Stop> {
        models.fill(u64::MAX);
        models[self.width - 1] >>= self.width * 64 - self.rows.count;
        let mut done: usize = 0;
        for place in 0..self.conjuncts.len() {
            let conjunct: usize = self.conjuncts[place];
            while let Some(&number) = self.changing.get(done).filter(|&&number| number <= conjunct)
            {
                self.evaluate(number)?;
                done += 1;
            }
            self.meter.spend(1)?;
            if self.constants[conjunct] != Some(true) {
                let own: &[u64] = words_of(&self.words, self.width, &self.constants, conjunct);
                words::merge([own].into_iter(), models, |left, right| left & right);
                if models.iter().all(|&word| word == 0) {
                    break;
                }
            }
        }
        Ok(())
    }

    fn evaluate(&mut self, number: usize) -> Result<(), Stop> {
        let (formula, operands): (&Formula, &[usize]) = self.subformulas.get(number);
        let (earlier, rest): (&mut [u64], &mut [u64]) =
            self.words.split_at_mut((number + 2) * self.width);
        let out: &mut [u64] = &mut rest[..self.width];
        self.constants[number] = if formula.is_atom() {
            evaluate_atom(formula, &self.rows, out, &mut self.meter)?
        } else {
            self.meter.spend(operands.len() as u64)?;
            let constant = combine_known(
                formula.top(),
                operands.iter().map(|&operand| self.constants[operand]),
            );
            if constant.is_none() {
                let inputs = operands
                    .iter()
                    .map(|&operand| words_of(earlier, self.width, &self.constants, operand));
                words::apply(formula.top(), inputs, out);
            }
            constant
        };
        Ok(())
    }
}

#[inline]
fn words_of<'w>(
    words: &'w [u64],
    width: usize,
    constants: &[Option<bool>],
    number: usize,
) -> &'w [u64] {
    &words[constants[number].map_or(number + 2, usize::from) * width..][..width]
}

fn evaluate_atom(
    atom: &Formula,
    rows: &Rows,
    out: &mut [u64],
    meter: &mut Meter<'_>,
) -> Result<Option<bool>, Stop> {
    let cost: u64 = atom.cost();
    let mut truth =
        |row: usize| meter.spend(cost).map(|()| atom.evaluate_with(|own| rows.index(own, row)));
    let is_outer = |variable: &Variable| rows.is_outer(variable);
    let is_constant = match atom.top() {
        Top::Atom(own) => own.variables().all(is_outer),
        _ => atom.variables().iter().all(is_outer),
    };
    if is_constant {
        return truth(0).map(Some);
    }
    out.fill(0);
    for row in 0..rows.count {
        out[row / 64] |= u64::from(truth(row)?) << (row % 64);
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Interpretation, Problem};

    #[test]
    fn every_size_of_block_gives_the_same_models() {
        let text = "var p, q, r: bool; var x, y: -1..=3; var c: {red, 0, 3}
            at_most(2, p, q, !r, x > 0, c = y) ^ (x + y + p = 2 -> (q <-> r))
            all_different(x, y, c) | exactly(1, p, r) & (x, q) in {(0, 1), (3, 0)} | at_least(2, q, r, x = y)";
        let (problem, budget) =
            (Problem::parse(text, &Budget::unlimited()).unwrap(), Budget::unlimited());
        let formula = problem.conjunction();
        let expected = Interpretation::all(&problem.vocabulary)
            .filter(|row| formula.evaluate(row).unwrap())
            .count();
        for rows in [1, 2, 5, 16, 64, 100, 300, 600] {
            assert_eq!(
                Blocks::new(&formula, &budget, rows).unwrap().count_models(),
                Ok(expected as u64)
            );
            let model =
                Blocks::new(&formula, &budget, rows).unwrap().find_model().unwrap().unwrap();
            assert_eq!(formula.evaluate(&model.completed(&problem.vocabulary)), Ok(true));
        }
    }
}
