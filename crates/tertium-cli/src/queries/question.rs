use std::mem::ManuallyDrop;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use indicatif::ProgressBar;
use tertium::{Formula, Solver, SolverBuilder};

use super::report::{Report, Style};
use crate::effort::Effort;
use crate::failure::{Failure, tell};
use crate::input::Input;
use crate::limits::Limits;
use crate::problem::{Assumptions, Contents, Purpose, Source};
use crate::progress;

/// A query that ends sooner shows no progress line.
const PATIENCE: Duration = Duration::from_millis(500);

/// The arguments that all questions share.
#[derive(Args, Debug)]
pub(super) struct Question {
    #[command(flatten)]
    pub(super) source: Source,
    #[command(flatten)]
    assumptions: Assumptions,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    pub(super) effort: Effort,
    /// The seed of all random choices
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Print the answer as JSON
    #[arg(long)]
    json: bool,
    /// Print no progress and no statistics
    #[arg(short, long)]
    pub(super) quiet: bool,
}

/// A problem that has been read.
pub(super) struct Asked {
    /// The process ends sooner than its memory could be freed piece by piece.
    pub(super) solver: ManuallyDrop<Solver>,
    pub(super) assumptions: Vec<Formula>,
    pub(super) contents: Contents,
    origin: String,
    pub(super) path: Option<PathBuf>,
    pub(super) progress: ProgressBar,
}

impl Asked {
    pub(super) fn warn(&self, warning: &str) {
        tell(format_args!("warning: {}: {warning}", self.origin));
    }
}

impl Question {
    pub(super) fn builder(&self) -> SolverBuilder {
        self.effort.configure(self.limits.builder().seed(self.seed))
    }

    /// Where the answer goes. `protocol` says whether a competition's protocol suits the input.
    pub(super) fn report(&self, protocol: bool) -> Report {
        Report::new(match (self.json, protocol) {
            (true, _) => Style::Json,
            (false, true) => Style::Protocol,
            (false, false) => Style::Text,
        })
    }

    /// Reads the problem and lets `answer` work on it, under a progress line.
    pub(super) fn ask<T>(
        &self,
        input: Input,
        builder: SolverBuilder,
        answer: impl FnOnce(&mut Asked) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let progress: ProgressBar = progress::line(self.quiet);
        let line: ProgressBar = progress.clone();
        let builder: SolverBuilder = builder.on_progress(move |statistics| {
            if line.elapsed() > PATIENCE {
                line.set_message(statistics.to_string());
                line.tick();
            }
        });
        let origin = input.origin.clone();
        let (solver, contents) =
            self.source.read(input, builder, Purpose::Other, &self.limits.budget())?;
        let assumptions: Vec<Formula> = self.assumptions.parse(&solver)?;
        let path: Option<PathBuf> = self.source.path().map(Path::to_owned);
        let mut asked = Asked {
            solver: ManuallyDrop::new(solver),
            assumptions,
            contents,
            origin,
            path,
            progress,
        };
        let result: Result<T, Failure> = answer(&mut asked);
        asked.progress.finish_and_clear();
        result
    }
}
