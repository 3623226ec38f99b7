//! Linear equations modulo 2. Variables in one or two equations are eliminated on sparse rows, which
//! disposes of circuits and graphs; what remains goes to Gauss-Jordan elimination on bit-packed rows.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;
use tertium_cnf::{Assignment, Var};

use super::Equation;
use super::matrix::Matrix;
use crate::work::{Halt, Work};

/// Equations that are solved for some of their variables.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Solved {
    /// Each variable that the sparse rows eliminated, with the equation that defines it.
    definitions: Vec<(Var, Equation)>,
    core: Matrix,
    first_kept_column: usize,
}

impl Solved {
    /// Solves for a variable that `is_kept` only where no other is left. None if the dense part is too
    /// large to try.
    pub(crate) fn new(
        equations: &[Equation],
        var_count: usize,
        is_kept: impl Fn(Var) -> bool,
        work: &mut Work<'_>,
    ) -> Result<Option<Self>, Halt> {
        work.spend(4 * var_count)?;
        let mut system = SparseSystem::new(equations, var_count, work)?;
        let definitions: Vec<(Var, Equation)> = system.eliminate(&is_kept, work)?;
        let is_left = |var: &Var| !system.holders[var.index()].is_empty();
        let (kept, mut columns): (Vec<Var>, Vec<Var>) =
            Var::first(var_count).filter(is_left).partition(|&var| is_kept(var));
        let first_kept_column: usize = columns.len();
        columns.extend(kept);
        let rest: Vec<Equation> =
            system.rows.into_iter().flatten().map(Row::into_equation).collect();
        let core: Option<Matrix> = Matrix::reduce(&rest, columns, work)?;
        Ok(core.map(|core| Self { definitions, core, first_kept_column }))
    }

    /// Whether the equations are seen to have no solution.
    pub(crate) fn are_contradictory(
        equations: &[Equation],
        var_count: usize,
        work: &mut Work<'_>,
    ) -> Result<bool, Halt> {
        match Self::new(equations, var_count, |_| false, work) {
            Err(Halt::Refuted) => Ok(true),
            solved => solved.map(|_| false),
        }
    }

    /// How many independent equations there are.
    pub(super) fn rank(&self) -> usize {
        self.definitions.len() + self.core.len()
    }

    /// All that the equations say about the kept variables.
    pub(super) fn projected(&self) -> Matrix {
        self.core.projected(self.first_kept_column)
    }

    /// The first `var_count` values of a solution. The kept variables keep their `values` if those meet the
    /// projected equations.
    pub(super) fn settle(&self, mut values: Assignment, var_count: usize) -> Assignment {
        self.core.settle(&mut values);
        self.definitions
            .iter()
            .rev()
            .for_each(|(pivot, equation)| equation.settle(*pivot, &mut values));
        Var::first(var_count).map(|var| values.value(var)).collect::<Vec<bool>>().into()
    }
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
    fn new(equations: &[Equation], var_count: usize, work: &mut Work<'_>) -> Result<Self, Halt> {
        let mut system = Self { rows: Vec::new(), holders: vec![Vec::new(); var_count] };
        for (index, Equation { vars, is_odd }) in equations.iter().enumerate() {
            work.spend(30 * vars.len())?;
            vars.iter().for_each(|var| system.holders[var.index()].push(index));
            system.rows.push(Some(Row { vars: vars.iter().copied().collect(), is_odd: *is_odd }));
        }
        Ok(system)
    }

    /// Returns each variable that it eliminated, with the equation that defines it.
    fn eliminate(
        &mut self,
        is_kept: impl Fn(Var) -> bool,
        work: &mut Work<'_>,
    ) -> Result<Vec<(Var, Equation)>, Halt> {
        let mut definitions = Vec::new();
        // Variables in one row go first: they take it away without lengthening another.
        let rare = |holders: &[Vec<usize>], var: Var| {
            let count = holders[var.index()].len();
            ((1..=2).contains(&count) && !is_kept(var)).then_some(Reverse((count, var)))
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
