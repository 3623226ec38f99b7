//! A configurator for any model: it offers only possible values, and says why the others are not.
//!
//! The argument is a file in the text form, or in DIMACS if its name ends in `.cnf` or `.dimacs`.

use std::error::Error;
use std::{fs, io};

use tertium::prelude::*;
use tertium::{Options, Variable};

const HELP: &str = "Type a choice such as `name = value`, or `undo`, `show` or `quit`.";

fn main() -> Result<(), Box<dyn Error>> {
    let mut solver: Solver = match std::env::args().nth(1) {
        Some(path) if path.ends_with(".cnf") || path.ends_with(".dimacs") => {
            Solver::builder().origin(&path).read_dimacs(fs::File::open(&path)?)?
        }
        Some(path) => Solver::builder().origin(&path).parse(&fs::read_to_string(&path)?)?,
        None => Solver::builder()
            .origin("bicycle.plfd")
            .parse(include_str!("../models/bicycle.plfd"))?,
    };
    if let Some(conflict) = solver.explain()? {
        println!("Nothing can be configured, since these rules clash:\n{conflict}");
        return Ok(());
    }

    let mut choices: Vec<Formula> = Vec::new();
    let mut options: Options = solver.options([])?;
    println!("{options}\n\n{HELP}");
    for line in io::stdin().lines() {
        match line?.trim() {
            "" => println!("{HELP}"),
            "quit" => break,
            "show" => println!("{options}"),
            "undo" => drop(choices.pop()),
            text => match solver.formula(text) {
                Err(error) => println!("{error}\n{HELP}"),
                Ok(wish) => match solver.why_not(&wish, choices.clone())? {
                    Some(conflict) => println!("That is not possible, because of:\n{conflict}"),
                    None => choices.push(wish),
                },
            },
        }
        let now: Options = solver.options(choices.clone())?;
        show_changes(&mut solver, &options, &now, &choices)?;
        options = now;
    }
    Ok(())
}

/// Prints each variable whose options have changed, with the rules that took values from it.
fn show_changes(
    solver: &mut Solver,
    before: &Options,
    now: &Options,
    choices: &[Formula],
) -> Result<(), tertium::Error> {
    const MOST_EXPLAINED: usize = 20;
    let changed = now.iter().filter(|(variable, values)| *values != before.of(variable));
    for (place, (variable, values)) in changed.enumerate() {
        let mut lost: Vec<Value> = before.of(variable);
        lost.retain(|value| !values.contains(value));
        let reasons: String = if place < MOST_EXPLAINED {
            reasons(solver, variable, lost, choices)?
        } else {
            String::new()
        };
        let values: Vec<String> = values.iter().map(Value::to_string).collect();
        println!("{variable}: {}{reasons}", values.join(", "));
    }
    if now != before && now.iter().all(|(_, values)| values.len() == 1) {
        println!("The configuration is complete.");
    }
    Ok(())
}

fn reasons(
    solver: &mut Solver,
    variable: &Variable,
    lost: Vec<Value>,
    choices: &[Formula],
) -> Result<String, tertium::Error> {
    let conflict = solver.why_not(variable.is_in(lost)?, choices.to_vec())?;
    let rules: Vec<&str> = conflict.iter().flat_map(|conflict| conflict.rules()).collect();
    Ok(if rules.is_empty() {
        String::new()
    } else {
        format!("    (narrowed by: {})", rules.join(", "))
    })
}
