//! The text form, in and out.

mod arithmetic;
mod atoms;
mod calls;
mod connectives;
mod cursor;
mod display;
mod error;
mod lexer;
mod machine;
mod print;
mod print_numbers;
mod quotes;
mod scope;
mod spelling;
mod statements;
mod terms;

pub use error::{ParseError, ParseErrorKind};
pub use spelling::Notation;

use cursor::Cursor;
use machine::Stacks;
use scope::Scope;

/// Reads tokens and looks up names. Its grammar is in `statements`, `connectives`, `atoms`,
/// `arithmetic` and `calls`.
struct Parser<'a> {
    cursor: Cursor<'a>,
    scope: Scope,
    /// Empty between statements, and kept for their memory.
    stacks: Stacks,
}
