//! Finite domains to Booleans and back.

#![forbid(unsafe_code)]
