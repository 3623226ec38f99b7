//! Propositional and finite-domain logic: typed rules in, a checked answer out.

#![forbid(unsafe_code)]
