//! Weighted MaxSAT, and costs that are kept whole. Core-guided search raises a lower bound, improving search lowers an upper one,
//! and the two take turns by counted work until the bounds meet.

mod adder;
mod bounds;
mod cliques;
mod core_guided;
mod descent;
mod improving;
mod objective;
mod soft;
mod totalizer;

use tertium_cnf::{Assignment, Lit};
use tertium_engine::{Engine, numbers_of};
use tertium_limits::{Budget, Stop};

use self::bounds::{Bounds, End};
use self::core_guided::CoreGuided;
use self::descent::Descent;
use self::improving::Improving;
pub use self::objective::{Objective, Solution};
pub use self::soft::{SoftClauses, WeightOverflow};

/// The best model that a search has found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Best {
    model: Assignment,
    cost: u64,
    lower_bound: u64,
    stop: Option<Stop>,
}

impl Best {
    pub(crate) fn of(Solution { model, cost, lower_bound, stop, .. }: Solution) -> Self {
        Self { model, cost: cost as u64, lower_bound: lower_bound as u64, stop }
    }

    /// The model. It may also hold variables that the search added.
    pub fn model(&self) -> &Assignment {
        &self.model
    }

    /// The weight of the soft clauses that the model falsifies.
    pub fn cost(&self) -> u64 {
        self.cost
    }

    /// No model costs less than this.
    pub fn lower_bound(&self) -> u64 {
        self.lower_bound
    }

    /// What ended the search before the bound met the cost.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }
}

/// As [`minimize`](crate::minimize), for any engine and any objective.
///
/// # Errors
/// The same.
pub fn optimum(
    engine: &mut dyn Engine,
    assumptions: &[Lit],
    objective: Objective<'_>,
    budget: &Budget,
    on_better: &mut dyn FnMut(&Solution),
) -> Result<Option<Solution>, Stop> {
    let turns = match objective {
        Objective::Soft(..) => Turns::DEFAULT,
        _ if engine.has_numbers() => Turns::WITH_NUMBERS,
        _ => Turns::WITH_A_SUM,
    };
    search(engine, assumptions, objective, budget, turns, on_better)
}

/// A search for better and better models.
trait Improve {
    /// Searches for about `ticks` ticks.
    fn take_turn(
        &mut self,
        ticks: u64,
        bounds: &mut Bounds<'_>,
        budget: &Budget,
    ) -> Result<(), End>;
}

/// How the two searches share the work, in the engine's ticks.
#[derive(Clone, Copy, Debug)]
struct Turns {
    first_core_guided: u64,
    core_guided: u64,
    improving: u64,
}

impl Turns {
    const DEFAULT: Self =
        Self { first_core_guided: 6_000_000, core_guided: 6_000_000, improving: 2_000_000 };
    /// The rules are all clauses, but the relaxation may still see what cores do not.
    const WITH_A_SUM: Self = Self {
        first_core_guided: if cfg!(tertium_tiny) { 0 } else { 300_000 },
        core_guided: 4_000_000,
        improving: 4_000_000,
    };
    const WITH_NUMBERS: Self =
        Self { first_core_guided: 0, core_guided: 2_000_000, improving: 6_000_000 };
}

fn search(
    engine: &mut dyn Engine,
    assumptions: &[Lit],
    objective: Objective<'_>,
    budget: &Budget,
    turns: Turns,
    on_better: &mut dyn FnMut(&Solution),
) -> Result<Option<Solution>, Stop> {
    match objective {
        Objective::Soft(soft, _) | Objective::Both(soft, ..) => {
            engine.ensure_vars(soft.var_count());
            soft.steer(engine);
        }
        Objective::Whole(problem, _) => numbers_of(engine)?.load_numbers(problem),
    }
    if !engine.has_model(assumptions, budget)? {
        return Ok(None);
    }
    let mut bounds = Bounds::new(objective, engine, on_better);
    let mut relaxed = engine.fork();
    assumptions.iter().for_each(|&lit| relaxed.add_clause(&[lit]));
    let Err(end) = match objective {
        Objective::Soft(soft, _) => {
            let goals = soft.relax(&mut *relaxed);
            let mut improving = Improving::new(relaxed.clone(), goals.clone());
            CoreGuided::new(relaxed, &mut improving, turns, &mut bounds, budget).run(&goals)
        }
        Objective::Both(soft, _, problem, sum) => {
            let mut descent = Descent::new(relaxed.clone(), problem, sum);
            let goals = soft.relax(&mut *relaxed);
            CoreGuided::new(relaxed, &mut descent, turns, &mut bounds, budget).run(&goals)
        }
        Objective::Whole(problem, sum) => {
            Descent::new(relaxed, problem, sum).run(&mut bounds, budget)
        }
    };
    Ok(Some(bounds.finish(end)))
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;
    use tertium_cnf::Cnf;
    use tertium_dpll::Cdcl;

    use super::*;

    const VARS: u32 = 8;
    const SHARINGS: [Turns; 3] = [
        Turns::DEFAULT,
        Turns { first_core_guided: 0, core_guided: 1, improving: 1 << 30 },
        Turns { first_core_guided: 200, core_guided: 200, improving: 50 },
    ];

    fn clause(shortest: usize) -> impl Strategy<Value = Vec<Lit>> {
        vec((0..2 * VARS).prop_map(Lit::from_code), shortest..=3)
    }

    fn weighted_clauses() -> impl Strategy<Value = Vec<(Vec<Lit>, u64)>> {
        let kinds = prop::sample::select(vec![(1, 40), (5, 30), (300, 12), (1_u64 << 62, 3)]);
        kinds.prop_flat_map(|(heaviest, most)| vec((clause(0), 0..=heaviest), 0..=most))
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            cases: 360,
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn every_sharing_of_the_work_finds_the_optimum(
            hard in vec(clause(2), 0..12).prop_map(Cnf::from_iter),
            assumed in prop_oneof![3 => Just(Vec::new()), 1 => clause(0)],
            weighted in weighted_clauses(),
            turns in prop::sample::select(&SHARINGS[..]),
        ) {
            let mut soft = SoftClauses::new();
            weighted.iter().for_each(|(clause, weight)| soft.add(clause, *weight).unwrap());
            let is_model = |values: &Assignment| {
                hard.is_satisfied_by(values) && assumed.iter().all(|&lit| values.satisfies(lit))
            };
            let optimum = (0..1 << VARS)
                .map(|bits| Assignment::from(Vec::from_iter((0..VARS).map(|at| bits >> at & 1 == 1))))
                .filter(is_model)
                .map(|values| i128::from(soft.cost(&values)))
                .min();

            let (mut engine, mut costs) = (Cdcl::new(), Vec::new());
            engine.add_cnf(&hard);
            let objective = Objective::Soft(&soft, 0);
            let best = search(&mut engine, &assumed, objective, &Budget::unlimited(), turns, &mut |best| {
                assert!(is_model(&best.model) && best.cost == soft.cost(&best.model).into());
                assert!(Some(best.lower_bound) <= optimum);
                costs.push(best.cost);
            });
            let found = best.unwrap().map(|best| (best.cost, best.lower_bound, best.stop));
            prop_assert_eq!(found, optimum.map(|cost| (cost, cost, None)));
            prop_assert!(costs.is_sorted_by(|a, b| a > b) && costs.last() == optimum.as_ref());
        }
    }
}
