//! The dual simplex method with bound flipping and steepest edge (Koberstein, 2005), in floating point.
//!
//! Row `i` reads `a_i * x + s_i = 0`, with a variable `s_i` of its own. Every variable has two finite bounds, so any
//! basis is dual feasible once the others sit at the right ends, and a search can go on from the last one whatever
//! the bounds have become. The inverse of the basis is dense, which suits the few hundred rows that are ever active.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

const ZERO: f64 = 1e-13;
const SMALLEST_PIVOT: f64 = 1e-9;
const DUAL_TOLERANCE: f64 = 1e-9;
/// Rounding errors pile up in the inverse, so it is made anew after so many pivots.
const PIVOTS_PER_INVERSION: usize = crate::threshold(400, 5) as usize;

/// By how much a value may pass a bound.
pub(super) fn tolerance(bound: f64) -> f64 {
    1e-7 + 1e-12 * bound.abs()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Ending {
    Optimal,
    Infeasible,
    Unfinished,
}

#[derive(Clone, Copy, Debug, Default)]
struct Variable {
    low: f64,
    high: f64,
    cost: f64,
    value: f64,
    reduced_cost: f64,
    is_basic: bool,
    is_at_high: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Simplex {
    /// The columns' variables, and then the rows'.
    variables: Vec<Variable>,
    /// By variable, and by row. The rows leave out their own variables.
    columns: Vec<Vec<(usize, f64)>>,
    rows: Vec<Vec<(usize, f64)>>,
    /// By place in the basis: the variable, its row of the inverse, and the squared length of that.
    basis: Vec<usize>,
    inverse: Vec<Vec<f64>>,
    weights: Vec<f64>,
    pivots: usize,
    /// After [`Ending::Infeasible`], the multipliers that show it.
    ray: Vec<f64>,
    /// The operations done since this was last taken.
    pub(super) work: u64,
}

impl Simplex {
    pub(super) fn new(costs: impl IntoIterator<Item = f64>) -> Self {
        let variable = |cost| Variable { cost, reduced_cost: cost, ..Variable::default() };
        let variables: Vec<_> = costs.into_iter().map(variable).collect();
        Self { columns: vec![Vec::new(); variables.len()], variables, ..Self::default() }
    }

    fn column_count(&self) -> usize {
        self.variables.len() - self.rows.len()
    }

    pub(super) fn add_row(&mut self, terms: Vec<(usize, f64)>) {
        let row = self.rows.len();
        let mut coefficients = vec![0.0; self.variables.len()];
        for &(column, coefficient) in &terms {
            self.columns[column].push((row, coefficient));
            coefficients[column] = coefficient;
        }
        let mut last = vec![0.0; row + 1];
        last[row] = 1.0;
        for (line, &basic) in self.inverse.iter_mut().zip(&self.basis) {
            line.push(0.0);
            if coefficients[basic] != 0.0 {
                subtract(&mut last, coefficients[basic], line);
                self.work += row as u64 / 4;
            }
        }
        self.work += (row + coefficients.len() / 8) as u64;
        self.weights.push(squared_length(&last));
        self.inverse.push(last);
        self.basis.push(self.variables.len());
        self.variables.push(Variable { is_basic: true, ..Variable::default() });
        self.columns.push(vec![(row, 1.0)]);
        self.rows.push(terms);
    }

    /// Whether a row limits nothing at the moment, so that it could go.
    pub(super) fn is_slack(&self, row: usize) -> bool {
        self.variables[self.column_count() + row].is_basic
    }

    /// Drops the slack rows.
    pub(super) fn drop_slack_rows(&mut self) {
        let count = self.column_count();
        let (rows, own) = (std::mem::take(&mut self.rows), self.variables.split_off(count));
        self.columns.truncate(count);
        self.columns.iter_mut().for_each(Vec::clear);
        for (terms, variable) in rows.into_iter().zip(own).filter(|(_, own)| !own.is_basic) {
            let row = self.rows.len();
            terms.iter().for_each(|&(column, value)| self.columns[column].push((row, value)));
            self.columns.push(vec![(row, 1.0)]);
            self.variables.push(variable);
            self.rows.push(terms);
        }
        self.invert();
    }

    pub(super) fn bound_column(&mut self, column: usize, low: f64, high: f64) {
        (self.variables[column].low, self.variables[column].high) = (low, high);
    }

    pub(super) fn bound_row(&mut self, row: usize, low: f64, high: f64) {
        self.bound_column(self.column_count() + row, -high, -low);
    }

    pub(super) fn value(&self, column: usize) -> f64 {
        self.variables[column].value
    }

    pub(super) fn cost(&self) -> f64 {
        self.variables.iter().map(|variable| variable.cost * variable.value).sum()
    }

    /// For each row, a multiple of it. A positive one takes the row's upper bound, and a negative one its lower.
    /// Together they refute the rows after [`Ending::Infeasible`], and else bound the cost.
    pub(super) fn multipliers(&self, ending: Ending) -> Vec<f64> {
        match ending {
            Ending::Infeasible => self.ray.clone(),
            _ => self.variables[self.column_count()..].iter().map(|own| own.reduced_cost).collect(),
        }
    }

    /// Goes on from the last basis, for at most about `most_work` operations.
    pub(super) fn solve(&mut self, most_work: u64) -> Ending {
        let last = self.work + most_work;
        self.place_variables();
        while let Some((place, excess)) = self.most_infeasible() {
            if self.work > last {
                return Ending::Unfinished;
            } else if self.pivots >= PIVOTS_PER_INVERSION {
                self.invert();
                self.place_variables();
            } else if !self.iterate(place, excess) {
                self.ray =
                    self.inverse[place].iter().map(|entry| -entry * excess.signum()).collect();
                return Ending::Infeasible;
            }
        }
        Ending::Optimal
    }

    /// Puts each variable outside the basis at the end that its reduced cost asks for, and solves for the others.
    fn place_variables(&mut self) {
        let mut activities = vec![0.0; self.rows.len()];
        for (variable, column) in self.variables.iter_mut().zip(&self.columns) {
            if variable.reduced_cost.abs() > DUAL_TOLERANCE {
                variable.is_at_high = variable.reduced_cost < 0.0;
            }
            variable.value = if variable.is_basic { 0.0 } else { variable.end() };
            if variable.value != 0.0 {
                column.iter().for_each(|&(row, entry)| activities[row] += entry * variable.value);
                self.work += column.len() as u64;
            }
        }
        self.work += self.variables.len() as u64;
        self.compensate(&activities);
    }

    /// Moves the basic variables so as to undo a change in the rows' activities.
    fn compensate(&mut self, changes: &[f64]) {
        for (line, &basic) in self.inverse.iter().zip(&self.basis) {
            self.variables[basic].value -= dot(line, changes);
        }
        self.work += changes.len().pow(2) as u64 / 4;
    }

    /// A place in the basis, and by how much its variable is above its bounds, or else below.
    fn most_infeasible(&mut self) -> Option<(usize, f64)> {
        self.work += self.basis.len() as u64;
        let excesses = self.basis.iter().enumerate().filter_map(|(place, &basic)| {
            let Variable { low, high, value, .. } = self.variables[basic];
            let nearest = value.max(low).min(high);
            ((value - nearest).abs() > tolerance(nearest)).then_some((place, value - nearest))
        });
        let score = |&(place, excess): &(usize, f64)| excess * excess / self.weights[place];
        excesses.max_by(|one, other| score(one).total_cmp(&score(other)))
    }

    /// Takes the variable at `place` out of the basis. Returns whether another can come in.
    fn iterate(&mut self, place: usize, excess: f64) -> bool {
        let pivot_row = self.combine_rows(&self.inverse[place].clone());
        let Some((entering, flipped)) = self.ratio_test(&pivot_row, excess) else { return false };
        if !flipped.is_empty() {
            let mut changes = vec![0.0; self.rows.len()];
            for variable in flipped {
                let flipped = &mut self.variables[variable];
                flipped.is_at_high ^= true;
                let change = flipped.end() - flipped.value;
                flipped.value = flipped.end();
                self.columns[variable]
                    .iter()
                    .for_each(|&(row, entry)| changes[row] += entry * change);
            }
            self.compensate(&changes);
        }
        let dual_step = self.variables[entering].reduced_cost / pivot_row[entering];
        for (variable, entry) in self.variables.iter_mut().zip(&pivot_row) {
            variable.reduced_cost -= if variable.is_basic { 0.0 } else { dual_step * entry };
        }
        let column = self.solve_column(entering);
        let leaving = &mut self.variables[self.basis[place]];
        (leaving.is_basic, leaving.is_at_high, leaving.reduced_cost) =
            (false, excess > 0.0, -dual_step);
        let step = (leaving.value - leaving.end()) / column[place];
        for (&basic, entry) in self.basis.iter().zip(&column) {
            self.variables[basic].value -= step * entry;
        }
        let arrived = &mut self.variables[entering];
        (arrived.is_basic, arrived.reduced_cost, arrived.value) = (true, 0.0, arrived.value + step);
        self.pivot(place, entering, &column);
        self.pivots += 1;
        true
    }

    /// The variable that comes in, and those that go to their other ends on the way.
    fn ratio_test(&mut self, pivot_row: &[f64], excess: f64) -> Option<(usize, Vec<usize>)> {
        let ratio_of = |variable: usize, slack: f64| {
            let Variable { reduced_cost, is_at_high, .. } = self.variables[variable];
            let cost = if is_at_high { -reduced_cost } else { reduced_cost };
            (cost.max(0.0) + slack).abs() / pivot_row[variable].abs()
        };
        let helpful =
            self.variables.iter().zip(pivot_row).enumerate().filter(|(_, (variable, entry))| {
                entry.abs() > SMALLEST_PIVOT
                    && !variable.is_basic
                    && variable.low < variable.high
                    && (**entry * excess < 0.0) == variable.is_at_high
            });
        // Numbers that are not negative are in the order of their bits.
        let mut breakpoints: BinaryHeap<_> = helpful
            .map(|(variable, (_, entry))| {
                (Reverse(ratio_of(variable, 0.0).to_bits()), entry.abs().to_bits(), variable)
            })
            .collect();
        self.work += 2 * (pivot_row.len() + breakpoints.len()) as u64;
        let (mut slope, mut flipped) = (excess.abs(), Vec::new());
        loop {
            let (_, _, mut entering) = breakpoints.pop()?;
            let Variable { low, high, .. } = self.variables[entering];
            slope -= pivot_row[entering].abs() * (high - low);
            if slope > tolerance(excess) {
                flipped.push(entering);
                continue;
            }
            // Of those that are about as good, the largest pivot is the safest (Harris, 1973).
            let mut limit = ratio_of(entering, DUAL_TOLERANCE);
            for (_, _, other) in std::iter::from_fn(|| breakpoints.pop()).take(16) {
                if ratio_of(other, 0.0) > limit {
                    break;
                } else if pivot_row[other].abs() > pivot_row[entering].abs() {
                    entering = other;
                }
                limit = limit.min(ratio_of(other, DUAL_TOLERANCE));
            }
            return Some((entering, flipped));
        }
    }

    /// The coefficient of each variable in a combination of the rows.
    fn combine_rows(&mut self, multipliers: &[f64]) -> Vec<f64> {
        let mut combined = vec![0.0; self.column_count()];
        for (row, multiplier) in self.rows.iter().zip(multipliers).filter(|(_, it)| it.abs() > ZERO)
        {
            row.iter().for_each(|&(column, entry)| combined[column] += multiplier * entry);
            self.work += row.len() as u64;
        }
        combined.extend(multipliers);
        combined
    }

    /// A variable's column, in terms of the basis.
    fn solve_column(&mut self, variable: usize) -> Vec<f64> {
        let column = &self.columns[variable];
        self.work += (self.inverse.len() * (1 + column.len())) as u64;
        let entry = |line: &Vec<f64>| column.iter().map(|&(row, entry)| line[row] * entry).sum();
        self.inverse.iter().map(entry).collect()
    }

    fn pivot(&mut self, place: usize, entering: usize, column: &[f64]) {
        let mut pivot_line = std::mem::take(&mut self.inverse[place]);
        pivot_line.iter_mut().for_each(|entry| *entry /= column[place]);
        for (other, (line, &factor)) in self.inverse.iter_mut().zip(column).enumerate() {
            if other != place && factor.abs() > ZERO {
                subtract(line, factor, &pivot_line);
                self.weights[other] = squared_length(line);
                self.work += 2 + line.len() as u64 / 2;
            }
        }
        self.weights[place] = squared_length(&pivot_line);
        (self.inverse[place], self.basis[place]) = (pivot_line, entering);
    }

    /// Makes the inverse and the reduced costs anew. A column that depends on the others leaves the basis.
    fn invert(&mut self) {
        let (count, size) = (self.column_count(), self.rows.len());
        let unit = |row| (0..size).map(|place| f64::from(place == row)).collect();
        self.inverse = (0..size).map(unit).collect();
        (self.basis, self.weights, self.pivots) =
            ((count..count + size).collect(), vec![1.0; size], 0);
        let mut wanted: Vec<_> =
            (0..count).filter(|&column| self.variables[column].is_basic).collect();
        wanted.sort_by_key(|&column| self.columns[column].len());
        for entering in wanted {
            let column = self.solve_column(entering);
            let vacant = (0..size).filter(|&place| !self.variables[self.basis[place]].is_basic);
            match vacant.max_by(|&one, &other| column[one].abs().total_cmp(&column[other].abs())) {
                Some(place) if column[place].abs() > SMALLEST_PIVOT => {
                    self.pivot(place, entering, &column)
                }
                _ => self.variables[entering].is_basic = false,
            }
        }
        let mut duals = vec![0.0; size];
        for (line, &basic) in self.inverse.iter().zip(&self.basis) {
            self.variables[basic].is_basic = true;
            subtract(&mut duals, self.variables[basic].cost, line);
        }
        self.work += (size * size) as u64;
        let combined = self.combine_rows(&duals);
        for (variable, change) in self.variables.iter_mut().zip(combined) {
            variable.reduced_cost = if variable.is_basic { 0.0 } else { variable.cost + change };
        }
    }
}

impl Variable {
    fn end(&self) -> f64 {
        if self.is_at_high { self.high } else { self.low }
    }
}

fn subtract(from: &mut [f64], times: f64, line: &[f64]) {
    from.iter_mut().zip(line).for_each(|(entry, other)| *entry -= times * other);
}

fn squared_length(line: &[f64]) -> f64 {
    dot(line, line)
}

/// In four lanes, since the compiler may not reorder a sum by itself.
fn dot(left: &[f64], right: &[f64]) -> f64 {
    let ((lefts, left_rest), (rights, right_rest)) =
        (left.as_chunks::<4>(), right.as_chunks::<4>());
    let mut lanes = [0.0; 4];
    for (left, right) in lefts.iter().zip(rights) {
        (0..4).for_each(|lane| lanes[lane] += left[lane] * right[lane]);
    }
    let rest = left_rest.iter().zip(right_rest).map(|(left, right)| left * right);
    lanes.into_iter().chain(rest).sum()
}
