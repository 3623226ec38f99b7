//! What the fuzz targets share: problems made from a fuzzer's bytes, and their answers by brute force.

#![forbid(unsafe_code)]

pub mod claims;
pub mod clauses;
pub mod numbers;
pub mod proofs;
pub mod rows;
pub mod text;
pub mod world;

use tertium::Budget;

/// No limit.
pub const FREE: Budget = Budget::unlimited();
