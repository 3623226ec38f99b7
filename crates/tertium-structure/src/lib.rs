//! Parity, counting, symmetry and circuit arguments on plain clauses.
//!
//! This crate serves `tertium-auto`, which is the way to use it. Its own interface may change in any version.
//!
//! Clause learning needs exponential time for problems that these arguments settle at once. Each
//! recovers its structure whatever the order and the signs of the clauses. None gives a proof, but
//! [`clashing_parities`] finds the way to one.
//!
//! ```
//! use tertium_cnf::Cnf;
//! use tertium_limits::Budget;
//! use tertium_structure::{Argument, Finding};
//!
//! // Three variables that all differ.
//! let cnf = Cnf::from_numbers(&[&[1, 2], &[-1, -2], &[2, 3], &[-2, -3], &[1, 3], &[-1, -3]]).unwrap();
//! let attempt = Argument::Parity.attempt(&cnf, &[], 100_000, &Budget::unlimited());
//! assert_eq!(attempt.into_finding(), Ok(Finding::Refuted));
//! ```

#![forbid(unsafe_code)]
#![doc(hidden)]

mod circuit;
mod counting;
mod lists;
mod parity;
mod reduced;
mod repair;
mod symmetry;
mod work;

use tertium_cnf::{Assignment, Cnf, Lit};
use tertium_limits::{Budget, Stop};

pub use circuit::Enumeration;
pub use parity::{GaussJordan, ParitySystem, clashing_parities};
use reduced::Reduced;
pub use repair::Repair;
use work::{Halt, Work};

/// A way to reason about clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Argument {
    /// Recovers XOR constraints, and solves them by Gauss-Jordan elimination.
    Parity,
    /// Recovers cardinality constraints, and looks for a contradiction by adding them up, or modulo 2.
    Counting,
    /// Finds symmetries, and rules out assignments that are mirror images of others.
    Symmetry,
    /// The same for the symmetries that only the unit clauses spoil.
    SymmetryWithoutUnits,
    /// Looks for a few variables from whose values all the others' can be computed.
    Circuit,
    /// Recovers finite domains whose values exclude each other in pairs.
    Domains,
}

/// What an argument came to, about the clauses together with the assumptions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Finding {
    /// They have no model.
    Refuted,
    /// They have this model.
    Model(Assignment),
    /// If they have a model, so do these clauses, whose symmetries are broken. The clauses do not follow
    /// from them, and so serve this one question only.
    Narrowed {
        /// With the assumptions.
        clauses: Cnf,
        /// Some clauses that spoiled the symmetries are left out, so a model of the rest may be none.
        is_relaxed: bool,
        /// They leave about one in 2^`bits` of the assignments.
        bits: u32,
    },
    /// They are these XORs and other clauses, and a search is likely to gain from eliminating as it goes.
    Linear(Box<ParitySystem>),
    /// They have so few inputs that this search may get through all their values.
    Enumerable(Box<Enumeration>),
    /// They are choices and exclusions, on which this local search does well.
    Repairable(Box<Repair>),
    /// The argument does not help.
    Nothing,
}

/// The result of [`Argument::attempt`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attempt {
    finding: Result<Finding, Stop>,
    ticks: u64,
}

impl Argument {
    /// Tries the argument on `cnf` with the `assumptions` true, for about `ticks` ticks at most.
    /// A tick is about a cache line touched. An argument that is finding its structure may go on for
    /// longer: up to 30 million ticks, or in proportion to the clauses.
    pub fn attempt(self, cnf: &Cnf, assumptions: &[Lit], ticks: u64, budget: &Budget) -> Attempt {
        let mut work = Work::new(ticks, budget);
        let outcome = Reduced::new(cnf, assumptions, &mut work).and_then(|problem| match self {
            Self::Parity => parity::argue(&problem, &mut work),
            Self::Circuit => circuit::argue(cnf, &problem, &mut work),
            Self::Domains => repair::argue(problem, &mut work),
            Self::Counting => counting::argue(&problem, &mut work),
            Self::Symmetry => symmetry::argue(problem, &mut work),
            Self::SymmetryWithoutUnits => {
                symmetry::argue_without_units(cnf, assumptions, &problem, &mut work)
            }
        });
        let finding = outcome.or_else(|halt| match halt {
            Halt::Refuted => Ok(Finding::Refuted),
            Halt::Stopped(stop) => Err(stop),
        });
        Attempt { finding, ticks: work.ticks() }
    }
}

impl Attempt {
    /// The work that it took.
    pub fn ticks(&self) -> u64 {
        self.ticks
    }

    /// What the argument came to.
    ///
    /// # Errors
    /// [`Stop::StepLimit`] if it needs more ticks, or the budget's reason.
    pub fn into_finding(self) -> Result<Finding, Stop> {
        self.finding
    }
}
