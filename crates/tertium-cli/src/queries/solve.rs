//! `solve` and `prove`.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use tertium::{Outcome, Statistics, Verdict};

use super::question::Question;
use super::report::{Report, SAT, Style, stop_of, write_model};
use super::search::Search;
use crate::failure::{Failure, STOPPED};
use crate::input::{Format, Input};
use crate::problem;

const STAND_IN: &str = "With no FILE, the problem is on standard input. The options of Kissat and \
    CaDiCaL are taken too, such as --time, -t, -c, --lrat and --binary; those that tune them are \
    ignored with a warning.";

#[derive(Args, Debug)]
#[command(args_override_self = true, after_help = STAND_IN)]
pub(crate) struct Solve {
    #[command(flatten)]
    question: Question,
    /// The same as --proof
    #[arg(value_name = "PROOF", conflicts_with = "path")]
    proof: Option<PathBuf>,
    /// Print the status without the model
    #[arg(short = 'n', long)]
    no_model: bool,
    #[command(flatten)]
    search: Search,
}

impl Solve {
    pub(super) fn run(self) -> Result<u8, Failure> {
        let Self { mut question, proof, no_model, mut search } = self;
        question.source.default_to_piped_input();
        search.proof.path = search.proof.path.or(proof);
        let builder = search.builder(&question)?;
        let input: Input = question.source.open()?;
        let mut report: Report = question.report(input.format != Format::Text);
        let solved: Result<(Outcome, Statistics), Failure> =
            question.ask(input, builder, |asked| {
                if asked.contents.has_soft_clauses {
                    asked.warn("the soft clauses are left out; `tertium optimize` reads them");
                }
                Ok((search.run(asked)?, asked.solver.statistics()))
            });
        match solved {
            Ok((outcome, statistics)) => {
                if report.style == Style::Protocol && !question.quiet {
                    writeln!(report.out, "c {statistics}")?;
                }
                if no_model { report.status(&outcome) } else { report.outcome(&outcome) }
            }
            Err(failure) => report.failure(failure),
        }
    }
}

#[derive(Args, Debug)]
pub(crate) struct Prove {
    #[command(flatten)]
    question: Question,
    /// The claim, in the text form
    #[arg(value_name = "FORMULA", allow_negative_numbers = true)]
    claim: Option<String>,
    #[command(flatten)]
    search: Search,
}

impl Prove {
    pub(super) fn run(self) -> Result<u8, Failure> {
        let Self { mut question, claim, search } = self;
        let claim: String = claim
            .or_else(|| {
                question.source.take_displaced().map(|word| word.to_string_lossy().into_owned())
            })
            .ok_or_else(|| Failure::usage("`prove` needs a FORMULA after the problem"))?;
        let builder = search.builder(&question)?;
        let denial: Result<Outcome, Failure> =
            question.ask(question.source.open()?, builder, |asked| {
                asked.assumptions.push(!problem::formula(&asked.solver, &claim, "FORMULA")?);
                search.run(asked)
            });
        let verdict: Verdict =
            denial.or_else(|failure| stop_of(failure).map(Outcome::Unknown))?.into();
        let report: Report = question.report(false);
        match &verdict {
            Verdict::Holds => report.finish(0, &verdict, |out| writeln!(out, "holds")),
            Verdict::Fails(model) => {
                report.finish(SAT, &verdict, |out| write_model(out, "fails", model))
            }
            Verdict::Unknown(stop) => {
                report.finish(STOPPED, &verdict, |out| writeln!(out, "unknown: {stop}"))
            }
        }
    }
}
