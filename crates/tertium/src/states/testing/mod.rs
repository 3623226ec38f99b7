//! Strategies for `proptest`.

mod agreement;
mod logic;
mod randomness;
mod strategy;
mod tree;

pub use self::agreement::Disagreement;
pub use self::logic::{clause_sets, formulas};
pub use self::strategy::StateStrategy;
pub use self::tree::StateTree;
