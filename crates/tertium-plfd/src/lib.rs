//! Finite domains to Booleans and back.
//!
//! An [`Encoder`] turns formulas over finite-domain variables into compact clauses, and an assignment
//! of those into values. [`to_finite_domains`] and [`Propositional`] are the two plain translations
//! between propositional logic and the logic of finite domains.
//!
//! ```
//! use tertium_cnf::{Assignment, Cnf};
//! use tertium_formula::{Domain, Vocabulary};
//! use tertium_limits::Budget;
//! use tertium_plfd::Encoder;
//!
//! let mut vocabulary = Vocabulary::new();
//! let mode = vocabulary.declare("mode", Domain::listed(["idle", "micro", "grill"])?)?;
//! let lamp = vocabulary.declare("lamp", Domain::boolean())?;
//! let rule = mode.is("idle")? | lamp.is(true)?;
//!
//! let (mut encoder, mut cnf) = (Encoder::new(), Cnf::new());
//! encoder.require(&rule, &mut cnf, &Budget::unlimited())?;
//!
//! let model = Assignment::from(vec![false, false, true, true]); // as an engine might find it
//! assert!(cnf.is_satisfied_by(&model));
//! assert_eq!((encoder.decode(&mode, &model), encoder.decode(&lamp, &model)), (2, 1));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

mod codes;
mod encoder;
mod finite;
mod lowering;
mod options;
mod propositional;
mod structure;
#[cfg(test)]
mod tests;
mod wholes;

pub use encoder::{Encoder, WeightedSum};
pub use finite::to_finite_domains;
pub use options::Options;
pub use propositional::Propositional;
