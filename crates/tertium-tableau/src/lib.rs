//! Semantic tableaux for propositional and finite-domain formulas.

#![forbid(unsafe_code)]
