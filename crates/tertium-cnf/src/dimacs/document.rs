use std::collections::BTreeMap;

use tertium_limits::{SizeLimit, Stop};

use super::numbering::Numbering;
use super::weighting::Weighting;
use super::{Error, Warning};
use crate::{Cnf, Lit, LiteralWeights, Var};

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
    /// Whether it says that the variables without a name are helpers.
    pub(super) has_helpers: bool,
    pub(super) shown: Option<Vec<Var>>,
    pub(super) weighting: Box<Weighting>,
    pub(super) xors: Box<[usize]>,
    pub(super) warnings: Vec<Warning>,
}

impl Document {
    /// Gives variables names. A comment cannot hold a line break, so that is written as a space.
    #[must_use]
    pub fn with_names(mut self, names: impl IntoIterator<Item = (Var, String)>) -> Self {
        self.names.extend(names.into_iter().filter(|(var, _)| var.index() < self.cnf.var_count()));
        self
    }

    /// Forgets the names and the warnings about them, for a file whose comments are prose.
    #[must_use]
    pub fn without_names(mut self) -> Self {
        self.names.clear();
        self.warnings.retain(|warning| !warning.is_about_names());
        self
    }

    /// Says that the variables without a name are helpers, so that a reader has no doubt of the names.
    #[must_use]
    #[doc(hidden)]
    pub fn with_helpers(mut self) -> Self {
        self.has_helpers = (1..self.numbering.total() as usize).contains(&self.names.len());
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

    /// Takes over how `source` is counted: its unused and its shown variables, its weights and its
    /// multiplier. The variables of `source` are the first of this document.
    ///
    /// # Errors
    /// As [`with_omitted`](Self::with_omitted).
    #[doc(hidden)]
    pub fn counted_as(mut self, source: &Self) -> Result<Self, Stop> {
        self.shown.clone_from(&source.shown);
        self.weighting.clone_from(&source.weighting);
        self.with_omitted(source.omitted_var_count())
    }

    /// Adds unit clauses over its variables, to a document with no soft clauses.
    #[must_use]
    #[doc(hidden)]
    pub fn with_units(mut self, units: &[Lit]) -> Self {
        self.cnf.extend(units.chunks(1));
        self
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

    /// The places in [`cnf`](Self::cnf) of the lists that are no clauses, in order. Each says that an odd
    /// number of its literals is true. Only [`read_with_xors`](super::read_with_xors) gives any.
    #[doc(hidden)]
    pub fn xors(&self) -> &[usize] {
        &self.xors
    }

    /// Whether the file asks for a weighted count: by `c t wmc` or `c t pwmc`, by weights of literals
    /// with no `c t` comment, or by a multiplier that is no natural number.
    pub fn asks_for_weighted_count(&self) -> bool {
        self.weighting.is_weighted
    }

    /// The weights that `c p weight` comments give, if the file
    /// [asks for them](Self::asks_for_weighted_count), and the factor in `c MUST MULTIPLY BY`.
    ///
    /// # Errors
    /// [`Error::Malformed`] if they cannot be read. Being comments, they do not keep the file from opening.
    pub fn literal_weights(&self) -> Result<&LiteralWeights, Error> {
        match &self.weighting.fault {
            Some((place, cause)) => Err(place.error(cause.clone())),
            None => Ok(&self.weighting.weights),
        }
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

    /// The variables that `c p show` and `c ind` comments choose, in order, if there is such a comment or
    /// the type in `c t` is projected.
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
