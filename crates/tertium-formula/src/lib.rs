//! Formulas over Boolean and finite-domain variables.

#![forbid(unsafe_code)]
