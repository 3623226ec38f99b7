use tertium_cnf::{Cnf, Lit};
use tertium_engine::numbers::Problem;
use tertium_engine::{Engine, EngineFactory, numbers_of};
use tertium_limits::{Budget, Stop};

/// Some of the groups of a clause set.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Subset {
    groups: Vec<usize>,
    stop: Option<Stop>,
}

impl Subset {
    pub(crate) fn new(mut groups: Vec<usize>, stop: Option<Stop>) -> Self {
        groups.sort_unstable();
        Self { groups, stop }
    }

    /// The indices of their selectors, in order.
    pub fn groups(&self) -> &[usize] {
        &self.groups
    }

    /// What ended the shrinking early. The subset is minimal if nothing did.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }
}

/// An engine for one query, which may therefore settle a group for good with a unit clause.
pub(crate) fn engine_for(
    cnf: &Cnf,
    problem: &Problem,
    selectors: &[Lit],
    engines: &dyn EngineFactory,
    budget: &Budget,
) -> Result<Box<dyn Engine>, Stop> {
    let mut engine = engines.engine();
    engine.load(cnf, budget)?;
    if !problem.is_empty() {
        numbers_of(&mut *engine)?.load_numbers(problem);
    }
    for selector in selectors {
        engine.ensure_vars(selector.var().index() + 1);
        engine.freeze(selector.var());
    }
    Ok(engine)
}
