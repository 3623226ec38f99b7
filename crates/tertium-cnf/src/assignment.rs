use tertium_limits::Stop;

use crate::{Lit, Var};

/// A truth value for each of the first variables. Any later variable counts as false.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Assignment {
    values: Vec<bool>,
}

impl Assignment {
    /// Makes the first `var_count` variables false.
    pub fn all_false(var_count: usize) -> Self {
        Self { values: vec![false; var_count] }
    }

    /// How many variables it holds.
    pub fn var_count(&self) -> usize {
        self.values.len()
    }

    /// The value of `var`.
    #[inline]
    pub fn value(&self, var: Var) -> bool {
        self.values.get(var.index()).is_some_and(|&value| value)
    }

    /// Whether `lit` is true.
    #[inline]
    pub fn satisfies(&self, lit: Lit) -> bool {
        self.value(lit.var()) == lit.is_positive()
    }

    /// Makes `lit` true, growing to hold its variable.
    #[inline]
    pub fn set(&mut self, lit: Lit) {
        let index = lit.var().index();
        if index >= self.values.len() {
            self.values.resize(index + 1, false);
        }
        self.values[index] = lit.is_positive();
    }

    /// The true literal of each variable, in order.
    pub fn literals(&self) -> impl ExactSizeIterator<Item = Lit> + '_ {
        Var::first(self.values.len()).zip(&self.values).map(|(var, &value)| var.lit(value))
    }

    /// The values, by the index of their variable.
    pub fn as_slice(&self) -> &[bool] {
        &self.values
    }
}

impl From<Vec<bool>> for Assignment {
    fn from(values: Vec<bool>) -> Self {
        Self { values }
    }
}

impl From<Assignment> for Vec<bool> {
    fn from(assignment: Assignment) -> Self {
        assignment.values
    }
}

/// What an engine says of a clause set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// This assignment satisfies every clause.
    Sat(Assignment),
    /// No assignment does.
    Unsat,
    /// The engine stopped first.
    Unknown(Stop),
}
