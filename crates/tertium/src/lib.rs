//! Propositional and finite-domain logic: typed rules in, a checked answer out.

#![forbid(unsafe_code)]

pub mod local;
pub mod methods;
pub mod states;

pub use tertium_limits::{Budget, Interrupter, SizeLimit, Stop};
