//! Answers on standard output.

use std::fmt::{Display, Write as _};
use std::io::{self, Write};

use serde::Serialize;
use tertium::{Model, Outcome, Stop};

use crate::failure::Failure;
use crate::{json, output};

pub(super) const SAT: u8 = 10;
pub(super) const UNSAT: u8 = 20;
pub(super) const OPTIMUM: u8 = 30;
pub(super) const UNKNOWN: u8 = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    Text,
    Json,
    /// The `s`, `v`, `o` and `c` lines of the SAT Competition and the MaxSAT Evaluation.
    Protocol,
}

pub(super) type Out = output::Stdout;

pub(super) struct Report {
    pub(super) style: Style,
    pub(super) out: Out,
}

impl Report {
    pub(super) fn new(style: Style) -> Self {
        Self { style, out: output::stdout() }
    }

    /// Prints `answer` as JSON or lets `write` print it, and passes the exit code on. That still tells
    /// the answer if nobody reads the output.
    pub(super) fn finish(
        mut self,
        code: u8,
        answer: &impl Serialize,
        write: impl FnOnce(&mut Out) -> io::Result<()>,
    ) -> Result<u8, Failure> {
        let written: io::Result<()> = match self.style {
            Style::Json => json::write_line(&mut self.out, answer),
            Style::Text | Style::Protocol => write(&mut self.out),
        };
        match written.and_then(|()| self.out.flush()).map_err(Failure::from) {
            Ok(()) | Err(Failure::ClosedPipe) => Ok(code),
            Err(failure) => Err(failure),
        }
    }

    pub(super) fn outcome(self, outcome: &Outcome) -> Result<u8, Failure> {
        let code: u8 = match outcome {
            Outcome::Sat(_) => SAT,
            Outcome::Unsat => UNSAT,
            Outcome::Unknown(_) => UNKNOWN,
        };
        let protocol: bool = self.style == Style::Protocol;
        self.finish(code, outcome, |out| match (outcome, protocol) {
            (Outcome::Sat(model), true) => write_literals(out, "SATISFIABLE", model),
            (Outcome::Sat(model), false) => write_model(out, "sat", model),
            (Outcome::Unsat, true) => writeln!(out, "s UNSATISFIABLE"),
            (Outcome::Unsat, false) => writeln!(out, "unsat"),
            (Outcome::Unknown(stop), true) => writeln!(out, "c {stop}\ns UNKNOWN"),
            (Outcome::Unknown(stop), false) => writeln!(out, "unknown: {stop}"),
        })
    }

    /// As [`outcome`](Self::outcome), with no model.
    pub(super) fn status(self, outcome: &Outcome) -> Result<u8, Failure> {
        if !outcome.is_sat() {
            return self.outcome(outcome);
        }
        let status = if self.style == Style::Protocol { "s SATISFIABLE" } else { "sat" };
        self.finish(SAT, &serde_json::json!({"status": "sat"}), |out| writeln!(out, "{status}"))
    }

    /// Reports a stop as the answer "unknown", and passes any other failure on.
    pub(super) fn failure(self, failure: Failure) -> Result<u8, Failure> {
        self.outcome(&Outcome::Unknown(stop_of(failure)?))
    }
}

/// The stop that `failure` is, or else the failure.
pub(super) fn stop_of(failure: Failure) -> Result<Stop, Failure> {
    if let Failure::Stopped(stop) = failure { Ok(stop) } else { Err(failure) }
}

/// Writes a heading, and below it the lines of `body`.
pub(super) fn write_section(
    out: &mut Out,
    heading: impl Display,
    body: impl Display,
) -> io::Result<()> {
    let body: String = body.to_string();
    writeln!(out, "{heading}{}{body}", if body.is_empty() { "" } else { "\n" })
}

/// Writes a heading, and below it one variable a line.
pub(super) fn write_model(out: &mut Out, heading: impl Display, model: &Model) -> io::Result<()> {
    write_section(out, heading, format_args!("{model:#}"))
}

pub(super) fn write_literals(out: &mut Out, status: &str, model: &Model) -> io::Result<()> {
    const LINE_WIDTH: usize = 66;
    writeln!(out, "s {status}")?;
    let mut line = String::new();
    for literal in model.dimacs_literals() {
        if line.len() > LINE_WIDTH {
            writeln!(out, "v{line}")?;
            line.clear();
        }
        write!(line, " {literal}").map_err(io::Error::other)?;
    }
    writeln!(out, "v{line} 0")
}
