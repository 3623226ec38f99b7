//! Number expressions, and the constraints that make formulas of them.
//!
//! Formulas and expressions nest in each other to any depth, and share their parts. A [`DeepFolder`]
//! walks through both without recursion.

mod cases;
mod constraint;
mod deep_fold;
mod expression;
mod interval;
mod part;
mod restate;
mod values;

pub(crate) use cases::Case;
pub use constraint::{Constraint, Relation, Task};
pub use deep_fold::{Algebra, DeepFolder};
pub(crate) use expression::first_gap;
pub use expression::{Expression, Operation};
pub(crate) use part::{Orphans, Part};
pub(crate) use values::Evaluation;
