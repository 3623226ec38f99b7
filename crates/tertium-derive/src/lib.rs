//! Derive macros for Tertium.

#![forbid(unsafe_code)]
