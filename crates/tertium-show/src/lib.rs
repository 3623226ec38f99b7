//! The steps of Tertium's methods as text, Markdown, DOT and LaTeX.
//!
//! A method's trace is typed data. A [`Figure`] lays it out, and renders it in a [`Format`].
//! Names stay text in every format, whatever characters they have.
//!
//! ```
//! use tertium_formula::{Formula, Splitting};
//! use tertium_limits::Budget;
//! use tertium_show::{Figure, Format};
//!
//! let formula: Formula = "(p -> q) & !p".parse()?;
//! let tree = Splitting::new().trace(&formula, &Budget::unlimited())?;
//! let text = Figure::splitting(&tree)?.render(Format::Text)?;
//! assert_eq!(text, "(p → q) ∧ ¬p\n└─ ¬p: ⊤\n\nsatisfiable: {¬p}\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod clauses;
mod diagram;
mod escape;
mod figure;
mod formulas;
mod grid;
mod names;
mod page;
mod tableau;
mod walk;

pub use figure::{Error, Figure, Format};
pub use names::Names;
