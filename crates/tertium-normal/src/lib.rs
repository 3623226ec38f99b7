//! Normal forms of propositional formulas.

#![forbid(unsafe_code)]
