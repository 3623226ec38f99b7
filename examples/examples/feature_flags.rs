//! Checks a deployment's feature flags against their rules, and mends it with the fewest changes.

use tertium::prelude::*;

#[derive(Domain, Clone, Copy, Debug, PartialEq)]
enum Cache {
    Local,
    Shared,
}

fn main() -> Result<(), tertium::Error> {
    let mut solver = Solver::new();
    let stage: Choice<&str> = solver.choice("stage", ["development", "staging", "production"])?;
    let cache: Var<Option<Cache>> = solver.var("cache")?;
    let replicas: Int = solver.int("replicas", 1..=12)?;
    let checkout: Var<bool> = solver.var("new_checkout")?;
    let search: Var<bool> = solver.var("vector_search")?;
    let debug: Var<bool> = solver.var("debug_panel")?;

    let production: Formula = stage.is("production")?;
    solver.rule("production is redundant", production.implies(replicas.at_least(3)))?;
    solver.rule("no debugging in production", production.implies(debug.is(false)))?;
    solver
        .rule("one experiment at a time", production.implies(at_most(1, [&checkout, &search])))?;
    solver.rule("search needs a cache", search.is(true).implies(!cache.is(None)))?;
    solver.rule(
        "replicas share a cache",
        replicas.at_least(2).implies(!cache.is(Some(Cache::Local))),
    )?;
    solver.rule("memory", (2 * &replicas + 10 * &search).at_most(24)?)?;

    let deployment: Model = solver.model_from([
        ("stage", Value::from("production")),
        ("cache", Some(Cache::Local).to_value()),
        ("replicas", 4.into()),
        ("new_checkout", false.into()),
        ("vector_search", true.into()),
        ("debug_panel", true.into()),
    ])?;
    for rule in solver.broken_rules(&deployment)? {
        println!("broken: {rule}");
    }
    if let Optimum::Optimal(best) =
        solver.nearest(&deployment, [production.clone(), search.is(true)])?
    {
        for ((name, old), (_, new)) in deployment.iter().zip(best.model().iter()) {
            if old != new {
                println!("change {name} from {old} to {new}");
            }
        }
    }
    Ok(())
}
