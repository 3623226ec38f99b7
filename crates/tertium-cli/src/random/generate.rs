//! `tertium random`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use tertium::local::RandomCnf;

use super::Drawing;
use crate::failure::Failure;
use crate::output;

#[derive(Args, Debug)]
pub(crate) struct Generate {
    #[command(flatten)]
    drawing: Drawing,
    /// Variables
    #[arg(short = 'n', long, value_name = "VARS")]
    vars: usize,
    /// Clauses
    #[arg(short = 'm', long, value_name = "CLAUSES")]
    clauses: usize,
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE")]
    out: Option<PathBuf>,
}

impl Generate {
    pub(super) fn run(self) -> Result<(), Failure> {
        let Drawing { width, model, seed } = self.drawing;
        let recipe: RandomCnf =
            RandomCnf::new(model.into(), width, self.vars, self.clauses).map_err(Failure::usage)?;
        output::drafts::watch_interrupts();
        output::write_to(self.out.as_deref(), |out| stream(recipe.seed(seed), out))
    }
}

/// Writes each clause as it is drawn, so that the file may be larger than memory.
fn stream(recipe: RandomCnf, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "p cnf {} {}", recipe.var_count(), recipe.clause_count())?;
    for clause in recipe.clauses() {
        clause.iter().try_for_each(|lit| write!(out, "{lit} "))?;
        writeln!(out, "0")?;
    }
    Ok(())
}
