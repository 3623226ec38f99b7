//! `tertium convert`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use tertium::Solver;
use tertium::methods::Target;
use tertium::methods::formula::Notation;

use crate::failure::Failure;
use crate::limits::Limits;
use crate::output::write_to;
use crate::problem::{Assumptions, Purpose, Source};

#[derive(Args, Debug)]
pub(crate) struct Convert {
    #[command(flatten)]
    source: Source,
    /// The form to write
    #[arg(long, value_enum, value_name = "FORM")]
    to: Form,
    /// Write the connectives as Unicode signs
    #[arg(long)]
    unicode: bool,
    /// Write to this file in place of standard output
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    assumptions: Assumptions,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Form {
    /// Negation normal form, rule by rule
    Nnf,
    /// An equivalent disjunctive normal form
    Dnf,
    /// Equivalent clauses
    Cnf,
    /// Clauses with a new variable for each subformula
    Tseitin,
    /// Clauses of at most three literals, with new variables
    #[value(name = "3sat")]
    ThreeSat,
    /// DIMACS clauses with as many models, and with names in comments
    Dimacs,
}

impl Convert {
    pub(super) fn run(self) -> Result<(), Failure> {
        let purpose = if let Form::Dimacs = self.to { Purpose::Copying } else { Purpose::Other };
        let mut solver = self.source.load_for(purpose, &self.limits)?;
        self.assumptions
            .parse(&solver)?
            .into_iter()
            .try_for_each(|formula| solver.require(formula))?;
        let output: Vec<u8> = self.output(&solver)?;
        write_to(self.out.as_deref(), |out| out.write_all(&output))
    }

    fn output(&self, solver: &Solver) -> Result<Vec<u8>, Failure> {
        let target: Target = match self.to {
            Form::Nnf => Target::Nnf,
            Form::Dnf => Target::Dnf,
            Form::Cnf => Target::Cnf,
            Form::Tseitin => Target::Tseitin,
            Form::ThreeSat => Target::ThreeSat,
            Form::Dimacs => {
                let mut bytes: Vec<u8> = Vec::new();
                solver.write_dimacs(&mut bytes)?;
                return Ok(bytes);
            }
        };
        let notation: Notation = if self.unicode { Notation::Unicode } else { Notation::Ascii };
        let text: String = solver.convert(target)?.to_text(notation)?;
        // An empty file would not read back in.
        Ok(if text.is_empty() { b"true\n".to_vec() } else { text.into_bytes() })
    }
}
