//! The options of `tertium show walk`.

use clap::{Args, ValueEnum};
use tertium::Budget;
use tertium::local::{Chaos, Gsat, GsatWalk, LocalSearch, ProbSat, Trace, Walk, Wsat};
use tertium::methods::NamedClauses;
use tertium::methods::show::Figure;

use crate::failure::Failure;

#[derive(Args, Debug)]
pub(crate) struct WalkOptions {
    /// The local search
    #[arg(long, value_enum, default_value_t = Method::Gsat)]
    engine: Method,
    /// Start afresh at most this often
    #[arg(long, value_name = "N", default_value_t = 5)]
    max_tries: u64,
    /// Flip at most this often in a try (`chaos` never flips)
    #[arg(long, value_name = "N", default_value_t = 20)]
    max_flips: u64,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Method {
    Chaos,
    Gsat,
    GsatWalk,
    Wsat,
    Probsat,
}

impl WalkOptions {
    pub(super) fn figure(
        &self,
        clauses: &NamedClauses,
        budget: &Budget,
    ) -> Result<Figure, Failure> {
        let (tries, flips): (u64, u64) = (self.max_tries, self.max_flips);
        let method: LocalSearch = match self.engine {
            Method::Chaos => Chaos::new().max_tries(tries).into(),
            Method::Gsat => Gsat::new().max_tries(tries).max_flips(flips).into(),
            Method::GsatWalk => GsatWalk::new().max_tries(tries).max_flips(flips).into(),
            Method::Wsat => Wsat::new().max_tries(tries).max_flips(flips).into(),
            Method::Probsat => ProbSat::new().max_tries(tries).max_flips(flips).into(),
        };
        let trace: Trace = Walk::new(&clauses.cnf, method).seed(self.seed).trace(budget)?;
        Ok(Figure::walk(&trace, &clauses.cnf, &clauses.names)?)
    }
}
