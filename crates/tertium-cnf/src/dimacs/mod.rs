//! Clause sets in the DIMACS format.
//!
//! ```
//! use tertium_cnf::dimacs;
//! use tertium_limits::Budget;
//!
//! let text = "c 1 lamp\np cnf 2 2\n1 -2 0\n2 0\n";
//! let document = dimacs::read(text.as_bytes(), &Budget::unlimited())?;
//! assert_eq!(document.cnf().len(), 2);
//! assert_eq!(document.var(1).and_then(|var| document.name(var)), Some("lamp"));
//!
//! let mut written = Vec::new();
//! document.write(&mut written)?;
//! assert_eq!(written, text.as_bytes());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod comments;
mod document;
mod error;
mod foreign;
mod format;
mod header;
mod names;
mod number;
mod numbering;
mod reader;
mod scanner;
mod text;
mod utf16;
mod weighting;
mod writer;

pub use document::{Document, Weight};
pub use error::{Cause, Error, Warning};
#[doc(hidden)]
pub use foreign::foreign_format;
pub use format::Format;
#[doc(hidden)]
pub use reader::read_with_xors;
pub use reader::{read, read_weighted};
pub use writer::write;
