use std::io::{self, Write};

use clap::Args;
use tertium::{Best, Goal, Model, Optimum, Outcome};

use super::question::Question;
use super::report::{OPTIMUM, Out, Report, SAT, Style, write_literals, write_model};
use crate::failure::Failure;
use crate::input::{Format, Input};

const PLAIN_CNF: &str = "it is plain CNF, so every clause is hard and any model costs 0; to satisfy \
    as many as possible, write WCNF with the weight 1 before each";

#[derive(Args, Debug)]
pub(crate) struct Optimize {
    #[command(flatten)]
    question: Question,
    /// Exit with 30 for an optimum, as the MaxSAT Evaluation asks
    #[arg(long)]
    maxsat_exit_codes: bool,
}

impl Optimize {
    pub(super) fn run(self) -> Result<u8, Failure> {
        let builder = self.question.builder();
        let mut input: Input = self.question.source.open()?;
        if input.format == Format::Numbers && !input.origin.contains(".cnf") {
            input.format = Format::Wcnf;
        }
        let mut report: Report = self.question.report(input.format != Format::Text);
        let protocol: bool = report.style == Style::Protocol;
        let is_plain = matches!(input.format, Format::Cnf | Format::Numbers);
        let optimum: Result<Optimum, Failure> = self.question.ask(input, builder, |asked| {
            if is_plain {
                asked.warn(PLAIN_CNF);
            }
            let on_better = |best: &Best| {
                if protocol {
                    // A write that keeps failing is reported with the answer.
                    let _ =
                        writeln!(report.out, "o {}", best.cost()).and_then(|()| report.out.flush());
                } else {
                    asked.progress.set_message(format!(
                        "{}, at least {}",
                        costs(best),
                        best.lower_bound()
                    ));
                }
            };
            Ok(asked.solver.optimize_for(Goal::Stated, asked.assumptions.clone(), on_better)?)
        });
        let optimum: Optimum = match optimum {
            Ok(optimum) => optimum,
            Err(failure) => return report.failure(failure),
        };
        let optimal = if self.maxsat_exit_codes { OPTIMUM } else { SAT };
        match &optimum {
            Optimum::Optimal(best) => report.finish(optimal, &optimum, |out| match protocol {
                true => write_values(out, "OPTIMUM FOUND", best.model()),
                false => write_model(out, format_args!("optimal; {}", costs(best)), best.model()),
            }),
            Optimum::Stopped(best, stop) => report.finish(SAT, &optimum, |out| {
                let state: String =
                    format!("{}, at least {}; {stop}", costs(best), best.lower_bound());
                match protocol {
                    true => writeln!(out, "c {state}")
                        .and_then(|()| write_values(out, "SATISFIABLE", best.model())),
                    false => write_model(out, format_args!("sat; {state}"), best.model()),
                }
            }),
            Optimum::Unsat => report.outcome(&Outcome::Unsat),
            Optimum::Unknown(stop) => report.failure((*stop).into()),
        }
    }
}

/// `cost 3`, or with several objectives `cost 3 (then 7, -2)`.
fn costs(best: &Best) -> String {
    let later: Vec<_> = best.costs()[1..].iter().map(i128::to_string).collect();
    match &later[..] {
        [] => format!("cost {}", best.cost()),
        _ => format!("cost {} (then {})", best.cost(), later.join(", ")),
    }
}

/// Writes one digit for each variable, or literals if the file's numbers have huge gaps.
fn write_values(out: &mut Out, status: &str, model: &Model) -> io::Result<()> {
    if !(1..).zip(model.dimacs_literals()).all(|(number, literal)| literal.abs() == number) {
        return write_literals(out, status, model);
    }
    let digits: String =
        model.dimacs_literals().map(|literal| if literal > 0 { '1' } else { '0' }).collect();
    writeln!(out, "s {status}\nv {digits}")
}
