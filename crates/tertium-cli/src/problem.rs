//! From the arguments to a solver that holds the problem.

use std::path::{Path, PathBuf};

use clap::Args;
use tertium::dimacs::{self, Document};
use tertium::{Budget, Error, Formula, Solver, SolverBuilder, Stop};

use crate::failure::{Failure, tell};
use crate::input::{Format, Input, cannot_read};
use crate::limits::Limits;
use crate::mark::Mark;

/// Where the problem comes from.
#[derive(Args, Clone, Debug)]
pub(crate) struct Source {
    /// The text form, DIMACS CNF or WCNF, plain or compressed; `-` is standard input
    #[arg(value_name = "FILE", required_unless_present = "text")]
    file: Option<PathBuf>,
    /// The problem itself, in place of FILE
    #[arg(short = 'e', long = "expression", value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,
}

impl Source {
    pub(crate) fn path(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// With `-e` there is no FILE, so the argument in its place is the next one.
    pub(crate) fn take_displaced(&mut self) -> Option<PathBuf> {
        self.file.take_if(|_| self.text.is_some())
    }

    pub(crate) fn open(&self) -> Result<Input, Failure> {
        match (&self.file, &self.text) {
            (Some(path), None) => Input::open(path),
            (None, Some(text)) => Input::inline(text),
            _ => Err(Failure::usage("give either FILE or `-e TEXT`")),
        }
    }

    /// Reads the problem, and prints any warnings.
    pub(crate) fn load(&self, limits: &Limits) -> Result<Solver, Failure> {
        self.read(self.open()?, limits.builder(), &limits.budget())
    }

    /// As [`load`](Self::load), for what [`open`](Self::open) gave.
    pub(crate) fn read(
        &self,
        mut input: Input,
        builder: SolverBuilder,
        budget: &Budget,
    ) -> Result<Solver, Failure> {
        let builder: SolverBuilder =
            if self.file.is_some() { builder.origin(&input.origin) } else { builder };
        let solver: Result<Solver, Error> = match input.format {
            Format::Text => {
                let text: String = input.text(budget)?;
                return builder.parse(&text).map_err(|error| in_text(error, &input.origin, &text));
            }
            Format::Wcnf => builder.read_wcnf(&mut input),
            Format::Cnf | Format::Numbers => builder.read_dimacs(&mut input),
        };
        let solver: Solver = solver.map_err(|error| in_dimacs(error, &input))?;
        warn(&input.origin, solver.warnings());
        Ok(solver)
    }
}

/// Reads a DIMACS CNF file, and prints any warnings.
pub(crate) fn read_cnf(path: &Path, budget: &Budget) -> Result<Document, Failure> {
    let mut input: Input = Input::open(path)?;
    let document: Document =
        dimacs::read(&mut input, budget).map_err(|error| in_dimacs(error.into(), &input))?;
    warn(&input.origin, document.warnings());
    Ok(document)
}

/// Formulas that hold for this run only.
#[derive(Args, Clone, Debug)]
pub(crate) struct Assumptions {
    /// Take this formula as given; for DIMACS also literals, as in "3 -7" (repeatable)
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    assume: Vec<String>,
}

impl Assumptions {
    pub(crate) fn parse(&self, solver: &Solver) -> Result<Vec<Formula>, Failure> {
        self.assume.iter().map(|text| formula(solver, text, "--assume")).collect()
    }
}

/// Reads the formula that the argument `origin` gives.
pub(crate) fn formula(solver: &Solver, text: &str, origin: &str) -> Result<Formula, Failure> {
    solver.formula(text).map_err(|error| in_text(error, origin, text))
}

fn in_text(error: Error, origin: &str, text: &str) -> Failure {
    match error {
        Error::Parse(error) => Mark::in_text(origin, text, &error).into(),
        Error::Stopped(stop) => stop.into(),
        other => Failure::in_file(origin, other),
    }
}

fn in_dimacs(error: Error, input: &Input) -> Failure {
    match error {
        Error::Dimacs(dimacs::Error::Malformed { line, column, cause }) => {
            let place: (usize, usize) = (line as usize, column as usize);
            Mark::in_dimacs(&input.origin, place, input.line(place.0).as_deref(), &cause).into()
        }
        Error::Dimacs(dimacs::Error::Io(error)) => cannot_read(&input.origin, &error),
        Error::Stopped(stop @ (Stop::TooLarge(_) | Stop::MemoryLimit)) => {
            Failure::in_file(&input.origin, stop)
        }
        other => other.into(),
    }
}

fn warn(origin: &str, warnings: &[dimacs::Warning]) {
    warnings.iter().for_each(|warning| tell(format_args!("warning: {origin}: {warning}")));
}
