//! A checker for DRAT and LRAT proofs, text and binary. It shares no search code with any solver.
//!
//! ```
//! use tertium_check::{Format, check};
//! use tertium_cnf::Cnf;
//! use tertium_limits::Budget;
//!
//! let cnf = Cnf::from_numbers(&[&[1, 2], &[1, -2], &[-1, 2], &[-1, -2]]).unwrap();
//! let report = check(&cnf, "1 0\n0\n".as_bytes(), &Budget::unlimited())?;
//! assert_eq!(report.format(), Format::Drat);
//!
//! let error = check(&cnf, "5 0 1 0\n".as_bytes(), &Budget::unlimited()).unwrap_err();
//! assert_eq!(error.to_string(), "step 1: hint 1 is neither a unit nor a conflict");
//! # Ok::<(), tertium_check::Error>(())
//! ```

#![forbid(unsafe_code)]

mod checker;
mod drat;
mod error;
mod format;
mod lrat;
mod plain;
mod reader;
mod values;
mod variables;

pub use checker::{Checker, Report, check};
pub use error::{Error, Reason};
pub use format::Format;
