//! Typed handles of variables, and the formulas that they make.

mod domain;
mod handles;
mod sum;
mod table;

pub(crate) use self::domain::values_of;
pub use self::domain::{Domain, DomainCache};
pub use self::handles::{Choice, Handle, Int, Var, all_different};
pub use self::sum::{Sum, sum};
pub use self::table::{Columns, table};
