//! `tertium cube`.

mod folder;

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use tertium::{Budget, Solver};

use self::folder::OutputFolder;
use crate::failure::Failure;
use crate::limits::Limits;
use crate::output;
use crate::problem::{Assumptions, Purpose, Source};

#[derive(Args, Debug)]
pub(crate) struct Cube {
    #[command(flatten)]
    source: Source,
    /// How many files to write
    #[arg(short = 'n', value_name = "N")]
    count: NonZeroUsize,
    /// The folder for them, new or empty
    #[arg(short, long, value_name = "DIR")]
    out: PathBuf,
    #[command(flatten)]
    assumptions: Assumptions,
    #[command(flatten)]
    limits: Limits,
    /// Print nothing
    #[arg(short, long)]
    quiet: bool,
}

impl Cube {
    pub(crate) fn run(self) -> Result<ExitCode, Failure> {
        let budget: Budget = self.limits.budget();
        let mut solver: Solver = self.source.load_for(Purpose::Copying, &self.limits)?;
        for assumption in self.assumptions.parse(&solver)? {
            solver.require(assumption)?;
        }
        let folder = OutputFolder::create(&self.out)?;
        let cubes = solver.cubes(self.count.get())?;
        let count: usize = cubes.len();
        let width: usize = count.to_string().len();
        for (number, cube) in (1..).zip(cubes) {
            budget.check()?;
            // Each name has the count, so that a missing file cannot go unnoticed.
            folder
                .write(&format!("cube-{number:0width$}-of-{count}.cnf"), |file| cube.write(file))?;
        }
        folder.commit()?;
        if !self.quiet {
            let mut out = output::stdout();
            let noun: &str = if count == 1 { "cube" } else { "cubes" };
            writeln!(out, "{count} {noun} in {}", self.out.display())?;
            out.flush()?;
        }
        Ok(ExitCode::SUCCESS)
    }
}
