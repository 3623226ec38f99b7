use std::io::Read;

use tertium_cnf::Cnf;
use tertium_limits::Budget;

use crate::reader::Reader;
use crate::{Error, Format, drat, format, lrat};

/// Checks that `proof` refutes `cnf`, telling the format by the content.
///
/// # Errors
/// As [`Checker::check`].
pub fn check(cnf: &Cnf, proof: impl Read, budget: &Budget) -> Result<Report, Error> {
    Checker::new().check(cnf, proof, budget)
}

/// The settings of a check.
#[derive(Clone, Copy, Debug, Default)]
pub struct Checker {
    format: Option<Format>,
    every_lemma: bool,
}

impl Checker {
    /// The settings of [`check`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads the proof in this format, whatever it looks like.
    #[must_use]
    pub fn format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// Also checks the DRAT lemmas that the refutation does not use. LRAT lemmas are always all checked.
    #[must_use]
    pub fn every_lemma(mut self, every_lemma: bool) -> Self {
        self.every_lemma = every_lemma;
        self
    }

    /// Checks that `proof` refutes `cnf`. Whatever follows the empty clause is ignored.
    ///
    /// # Errors
    /// [`Error::Refused`] if it does not; [`Error::Io`] or [`Error::Stopped`] if that is still open.
    pub fn check(&self, cnf: &Cnf, mut proof: impl Read, budget: &Budget) -> Result<Report, Error> {
        budget.check()?;
        let mut opening = Vec::new();
        let format = match self.format {
            Some(format) => format,
            None => format::detect(&mut proof, &mut opening, cnf.len() as u64, budget)?,
        };
        let mut proof = opening.as_slice().chain(proof);
        let reader = Reader::new(&mut proof, format, budget);
        if format.has_hints() {
            lrat::check(cnf, reader, budget)
        } else {
            drat::check(cnf, reader, self.every_lemma, budget)
        }
    }
}

/// What an accepted proof was made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Report {
    pub(crate) format: Format,
    pub(crate) lemmas: u64,
    pub(crate) checked_lemmas: u64,
    pub(crate) rat_lemmas: u64,
    pub(crate) missing_deletions: u64,
}

impl Report {
    pub(crate) fn new(format: Format) -> Self {
        Self { format, lemmas: 0, checked_lemmas: 0, rat_lemmas: 0, missing_deletions: 0 }
    }

    /// The format that the proof was read in.
    pub fn format(&self) -> Format {
        self.format
    }

    /// How many clauses the proof adds, up to and including the empty one.
    pub fn lemmas(&self) -> u64 {
        self.lemmas
    }

    /// How many of the lemmas were checked.
    pub fn checked_lemmas(&self) -> u64 {
        self.checked_lemmas
    }

    /// How many of the checked lemmas needed the RAT rule.
    pub fn rat_lemmas(&self) -> u64 {
        self.rat_lemmas
    }

    /// How many deletions named a clause that was not there. They are harmless, but hint at a faulty solver.
    pub fn missing_deletions(&self) -> u64 {
        self.missing_deletions
    }
}
