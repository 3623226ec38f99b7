//! Random instances: `random` and `phase`.

mod generate;
mod phase;
mod plot;
mod report;

use std::process::ExitCode;

use clap::{Args, Subcommand, ValueEnum};
use tertium::local::ClauseModel;

use crate::failure::Failure;

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Write random clauses in DIMACS
    Random(generate::Generate),
    /// Measure the phase transition of random clauses
    Phase(phase::Phase),
}

impl Command {
    pub(crate) fn run(self) -> Result<ExitCode, Failure> {
        match self {
            Self::Random(command) => command.run()?,
            Self::Phase(command) => command.run()?,
        }
        Ok(ExitCode::SUCCESS)
    }
}

/// How a clause is drawn.
#[derive(Args, Clone, Copy, Debug)]
struct Drawing {
    /// Literals in a clause
    #[arg(short = 'k', long, value_name = "K", default_value_t = 3)]
    width: usize,
    /// How a clause is drawn
    #[arg(long, value_enum, default_value_t = Model::Distinct)]
    model: Model,
    /// The same seed gives the same clauses
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Model {
    /// Distinct variables with random signs
    Distinct,
    /// Each literal by itself, so a variable may repeat
    Independent,
    /// Distinct variables, and true in a hidden model
    Planted,
}

impl From<Model> for ClauseModel {
    fn from(model: Model) -> Self {
        match model {
            Model::Distinct => Self::Distinct,
            Model::Independent => Self::Independent,
            Model::Planted => Self::Planted,
        }
    }
}
