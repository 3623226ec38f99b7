//! Integer variables and constraints that are kept whole, beside the clauses.

mod problem;
mod sum;

pub use problem::{Constraint, Extent, Problem, Range, Task};
pub use sum::{Number, Sum, gcd, merge_terms};
