//! Exact model counting, compilation to d-DNNF, uniform sampling and listing, on clause sets.
//!
//! ```
//! use tertium_cnf::{Cnf, Var};
//! use tertium_count::Counter;
//! use tertium_limits::Budget;
//!
//! let cnf = Cnf::from_numbers(&[&[1, 2], &[-1, 3]]).unwrap();
//! let budget = Budget::unlimited();
//! assert_eq!(Counter::new(&cnf).count(&budget)?, 4_u8.into());
//! assert_eq!(Counter::new(&cnf).over(Var::first(2)).count(&budget)?, 3_u8.into());
//!
//! let compiled = Counter::new(&cnf).compile(&budget)?;
//! assert_eq!(compiled.count_assuming(&[Var::new(2).positive()]), 3_u8.into());
//! # Ok::<(), tertium_limits::Stop>(())
//! ```

#![forbid(unsafe_code)]

mod compiled;
mod counter;
mod decomposition;
mod listing;
mod natural;
mod scatter;
mod schedule;
mod search;
mod simplify;
mod solver;
#[cfg(test)]
mod tests;
mod weighted;

pub use compiled::{Compiled, LiteralCounts, below};
pub use counter::Counter;
pub use listing::Listing;
pub use num_bigint::BigUint;
pub use scatter::Scatter;
pub use weighted::WeightedCount;

use self::schedule::Schedule;
