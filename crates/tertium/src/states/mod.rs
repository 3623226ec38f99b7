//! The legal states as a whole: counting, listing, sampling and covering them, and states as structs.
//!
//! ```
//! let solver = tertium::Solver::parse("var x, y: 0..=9; x + y <= 9")?;
//! assert_eq!(solver.count()?, 55_u8.into());
//!
//! let x = solver.variable("x")?;
//! let tall = solver.states().assuming([solver.formula("y >= 7")?])?.over([&x])?;
//! assert_eq!(tall.count()?, 3_u8.into());
//! assert_eq!(tall.models().count(), 3);
//! # Ok::<(), tertium::Error>(())
//! ```

mod compiled;
mod factors;
mod field;
mod models;
mod question;
mod samples;
mod space;
mod spelling;
mod state;
#[cfg(feature = "proptest")]
mod testing;
mod weighted;

pub use tertium_cnf::BigRational;
pub use tertium_count::{BigUint, WeightedCount};
pub use tertium_cover::Cover;

pub use self::compiled::Compiled;
#[doc(hidden)]
pub use self::field::Field;
pub use self::models::Models;
pub use self::question::States;
pub use self::samples::Samples;
pub use self::state::{State, Vars};
#[cfg(feature = "proptest")]
pub use self::testing::{Disagreement, StateStrategy, StateTree, clause_sets, formulas};

const POISONED: crate::Stop = crate::Stop::Fault("a panic has left this stream of states half way");
