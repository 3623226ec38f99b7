use clap::{Args, ValueEnum};
use tertium::prelude::{Chaos, Ddfw, Gsat, GsatWalk, ProbSat, Wsat};
use tertium::{Engine, Formula, Outcome, SolverBuilder, Stop};

use super::proof::Proof;
use super::question::{Asked, Question};
use crate::failure::Failure;

/// How `solve` and `prove` search.
#[derive(Args, Debug)]
#[command(next_help_heading = "Search")]
pub(super) struct Search {
    /// The method that decides
    #[arg(long, value_enum, default_value_t = EngineName::Auto)]
    engine: EngineName,
    /// Give up after this many conflicts (`auto` and `cdcl`)
    #[arg(long, value_name = "N")]
    conflicts: Option<u64>,
    /// Have the proof checker confirm a refutation before it is reported
    #[arg(long)]
    check_refutation: bool,
    #[command(flatten)]
    pub(super) proof: Proof,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum EngineName {
    Auto,
    Cdcl,
    Dpll,
    Lookahead,
    #[value(name = "2sat")]
    TwoSat,
    Resolution,
    Splitting,
    TruthTable,
    Tableau,
    Chaos,
    Gsat,
    GsatWalk,
    Wsat,
    Probsat,
    Ddfw,
}

impl Search {
    pub(super) fn builder(&self, question: &Question) -> Result<SolverBuilder, Failure> {
        let (is_threaded, has_proof): (bool, bool) =
            (question.effort.threads.get() > 1, self.proof.path.is_some());
        let learns: bool = matches!(self.engine, EngineName::Auto | EngineName::Cdcl);
        if !learns && (is_threaded || has_proof || self.conflicts.is_some()) {
            return Err(Failure::usage(
                "--threads, --conflicts and --proof need the engine `auto` or `cdcl`",
            ));
        }
        if is_threaded && has_proof {
            return Err(Failure::usage(
                "only a search on one thread writes a proof; leave out --threads",
            ));
        }
        let builder = question
            .builder()
            .engine(self.engine.engine())
            .check_refutations(self.check_refutation);
        Ok(self.conflicts.into_iter().fold(builder, SolverBuilder::conflict_limit))
    }

    pub(super) fn run(&self, asked: &mut Asked) -> Result<Outcome, Failure> {
        let assumptions: Vec<Formula> = asked.assumptions.clone();
        let outcome: Outcome = match &self.proof.path {
            Some(path) => self.proof.write(path, asked)?,
            None => asked.solver.check_assuming(assumptions)?,
        };
        match outcome {
            Outcome::Unknown(stop @ Stop::TooLarge(_)) if self.engine == EngineName::TwoSat => {
                Err(Failure::input(stop))
            }
            Outcome::Unknown(fault @ Stop::Fault(_)) => Err(fault.into()),
            outcome => Ok(outcome),
        }
    }
}

impl EngineName {
    fn engine(self) -> Engine {
        match self {
            Self::Auto => Engine::Auto,
            Self::Cdcl => Engine::Cdcl,
            Self::Dpll => Engine::Dpll,
            Self::Lookahead => Engine::Lookahead,
            Self::TwoSat => Engine::TwoSat,
            Self::Resolution => Engine::Resolution,
            Self::Splitting => Engine::Splitting,
            Self::TruthTable => Engine::TruthTable,
            Self::Tableau => Engine::Tableau,
            Self::Chaos => Chaos::new().into(),
            Self::Gsat => Gsat::new().into(),
            Self::GsatWalk => GsatWalk::new().into(),
            Self::Wsat => Wsat::new().into(),
            Self::Probsat => ProbSat::new().into(),
            Self::Ddfw => Ddfw::new().into(),
        }
    }
}
