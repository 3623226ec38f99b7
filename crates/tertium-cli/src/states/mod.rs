//! The models of a problem: `count`, `models`, `sample` and `cover`.

use std::process::ExitCode;

use clap::Subcommand;

use crate::failure::Failure;

#[derive(Debug, Subcommand)]
pub(crate) enum Command {}

impl Command {
    pub(crate) fn run(self) -> Result<ExitCode, Failure> {
        match self {}
    }
}
