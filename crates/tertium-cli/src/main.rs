//! The `tertium` command.

#![forbid(unsafe_code)]

mod completions;
mod cube;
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

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::failure::Failure;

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
    let result: Result<ExitCode, Failure> = match Command::parse_from(arguments()) {
        Command::Queries(command) => command.run(),
        Command::States(command) => command.run(),
        Command::Methods(command) => command.run(),
        Command::Verify(command) => command.run(),
        Command::Cube(command) => command.run(),
        Command::Random(command) => command.run(),
        Command::Completions(command) => command.run(),
    };
    result.unwrap_or_else(Failure::report)
}

/// The arguments, with `solve` put in where the first is a file or an option.
fn arguments() -> Vec<OsString> {
    let mut arguments: Vec<OsString> = std::env::args_os().collect();
    let Some(first) = arguments.get(1) else { return arguments };
    let word = first.to_string_lossy();
    let is_ours: bool = Command::has_subcommand(&word)
        || ["help", "-h", "--help", "-V", "--version"].contains(&&*word);
    // Any other word is more likely a mistyped command, for which clap has a better message.
    if !is_ours && (word.starts_with('-') || word.contains(['.', '/']) || Path::new(first).exists())
    {
        arguments.insert(1, "solve".into());
    }
    arguments
}
