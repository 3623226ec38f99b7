//! Linear equations modulo 2. Variables in one or two equations are eliminated on sparse rows, which
//! disposes of circuits and graphs; what remains goes to Gauss-Jordan elimination on bit-packed rows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};
use tertium_cnf::{Assignment, Lit, Var};

use crate::work::{Halt, Work};

/// The number of true ones among distinct variables is odd, or is even.
#[derive(Clone, Debug)]
pub(crate) struct Equation {
    vars: Vec<Var>,
    is_odd: bool,
}

impl Equation {
    /// An odd number of `literals` are true. Their variables are distinct.
    pub(crate) fn odd_count_of(literals: &[Lit]) -> Self {
        let is_odd = literals.iter().fold(true, |odd, lit| odd ^ lit.is_negative());
        Self { vars: literals.iter().map(|lit| lit.var()).collect(), is_odd }
    }

    /// Gives `pivot`, one of its variables, the value that makes it hold.
    fn settle(&self, pivot: Var, values: &mut Assignment) {
        let others = self.vars.iter().filter(|&&var| var != pivot);
        values.set(pivot.lit(others.fold(self.is_odd, |value, &var| value ^ values.value(var))));
    }
}

/// A solution; none if the dense part is too large to try.
pub(crate) fn solve(
    equations: &[Equation],
    var_count: usize,
    work: &mut Work<'_>,
) -> Result<Option<Assignment>, Halt> {
    work.spend(
        4 * var_count + 30 * equations.iter().map(|equation| equation.vars.len()).sum::<usize>(),
    )?;
    let mut system = SparseSystem::new(equations, var_count);
    let definitions = system.eliminate(work)?;
    let core: Vec<Equation> = system.rows.into_iter().flatten().map(Row::into_equation).collect();
    let Some(mut values) = solve_dense(&core, var_count, work)? else { return Ok(None) };
    definitions.iter().rev().for_each(|(pivot, equation)| equation.settle(*pivot, &mut values));
    Ok(Some(values))
}

struct Row {
    vars: FxHashSet<Var>,
    is_odd: bool,
}

impl Row {
    fn into_equation(self) -> Equation {
        let mut vars: Vec<Var> = self.vars.into_iter().collect();
        vars.sort_unstable();
        Equation { vars, is_odd: self.is_odd }
    }
}

struct SparseSystem {
    rows: Vec<Option<Row>>,
    /// By variable, the rows that hold it.
    holders: Vec<Vec<usize>>,
}

impl SparseSystem {
    fn new(equations: &[Equation], var_count: usize) -> Self {
        let mut holders = vec![Vec::new(); var_count];
        for (index, equation) in equations.iter().enumerate() {
            equation.vars.iter().for_each(|var| holders[var.index()].push(index));
        }
        let row = |equation: &Equation| {
            Some(Row { vars: equation.vars.iter().copied().collect(), is_odd: equation.is_odd })
        };
        Self { rows: equations.iter().map(row).collect(), holders }
    }

    /// Returns each variable that it eliminated, with the equation that defines it.
    fn eliminate(&mut self, work: &mut Work<'_>) -> Result<Vec<(Var, Equation)>, Halt> {
        let mut definitions = Vec::new();
        // Variables in one row go first: they take it away without lengthening another.
        let rare = |holders: &[Vec<usize>], var: Var| {
            let count = holders[var.index()].len();
            (1..=2).contains(&count).then_some(Reverse((count, var)))
        };
        let mut queue: BinaryHeap<_> =
            Var::first(self.holders.len()).filter_map(|var| rare(&self.holders, var)).collect();
        while let Some(Reverse((_, pivot))) = queue.pop() {
            let len = |index: usize| self.rows[index].as_ref().map(|row| row.vars.len());
            let (source, target) = match self.holders[pivot.index()][..] {
                [only] => (only, None),
                [a, b] => {
                    if len(a) <= len(b) {
                        (a, Some(b))
                    } else {
                        (b, Some(a))
                    }
                }
                _ => continue,
            };
            let Some(equation) = self.rows[source].take().map(Row::into_equation) else { continue };
            for &var in &equation.vars {
                work.spend(20 + self.holders[var.index()].len())?;
                self.holders[var.index()].retain(|&index| index != source);
                if let Some(target) = target {
                    self.toggle(target, var);
                }
                queue.extend(rare(&self.holders, var));
            }
            if let Some(row) = target.and_then(|target| self.rows[target].as_mut()) {
                row.is_odd ^= equation.is_odd;
            }
            definitions.push((pivot, equation));
        }
        Ok(definitions)
    }

    fn toggle(&mut self, index: usize, var: Var) {
        let Some(row) = &mut self.rows[index] else { return };
        if row.vars.remove(&var) {
            self.holders[var.index()].retain(|&other| other != index);
        } else {
            row.vars.insert(var);
            self.holders[var.index()].push(index);
        }
    }
}

fn solve_dense(
    equations: &[Equation],
    var_count: usize,
    work: &mut Work<'_>,
) -> Result<Option<Assignment>, Halt> {
    const MOST_WORDS: usize = 1 << 22;
    let mut vars: Vec<Var> =
        equations.iter().flat_map(|equation| equation.vars.iter().copied()).collect();
    vars.sort_unstable();
    vars.dedup();
    let column_of: FxHashMap<Var, usize> = vars.iter().copied().zip(0..).collect();
    // The right-hand side is one more column, after those of the variables.
    let (constant, width) = (vars.len(), vars.len() / 64 + 1);
    if equations.len().saturating_mul(width) > MOST_WORDS {
        return Ok(None);
    }
    work.hold(8 * equations.len() * width)?;
    let has = |row: &[u64], column: usize| row[column / 64] >> (column % 64) & 1 == 1;

    // Each row of the basis has a pivot column that no other has.
    let (mut basis, mut pivots): (Vec<u64>, Vec<usize>) = (Vec::new(), Vec::new());
    let mut row_of_pivot: Vec<Option<usize>> = vec![None; vars.len()];
    for equation in equations {
        work.spend(pivots.len() + width * (1 + equation.vars.len() / 4))?;
        let mut row = vec![0_u64; width];
        row[constant / 64] = u64::from(equation.is_odd) << (constant % 64);
        for var in &equation.vars {
            let column = column_of[var];
            row[column / 64] ^= 1 << (column % 64);
            if let Some(index) = row_of_pivot[column] {
                add(&mut row, &basis[index * width..][..width]);
            }
        }
        let Some(word) = row.iter().position(|&word| word != 0) else { continue };
        let pivot = 64 * word + row[word].trailing_zeros() as usize;
        if pivot == constant {
            return Err(Halt::Refuted);
        }
        for other in basis.chunks_exact_mut(width).filter(|other| has(other, pivot)) {
            work.spend(2 + (width - word) / 4)?;
            add(&mut other[word..], &row[word..]);
        }
        row_of_pivot[pivot] = Some(pivots.len());
        pivots.push(pivot);
        basis.extend(row);
    }
    let mut values = Assignment::all_false(var_count);
    for (row, &pivot) in basis.chunks_exact(width).zip(&pivots) {
        values.set(vars[pivot].lit(has(row, constant)));
    }
    Ok(Some(values))
}

/// The compiler turns this into vector instructions.
fn add(row: &mut [u64], other: &[u64]) {
    row.iter_mut().zip(other).for_each(|(word, other)| *word ^= other);
}
