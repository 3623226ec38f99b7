//! Times each reader and query on a problem and on one ten times as large: `scaling [VARIABLES]`.
//!
//! The problem is a chain of three-valued variables, each with a rule and a preference. Each measurement has a
//! process of its own, whose peak memory includes the input.

#![forbid(unsafe_code)]

use std::error::Error;
use std::fmt::Write;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, io};

use nix::sys::resource::{UsageWho, getrusage};
use tertium::methods::Target;
use tertium::states::Cover;
use tertium::{Budget, Outcome, ProofFormat, Solver, dimacs};

type Fallible<T> = Result<T, Box<dyn Error>>;
/// Takes the number of variables, and gives the time of the part that is measured.
type Job = fn(usize) -> Fallible<Duration>;

const PATIENCE: Duration = Duration::from_secs(30);
const STATES: usize = 20;

const JOBS: [(&str, Job); 18] = [
    ("read the text form", |size| timed(chain(size), |text| Ok(Solver::parse(&text)?))),
    ("read DIMACS", |size| {
        timed(clauses(&chain(size))?, |bytes| Ok(Solver::read_dimacs(&*bytes)?))
    }),
    ("read WCNF", |size| {
        timed(weighted(size), |text| Ok(Solver::builder().read_wcnf(text.as_bytes())?))
    }),
    ("verify DRAT", |size| verify(size, ProofFormat::Drat)),
    ("verify LRAT", |size| verify(size, ProofFormat::Lrat)),
    ("check", |size| ask(&chain(size), |solver| answered(solver.check()))),
    ("explain", |size| ask(&clash(size), |solver| Ok(solver.explain()?.ok_or("no clash")?))),
    ("repair", |size| ask(&clash(size), |solver| Ok(solver.repair([])?))),
    ("options", |size| ask(&chain(size), |solver| Ok(solver.options([])?))),
    ("health", |size| ask(&chain(size), |solver| Ok(solver.health()?))),
    ("optimize", |size| {
        ask(&chain(size), |solver| {
            Ok(solver.optimize()?.is_optimal().then_some(()).ok_or("stopped")?)
        })
    }),
    ("count", |size| ask(&chain(size), |solver| Ok(solver.count()?))),
    ("models", |size| ask(&chain(size), |solver| first_states(solver.models()))),
    ("samples", |size| ask(&chain(size), |solver| first_states(solver.states().samples()?))),
    ("cover all values", |size| {
        ask(&chain(size), |solver| Ok(solver.states().cover(Cover::new(1))?))
    }),
    ("cubes", |size| ask(&chain(size), |solver| Ok(solver.cubes(4)?.count()))),
    ("convert", |size| ask(&chain(size), |solver| Ok(solver.convert(Target::Tseitin)?))),
    ("write DIMACS", |size| ask(&chain(size), |solver| Ok(solver.write_dimacs(io::sink())?))),
];

fn chain(size: usize) -> String {
    lines(size, |at, next| {
        format!("var x{next}: {{a, b, c}}; x{at} = a -> x{next} != a; prefer 1 p{at}: x{at} = a")
    }) + "var x0: {a, b, c}"
}

/// It takes every rule to refute this.
fn clash(size: usize) -> String {
    lines(size, |at, next| format!("var x{next}: {{a, b, c}}; x{at} = a -> x{next} = a"))
        + &format!("var x0: {{a, b, c}}; x0 = a; x{size} != a")
}

fn weighted(size: usize) -> String {
    lines(size, |_, next| format!("h -{next} -{} 0\n1 {next} 0", next + 1))
}

fn lines(count: usize, line: impl Fn(usize, usize) -> String) -> String {
    (0..count).fold(String::new(), |mut text, at| {
        let _ = writeln!(text, "{}", line(at, at + 1));
        text
    })
}

fn clauses(text: &str) -> Fallible<Vec<u8>> {
    let mut bytes: Vec<u8> = Vec::new();
    Solver::parse(text)?.write_dimacs(&mut bytes)?;
    Ok(bytes)
}

fn timed<Input, T>(input: Input, work: impl FnOnce(Input) -> Fallible<T>) -> Fallible<Duration> {
    let start: Instant = Instant::now();
    work(input).map(|_| start.elapsed())
}

fn ask<T>(text: &str, query: impl FnOnce(&mut Solver) -> Fallible<T>) -> Fallible<Duration> {
    timed(&mut Solver::builder().timeout(PATIENCE).parse(text)?, query)
}

fn answered(outcome: Outcome) -> Fallible<()> {
    if let Outcome::Unknown(stop) = outcome { Err(stop.into()) } else { Ok(()) }
}

fn first_states<T>(states: impl Iterator<Item = Result<T, tertium::Error>>) -> Fallible<()> {
    Ok(states.take(STATES).try_for_each(|state| state.map(drop))?)
}

fn verify(size: usize, format: ProofFormat) -> Fallible<Duration> {
    let implications: String = lines(size, |_, next| format!("-{next} {} 0", next + 1));
    let file: String = format!("p cnf {0} {1}\n1 0\n{implications}-{0} 0", size + 1, size + 2);
    let mut proof: Vec<u8> = Vec::new();
    Solver::read_dimacs(file.as_bytes())?.certify([], &mut proof, format)?;
    let budget: Budget = Budget::unlimited();
    timed(dimacs::read(file.as_bytes(), &budget)?, |document| {
        Ok(tertium_check::check(document.cnf(), &*proof, &budget)?)
    })
}

fn main() -> Fallible<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let size: usize = arguments.first().map_or(Ok(10_000), |size| size.parse())?;
    if let Some((_, job)) =
        JOBS.iter().find(|(name, _)| arguments.get(1).is_some_and(|own| own == name))
    {
        let time: String =
            job(size).map_or_else(|error| error.to_string(), |time| format!("{time:.1?}"));
        print!("{time:>12} {:5} MiB", getrusage(UsageWho::RUSAGE_SELF)?.max_rss() / 1024);
        return Ok(());
    }
    for (name, _) in JOBS {
        print!("{name:20}");
        for size in [size, 10 * size] {
            let child =
                Command::new(env::current_exe()?).args([&size.to_string(), name]).output()?;
            print!("{}", String::from_utf8_lossy(&child.stdout));
        }
        println!();
    }
    Ok(())
}
