use tertium_cnf::{Assignment, ClauseSink, Cnf, Lit};
use tertium_engine::Engine;
use thiserror::Error;

/// Clauses that may be falsified, each at the cost of its weight.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct SoftClauses {
    clauses: Cnf,
    weights: Vec<u64>,
    total: u64,
}

/// The weights of all the soft clauses together do not fit in 64 bits.
#[derive(Clone, Copy, Debug, Error, PartialEq, Eq)]
#[error("the weights add up to more than 2^64 - 1")]
#[non_exhaustive]
pub struct WeightOverflow;

impl SoftClauses {
    /// No clauses.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a clause.
    ///
    /// # Errors
    /// If the total weight overflows. The clause is then left out.
    pub fn add(&mut self, clause: &[Lit], weight: u64) -> Result<(), WeightOverflow> {
        self.total = self.total.checked_add(weight).ok_or(WeightOverflow)?;
        self.clauses.add_clause(clause);
        self.weights.push(weight);
        Ok(())
    }

    /// The weight of the clauses that `assignment` falsifies.
    pub fn cost(&self, assignment: &Assignment) -> u64 {
        let holds = |clause: &[Lit]| clause.iter().any(|&lit| assignment.satisfies(lit));
        self.iter().filter(|(clause, _)| !holds(clause)).map(|(_, weight)| weight).sum()
    }

    /// How many clauses there are.
    #[doc(hidden)]
    pub fn count(&self) -> usize {
        self.weights.len()
    }

    fn iter(&self) -> impl Iterator<Item = (&[Lit], u64)> {
        self.clauses.clauses().zip(self.weights.iter().copied()).filter(|&(_, weight)| weight > 0)
    }

    pub(super) fn var_count(&self) -> usize {
        self.clauses.var_count()
    }

    /// Makes the engine's first model a cheap one.
    pub(super) fn steer(&self, engine: &mut dyn Engine) {
        for (clause, _) in self.iter() {
            clause.iter().for_each(|lit| engine.freeze(lit.var()));
            clause.first().inspect(|&&lit| engine.set_phase(lit));
        }
    }

    /// For each clause, its weight and a *goal*: a literal that implies it.
    pub(super) fn relax(&self, engine: &mut dyn Engine) -> Vec<(Lit, u64)> {
        self.iter().map(|(clause, weight)| (goal_for(clause, engine), weight)).collect()
    }
}

/// A literal that implies `clause`.
pub(super) fn goal_for(clause: &[Lit], engine: &mut dyn Engine) -> Lit {
    if let [only] = clause {
        return *only;
    }
    let goal: Lit = engine.new_var().positive();
    engine.freeze(goal.var());
    engine.set_phase(goal);
    engine.add_clause(&[clause, &[!goal]].concat());
    goal
}
