use tertium_cnf::Assignment;
use tertium_engine::Engine;
use tertium_engine::numbers::{Problem, Sum};
use tertium_limits::Stop;

use super::SoftClauses;

/// A cost, in the forms that it has.
#[derive(Clone, Copy, Debug)]
pub enum Objective<'a> {
    /// The weight of the falsified clauses, plus a constant.
    Soft(&'a SoftClauses, i128),
    /// A sum over a problem. The engine has the problem's clauses, but need not have all the rest.
    Whole(&'a Problem, &'a Sum),
    /// Both, which agree in every model.
    Both(&'a SoftClauses, i128, &'a Problem, &'a Sum),
}

/// The best model that a search has found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    /// It may also hold variables that the search added.
    pub model: Assignment,
    /// As [`Engine::values`].
    pub values: Vec<i128>,
    /// Its cost.
    pub cost: i128,
    /// No model costs less than this.
    pub lower_bound: i128,
    /// What ended the search before the bound met the cost.
    pub stop: Option<Stop>,
}

impl Objective<'_> {
    /// The cost of the engine's model.
    pub(super) fn cost(self, engine: &dyn Engine) -> i128 {
        match self {
            Self::Soft(soft, constant) | Self::Both(soft, constant, ..) => {
                constant + i128::from(soft.cost(engine.model()))
            }
            Self::Whole(_, sum) => sum.evaluate(engine.values()),
        }
    }

    /// A lower bound that takes no search.
    pub(super) fn least_cost(self) -> i128 {
        match self {
            Self::Soft(_, constant) | Self::Both(_, constant, ..) => constant,
            Self::Whole(problem, sum) => problem.bounds(sum).0,
        }
    }
}
