//! The `tertium` command.

#![forbid(unsafe_code)]

mod failure;
mod input;
mod limits;
mod methods;
mod output;
mod progress;
mod queries;
mod random;
mod states;
mod verify;

use std::process::ExitCode;

use clap::Parser;

use crate::failure::Failure;

/// Propositional and finite-domain logic: rules in, a checked answer out.
#[derive(Debug, Parser)]
#[command(name = "tertium", version)]
enum Command {
    #[command(flatten)]
    Queries(queries::Command),
    #[command(flatten)]
    States(states::Command),
    #[command(flatten)]
    Methods(methods::Command),
    #[command(flatten)]
    Verify(verify::Command),
    #[command(flatten)]
    Random(random::Command),
}

fn main() -> ExitCode {
    let result: Result<ExitCode, Failure> = match Command::parse() {
        Command::Queries(command) => command.run(),
        Command::States(command) => command.run(),
        Command::Methods(command) => command.run(),
        Command::Verify(command) => command.run(),
        Command::Random(command) => command.run(),
    };
    result.unwrap_or_else(Failure::report)
}
