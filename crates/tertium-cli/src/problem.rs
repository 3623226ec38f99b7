//! From the arguments to a solver that holds the problem.

use std::fmt::Display;
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::Args;
use tertium::dimacs::{self, Document, Warning, Weight};
use tertium::{Budget, Error, Formula, Solver, SolverBuilder, Stop};

use crate::failure::{Failure, tell};
use crate::input::{Format, Input, cannot_read};
use crate::limits::Limits;
use crate::mark::Mark;

/// Where the problem comes from.
#[derive(Args, Clone, Debug)]
pub(crate) struct Source {
    /// The text form, DIMACS CNF or WCNF, plain or compressed; `-` is standard input
    #[arg(value_name = "FILE")]
    file: Option<PathBuf>,
    /// The problem itself, in place of FILE
    #[arg(short = 'e', long = "expression", value_name = "TEXT", allow_hyphen_values = true)]
    text: Option<String>,
    /// Do not take DIMACS comments such as `c 12 NAME` for the names of variables
    #[arg(long)]
    no_names: bool,
}

impl Source {
    pub(crate) fn path(&self) -> Option<&Path> {
        self.file.as_deref()
    }

    /// With neither FILE nor `-e`, takes standard input, unless that would wait for typing.
    pub(crate) fn default_to_piped_input(&mut self) {
        if self.file.is_none() && self.text.is_none() && !io::stdin().is_terminal() {
            self.file = Some("-".into());
        }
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
        self.load_for(Purpose::Other, limits)
    }

    pub(crate) fn load_for(&self, purpose: Purpose, limits: &Limits) -> Result<Solver, Failure> {
        Ok(self.read(self.open()?, limits.builder(), purpose, &limits.budget())?.0)
    }

    /// As [`load`](Self::load), for what [`open`](Self::open) gave.
    pub(crate) fn read(
        &self,
        mut input: Input,
        builder: SolverBuilder,
        purpose: Purpose,
        budget: &Budget,
    ) -> Result<(Solver, Contents), Failure> {
        let builder = if self.file.is_some() { builder.origin(&input.origin) } else { builder };
        let document = match input.format {
            Format::Text => {
                let text = input.text(budget)?;
                let solver = builder.parse(&text).map_err(|error| in_file(error, &input, &text))?;
                return Ok((solver, Contents::default()));
            }
            Format::Wcnf => dimacs::read_weighted(&mut input, budget),
            Format::Cnf | Format::Numbers => dimacs::read_with_xors(&mut input, budget),
        };
        let document = document.map_err(|error| in_dimacs(error, &input))?;
        let document = if self.no_names { document.without_names() } else { document };
        match (document.literal_weights(), purpose) {
            (Err(error), Purpose::Counting) => return Err(in_dimacs(error, &input)),
            (Err(error), Purpose::Copying) => warn(&input.origin, error),
            _ => {}
        }
        let heeds_weights = purpose != Purpose::Other && document.asks_for_weighted_count();
        for warning in document.warnings() {
            match warning {
                Warning::LiteralWeights if heeds_weights => {}
                Warning::ImpliedWeight { .. } | Warning::UnshownWeight { .. } if !heeds_weights => {
                }
                _ if warning.is_about_names() => {
                    warn(&input.origin, format_args!("{warning}; --no-names ignores all names"));
                }
                _ => warn(&input.origin, warning),
            }
        }
        let contents = Contents::of(&document);
        Ok((builder.load(document), contents))
    }
}

/// What a command does with the weights of literals.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Counting,
    /// It writes them out again.
    Copying,
    Other,
}

/// What kinds of line a DIMACS file has.
#[derive(Clone, Copy, Default)]
pub(crate) struct Contents {
    /// Whether a proof checker can read it as it is.
    pub(crate) is_plain_cnf: bool,
    pub(crate) has_soft_clauses: bool,
}

impl Contents {
    fn of(document: &Document) -> Self {
        Self {
            is_plain_cnf: document.weights().is_none() && document.xors().is_empty(),
            has_soft_clauses: document
                .weights()
                .into_iter()
                .flatten()
                .any(|&it| it != Weight::Hard),
        }
    }
}

/// Reads the clauses of a DIMACS CNF file, and prints any warnings that are not about its names.
pub(crate) fn read_cnf(path: &Path, budget: &Budget) -> Result<Document, Failure> {
    let mut input = Input::open(path)?;
    let document = dimacs::read(&mut input, budget).map_err(|error| in_dimacs(error, &input))?;
    let document = document.without_names();
    document.warnings().iter().for_each(|warning| warn(&input.origin, warning));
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

/// A file that is not in the text form may be in a format that has a name.
fn in_file(error: Error, input: &Input, text: &str) -> Failure {
    const LINES_LOOKED_AT: usize = 10_000;
    let mut lines = (1..=LINES_LOOKED_AT).zip(text.lines());
    let foreign = lines.find_map(|(number, line)| {
        let cause = dimacs::foreign_format(line).filter(|_| matches!(error, Error::Parse(_)))?;
        Some(Mark::in_dimacs(&input.origin, (number, 1), Some(line), &cause))
    });
    foreign.map_or_else(|| in_text(error, &input.origin, text), Failure::from)
}

fn in_dimacs(error: dimacs::Error, input: &Input) -> Failure {
    match error {
        dimacs::Error::Malformed { line, column, cause } => {
            let place = (line as usize, column as usize);
            Mark::in_dimacs(&input.origin, place, input.line(place.0).as_deref(), &cause).into()
        }
        dimacs::Error::Io(error) => cannot_read(&input.origin, &error),
        dimacs::Error::Stopped(stop @ (Stop::TooLarge(_) | Stop::MemoryLimit)) => {
            Failure::in_file(&input.origin, stop)
        }
        other => Error::from(other).into(),
    }
}

fn warn(origin: &str, warning: impl Display) {
    tell(format_args!("warning: {origin}: {warning}"));
}
