//! Runs solvers on a folder of instances, checks their answers, and compares their times and memory.

#![forbid(unsafe_code)]

mod instance;
mod summary;
mod watch;

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;

use crate::instance::{Answer, Instance};
use crate::summary::Score;
use crate::watch::Run;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Compares the first solver with each of the others. Exits with 1 on a wrong answer or a crash.
#[derive(Debug, Parser)]
struct Arguments {
    /// A folder of .cnf and .plfd files, plain or compressed
    folder: PathBuf,
    /// NAME=COMMAND, or just a command; the file is added as its last argument
    #[arg(required = true)]
    solvers: Vec<String>,
    /// Seconds for each run
    #[arg(long, default_value_t = 30)]
    timeout: u32,
    /// Rename the variables and reorder the clauses of DIMACS files, from this seed
    #[arg(long, value_name = "SEED")]
    shuffle: Option<u64>,
    /// Just the files whose path contains this
    #[arg(long, value_name = "TEXT", default_value = "")]
    only: String,
}

fn main() -> ExitCode {
    let result: Result<bool> = watch::serve().unwrap_or_else(|| compare(&Arguments::parse()));
    ExitCode::from(result.map_or_else(
        |error| {
            eprintln!("error: {error}");
            2
        },
        |is_sound| u8::from(!is_sound),
    ))
}

fn compare(arguments: &Arguments) -> Result<bool> {
    let solvers: Vec<(&str, &str)> = (arguments.solvers.iter())
        .map(|solver| {
            solver
                .split_once('=')
                .filter(|(name, _)| !name.contains(' '))
                .unwrap_or((solver, solver))
        })
        .collect();
    let mut files: Vec<PathBuf> = instance::find(&arguments.folder)?;
    files.retain(|file| file.to_string_lossy().contains(&arguments.only));
    if files.is_empty() {
        return Err(format!("{} has no such instance", arguments.folder.display()).into());
    }

    let limit: Duration = Duration::from_secs(arguments.timeout.into());
    let scratch = tempfile::tempdir()?;
    let output: PathBuf = scratch.path().join("output");
    let mut scores: Vec<Vec<Score>> = vec![Vec::new(); solvers.len()];
    let mut is_sound: bool = true;
    println!("file\tsolver\tanswer\tseconds\tMiB");
    for file in &files {
        let instance = Instance::prepare(file, scratch.path(), arguments.shuffle)?;
        let mut runs: Vec<(Run, Answer)> = Vec::new();
        for (_, command) in &solvers {
            let run: Run = watch::run(command, instance.path(), limit, &output)?;
            runs.push((
                run,
                instance.judge(run.end, &String::from_utf8_lossy(&fs::read(&output)?)),
            ));
        }
        let has_model: bool = runs.iter().any(|(_, answer)| *answer == Answer::Sat);
        for (place, (run, answer)) in runs.into_iter().enumerate() {
            let answer: Answer =
                if has_model && answer == Answer::Unsat { Answer::Wrong } else { answer };
            is_sound &= !matches!(answer, Answer::Wrong | Answer::Crash);
            let name = file.strip_prefix(&arguments.folder)?.display();
            println!(
                "{name}\t{}\t{answer:?}\t{:.3}\t{:.1}",
                solvers[place].0, run.seconds, run.mebibytes
            );
            let is_solved: bool = matches!(answer, Answer::Sat | Answer::Unsat);
            scores[place].push(Score::new(run, is_solved, limit));
        }
    }
    summary::print(&solvers.iter().map(|(name, _)| *name).collect::<Vec<&str>>(), &scores);
    Ok(is_sound)
}
