use std::collections::BTreeMap;

use tertium_limits::{SizeLimit, Stop};

use super::Warning;
use super::numbering::Numbering;
use crate::{Cnf, Lit, Var};

const DECLARED_LIMIT: SizeLimit =
    SizeLimit::new(i32::MAX as u64, "variables in a DIMACS file", "declare no unused ones");

/// What it costs to make a clause of a weighted file false.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Weight {
    /// The clause must hold.
    Hard,
    /// The clause may be given up at this cost.
    Soft(u64),
}

/// A clause set with all else that its file says.
///
/// Variable *n* of the file is the [`Var`] of index *n* − 1, unless the numbers are so large and sparse
/// that tables for them would dwarf the file. Then only those that occur become variables, in the same
/// order. [`number`](Self::number) and [`var`](Self::var) translate in either case.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Document {
    pub(super) cnf: Cnf,
    pub(super) numbering: Numbering,
    pub(super) weights: Option<Vec<Weight>>,
    pub(super) names: BTreeMap<Var, String>,
    pub(super) shown: Option<Vec<Var>>,
    pub(super) warnings: Vec<Warning>,
}

impl Document {
    /// Gives variables names. A comment cannot hold a line break, so that is written as a space.
    #[must_use]
    pub fn with_names(mut self, names: impl IntoIterator<Item = (Var, String)>) -> Self {
        self.names.extend(names.into_iter().filter(|(var, _)| var.index() < self.cnf.var_count()));
        self
    }

    /// Chooses the variables over which models are counted.
    #[must_use]
    pub fn with_shown(mut self, vars: impl IntoIterator<Item = Var>) -> Self {
        let is_known = |var: &Var| var.index() < self.cnf.var_count();
        let mut shown: Vec<Var> = vars.into_iter().filter(is_known).collect();
        shown.sort_unstable();
        shown.dedup();
        self.shown = Some(shown);
        self
    }

    /// Declares `count` more variables, which occur nowhere.
    ///
    /// # Errors
    /// [`Stop::TooLarge`] past 2^31 - 1 variables in all.
    #[doc(hidden)]
    pub fn with_omitted(mut self, count: u32) -> Result<Self, Stop> {
        DECLARED_LIMIT.admit(u64::from(self.numbering.total()) + u64::from(count))?;
        self.numbering.omitted += count;
        Ok(self)
    }

    /// All the clauses, in the file's order.
    pub fn cnf(&self) -> &Cnf {
        &self.cnf
    }

    /// Moves the clauses out, so that they can be dropped while the names and numbers stay.
    #[doc(hidden)]
    pub fn take_cnf(&mut self) -> Cnf {
        std::mem::take(&mut self.cnf)
    }

    /// The weight of each clause, if the file is weighted. The soft weights add up to less than 2^64.
    pub fn weights(&self) -> Option<&[Weight]> {
        self.weights.as_deref()
    }

    /// What was odd about the file.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The name that a comment `c 12 NAME` gives to `var`.
    pub fn name(&self, var: Var) -> Option<&str> {
        self.names.get(&var).map(String::as_str)
    }

    /// The variables that have names, in order.
    pub fn names(&self) -> impl ExactSizeIterator<Item = (Var, &str)> {
        self.names.iter().map(|(&var, name)| (var, name.as_str()))
    }

    /// The variables that `c p show` and `c ind` comments choose, in order, if there is such a comment.
    pub fn shown(&self) -> Option<&[Var]> {
        self.shown.as_deref()
    }

    /// Whether the variables differ from the file's numbers.
    pub fn is_renumbered(&self) -> bool {
        self.numbering.is_sparse()
    }

    /// How many of the file's variables are not among those of [`cnf`](Self::cnf). They occur nowhere,
    /// so each doubles the number of models. There are none unless the file has over a million.
    pub fn omitted_var_count(&self) -> u32 {
        self.numbering.omitted
    }

    /// The number that the file writes for `lit`.
    ///
    /// # Panics
    /// If the document is renumbered and `lit` is not one of its literals.
    pub fn number(&self, lit: Lit) -> i32 {
        let magnitude = self.numbering.number(lit.var()) as i32;
        if lit.is_positive() { magnitude } else { -magnitude }
    }

    /// The variable that the file calls `number`.
    pub fn var(&self, number: u32) -> Option<Var> {
        self.numbering.var(number)
    }
}

impl From<Cnf> for Document {
    fn from(cnf: Cnf) -> Self {
        Self { numbering: Numbering::dense(cnf.var_count()), cnf, ..Self::default() }
    }
}
