//! Semantic tableaux for propositional and finite-domain formulas.
//!
//! [`solve`] searches with one branch in memory. A [`Tableau`] is the whole tree, in the signed or the
//! unsigned [`Calculus`]; a closed one is a proof, which [`check_refutation`] verifies.
//!
//! ```
//! use tertium_formula::Formula;
//! use tertium_limits::Budget;
//! use tertium_tableau::{Calculus, Signed, Tableau, check_refutation};
//!
//! let law: Formula = "((p -> q) -> p) -> p".parse()?;
//! let denial = [Signed::new(law, false)];
//! let tableau = Tableau::full(&denial, Calculus::Signed, &Budget::unlimited())?;
//! assert!(tableau.is_closed());
//! check_refutation(&tableau, &denial)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod branch;
mod build;
mod check;
mod expansion;
mod flat;
mod graph;
mod search;
mod signed;
mod tree;

pub use check::{Flaw, check_refutation};
pub use flat::FlatState;
pub use search::{SEARCH_LIMIT, are_equivalent, is_valid, solve};
pub use signed::{Calculus, Signed};
pub use tree::{Closure, Next, Node, Rule, Tableau};
