//! DRAT (Wetzler, Heule and Hunt, 2014): the clauses alone.

use tertium_cnf::Lit;

use super::Output;

pub(super) fn add(output: &mut Output, clause: &[Lit]) {
    output.begin_addition();
    output.literals(clause);
    output.end_step();
}

/// Unit clauses stay, since checkers differ on what deleting one means.
pub(super) fn delete(output: &mut Output, clause: &[Lit]) {
    if clause.len() > 1 {
        output.begin_deletion();
        output.literals(clause);
        output.end_step();
    }
}
