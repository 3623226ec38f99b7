//! The textbook methods on clauses. Each can show its steps, and keeps none unless asked to.
//!
//! | Method | Answer alone | With its steps |
//! |---|---|---|
//! | Resolution | [`Resolution::solve`] | [`Resolution::derive`] |
//! | Unit and pure-literal propagation | | [`propagate_units`], [`propagate_pure_literals`] |
//! | DPLL | [`Dpll::solve`] | [`Dpll::trace`] |
//! | 2-SAT | [`TwoSat::solve`] | [`TwoSat::contradiction`] |
//!
//! Clauses are sets here: a repeated literal counts once. Steps name a given clause by its index.

mod by_literal;
mod dpll;
mod propagation;
mod residual;
mod resolution;
#[cfg(test)]
mod tests;
mod two_sat;

pub use dpll::{Dpll, DpllStep, DpllTrace};
pub use propagation::{Propagation, PropagationStep, propagate_pure_literals, propagate_units};
pub use residual::Residual;
pub use resolution::{Derivation, Line, Origin, Resolution};
pub use two_sat::{Contradiction, Implication, LongClause, TwoSat};
