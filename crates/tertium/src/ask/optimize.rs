use tertium_formula::Formula;
use tertium_limits::Stop;

use super::cost::Cost;
use super::stage::Stage;
use crate::{Error, Goal, Model, Solver, Sum};

/// The best model that a search has found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Best {
    model: Model,
    /// There is at least one.
    costs: Vec<i128>,
    lower_bound: i128,
}

impl Best {
    pub(super) fn new(model: Model, cost: i128, lower_bound: i128) -> Self {
        Self { model, costs: vec![cost], lower_bound }
    }

    /// The model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Its cost, as the [`Goal`] defines it. Of several, this is the first.
    pub fn cost(&self) -> i128 {
        self.costs[0]
    }

    /// Its cost by each of the goal's objectives, the most important first.
    pub fn costs(&self) -> &[i128] {
        &self.costs
    }

    /// No model has a lower [`cost`](Self::cost) than this.
    pub fn lower_bound(&self) -> i128 {
        self.lower_bound
    }
}

/// How a search for a best model ended.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Optimum {
    /// No model is better than this one.
    Optimal(Best),
    /// The search stopped, and this is its best model.
    Stopped(Best, Stop),
    /// There is no model.
    Unsat,
    /// The search stopped before it found a model.
    Unknown(Stop),
}

impl Optimum {
    /// Whether a model is certainly the best.
    pub fn is_optimal(&self) -> bool {
        matches!(self, Self::Optimal(_))
    }

    /// The best model found, whether or not the search finished.
    pub fn best(&self) -> Option<&Best> {
        match self {
            Self::Optimal(best) | Self::Stopped(best, _) => Some(best),
            Self::Unsat | Self::Unknown(_) => None,
        }
    }
}

impl Solver {
    /// A model that is best by the stated preferences and objective: see [`Goal::Stated`].
    ///
    /// # Errors
    /// [`Error::WeightOverflow`].
    #[doc(alias = "MaxSAT")]
    pub fn optimize(&mut self) -> Result<Optimum, Error> {
        self.optimize_for(Goal::Stated, [], |_| {})
    }

    /// A model in which `sum` is least.
    ///
    /// ```
    /// let mut solver = tertium::Solver::new();
    /// let (x, y) = (solver.int("x", 0..=9)?, solver.int("y", 0..=9)?);
    /// solver.require((&x + &y).at_least(12)?)?;
    /// assert_eq!(solver.minimize(3 * &x + &y)?.best().unwrap().cost(), 18);
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the sum can overflow, or a variable is not this solver's.
    pub fn minimize(&mut self, sum: impl Into<Sum>) -> Result<Optimum, Error> {
        self.optimize_for(Goal::Minimize(sum.into()), [], |_| {})
    }

    /// A model in which `sum` is greatest. Its cost is minus the sum.
    ///
    /// # Errors
    /// As [`minimize`](Self::minimize).
    pub fn maximize(&mut self, sum: impl Into<Sum>) -> Result<Optimum, Error> {
        self.optimize_for(Goal::Maximize(sum.into()), [], |_| {})
    }

    /// A model of the rules and the assumptions that differs from `state` in the fewest variables.
    ///
    /// ```
    /// let mut solver = tertium::Solver::parse("p -> q; p -> r")?;
    /// let broken = solver.model_from([("p", true), ("q", false), ("r", false)])?;
    /// let mended = solver.nearest(&broken, [])?;
    /// assert_eq!(mended.best().unwrap().model().value("p"), Some(false.into()));
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a variable is not this solver's.
    pub fn nearest(
        &mut self,
        state: &Model,
        assumptions: impl IntoIterator<Item = Formula>,
    ) -> Result<Optimum, Error> {
        self.optimize_for(Goal::Nearest(state.clone()), assumptions, |_| {})
    }

    /// A model of the rules and the assumptions that is best by `goal`. Each better model is shown
    /// to `on_better` as it is found.
    ///
    /// # Errors
    /// If the weights or a sum overflow, or a variable is not this solver's.
    pub fn optimize_for(
        &mut self,
        goal: Goal,
        assumptions: impl IntoIterator<Item = Formula>,
        mut on_better: impl FnMut(&Best),
    ) -> Result<Optimum, Error> {
        let budget = self.budget();
        let mut assumptions: Vec<Formula> = self.admit(assumptions)?;
        let costs = Cost::all_of(goal, &self.theory)?;
        assumptions.extend(costs.iter().filter_map(Cost::has_value));
        let mut best: Option<Best> = None;
        for (rank, cost) in costs.iter().enumerate() {
            if let Some(best) = &best {
                assumptions.push(costs[rank - 1].is_no_worse_than(&best.model)?);
            }
            // A later stage starts afresh, so its first models may be worse than the last one's best.
            let mut consider = |mut found: Best, on_better: &mut dyn FnMut(&Best)| {
                found.costs = costs.iter().map(|cost| cost.evaluate(&found.model)).collect();
                if rank > 0 {
                    found.lower_bound = found.cost();
                }
                if rank == 0 || best.as_ref().is_some_and(|best| found.costs < best.costs) {
                    on_better(best.insert(found));
                }
            };
            let mut on_model = |found| consider(found, &mut on_better);
            let stage =
                Stage { theory: &self.theory, cost, assumptions: &assumptions, budget: &budget };
            let stop = match stage.run(&mut self.session, &mut on_model) {
                Ok(Optimum::Optimal(found)) => {
                    consider(found, &mut |_| {});
                    continue;
                }
                Ok(Optimum::Stopped(found, stop)) => {
                    consider(found, &mut |_| {});
                    stop
                }
                Ok(Optimum::Unsat) if rank == 0 => return Ok(Optimum::Unsat),
                Ok(Optimum::Unsat) => Stop::Fault("a best model was lost"),
                Ok(Optimum::Unknown(stop)) | Err(Error::Stopped(stop)) => stop,
                Err(error) => return Err(error),
            };
            return Ok(best.map_or(Optimum::Unknown(stop), |best| Optimum::Stopped(best, stop)));
        }
        Ok(Optimum::Optimal(best.expect("a goal has a cost")))
    }
}
