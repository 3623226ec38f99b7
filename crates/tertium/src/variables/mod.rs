//! Typed handles of variables, and the numbers and formulas that they make.

mod comparisons;
mod domain;
mod functions;
mod handles;
mod operators;
mod sum;
mod table;
mod task;

pub use self::comparisons::Comparand;
pub(crate) use self::domain::values_of;
pub use self::domain::{Domain, DomainCache};
pub use self::functions::{IfElse, circuit, count_of, element, max_of, min_of};
pub use self::handles::{Choice, Handle, Int, Var, all_different};
pub use self::sum::{Sum, sum};
pub use self::table::{Columns, table};
pub use self::task::{Load, Task, cumulative, no_overlap};
