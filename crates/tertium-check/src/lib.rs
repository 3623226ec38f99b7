//! A checker for DRAT and LRAT proofs.

#![forbid(unsafe_code)]
