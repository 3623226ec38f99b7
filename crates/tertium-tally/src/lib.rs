//! Counts, samples and possible values of rules with sums and comparisons, found from their structure.
//!
//! Clauses hide that a sum depends only on its partial sums. This crate splits rules into groups that
//! share no variable, and gives each group with arithmetic a graph whose paths are its states. What
//! has no arithmetic, or whose graph would be too large, is left for the clauses.
//!
//! It serves the `tertium` crate, and has no stable interface of its own.

#![forbid(unsafe_code)]

mod cases;
mod effort;
mod groups;
mod layers;
mod network;
mod rankings;
mod tally;
#[cfg(test)]
mod tests;

#[doc(hidden)]
pub use tally::{Sampler, Tally};
