//! Gauss-Jordan elimination as a propagator of the conflict-driven search.

use tertium_cnf::{Lit, Var};
use tertium_common::with_vectors;
use tertium_dpll::propagator::{Context, Propagator};

use super::matrix::{Inference, Matrix, ones};

const WORDS_PER_TICK: usize = 16;

/// Finds every value that any sum of some XORs implies. It must observe its [`vars`](Self::vars) and no others.
#[derive(Clone, Debug)]
pub struct GaussJordan {
    matrix: Matrix,
    /// By variable.
    columns: Vec<usize>,
    /// By column.
    values: Vec<Option<bool>>,
    /// The columns that have a value, and where each level begins among them.
    trail: Vec<usize>,
    level_starts: Vec<usize>,
    /// By column: the row that implied it. The matrix's own rows change as pivots move.
    reasons: Vec<Vec<u64>>,
    /// So much of the trail is known to imply nothing more.
    propagated: Option<usize>,
}

impl GaussJordan {
    pub(super) fn new(matrix: Matrix) -> Self {
        let vars = matrix.vars();
        let mut columns = vec![0; vars.iter().max().map_or(0, |var| var.index() + 1)];
        vars.iter().enumerate().for_each(|(column, var)| columns[var.index()] = column);
        Self {
            columns,
            values: vec![None; vars.len()],
            trail: Vec::new(),
            level_starts: Vec::new(),
            reasons: vec![Vec::new(); vars.len()],
            propagated: None,
            matrix,
        }
    }

    /// The variables of the XORs.
    pub fn vars(&self) -> &[Var] {
        self.matrix.vars()
    }

    fn set(&mut self, lit: Lit) {
        let column = self.columns[lit.var().index()];
        if self.values[column].replace(lit.is_positive()).is_none() {
            self.trail.push(column);
        }
    }

    /// The literals of a row's variables that are false.
    fn false_literals(&self, row: &[u64]) -> impl Iterator<Item = Lit> {
        ones(row).filter_map(|column| Some(self.vars().get(column)?.lit(!self.values[column]?)))
    }
}

impl Propagator for GaussJordan {
    fn assigned(&mut self, lit: Lit) {
        self.set(lit);
    }

    fn new_level(&mut self) {
        self.level_starts.push(self.trail.len());
    }

    fn backtrack(&mut self, level: u32) {
        let start = self.level_starts[level as usize];
        self.level_starts.truncate(level as usize);
        self.trail.drain(start..).for_each(|column| self.values[column] = None);
        // The search decided on from there, so the matrix had nothing to say then.
        self.propagated = Some(start);
    }

    fn propagate(&mut self, search: &mut Context<'_>) {
        if self.propagated == Some(self.trail.len()) {
            return;
        }
        let (inference, touched) = with_vectors(
            #[inline(always)]
            || self.matrix.infer(&self.values),
        );
        search.spend((1 + touched / WORDS_PER_TICK) as u64);
        match inference {
            Inference::Conflict(row) => {
                search.learn(&self.false_literals(self.matrix.row(row)).collect::<Vec<_>>());
            }
            Inference::Units(units) => {
                for (row, lit) in units {
                    let column = self.columns[lit.var().index()];
                    self.matrix.row(row).clone_into(&mut self.reasons[column]);
                    self.set(lit);
                    search.imply(lit);
                }
                self.propagated = Some(self.trail.len());
            }
        }
    }

    fn explain(&mut self, lit: Lit, reason: &mut Vec<Lit>) {
        let row = &self.reasons[self.columns[lit.var().index()]];
        reason.extend(self.false_literals(row).filter(|other| other.var() != lit.var()));
    }
}
