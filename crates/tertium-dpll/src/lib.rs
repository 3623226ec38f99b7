//! Complete SAT engines: conflict-driven search, look-ahead and the textbook methods.
//!
//! [`Cdcl`] is the one to solve with. It works on the literals and clauses of `tertium-cnf`, and knows
//! nothing of formulas or names.

mod cdcl;
pub mod lookahead;
pub mod textbook;

#[doc(hidden)]
pub use cdcl::propagator;
pub use cdcl::{Cdcl, CdclOptions, Certified, Effort, Follower, ProofFormat, Statistics, Status};
