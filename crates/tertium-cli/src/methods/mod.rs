//! The textbook methods: `show` and `convert`.

mod convert;
mod show;
mod walk;

use std::process::ExitCode;

use clap::Subcommand;

use crate::failure::Failure;

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Rewrite the rules in a normal form, which reads back in
    Convert(convert::Convert),
    /// Show the steps of a textbook method
    #[command(subcommand)]
    Show(show::Show),
}

impl Command {
    pub(crate) fn run(self) -> Result<ExitCode, Failure> {
        match self {
            Self::Convert(command) => command.run(),
            Self::Show(command) => command.run(),
        }
        .map(|()| ExitCode::SUCCESS)
    }
}
