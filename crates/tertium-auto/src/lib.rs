//! A SAT solver that shares its work among conflict-driven search and specialist engines.
//!
//! Every question goes to the conflict-driven engine first, and an easy one ends there. For a harder one,
//! specialists take turns with it: most of the turns if the clauses look random, and otherwise a few,
//! unless they show that they are close to an answer. Work is counted, not timed, so runs repeat.
//!
//! ```
//! use tertium_auto::Auto;
//! use tertium_cnf::{ClauseSink, Cnf};
//! use tertium_dpll::Status;
//! use tertium_limits::Budget;
//!
//! let (mut cnf, mut engine) = (Cnf::new(), Auto::new());
//! let (rain, wet) = (cnf.new_var(), cnf.new_var());
//! cnf.add_clause(&[rain.negative(), wet.positive()]);
//! assert_eq!(engine.solve(&cnf, &[rain.positive()], &Budget::unlimited()), Status::Sat);
//! assert!(engine.model().value(wet));
//!
//! cnf.add_clause(&[wet.negative()]);
//! assert_eq!(engine.solve(&cnf, &[rain.positive()], &Budget::unlimited()), Status::Unsat);
//! ```

#![forbid(unsafe_code)]

mod auto;
mod certified;
mod features;
mod portfolio;
mod query_key;
mod scheduler;
mod specialists;
mod standalone;
#[cfg(test)]
mod tests;

pub use auto::Auto;
pub use certified::CertifiedAuto;
pub use portfolio::{Portfolio, PortfolioOptions};
pub use standalone::Standalone;
