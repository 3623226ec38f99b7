//! Weighted MaxSAT. Core-guided search raises a lower bound, improving search lowers an upper one,
//! and the two take turns by counted work until the bounds meet.

mod adder;
mod bounds;
mod cliques;
mod core_guided;
mod improving;
mod soft;
mod totalizer;

use tertium_cnf::{Assignment, ClauseSink, Lit};
use tertium_dpll::Cdcl;
use tertium_limits::{Budget, Stop};

use self::bounds::{Bounds, End};
use self::core_guided::CoreGuided;
use self::improving::Improving;
pub use self::soft::{SoftClauses, WeightOverflow};
use crate::decided;

/// The best model that a search has found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Best {
    model: Assignment,
    cost: u64,
    lower_bound: u64,
    stop: Option<Stop>,
}

impl Best {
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

/// A model of the engine's clauses and the assumptions that falsifies the least weight of `soft`;
/// none if there is no model. Each better model is shown to `on_better`.
///
/// The search works on copies, so the engine gains only what it learns about its own clauses.
///
/// # Errors
/// The reason, if the budget ran out before the first model. After that, [`Best::stop`] tells it.
pub fn minimize(
    engine: &mut Cdcl,
    assumptions: &[Lit],
    soft: &SoftClauses,
    budget: &Budget,
    mut on_better: impl FnMut(&Best),
) -> Result<Option<Best>, Stop> {
    search(engine, assumptions, soft, budget, Turns::DEFAULT, &mut on_better)
}

/// How the two searches share the work, in the engine's ticks.
#[derive(Clone, Copy, Debug)]
struct Turns {
    core_guided: u64,
    improving: u64,
}

impl Turns {
    const DEFAULT: Self = Self { core_guided: 6_000_000, improving: 2_000_000 };
}

fn search(
    engine: &mut Cdcl,
    assumptions: &[Lit],
    soft: &SoftClauses,
    budget: &Budget,
    turns: Turns,
    on_better: &mut dyn FnMut(&Best),
) -> Result<Option<Best>, Stop> {
    engine.ensure_vars(soft.var_count());
    soft.steer(engine);
    if !decided(engine.solve(assumptions, budget))? {
        return Ok(None);
    }
    let mut bounds = Bounds::new(soft, engine.model(), on_better);
    let mut relaxed: Cdcl = engine.clone();
    assumptions.iter().for_each(|&lit| relaxed.add_clause(&[lit]));
    let goals: Vec<(Lit, u64)> = soft.relax(&mut relaxed);
    let improving = Improving::new(relaxed.clone(), goals.clone());
    let Err(end) = CoreGuided::new(relaxed, improving, turns, &mut bounds, budget).run(&goals);
    Ok(Some(bounds.finish(match end {
        End::Optimal => None,
        End::Stopped(stop) => Some(stop),
    })))
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;
    use tertium_cnf::{Cnf, Var};

    use super::*;

    #[test]
    fn every_sharing_of_the_work_finds_the_optimum() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        for round in 0..360 {
            let vars = rng.random_range(1..=8);
            let clause = |rng: &mut ChaCha8Rng, shortest| -> Vec<Lit> {
                let len = rng.random_range(shortest..=3);
                (0..len).map(|_| Var::new(rng.random_range(0..vars)).lit(rng.random())).collect()
            };
            let hard: Cnf = (0..rng.random_range(0..12)).map(|_| clause(&mut rng, 2)).collect();
            let assumed = if round % 4 == 0 { clause(&mut rng, 0) } else { Vec::new() };
            let (heaviest, most) = [(1, 40), (5, 30), (300, 12), (1 << 62, 3)][round / 3 % 4];
            let mut soft = SoftClauses::new();
            for _ in 0..rng.random_range(0..=most) {
                soft.add(&clause(&mut rng, 0), rng.random_range(0..=heaviest)).unwrap();
            }
            let is_model = |values: &Assignment| {
                hard.is_satisfied_by(values) && assumed.iter().all(|&lit| values.satisfies(lit))
            };
            let optimum = (0..1u32 << vars)
                .map(|bits| {
                    Assignment::from((0..vars).map(|i| bits >> i & 1 == 1).collect::<Vec<_>>())
                })
                .filter(is_model)
                .map(|values| soft.cost(&values))
                .min();

            let turns = [
                Turns::DEFAULT,
                Turns { core_guided: 1, improving: 1 << 30 },
                Turns { core_guided: 200, improving: 50 },
            ][round % 3];
            let mut engine = Cdcl::new();
            engine.add_cnf(&hard);
            let mut costs = Vec::new();
            let best =
                search(&mut engine, &assumed, &soft, &Budget::unlimited(), turns, &mut |best| {
                    assert!(is_model(best.model()) && soft.cost(best.model()) == best.cost());
                    assert!(Some(best.lower_bound()) <= optimum, "round {round}");
                    costs.push(best.cost());
                });
            let found = best.unwrap().map(|best| (best.cost(), best.lower_bound(), best.stop()));
            assert_eq!(found, optimum.map(|cost| (cost, cost, None)), "round {round}");
            assert!(costs.is_sorted_by(|a, b| a > b) && costs.last() == optimum.as_ref());
        }
    }
}
