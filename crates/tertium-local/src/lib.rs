//! Local search for satisfiability, and random instances.

#![forbid(unsafe_code)]

mod dice;
mod phases;
mod state;

pub use phases::improve_phases;
