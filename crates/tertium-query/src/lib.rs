//! Questions about a clause set that take many calls of the incremental engine.
//!
//! | Question | Answer |
//! |---|---|
//! | Which groups of clauses clash? | [`minimal_core`] |
//! | Which groups must go? | [`minimal_correction`] |
//! | Which groups follow from the others? | [`implied_groups`] |
//! | Which literals can still be true? | [`Possibilities`] |
//! | Which model costs least? | [`minimize`] |
//!
//! A group is made of the clauses that contain the complement of its *selector*, a literal that
//! switches them on.
//!
//! ```
//! use tertium_cnf::{Cnf, Lit};
//! use tertium_dpll::CdclOptions;
//! use tertium_limits::Budget;
//!
//! let cnf = Cnf::from_numbers(&[&[-3, 1], &[-4, 2], &[-5, -1]]).unwrap();
//! let selectors = [3, 4, 5].map(|number| Lit::from_dimacs(number).unwrap());
//! let core = tertium_query::minimal_core(&cnf, &selectors, CdclOptions::new(), &Budget::unlimited());
//! assert_eq!(core.unwrap().unwrap().groups(), [0, 2]);
//! ```

#![forbid(unsafe_code)]

mod correction;
mod edits;
mod implied;
mod maxsat;
mod possibilities;
mod rotation;
mod subset;
mod unsat_core;

pub use correction::minimal_correction;
pub use implied::implied_groups;
pub use maxsat::{Best, SoftClauses, WeightOverflow, minimize};
pub use possibilities::Possibilities;
pub use subset::Subset;
pub use unsat_core::minimal_core;

use tertium_dpll::Status;
use tertium_limits::Stop;

/// Whether there is a model, or why that is not known.
fn decided(status: Status) -> Result<bool, Stop> {
    match status {
        Status::Sat => Ok(true),
        Status::Unsat => Ok(false),
        Status::Unknown(stop) => Err(stop),
    }
}
