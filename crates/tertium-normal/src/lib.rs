//! Normal forms of propositional formulas.

#![forbid(unsafe_code)]

mod circuit;

pub use circuit::{Circuit, Signal};
