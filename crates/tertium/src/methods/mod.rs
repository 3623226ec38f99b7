//! The textbook methods, each with its steps.
//!
//! | Module | Has |
//! |---|---|
//! | [`formula`] | positions, interpretations, rewriting, truth tables, splitting |
//! | [`normal`] | NNF, DNF, CNF, Tseitin's transformation, renaming, 3-SAT |
//! | [`plfd`] | finite domains to Booleans and back |
//! | [`clauses`] | resolution, propagation, DPLL, 2-SAT |
//! | [`tableau`] | tableaux and their checker |
//! | [`show`] | all of their steps as text, Markdown, DOT and LaTeX |
//!
//! [`Solver::to_problem`](crate::Solver::to_problem) and [`Solver::to_clauses`](crate::Solver::to_clauses)
//! hand a solver's rules to them.

mod convert;
mod named_clauses;

pub use tertium_formula as formula;
pub use tertium_normal as normal;
pub use tertium_plfd as plfd;
pub use tertium_show as show;
pub use tertium_tableau as tableau;

pub use self::convert::Target;
pub use self::named_clauses::NamedClauses;

/// Clause sets, and the textbook methods on them.
pub mod clauses {
    pub use tertium_cnf::{Answer, Assignment, ClauseSink, Cnf, Lit, Var};
    pub use tertium_dpll::textbook::*;
}
