//! Shell completions: `completions`.

use std::process::ExitCode;

use clap::{CommandFactory, Subcommand};
use clap_complete::Shell;

use crate::failure::Failure;
use crate::output::write_to;

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Print the script with which a shell completes commands and options
    Completions { shell: Shell },
}

impl Command {
    pub(crate) fn run(self) -> Result<ExitCode, Failure> {
        let Self::Completions { shell } = self;
        // The generator panics if a write fails, so it writes to memory.
        let mut script: Vec<u8> = Vec::new();
        clap_complete::generate(shell, &mut crate::Command::command(), "tertium", &mut script);
        write_to(None, |out| out.write_all(&script)).map(|()| ExitCode::SUCCESS)
    }
}
