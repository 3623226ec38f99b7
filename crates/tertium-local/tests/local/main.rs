//! Local search and random instances, from outside.

mod phase;
mod random;
mod searches;
mod worked;

use tertium_cnf::{Assignment, Cnf};

fn falsified(cnf: &Cnf, assignment: &Assignment) -> usize {
    cnf.clauses().filter(|clause| !clause.iter().any(|&lit| assignment.satisfies(lit))).count()
}

fn all_assignments(var_count: usize) -> impl Iterator<Item = Assignment> {
    (0..1 << var_count)
        .map(move |bits| (0..var_count).map(|var| bits >> var & 1 == 1).collect::<Vec<_>>().into())
}
