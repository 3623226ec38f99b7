//! Formulas over Boolean and finite-domain variables.
//!
//! A [`Vocabulary`] declares [`Variable`]s, each with a [`Domain`]. A value of a domain is known by its
//! *index*, counted from 0; for a Boolean, 0 is false and 1 is true. A [`Formula`] shares its
//! subformulas and keeps the shape that it was written in. No operation needs a stack that grows with
//! a formula.
//!
//! ```
//! use tertium_formula::{Domain, Interpretation, Vocabulary};
//!
//! let mut vocabulary = Vocabulary::new();
//! let mode = vocabulary.declare("mode", Domain::listed(["idle", "grill"])?)?;
//! let lamp = vocabulary.declare("lamp", Domain::boolean())?;
//! let rule = mode.is("grill")?.implies(lamp.is(true)?);
//!
//! let mut state = Interpretation::first(&vocabulary);
//! state.set(&mode, "grill")?;
//! assert!(!rule.evaluate(&state)?);
//! # Ok::<(), tertium_formula::Error>(())
//! ```

#![forbid(unsafe_code)]

mod atom;
mod domain;
mod equality;
mod error;
mod evaluate;
mod fold;
mod formula;
mod interpretation;
mod linear;
mod literal;
mod numbers;
mod operators;
mod partial;
mod partial_truth;
mod position;
mod problem;
mod rewrite;
mod splitting;
mod subformulas;
mod table;
mod text;
mod top;
mod truth_table;
mod value;
mod value_set;
mod variable;
mod vocabulary;

pub use atom::Atom;
pub use domain::Domain;
pub use error::Error;
pub use fold::Folder;
pub use formula::{CountBound, Formula, NodeId, View, all_of, any_of, at_least, at_most, exactly};
pub use interpretation::Interpretation;
pub use linear::{Comparison, Linear, Sum};
pub use literal::Literal;
#[doc(hidden)]
pub use numbers::{Algebra, Constraint, DeepFolder, Expression, Operation, Relation, Task};
pub use partial::PartialInterpretation;
pub use position::{Polarity, Position, Step};
pub use problem::{Aim, Direction, Objective, Preference, Problem, Rule};
pub use rewrite::{EvaluationRule, Rewriting, SimplificationRule};
pub use splitting::{Pair, SplitNode, SplitTree, Splitting};
pub use subformulas::Subformulas;
pub use table::Table;
pub use text::{Notation, ParseError, ParseErrorKind};
#[doc(hidden)]
pub use top::Top;
pub use truth_table::TruthTable;
pub use value::Value;
pub use value_set::ValueSet;
pub use variable::Variable;
pub use vocabulary::Vocabulary;
