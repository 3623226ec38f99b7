//! `tertium phase`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use indicatif::ProgressBar;
use tertium::local::{Curve, OptionError, PhaseExperiment, phase_transition};

use super::{Drawing, plot, report};
use crate::failure::Failure;
use crate::limits::Limits;
use crate::output::{self, OutputFile};
use crate::progress;

#[derive(Args, Debug)]
#[command(allow_negative_numbers = true)]
pub(crate) struct Phase {
    #[command(flatten)]
    drawing: Drawing,
    /// Numbers of variables, one for each curve [default: 50,100 for 3-SAT]
    #[arg(short = 'n', long, value_name = "VARS", value_delimiter = ',')]
    vars: Vec<usize>,
    /// The first ratio of clauses to variables [default: 3 for 3-SAT]
    #[arg(long, value_name = "RATIO")]
    from: Option<f64>,
    /// The last ratio [default: 6 for 3-SAT]
    #[arg(long, value_name = "RATIO")]
    to: Option<f64>,
    /// The distance between two ratios [default: a 24th of their range]
    #[arg(long, value_name = "RATIO")]
    step: Option<f64>,
    /// Clause sets for each size and ratio
    #[arg(long, value_name = "N", default_value_t = 100)]
    samples: usize,
    /// The window holds the ratios whose unsatisfiable share is from EPSILON to 1 - EPSILON
    #[arg(long, default_value_t = 0.1)]
    epsilon: f64,
    /// Write the points as CSV; `-` prints them in place of the table
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    /// Write the plot as SVG; `-` prints it in place of the table
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,
    /// Threads; they do not change the result
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    threads: u16,
    #[command(flatten)]
    limits: Limits,
    /// Show no progress bar
    #[arg(short, long)]
    quiet: bool,
}

impl Phase {
    pub(super) fn run(self) -> Result<(), Failure> {
        let experiment: PhaseExperiment = self.experiment().map_err(Failure::usage)?;
        if self.csv.is_some() && self.csv == self.svg {
            return Err(Failure::usage("--csv and --svg need different files"));
        }
        let (printed, files): (Vec<&Path>, Vec<&Path>) = [&self.csv, &self.svg]
            .into_iter()
            .filter_map(Option::as_deref)
            .partition(|&path| path == "-");
        let budget = self.limits.budget();
        // A file that cannot be written is better found before the long work.
        files.into_iter().try_for_each(|path| OutputFile::create(path).map(drop))?;

        let bar: ProgressBar = progress::bar(experiment.trial_count() as u64, self.quiet);
        let curves: Vec<Curve> = phase_transition(&experiment, &budget, || bar.inc(1))?;
        drop(bar);

        if let Some(path) = &self.csv {
            output::write_to(Some(path), |out| report::csv(&curves, out))?;
        }
        if let Some(path) = &self.svg {
            let draw = |out: &mut dyn Write| {
                out.write_all(
                    plot::svg(&curves, self.drawing.width).map_err(io::Error::other)?.as_bytes(),
                )
            };
            output::write_to(Some(path), draw)?;
        }
        if printed.is_empty() {
            output::write_to(None, |out| report::table(&curves, out))?;
        }
        Ok(())
    }

    fn experiment(&self) -> Result<PhaseExperiment, OptionError> {
        let Drawing { width, model, seed } = self.drawing;
        // The threshold about doubles with each literal, and the sizes within reach fall.
        let (sizes, low, high): ([usize; 2], f64, f64) = match width {
            ..=1 => ([50, 100], 0.0, 0.48),
            2 => ([100, 1000], 0.5, 2.3),
            3 => ([50, 100], 3.0, 6.0),
            _ => {
                let threshold: f64 =
                    2_f64.powi(width.min(1000) as i32) * std::f64::consts::LN_2 - 1.0;
                (
                    [(100 / width).max(width), (160 / width).max(width.saturating_add(1))],
                    0.75 * threshold,
                    1.35 * threshold,
                )
            }
        };
        let (from, to): (f64, f64) = (self.from.unwrap_or(low), self.to.unwrap_or(high));
        let step: f64 = self.step.unwrap_or(if to > from { (to - from) / 24.0 } else { 1.0 });
        let sizes: &[usize] = if self.vars.is_empty() { &sizes } else { &self.vars };
        let experiment = PhaseExperiment::new(
            model.into(),
            width,
            sizes,
            &PhaseExperiment::ratios(from, to, step)?,
        )?;
        experiment
            .seed(seed)
            .threads(self.threads.into())
            .samples(self.samples)?
            .epsilon(self.epsilon)
    }
}
