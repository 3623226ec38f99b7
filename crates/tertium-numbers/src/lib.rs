//! Integer constraints for the main engine, by lazy clause generation (Ohrimenko, Stuckey and Codish, 2009).
//!
//! This crate serves `tertium`, which is the way to use it. Its own interface may change in any version.
//!
//! A [`Problem`](tertium_engine::numbers::Problem) is to integers what a `Cnf` is to literals. [`Numbers`] enforces one during the search: it keeps
//! a bound for each end of each range, and turns its reasons into clauses only when a conflict asks.
//!
//! ```
//! use tertium_cnf::{ClauseSink, Cnf};
//! use tertium_dpll::{Cdcl, Status};
//! use tertium_engine::numbers::{Constraint, Problem, Sum};
//! use tertium_limits::Budget;
//! use tertium_numbers::Numbers;
//!
//! let (mut problem, mut engine) = (Problem::new(), Cdcl::new());
//! let (x, y) = (problem.number(0, 1_000_000_000), problem.number(0, 1_000_000_000));
//! let is_far = engine.new_var().positive();
//! problem.add(Constraint::AtMostZero { lit: is_far, sum: Sum::from(x) + 500 - Sum::from(y) });
//! Numbers::attach(&mut engine, &problem, &Cnf::new());
//!
//! assert_eq!(engine.solve(&[is_far], &Budget::unlimited()), Status::Sat);
//! let values = Numbers::values(&engine);
//! assert!(values[x.index()] + 500 <= values[y.index()]);
//! ```

#![forbid(unsafe_code)]
#![doc(hidden)]

mod arithmetic;
mod attach;
mod branching;
mod constraints;
mod creep;
mod differences;
mod equations;
mod load;
mod network;
mod numbers;
mod pacing;
mod relaxation;
mod row;
mod state;
#[cfg(test)]
mod tests;

pub use numbers::Numbers;

/// The first in a real build, and the second where rare paths have to run on small problems.
const fn threshold(usual: u64, tiny: u64) -> u64 {
    if cfg!(any(test, tertium_tiny)) { tiny } else { usual }
}
