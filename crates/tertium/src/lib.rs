//! Propositional and finite-domain logic: typed rules in, a checked answer out.
//!
//! A [`Solver`] holds variables and rules over them, and answers questions about the states that meet
//! the rules. No question changes it.
//!
//! ```
//! use tertium::prelude::*;
//!
//! #[derive(Domain, Clone, Copy, Debug, PartialEq)]
//! enum Mode { Idle, Micro, Grill }
//!
//! let mut solver = Solver::new();
//! let mode = solver.var::<Mode>("mode")?;
//! let heat = solver.int("heat", 0..=250)?;
//! solver.rule("grill is hot", mode.is(Mode::Grill).implies(heat.at_least(150)))?;
//!
//! let model = solver.check_assuming([mode.is(Mode::Grill)])?.into_model().unwrap();
//! assert!(model.get(&heat) >= 150);
//! assert_eq!(solver.options([heat.at_most(100)])?.of(&mode), [Mode::Idle, Mode::Micro]);
//! # Ok::<(), tertium::Error>(())
//! ```
//!
//! The feature `serde` makes models, outcomes and explanations serializable. The feature `proptest`
//! adds strategies for legal [`states`].

#![forbid(unsafe_code)]

mod ask;
mod builder;
mod check;
mod cubes;
mod engine;
mod error;
mod export;
pub mod local;
pub mod methods;
mod model;
mod outcome;
mod proof;
mod search;
#[cfg(feature = "serde")]
mod serialization;
mod solver;
pub mod states;
mod statistics;
mod theory;
mod translation;
mod variables;

pub use tertium_cnf::dimacs;
pub use tertium_derive::{Domain, State};
pub use tertium_dpll::ProofFormat;
pub use tertium_formula::{Error as FormulaError, Formula, ParseError, Value, Variable};
pub use tertium_formula::{all_of, any_of, at_least, at_most, exactly};
pub use tertium_limits::{Budget, Interrupter, SizeLimit, Stop};

pub use crate::ask::{Best, Conflict, Goal, Health, Optimum, Options, Repair, Rule};
pub use crate::builder::SolverBuilder;
pub use crate::engine::Engine;
pub use crate::error::Error;
pub use crate::model::{Model, Readable};
pub use crate::outcome::{Outcome, Verdict};
pub use crate::proof::Certificate;
pub use crate::solver::Solver;
pub use crate::states::{State, Vars};
pub use crate::statistics::Statistics;
pub use crate::variables::{Choice, Columns, Domain, DomainCache, Handle, Int, Sum, Var};
pub use crate::variables::{Comparand, IfElse, Load, Task};
pub use crate::variables::{all_different, sum, table};
pub use crate::variables::{circuit, count_of, cumulative, element, max_of, min_of, no_overlap};

/// What a program that states rules and asks questions needs.
pub mod prelude {
    pub use crate::{Choice, Domain, Engine, Formula, Int, Model, Solver, Sum, Value, Var};
    pub use crate::{Goal, Optimum, Outcome, State, Stop, Verdict};
    pub use crate::{
        IfElse, Task, circuit, count_of, cumulative, element, max_of, min_of, no_overlap,
    };
    pub use crate::{all_different, all_of, any_of, at_least, at_most, exactly, sum, table};
    pub use tertium_local::{Chaos, Ddfw, Gsat, GsatWalk, ProbSat, Wsat};
}
