//! The library as its users call it.

mod asking;
mod bad_input;
mod counting_files;
mod dimacs;
mod every_question;
mod export;
mod interface;
mod limits;
mod oracle;
mod parity;
mod proofs;
mod random_calls;
mod symmetry;
mod threads;
mod traps;
mod wide_ranges;

use tertium::prelude::*;

/// One pigeon more than there are holes, in plain clauses: slow to refute from about ten holes on.
fn pigeons(holes: usize) -> String {
    let sits = |pigeon: usize, hole: usize| 1 + pigeon * holes + hole;
    let mut clauses = Vec::new();
    for pigeon in 0..=holes {
        clauses.push((0..holes).map(|hole| format!("{} ", sits(pigeon, hole))).collect::<String>());
        for (other, hole) in (0..pigeon).flat_map(|other| (0..holes).map(move |hole| (other, hole)))
        {
            clauses.push(format!("-{} -{} ", sits(pigeon, hole), sits(other, hole)));
        }
    }
    format!("p cnf {} {}\n{}0\n", sits(holes, holes - 1), clauses.len(), clauses.join("0\n"))
}

/// Counts the models by ruling out one after another.
fn count_by_checks(solver: &Solver) -> usize {
    let mut solver = solver.clone();
    let mut count = 0;
    while let Some(model) = solver.check().into_model() {
        let same = solver.variables().iter().map(|each| each.is(model.get(each)).unwrap());
        solver.require(!all_of(same)).unwrap();
        count += 1;
    }
    count
}
