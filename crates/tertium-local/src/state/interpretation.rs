//! The current values, and the best ones seen.

use tertium_cnf::{Assignment, Lit, Var};

#[derive(Clone, Debug)]
pub(crate) struct Interpretation {
    values: Vec<bool>,
    best: Vec<bool>,
    /// How many clauses are false in `best`.
    fewest_falsified: usize,
    /// The literals made true since `best`. A log as long as `values` is given up: a copy is cheaper.
    since_best: Vec<Lit>,
}

impl Interpretation {
    pub(crate) fn new(values: Vec<bool>) -> Self {
        let since_best = Vec::with_capacity(values.len());
        Self { best: values.clone(), values, fewest_falsified: usize::MAX, since_best }
    }

    #[inline]
    pub(crate) fn satisfies(&self, lit: Lit) -> bool {
        self.values[lit.var().index()] == lit.is_positive()
    }

    #[inline]
    pub(crate) fn make_true(&mut self, lit: Lit) {
        self.values[lit.var().index()] = lit.is_positive();
        if self.since_best.len() < self.values.len() {
            self.since_best.push(lit);
        }
    }

    /// Begins another try, and keeps the best values.
    pub(crate) fn redraw(&mut self, mut draw: impl FnMut() -> bool) {
        for var in Var::first(self.values.len()) {
            self.make_true(var.lit(draw()));
        }
    }

    /// The literal that a flip of `var` makes true.
    #[inline]
    pub(crate) fn false_literal(&self, var: Var) -> Lit {
        var.lit(!self.values[var.index()])
    }

    pub(crate) fn current(&self) -> Assignment {
        self.values.clone().into()
    }

    /// Keeps the current values if no earlier ones had so few false clauses.
    #[inline]
    pub(crate) fn keep_if_best(&mut self, falsified: usize) {
        if falsified >= self.fewest_falsified {
            return;
        }
        self.fewest_falsified = falsified;
        if self.since_best.len() < self.values.len() {
            for lit in &self.since_best {
                self.best[lit.var().index()] = lit.is_positive();
            }
        } else {
            self.best.copy_from_slice(&self.values);
        }
        self.since_best.clear();
    }

    pub(crate) fn fewest_falsified(&self) -> usize {
        self.fewest_falsified
    }

    pub(crate) fn best(&self) -> Assignment {
        self.best.clone().into()
    }
}
