//! Literals, clause sets, and DIMACS in and out.
//!
//! ```
//! use tertium_cnf::{Assignment, ClauseSink, Cnf};
//!
//! let mut cnf = Cnf::new();
//! let (p, q) = (cnf.new_var(), cnf.new_var());
//! cnf.add_clause(&[p.negative(), q.positive()]);
//! assert!(cnf.is_satisfied_by(&Assignment::from(vec![true, true])));
//! ```

#![forbid(unsafe_code)]

mod assignment;
mod cnf;
pub mod dimacs;
#[doc(hidden)]
pub mod fraction;
mod literal;
mod weights;

pub use assignment::{Answer, Assignment};
pub use cnf::{ClauseSink, Cnf, sort_clause};
pub use literal::{Lit, Var};
pub use num_rational::BigRational;
pub use weights::LiteralWeights;
