//! Proof checking: `verify`.

use std::io::{self, BufRead, Read, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Subcommand, ValueEnum};
use tertium::Budget;
use tertium::dimacs::Document;
use tertium_check::{Checker, Error, Format, Report};

use crate::failure::{Failure, tell};
use crate::input::{cannot_read, open_bytes, origin};
use crate::limits::Limits;
use crate::{output, problem};

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Check that a DRAT or LRAT proof refutes a DIMACS file
    Verify(Verify),
}

#[derive(Args, Debug)]
pub(crate) struct Verify {
    /// DIMACS CNF, plain or compressed; `-` is standard input
    file: PathBuf,
    /// The proof, text or binary, plain or compressed; `-` is standard input
    proof: PathBuf,
    /// The proof's format [default: told by its content]
    #[arg(long, value_enum)]
    format: Option<FormatName>,
    /// Also check the DRAT lemmas that the refutation does not use
    #[arg(long)]
    every_lemma: bool,
    /// Print the verdict alone
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum FormatName {
    Drat,
    BinaryDrat,
    Lrat,
    BinaryLrat,
}

impl Command {
    pub(crate) fn run(self) -> Result<ExitCode, Failure> {
        let Self::Verify(verify) = self;
        let verdict: Result<Report, Failure> = verify.check();
        let mut out = output::stdout();
        let printed = match &verdict {
            Ok(_) if verify.quiet => writeln!(out, "s VERIFIED"),
            Ok(report) => {
                let (format, checked, all) =
                    (report.format(), report.checked_lemmas(), report.lemmas());
                writeln!(out, "c {format}: checked {checked} of {all} lemmas\ns VERIFIED")
            }
            Err(Failure::Usage(_)) => Ok(()),
            Err(_) => writeln!(out, "s NOT VERIFIED"),
        };
        // A closed pipe must not turn a refusal into success.
        let flushed = printed.and_then(|()| out.flush());
        match verdict {
            Ok(_) => Ok(flushed.map(|()| ExitCode::SUCCESS)?),
            Err(Failure::Stopped(stop)) => {
                tell(format_args!("stopped: {stop}"));
                Ok(ExitCode::FAILURE)
            }
            Err(failure) => Err(failure),
        }
    }
}

impl Verify {
    fn check(&self) -> Result<Report, Failure> {
        if self.file.as_os_str() == "-" && self.proof.as_os_str() == "-" {
            return Err(Failure::usage("FILE and PROOF cannot both be standard input"));
        }
        let budget: Budget = self.limits.budget();
        let document: Document = problem::read_cnf(&self.file, &budget)?;
        if document.is_renumbered() {
            let cause: &str =
                "its variable numbers are too sparse for a proof; number them without gaps";
            return Err(Failure::in_file(origin(&self.file), cause));
        }
        let checker: Checker = Checker::new().every_lemma(self.every_lemma);
        let checker: Checker = self.format.map_or(checker, |name| checker.format(name.into()));
        let mut proof: Box<dyn BufRead> = open_bytes(&self.proof)?;
        let verdict: Result<Report, Error> = checker
            .check(document.cnf(), &mut proof, &budget)
            .and_then(|report| skip_rest(&mut proof, &budget).map(|()| report));
        verdict.map_err(|error| match error {
            Error::Stopped(stop) => stop.into(),
            Error::Io(error) => cannot_read(&origin(&self.proof), &error),
            refusal => Failure::in_file(origin(&self.proof), refusal),
        })
    }
}

/// The checker stops at the empty clause, but only its end shows that a compressed file is whole.
fn skip_rest(proof: &mut impl Read, budget: &Budget) -> Result<(), Error> {
    while io::copy(&mut proof.take(1 << 20), &mut io::sink())? > 0 {
        budget.check()?;
    }
    Ok(())
}

impl From<FormatName> for Format {
    fn from(name: FormatName) -> Self {
        match name {
            FormatName::Drat => Self::Drat,
            FormatName::BinaryDrat => Self::BinaryDrat,
            FormatName::Lrat => Self::Lrat,
            FormatName::BinaryLrat => Self::BinaryLrat,
        }
    }
}
