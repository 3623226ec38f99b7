//! The text form, in and out.

mod atoms;
mod connectives;
mod cursor;
mod display;
mod error;
mod lexer;
mod print;
mod print_numbers;
mod quotes;
mod scope;
mod spelling;
mod statements;

pub use error::{ParseError, ParseErrorKind};
pub use spelling::Notation;

use cursor::Cursor;
use scope::Scope;

/// Reads tokens and looks up names. Its grammar is in `statements`, `connectives` and `atoms`.
struct Parser<'a> {
    cursor: Cursor<'a>,
    scope: Scope,
}
