//! Local search, random instances and the phase transition.
//!
//! The methods are engines for a solver's builder. [`Walk`] runs one on plain clauses.

pub use tertium_cnf::{Answer, Assignment, Cnf};
use tertium_dpll::lookahead::Lookahead;
use tertium_limits::{Budget, Stop};
use tertium_local::Trial;
pub use tertium_local::{Chaos, Ddfw, Gsat, GsatWalk, LocalSearch, OptionError, ProbSat, Wsat};
pub use tertium_local::{ClauseModel, Curve, PhaseExperiment, Point, RandomCnf};
pub use tertium_local::{Report, Search, Step, Trace, Walk};

/// Runs the experiment with the look-ahead engine, whose ticks are the effort, and returns a curve for
/// each size. It calls `on_trial` after each clause set, from whichever thread decided it.
///
/// ```
/// use tertium::Budget;
/// use tertium::local::{ClauseModel, PhaseExperiment, phase_transition};
///
/// let experiment = PhaseExperiment::new(ClauseModel::Distinct, 3, &[30], &[3.0, 4.0, 5.0, 6.0])?;
/// let curves = phase_transition(&experiment, &Budget::unlimited(), || ())?;
/// assert!((4.0..5.0).contains(&curves[0].crossover().unwrap()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`PhaseExperiment::run`].
pub fn phase_transition(
    experiment: &PhaseExperiment,
    budget: &Budget,
    on_trial: impl Fn() + Sync,
) -> Result<Vec<Curve>, Stop> {
    experiment.run(budget, |cnf| {
        let mut search = Lookahead::new(cnf, &[], budget)?;
        let satisfiable = match search.run(u64::MAX, budget) {
            Answer::Sat(_) => true,
            Answer::Unsat => false,
            Answer::Unknown(stop) => return Err(stop),
        };
        on_trial();
        Ok(Trial::new(satisfiable, search.ticks()))
    })
}
