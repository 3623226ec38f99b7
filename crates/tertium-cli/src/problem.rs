//! From the arguments to a solver that holds the problem.

use std::io::BufRead;
use std::path::{Path, PathBuf};

use clap::Args;
use tertium::dimacs::{self, Document};
use tertium::{Budget, Error, Formula, Solver, SolverBuilder};

use crate::failure::{Failure, Mark, tell};
use crate::input::{Format, Input, cannot_read};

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
    pub(crate) fn of_file(path: &Path) -> Self {
        Self { file: Some(path.to_owned()), text: None }
    }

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
    pub(crate) fn load(&self, builder: SolverBuilder) -> Result<Solver, Failure> {
        self.read(self.open()?, builder)
    }

    /// As [`load`](Self::load), for what [`open`](Self::open) gave.
    pub(crate) fn read(&self, mut input: Input, builder: SolverBuilder) -> Result<Solver, Failure> {
        let builder: SolverBuilder =
            if self.file.is_some() { builder.origin(&input.origin) } else { builder };
        let is_weighted: bool = input.format == Format::Wcnf
            || input.format == Format::Numbers && input.origin.contains(".wcnf");
        let solver: Result<Solver, Error> = if input.format == Format::Text {
            let text: String = input.text()?;
            if text.trim().is_empty() {
                tell(format_args!("warning: {} is empty", input.origin));
            }
            return builder.parse(&text).map_err(|error| in_text(error, &input.origin, &text));
        } else if is_weighted {
            builder.read_wcnf(&mut input.reader)
        } else {
            builder.read_dimacs(&mut input.reader)
        };
        let solver: Solver = solver.map_err(|error| self.in_dimacs(error, &input.origin))?;
        warn(&input.origin, solver.warnings());
        Ok(solver)
    }

    fn in_dimacs(&self, error: Error, origin: &str) -> Failure {
        match error {
            Error::Dimacs(dimacs::Error::Malformed { line, column, cause }) => {
                let (line, column): (usize, usize) = (line as usize, column as usize);
                let text: Option<String> = self.line(line);
                let rest = text.iter().flat_map(|text| text.chars().skip(column.saturating_sub(1)));
                let width: usize = rest.take_while(|next| !next.is_whitespace()).count();
                let (origin, cause): (String, String) = (origin.to_owned(), cause.to_string());
                Failure::Marked(Box::new(Mark {
                    origin,
                    line,
                    column,
                    width,
                    text,
                    cause,
                    hint: None,
                }))
            }
            Error::Dimacs(dimacs::Error::Io(error)) => cannot_read(origin, &error),
            other => other.into(),
        }
    }

    /// A line of the input, if that can be read a second time.
    fn line(&self, number: usize) -> Option<String> {
        if self.path().is_some_and(|path| path == "-" || !path.is_file()) {
            return None;
        }
        self.open().ok()?.reader.lines().nth(number.checked_sub(1)?)?.ok()
    }
}

/// Reads a DIMACS CNF file, and prints any warnings.
pub(crate) fn read_cnf(path: &Path, budget: &Budget) -> Result<Document, Failure> {
    let source: Source = Source::of_file(path);
    let mut input: Input = source.open()?;
    let document: Document = dimacs::read(&mut input.reader, budget)
        .map_err(|error| source.in_dimacs(error.into(), &input.origin))?;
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
        Error::Parse(error) => Failure::Marked(Box::new(Mark {
            origin: origin.to_owned(),
            line: error.line(),
            column: error.column(),
            width: text.get(error.span()).map_or(0, |marked| marked.chars().count()),
            text: Some(
                text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default().to_owned(),
            ),
            cause: error.cause().to_string(),
            hint: error.hint().map(str::to_owned),
        })),
        Error::Stopped(stop) => stop.into(),
        other => Failure::in_file(origin, other),
    }
}

fn warn(origin: &str, warnings: &[dimacs::Warning]) {
    warnings.iter().for_each(|warning| tell(format_args!("warning: {origin}: {warning}")));
}
