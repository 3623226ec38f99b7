//! Time limits, interruption and the reasons why work stops.
//!
//! Every long computation in Tertium takes a [`Budget`] and ends with a [`Stop`] when it runs out.
//!
//! ```
//! use tertium_limits::{Budget, Interrupter, Stop};
//!
//! let interrupter = Interrupter::new();
//! let budget = Budget::unlimited().with_interrupter(&interrupter);
//! assert_eq!(budget.check(), Ok(()));
//! interrupter.interrupt();
//! assert_eq!(budget.check(), Err(Stop::Interrupted));
//! ```

#![forbid(unsafe_code)]

mod budget;
mod interrupter;
mod ledger;
mod stop;

pub use budget::{Budget, Meter};
pub use interrupter::Interrupter;
pub use ledger::{Ledger, Progress, Work};
pub use stop::{SizeLimit, Stop};
