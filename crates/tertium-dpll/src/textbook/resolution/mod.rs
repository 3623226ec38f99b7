//! Resolution to saturation.

mod derivation;
mod saturation;

use tertium_cnf::{Answer, Cnf};
use tertium_limits::{Budget, Stop};

pub use self::derivation::{Derivation, Line, Origin};
use self::saturation::Saturation;

/// Adds resolvents until the empty clause appears or nothing new does. Short clauses go first, and
/// tautologies and subsumed clauses are dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Resolution {
    max_resolvents: u64,
    is_ordered: bool,
}

impl Default for Resolution {
    fn default() -> Self {
        Self { max_resolvents: 100_000, is_ordered: false }
    }
}

impl Resolution {
    /// Resolves on any variable, and keeps at most 100,000 resolvents.
    pub fn new() -> Self {
        Self::default()
    }

    /// How many resolvents to keep before giving up.
    #[must_use]
    pub fn max_resolvents(mut self, limit: u64) -> Self {
        self.max_resolvents = limit;
        self
    }

    /// Whether to resolve only on a variable that is the last of both clauses. That decides just as much,
    /// and saturates far sooner, but a refutation can be longer.
    #[must_use]
    pub fn ordered(mut self, ordered: bool) -> Self {
        self.is_ordered = ordered;
        self
    }

    /// Decides `cnf`.
    pub fn solve(&self, cnf: &Cnf, budget: &Budget) -> Answer {
        match Saturation::run(*self, cnf, budget, |_, _| {}) {
            Ok(model) => model.map_or(Answer::Unsat, Answer::Sat),
            Err(stop) => Answer::Unknown(stop),
        }
    }

    /// Decides `cnf`, and keeps a refutation, or else every clause on the way to saturation.
    ///
    /// # Errors
    /// A [`Stop`] if the budget runs out, or past the limit on resolvents.
    pub fn derive(&self, cnf: &Cnf, budget: &Budget) -> Result<Derivation, Stop> {
        let mut lines: Vec<Line> = Vec::new();
        let model = Saturation::run(*self, cnf, budget, |clause, origin| {
            lines.push(Line::new(clause, origin))
        })?;
        Ok(Derivation::new(lines, model))
    }
}
