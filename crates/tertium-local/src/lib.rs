//! Local search for satisfiability, and random instances.
//!
//! A local search flips one variable at a time until every clause is true. It answers with a model
//! or with "unknown", never with "unsatisfiable".
//!
//! ```
//! use tertium_cnf::Answer;
//! use tertium_limits::Budget;
//! use tertium_local::{ClauseModel, ProbSat, RandomCnf, Walk};
//!
//! let cnf = RandomCnf::new(ClauseModel::Distinct, 3, 500, 1900)?.generate();
//! let report = Walk::new(&cnf, ProbSat::new()).seed(7).run(&Budget::unlimited());
//! assert!(matches!(report.answer(), Answer::Sat(model) if cnf.is_satisfied_by(&model)));
//! # Ok::<(), tertium_local::OptionError>(())
//! ```

#![forbid(unsafe_code)]

mod error;
mod options;
mod phase;
mod random;
mod search;
mod state;
mod strategy;
mod trace;
mod walk;

pub use error::OptionError;
pub use options::{Chaos, Ddfw, Gsat, GsatWalk, LocalSearch, ProbSat, Wsat};
pub use phase::{Curve, PhaseExperiment, Point, Trial};
pub use random::{ClauseModel, RandomCnf};
pub use search::Search;
pub use trace::{Step, Trace};
pub use walk::{Report, Walk, improve_phases};

type Random = tertium_common::Random<tertium_common::Xoshiro256PlusPlus>;
