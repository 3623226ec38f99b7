//! Local search for satisfiability, and random instances.

#![forbid(unsafe_code)]
