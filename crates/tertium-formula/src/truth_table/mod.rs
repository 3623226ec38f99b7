//! Truth tables: to look at, and to decide with.

mod blocks;
mod words;

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_limits::{Budget, Meter, SizeLimit, Stop};

use crate::partial_truth::combine_known;
use crate::{Formula, PartialInterpretation, Subformulas, ValueSet, Variable};

/// The truth values of a formula's subformulas, with a row for each of those and a column for each interpretation.
///
/// ```
/// use tertium_formula::{Formula, TruthTable};
/// use tertium_limits::Budget;
///
/// let formula: Formula = "p -> q".parse()?;
/// let table = TruthTable::full(&formula, &[], &Budget::unlimited())?;
/// let (whole, values) = table.rows().next().expect("the first row is the formula's");
/// assert_eq!((whole, values), (&formula, &[Some(true), Some(true), Some(false), Some(true)][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct TruthTable {
    variables: Vec<Variable>,
    columns: Vec<PartialInterpretation>,
    rows: Vec<(Formula, Vec<Option<bool>>)>,
}

impl TruthTable {
    /// The most cells of a table that is built.
    pub const CELL_LIMIT: SizeLimit = SizeLimit::new(
        1 << 22,
        "cells in a truth table",
        "the `truth-table` engine decides without keeping the table",
    );

    /// The table with a column for every interpretation. The variables of `order` come first and change
    /// slowest; the formula's others follow in the order of their first occurrence.
    ///
    /// # Errors
    /// The end of the budget, or [`TruthTable::CELL_LIMIT`].
    pub fn full(formula: &Formula, order: &[Variable], budget: &Budget) -> Result<Self, Stop> {
        Self::build(formula, order, budget, false)
    }

    /// The table in which a column gives values to the variables, in the order of [`TruthTable::full`],
    /// only until the formula has one.
    ///
    /// # Errors
    /// As [`TruthTable::full`].
    pub fn compact(formula: &Formula, order: &[Variable], budget: &Budget) -> Result<Self, Stop> {
        Self::build(formula, order, budget, true)
    }

    /// The variables, the slowest first.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The interpretations.
    pub fn columns(&self) -> &[PartialInterpretation] {
        &self.columns
    }

    /// Each different subformula with its value in each column, if it has one there.
    /// The formula comes first, each subformula before its operands, and the atoms last.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = (&Formula, &[Option<bool>])> {
        self.rows.iter().map(|(formula, values)| (formula, &values[..]))
    }

    fn build(
        formula: &Formula,
        order: &[Variable],
        budget: &Budget,
        is_compact: bool,
    ) -> Result<Self, Stop> {
        let mut seen: FxHashSet<Variable> = FxHashSet::default();
        let variables: Vec<Variable> = order
            .iter()
            .cloned()
            .chain(formula.variables())
            .filter(|own| seen.insert(own.clone()))
            .collect();
        let subformulas: Subformulas<'_> = formula.stated_subformulas();
        let height: u64 = (subformulas.len() + variables.len()) as u64;
        if !is_compact {
            Self::CELL_LIMIT.admit(interpretation_count(&variables).saturating_mul(height))?;
        }
        let rows =
            subformulas.iter().map(|(subformula, _)| (subformula.clone(), Vec::new())).collect();
        let mut table: Self = Self { variables, columns: Vec::new(), rows };
        let mut meter: Meter<'_> = budget.meter();
        let mut indices: Vec<u64> = Vec::new();
        let mut partial: PartialInterpretation = PartialInterpretation::new();
        loop {
            let is_total: bool = indices.len() == table.variables.len();
            let values: Option<Vec<Option<bool>>> = (is_total || is_compact)
                .then(|| known_values(&subformulas, &partial, &mut meter))
                .transpose()?;
            if let Some(values) = values.filter(|values| values[values.len() - 1].is_some()) {
                table.rows.iter_mut().zip(values).for_each(|((_, row), value)| row.push(value));
                table.columns.push(partial.clone());
                Self::CELL_LIMIT.admit(table.columns.len() as u64 * height)?;
                while let Some(place) = indices.len().checked_sub(1)
                    && indices[place] == table.variables[place].domain().last_index()
                {
                    indices.pop();
                    partial.forget(&table.variables[place]);
                }
                let Some(last) = indices.last_mut() else { break };
                *last += 1;
            } else {
                indices.push(0);
            }
            partial.insert(
                &table.variables[indices.len() - 1],
                ValueSet::single(indices[indices.len() - 1]),
            );
        }
        table.sort_rows();
        Ok(table)
    }

    fn sort_rows(&mut self) {
        let places: FxHashMap<&Variable, usize> = self.variables.iter().zip(0..).collect();
        self.rows.sort_by_cached_key(|(formula, _)| {
            let first = formula.is_atom().then(|| formula.variables().into_iter().next()).flatten();
            (Reverse(formula.size()), first.map(|variable| places[&variable]))
        });
    }
}

/// Up to `u64::MAX`.
fn interpretation_count(variables: &[Variable]) -> u64 {
    variables
        .iter()
        .fold(1, |count, own| count.saturating_mul(own.domain().last_index().saturating_add(1)))
}

fn known_values(
    subformulas: &Subformulas<'_>,
    partial: &PartialInterpretation,
    meter: &mut Meter<'_>,
) -> Result<Vec<Option<bool>>, Stop> {
    let mut values: Vec<Option<bool>> = Vec::with_capacity(subformulas.len());
    for (formula, operands) in subformulas.iter() {
        let value = if formula.is_atom() {
            formula.truth_within(|variable| partial.possible(variable))
        } else {
            combine_known(formula.top(), operands.iter().map(|&operand| values[operand]))
        };
        meter.spend(formula.cost())?;
        values.push(value);
    }
    Ok(values)
}
