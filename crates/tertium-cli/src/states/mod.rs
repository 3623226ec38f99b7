//! The legal states as a whole: `count`, `models`, `sample` and `cover`.

mod count;
mod rows;

use std::process::ExitCode;
use std::time::Duration;

use clap::{Args, Subcommand};
use indicatif::ProgressBar;
use tertium::states::{Cover, States};
use tertium::{Error, Model, Solver, Variable};

use self::count::Style;
use self::rows::Layout;
use crate::effort::Effort;
use crate::failure::Failure;
use crate::input::{Format, Input};
use crate::limits::Limits;
use crate::problem::{Assumptions, Purpose, Source};
use crate::progress;

/// The bar of `cover` shows percent.
const COVER_STEPS: usize = 100;

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Count the models exactly, by their weights if a DIMACS file has any
    Count {
        #[command(flatten)]
        question: Question,
        /// Print a JSON object
        #[arg(long)]
        json: bool,
    },
    /// List the models, each once
    Models {
        #[command(flatten)]
        question: Question,
        /// Stop after this many
        #[arg(short = 'n', value_name = "N")]
        most: Option<usize>,
        #[command(flatten)]
        layout: Layout,
    },
    /// Draw models, each with the same chance
    Sample {
        #[command(flatten)]
        question: Question,
        /// How many
        #[arg(short = 'n', value_name = "N", default_value_t = 1)]
        draws: usize,
        /// Draw with the SAT engine, where the rules are too hard to compile; this is not uniform
        #[arg(long)]
        scattered: bool,
        #[command(flatten)]
        layout: Layout,
    },
    /// Find few models that contain every legal combination of values
    Cover {
        #[command(flatten)]
        question: Question,
        /// How many variables a combination has
        #[arg(long, value_name = "T", default_value_t = 2, value_parser = clap::value_parser!(u32).range(1..))]
        strength: u32,
        /// How long to look for fewer rows; 0 keeps the greedy ones [default: 10]
        #[arg(long, value_name = "N")]
        effort: Option<u32>,
        #[command(flatten)]
        layout: Layout,
    },
}

#[derive(Args, Debug)]
pub(crate) struct Question {
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    assumptions: Assumptions,
    /// Tell models apart by this variable (repeatable) [default: all, or those of `c p show`]
    #[arg(long, value_name = "NAME")]
    over: Vec<String>,
    /// The same seed gives the same output
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Show no progress
    #[arg(short, long)]
    quiet: bool,
    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    effort: Effort,
}

impl Command {
    pub(crate) fn run(self) -> Result<ExitCode, Failure> {
        let (Self::Count { question, .. }
        | Self::Models { question, .. }
        | Self::Sample { question, .. }
        | Self::Cover { question, .. }) = &self;
        let input: Input = question.source.open()?;
        let is_dimacs: bool = input.format != Format::Text;
        let purpose =
            if let Self::Count { .. } = self { Purpose::Counting } else { Purpose::Other };
        let builder = question.effort.configure(question.limits.builder().seed(question.seed));
        let (solver, _) =
            question.source.read(input, builder, purpose, &question.limits.budget())?;
        let states: States<'_> = question.states(&solver)?;
        let bar = |len: usize| progress::bar(len as u64, question.quiet);
        match self {
            Self::Count { json, .. } => {
                let style: Style = match (json, is_dimacs) {
                    (true, _) => Style::Json,
                    (false, true) => Style::Competition,
                    (false, false) => Style::Plain,
                };
                let found = question.spinning("counting", || states.weighted_count());
                if found.is_err() {
                    count::print_unknown(style)?;
                }
                count::print(&found?, &states, style)?;
            }
            Self::Models { most: Some(most), layout, .. } => {
                layout.print(&states, states.models().take(most), &bar(most))?
            }
            Self::Models { most: None, layout, .. } => {
                layout.print(&states, states.models(), &progress::line(question.quiet))?
            }
            Self::Sample { draws, scattered, layout, .. } => {
                let start =
                    || if scattered { states.scattered_samples() } else { states.samples() };
                layout.print(
                    &states,
                    question.spinning("preparing", start)?.take(draws),
                    &bar(draws),
                )?;
            }
            Self::Cover { strength, effort, layout, .. } => {
                let cover: Cover = Cover::new(strength as usize).seed(question.seed);
                let cover: Cover = effort.map_or(cover, |effort| cover.effort(effort));
                let rows: Vec<Model> = cover_with_bar(&states, cover, &bar(COVER_STEPS))?;
                layout.print(&states, rows.into_iter().map(Ok), &ProgressBar::hidden())?;
            }
        }
        Ok(ExitCode::SUCCESS)
    }
}

fn cover_with_bar(
    states: &States<'_>,
    cover: Cover,
    bar: &ProgressBar,
) -> Result<Vec<Model>, Error> {
    states.cover_with_progress(cover, |share| bar.set_position((share * COVER_STEPS as f64) as u64))
}

impl Question {
    fn states<'a>(&self, solver: &'a Solver) -> Result<States<'a>, Failure> {
        let states: States<'a> = solver.states().assuming(self.assumptions.parse(solver)?)?;
        let chosen: Vec<Variable> =
            self.over.iter().map(|name| solver.variable(name)).collect::<Result<_, _>>()?;
        Ok(if chosen.is_empty() { states } else { states.over(chosen)? })
    }

    fn spinning<T>(&self, message: &'static str, work: impl FnOnce() -> T) -> T {
        let line: ProgressBar = progress::line(self.quiet).with_message(message);
        if !line.is_hidden() {
            line.enable_steady_tick(Duration::from_millis(200));
        }
        work()
    }
}
