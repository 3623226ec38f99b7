//! Questions about a problem: `solve`, `prove`, `explain`, `options`, `health` and `optimize`.

mod ask;
mod optimize;
mod proof;
mod question;
mod report;
mod search;
mod solve;

use std::process::ExitCode;

use clap::Subcommand;

use crate::failure::Failure;

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Find a model (exit 10), or show that there is none (exit 20)
    Solve(solve::Solve),
    /// Decide whether the rules entail a formula (exit 0) or not (exit 10)
    Prove(solve::Prove),
    /// Find a minimal set of rules that clash
    Explain(ask::Explain),
    /// List what each variable can still be
    Options(ask::Options),
    /// Look for dead values, redundant rules and conditions that never hold
    Health(ask::Health),
    /// Find a best model
    Optimize(optimize::Optimize),
}

impl Command {
    pub(crate) fn run(self) -> Result<ExitCode, Failure> {
        let code: u8 = match self {
            Self::Solve(command) => command.run(),
            Self::Prove(command) => command.run(),
            Self::Explain(command) => command.run(),
            Self::Options(command) => command.run(),
            Self::Health(command) => command.run(),
            Self::Optimize(command) => command.run(),
        }?;
        Ok(ExitCode::from(code))
    }
}
