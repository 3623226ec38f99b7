//! Times a configuration run: choose a random possible value, call `options`, and repeat to the end.
//!
//! `configure MODEL CLAUSES STEPS` also writes the exported clauses, and the steps for the plain way of
//! `c/incremental.c`: the literals of all values, then each choice with the number of values left.

#![forbid(unsafe_code)]

use std::error::Error;
use std::fs::{self, File};
use std::time::{Duration, Instant};

use rand::SeedableRng;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashMap;
use tertium::{Budget, Formula, Options, Solver, Value, Variable, dimacs};

fn main() -> Result<(), Box<dyn Error>> {
    let [_, model, clauses, steps] = &std::env::args().collect::<Vec<String>>()[..] else {
        return Err("usage: configure MODEL CLAUSES STEPS".into());
    };
    let is_text: bool = model.ends_with(".plfd");
    let mut solver: Solver = if is_text {
        Solver::parse(&fs::read_to_string(model)?)?
    } else {
        Solver::read_dimacs(File::open(model)?)?
    };
    solver.write_dimacs(File::create(clauses)?)?;
    let exported: dimacs::Document = dimacs::read(File::open(clauses)?, &Budget::unlimited())?;
    let numbers: FxHashMap<&str, i32> =
        exported.names().map(|(var, name)| (name, exported.number(var.positive()))).collect();
    let literal = |variable: &Variable, value: &Value| -> i32 {
        let Value::Bool(truth) = *value else { return numbers[&*format!("{variable}={value}")] };
        let number: i32 =
            if is_text { numbers[variable.name()] } else { variable.index() as i32 + 1 };
        if truth { number } else { -number }
    };
    let mut script = String::new();
    for variable in solver.variables() {
        script.extend(
            variable.domain().values().map(|value| format!("{} ", literal(variable, &value))),
        );
    }
    script += "0\n";

    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut choices: Vec<Formula> = Vec::new();
    let mut times: Vec<Duration> = Vec::new();
    loop {
        let start: Instant = Instant::now();
        let options: Options = solver.options(choices.iter().cloned())?;
        times.push(start.elapsed());
        let mut open: Vec<(&Variable, Vec<Value>)> = options.iter().collect();
        script += &format!("{}\n", open.iter().map(|(_, values)| values.len()).sum::<usize>());
        open.retain(|(_, values)| values.len() > 1);
        let Some((variable, values)) = open.choose(&mut rng) else { break };
        let value: &Value = values.choose(&mut rng).ok_or("an open variable has values")?;
        choices.push(variable.is(value)?);
        script += &format!("{} ", literal(variable, value));
    }
    fs::write(steps, script)?;
    times.sort();
    let (total, median): (Duration, Duration) = (times.iter().sum(), times[times.len() / 2]);
    println!(
        "{} steps: total {total:.2?}, median {median:.2?}, worst {:.2?}",
        times.len(),
        times[times.len() - 1]
    );
    Ok(())
}
