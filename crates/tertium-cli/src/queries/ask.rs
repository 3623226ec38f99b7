//! `explain`, `options` and `health`.

use std::io::Write;

use clap::Args;
use tertium::{Conflict, Error, Formula, Outcome, Repair, Variable};

use super::question::{Asked, Question};
use super::report::{SAT, UNSAT, write_section};
use crate::failure::Failure;
use crate::problem;

#[derive(Args, Debug)]
pub(crate) struct Explain {
    #[command(flatten)]
    question: Question,
    /// Find the rules and assumptions that rule out this formula
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    why_not: Option<String>,
    /// Find a minimal set of rules to give up instead
    #[arg(long, conflicts_with = "why_not")]
    repair: bool,
}

impl Explain {
    pub(super) fn run(self) -> Result<u8, Failure> {
        if self.repair {
            return self.find_repair();
        }
        let conflict: Result<Option<Conflict>, Failure> = answer(&self.question, |asked| {
            let wish = self
                .why_not
                .as_ref()
                .map(|text| problem::formula(&asked.solver, text, "--why-not"));
            let wish: Formula = wish.transpose()?.unwrap_or(Formula::from(true));
            Ok(asked.solver.why_not(wish, asked.assumptions.clone())?)
        });
        let report = self.question.report(false);
        match conflict {
            Ok(Some(conflict)) => report.finish(UNSAT, &conflict, |out| {
                write_section(out, "unsat; these clash:", &conflict)
            }),
            Ok(None) => {
                report.finish(SAT, &serde_json::json!({"status": "sat", "rules": []}), |out| {
                    writeln!(out, "sat; no rules clash")
                })
            }
            Err(failure) => report.failure(failure),
        }
    }

    fn find_repair(&self) -> Result<u8, Failure> {
        let repair: Result<Repair, Failure> =
            answer(&self.question, |asked| match asked.solver.repair(asked.assumptions.clone()) {
                Err(Error::NoModel) => {
                    Err(Failure::input("the assumptions clash, whatever rules are given up"))
                }
                repair => Ok(repair?),
            });
        let report = self.question.report(false);
        match repair {
            Ok(repair) if repair.details().is_empty() => {
                report.finish(SAT, &repair, |out| writeln!(out, "sat; no rule has to go"))
            }
            Ok(repair) => {
                report.finish(UNSAT, &repair, |out| write_section(out, "unsat; give up:", &repair))
            }
            Err(failure) => report.failure(failure),
        }
    }
}

#[derive(Args, Debug)]
pub(crate) struct Options {
    #[command(flatten)]
    question: Question,
    /// List just this variable (repeatable)
    #[arg(long = "var", value_name = "NAME")]
    names: Vec<String>,
}

impl Options {
    pub(super) fn run(self) -> Result<u8, Failure> {
        let options: Result<tertium::Options, Failure> = answer(&self.question, |asked| {
            let named = self.names.iter().map(|name| asked.solver.variable(name));
            let variables: Vec<Variable> = match named.collect::<Result<Vec<Variable>, Error>>()? {
                none if none.is_empty() => asked.solver.variables().to_vec(),
                some => some,
            };
            Ok(asked.solver.options_for(variables, asked.assumptions.clone())?)
        });
        let report = self.question.report(false);
        match options {
            Ok(options) if options.is_sat() => {
                report.finish(SAT, &options, |out| write_section(out, "sat", &options))
            }
            Ok(_) => report.outcome(&Outcome::Unsat),
            Err(failure) => report.failure(failure),
        }
    }
}

#[derive(Args, Debug)]
pub(crate) struct Health {
    #[command(flatten)]
    question: Question,
}

impl Health {
    pub(super) fn run(self) -> Result<u8, Failure> {
        let health: tertium::Health = answer(&self.question, |asked| {
            for (number, assumption) in (1..).zip(asked.assumptions.clone()) {
                asked.solver.rule(&format!("--assume {number}"), assumption)?;
            }
            Ok(asked.solver.health()?)
        })?;
        self.question.report(false).finish(0, &health, |out| match health.is_clean() {
            true => writeln!(out, "nothing to report"),
            false => writeln!(out, "{health}"),
        })
    }
}

fn answer<T>(
    question: &Question,
    work: impl FnOnce(&mut Asked) -> Result<T, Failure>,
) -> Result<T, Failure> {
    question.ask(question.source.open()?, question.builder(), work)
}
