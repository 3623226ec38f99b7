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

mod edits;
mod implied;
mod maxsat;
mod mcs;
mod mus;
mod on_cdcl;
mod possibilities;
mod rotation;
mod runs;
mod subset;

pub use maxsat::{Best, SoftClauses, WeightOverflow};
pub use on_cdcl::{implied_groups, minimal_core, minimal_correction, minimize};
pub use possibilities::Possibilities;
pub use subset::Subset;

// The same questions for any engine, as the crates of Tertium ask them.
#[doc(hidden)]
pub use {
    implied::redundant_groups,
    maxsat::{Objective, Solution, optimum},
    mcs::mcs,
    mus::mus,
    runs::{RangeOracle, Run, possible_runs},
};
