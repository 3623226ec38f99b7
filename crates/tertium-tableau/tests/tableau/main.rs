//! Tests of the public interface.

mod brute_force;
mod checker;
mod examples;
#[path = "../../../tertium-formula/tests/formula/random.rs"]
mod random;

use tertium_formula::{Notation, Problem};
use tertium_limits::Budget;
use tertium_tableau::{Calculus, Signed, Tableau};

static FREE: Budget = Budget::unlimited();

fn root_of(problem: &Problem) -> Vec<Signed> {
    problem.rules.iter().map(|rule| rule.formula.clone().into()).collect()
}

fn tableau_of(text: &str, calculus: Calculus) -> (Problem, Tableau) {
    let problem = Problem::parse(text, &FREE).unwrap();
    let tableau = Tableau::full(&root_of(&problem), calculus, &FREE).unwrap();
    (problem, tableau)
}

fn flat_lines(tableau: &Tableau) -> Vec<String> {
    let text = |signed: &Signed| signed.display(tableau.calculus, Notation::Ascii).to_string();
    let branch = |branch: &Vec<Signed>| branch.iter().map(text).collect::<Vec<_>>().join(", ");
    tableau
        .flat_view(&FREE)
        .unwrap()
        .iter()
        .map(|state| state.iter().map(branch).collect::<Vec<_>>().join(" || "))
        .collect()
}
