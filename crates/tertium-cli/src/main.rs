//! The `tertium` command.

#![forbid(unsafe_code)]

mod arguments;
mod completions;
mod cube;
mod effort;
mod failure;
mod input;
mod json;
mod limits;
mod mark;
mod methods;
mod output;
mod problem;
mod progress;
mod queries;
mod random;
mod states;
mod verify;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

use crate::failure::{Failure, USAGE};

const SHORT_FORM: &str = "`tertium FILE [PROOF]` is short for `tertium solve FILE [PROOF]`.";

/// Propositional and finite-domain logic: rules in, a checked answer out.
#[derive(Debug, Parser)]
#[command(name = "tertium", version, after_help = SHORT_FORM)]
enum Command {
    #[command(flatten)]
    Queries(queries::Command),
    #[command(flatten)]
    States(states::Command),
    #[command(flatten)]
    Methods(methods::Command),
    #[command(flatten)]
    Verify(verify::Command),
    /// Split a problem into independent DIMACS files, for many machines
    Cube(cube::Cube),
    #[command(flatten)]
    Random(random::Command),
    #[command(flatten)]
    Completions(completions::Command),
}

fn main() -> ExitCode {
    let result = match Command::try_parse_from(arguments::translated()) {
        Ok(command) => command.run(),
        Err(error) => print_usage(&error),
    };
    result.unwrap_or_else(Failure::report)
}

impl Command {
    fn run(self) -> Result<ExitCode, Failure> {
        match self {
            Self::Queries(command) => command.run(),
            Self::States(command) => command.run(),
            Self::Methods(command) => command.run(),
            Self::Verify(command) => command.run(),
            Self::Cube(command) => command.run(),
            Self::Random(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}

/// Prints the help, the version, or what is wrong with the arguments. The parser's own way to do so
/// would not notice a failed write.
fn print_usage(message: &clap::Error) -> Result<ExitCode, Failure> {
    let printed = message.print().and_then(|()| io::stdout().flush());
    if message.use_stderr() {
        return Ok(ExitCode::from(USAGE));
    }
    Ok(printed.map(|()| ExitCode::SUCCESS)?)
}
