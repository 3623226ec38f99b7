//! Times how late each engine and query stops: `deadlines FILE...`, for plain DIMACS and `.plfd` files.
//!
//! Each job runs on a fresh solver with longer and longer limits, until it finishes within one. Time limits
//! and interrupts take turns. The table has each job's worst delay.

#![forbid(unsafe_code)]

use std::error::Error;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use tertium::dimacs::{self, Document};
use tertium::methods::Target;
use tertium::prelude::*;
use tertium::states::Cover;
use tertium::{Budget, ProofFormat, SolverBuilder};

const LIMITS_MS: [u64; 7] = [1, 15, 40, 90, 180, 350, 700];

type Query = fn(&mut Solver);

const QUERIES: [(&str, Query); 14] = [
    ("certify", |solver| drop(solver.certify([], io::sink(), ProofFormat::Lrat))),
    ("explain", |solver| drop(solver.explain())),
    ("repair", |solver| drop(solver.repair([]))),
    ("options", |solver| drop(solver.options([]))),
    ("health", |solver| drop(solver.health())),
    ("optimize", |solver| drop(solver.optimize())),
    ("count", |solver| drop(solver.count())),
    ("models", |solver| solver.models().for_each(drop)),
    ("samples", |solver| drop(solver.states().samples())),
    ("scattered samples", |solver| drop(solver.states().scattered_samples())),
    ("cover", |solver| drop(solver.states().cover(Cover::new(1)))),
    ("cubes", |solver| drop(solver.cubes(1024))),
    ("convert to CNF", |solver| drop(solver.convert(Target::Cnf))),
    ("convert by Tseitin", |solver| drop(solver.convert(Target::Tseitin))),
];

fn engines() -> [(&'static str, SolverBuilder); 14] {
    let with = |engine: Engine| Solver::builder().engine(engine);
    [
        ("auto", with(Engine::Auto)),
        ("auto, two threads", with(Engine::Auto).threads(2)),
        ("cdcl", with(Engine::Cdcl)),
        ("dpll", with(Engine::Dpll)),
        ("lookahead", with(Engine::Lookahead)),
        ("2sat", with(Engine::TwoSat)),
        ("resolution", with(Engine::Resolution)),
        ("splitting", with(Engine::Splitting)),
        ("truth-table", with(Engine::TruthTable)),
        ("tableau", with(Engine::Tableau)),
        ("gsat", with(Gsat::new().into())),
        ("wsat", with(Wsat::new().into())),
        ("probsat", with(ProbSat::new().into())),
        ("ddfw", with(Ddfw::new().into())),
    ]
}

enum Input {
    Text(String),
    Clauses(Document),
}

impl Input {
    fn read(path: &str) -> Result<Self, Box<dyn Error>> {
        Ok(match path.ends_with(".plfd") {
            true => Self::Text(fs::read_to_string(path)?),
            false => Self::Clauses(dimacs::read(fs::File::open(path)?, &Budget::unlimited())?),
        })
    }

    fn worst_delay(
        &self,
        builder: SolverBuilder,
        query: Query,
    ) -> Result<Duration, tertium::Error> {
        let parsed: Option<Solver> = match self {
            Self::Text(text) => Some(builder.clone().parse(text)?),
            Self::Clauses(_) => None,
        };
        let mut worst: Duration = Duration::ZERO;
        for (round, limit) in LIMITS_MS.map(Duration::from_millis).into_iter().enumerate() {
            // A clone would share the names that a file's variables get on first use.
            let mut solver: Solver = match self {
                Self::Clauses(document) => builder.clone().load(document.clone()),
                Self::Text(_) => parsed.clone().unwrap_or_default(),
            };
            let run = if round % 2 == 0 { with_timeout } else { with_interrupt };
            let Some(delay) = run(&mut solver, query, limit).checked_sub(limit) else { break };
            worst = worst.max(delay);
        }
        Ok(worst)
    }
}

fn with_timeout(solver: &mut Solver, query: Query, limit: Duration) -> Duration {
    solver.set_timeout(limit);
    let start: Instant = Instant::now();
    query(solver);
    start.elapsed()
}

fn with_interrupt(solver: &mut Solver, query: Query, limit: Duration) -> Duration {
    // A lost interrupt shows as a long delay.
    solver.set_timeout(limit + Duration::from_secs(5));
    let (handle, (running, end)) = (solver.interrupter(), mpsc::channel::<()>());
    let start: Instant = Instant::now();
    thread::spawn(move || {
        if end.recv_timeout(limit) == Err(RecvTimeoutError::Timeout) {
            handle.interrupt();
        }
    });
    query(solver);
    drop(running);
    start.elapsed()
}

fn main() -> Result<(), Box<dyn Error>> {
    let paths: Vec<String> = std::env::args().skip(1).collect();
    let inputs: Vec<Input> =
        paths.iter().map(|path| Input::read(path)).collect::<Result<_, _>>()?;
    let check: Query = |solver| drop(solver.check());
    let checks = engines().map(|(name, builder)| (name, builder, check));
    let queries = QUERIES.map(|(name, query)| (name, Solver::builder(), query));
    println!("worst delay in ms, for {}", paths.join(", "));
    for (name, builder, query) in checks.into_iter().chain(queries) {
        print!("{name:20}");
        for input in &inputs {
            print!("{:6}", input.worst_delay(builder.clone(), query)?.as_millis());
        }
        println!();
    }
    Ok(())
}
