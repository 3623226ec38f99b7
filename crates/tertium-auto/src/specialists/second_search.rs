//! A second conflict-driven engine, on an easier form of the query. The main engine learns nothing from it, and
//! so never loses a model.

use tertium_cnf::Cnf;
use tertium_dpll::Cdcl;
use tertium_engine::{Engine, Step};
use tertium_limits::{Budget, Stop};
use tertium_structure::ParitySystem;

use super::{Query, Specialist, Standing, Turn};

/// With its symmetries broken, it is the main search with less to do.
const NARROWED_SHARE: f64 = 3.0;
const RELAXED_SHARE: f64 = 1.0;
const SLIGHTLY_NARROWED_SHARE: [f64; 2] = [0.0, 1.0];
const MOST_BITS_OF_SLIGHTLY: u32 = 7;
const ELIMINATING_SHARE: f64 = 1.0;

#[derive(Clone, Debug)]
pub(super) struct SecondSearch {
    engine: Cdcl,
    advantage: Advantage,
}

/// What it has over the main engine.
#[derive(Clone, Debug)]
enum Advantage {
    /// Symmetry breaking leaves it about one in 2^`bits` of the assignments. If it `is_relaxed`, it lacks some clauses
    /// that spoiled the symmetries, and so is unlikely to find a model.
    BrokenSymmetries { is_relaxed: bool, bits: u32 },
    /// It eliminates these XORs as it searches.
    GaussJordan(Box<ParitySystem>),
}

impl SecondSearch {
    /// For `clauses` that have a model if the query has one.
    pub(super) fn without_symmetries(
        query: &Query<'_>,
        clauses: &Cnf,
        is_relaxed: bool,
        bits: u32,
    ) -> Self {
        let mut engine = Cdcl::with_options(query.options);
        engine.add_cnf(clauses);
        Self { engine, advantage: Advantage::BrokenSymmetries { is_relaxed, bits } }
    }

    pub(super) fn with_elimination(query: &Query<'_>, system: Box<ParitySystem>) -> Self {
        let (mut engine, propagator) = (Cdcl::with_options(query.options), system.propagator());
        engine.add_cnf(system.clauses());
        let vars = propagator.vars().to_vec();
        engine.connect(propagator);
        vars.into_iter().for_each(|var| engine.observe(var));
        Self { engine, advantage: Advantage::GaussJordan(system) }
    }
}

impl Specialist for SecondSearch {
    fn ticks(&self, _: &Query<'_>) -> u64 {
        self.engine.work().ticks
    }

    fn share(&self, standing: &Standing) -> f64 {
        match self.advantage {
            Advantage::BrokenSymmetries { bits: ..=MOST_BITS_OF_SLIGHTLY, .. } => {
                standing.by_hardness(SLIGHTLY_NARROWED_SHARE)
            }
            Advantage::BrokenSymmetries { is_relaxed: true, .. } => RELAXED_SHARE,
            Advantage::BrokenSymmetries { .. } => NARROWED_SHARE,
            Advantage::GaussJordan(_) => ELIMINATING_SHARE,
        }
    }

    fn work(&mut self, query: &Query<'_>, ticks: u64, budget: &Budget) -> Result<Turn, Stop> {
        let model = match self.engine.search(&[], ticks, budget)? {
            Step::Paused => return Ok(Turn::Paused),
            Step::Unsat => return Ok(Turn::Refuted),
            Step::Sat => self.engine.model().clone(),
        };
        Ok(match &self.advantage {
            Advantage::GaussJordan(system) => Turn::Model(system.complete(model)),
            _ if query.cnf.is_satisfied_by(&model) => Turn::Model(model),
            _ => Turn::GaveUp,
        })
    }
}
