//! Measuring one run.
//!
//! A child's peak memory starts at its parent's, so a fresh copy of this program starts each solver.

use std::fs::File;
use std::path::Path;
use std::process::{Child, Command, ExitStatus, Output, Stdio};
use std::time::{Duration, Instant};

use nix::sys::resource::{UsageWho, getrusage};
use wait_timeout::ChildExt;

use crate::Result;

const ROLE: &str = "--watch";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Exit(i32),
    Timeout,
    Signal,
}

#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub end: End,
    pub seconds: f64,
    pub mebibytes: f64,
}

/// Runs a shell command on `file`, with its standard output going to `output`.
pub fn run(command: &str, file: &Path, limit: Duration, output: &Path) -> Result<Run> {
    let watcher: Output = Command::new(std::env::current_exe()?)
        .args([ROLE, &limit.as_secs().to_string(), command])
        .args([file, output])
        .output()?;
    let report: String = String::from_utf8(watcher.stdout)?;
    let [end, seconds, kibibytes] = report.split_whitespace().collect::<Vec<&str>>()[..] else {
        return Err(String::from_utf8_lossy(&watcher.stderr).into());
    };
    let end: End = match end {
        "timeout" => End::Timeout,
        code => code.parse().map_or(End::Signal, End::Exit),
    };
    Ok(Run { end, seconds: seconds.parse()?, mebibytes: kibibytes.parse::<f64>()? / 1024.0 })
}

/// Does the watching, if this process was started for it.
pub fn serve() -> Option<Result<bool>> {
    match &std::env::args().collect::<Vec<String>>()[..] {
        [_, role, limit, command, file, output] if role == ROLE => {
            Some(watch(limit, command, file, output))
        }
        _ => None,
    }
}

fn watch(limit: &str, command: &str, file: &str, output: &str) -> Result<bool> {
    let start: Instant = Instant::now();
    let mut child: Child = Command::new("sh")
        .args(["-c", &format!("exec {command} \"$0\""), file])
        .stdout(File::create(output)?)
        .stderr(Stdio::null())
        .spawn()?;
    let status: Option<ExitStatus> = child.wait_timeout(Duration::from_secs(limit.parse()?))?;
    let seconds: f64 = start.elapsed().as_secs_f64();
    let end: String = match status {
        Some(status) => status.code().map_or("signal".to_owned(), |code| code.to_string()),
        None => child.kill().and_then(|()| child.wait()).map(|_| "timeout".to_owned())?,
    };
    println!("{end} {seconds} {}", getrusage(UsageWho::RUSAGE_CHILDREN)?.max_rss());
    Ok(true)
}
