//! Normal forms of propositional formulas.
//!
//! | Result | Functions |
//! |---|---|
//! | An equivalent formula | [`nnf`], [`cnf`], [`dnf`]; rule by rule, [`rewrite`] and [`rewrite_steps`] |
//! | Equisatisfiable [`Clauses`] | [`tseitin`], [`rename`], [`three_sat`] |
//!
//! An atom over finite domains, such as `x = 3`, is left as it is.
//!
//! ```
//! use tertium_formula::Formula;
//! use tertium_limits::Budget;
//!
//! let formula: Formula = "p -> q & r".parse()?;
//! let clauses = tertium_normal::cnf(&formula, &Budget::unlimited())?;
//! assert_eq!(clauses.to_string(), "(!p | q) & (!p | r)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod circuit;
mod clauses;
mod counts;
mod distribute;
mod forms;
mod graph;
mod nnf;
mod rename;
mod rewrite;
mod three_sat;
mod tseitin;

pub use circuit::{Circuit, Signal};
pub use clauses::Clauses;
pub use distribute::{cnf, dnf};
pub use forms::{Form, is_unsatisfiable_dnf, is_valid_cnf};
pub use nnf::nnf;
pub use rename::rename;
pub use rewrite::{Rule, rewrite, rewrite_steps};
pub use three_sat::three_sat;
pub use tseitin::tseitin;
