//! A solver's rules as clauses that a person can follow.

use tertium_cnf::dimacs::Document;
use tertium_cnf::{ClauseSink, Cnf, Lit, Var};
use tertium_formula::{Atom, Literal, Problem, Top, Variable};
use tertium_limits::Budget;
use tertium_show::Names;

use super::Target;
use super::convert::{conjuncts, converted};
use crate::{Error, Solver};

/// Clauses, with what to call their variables.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NamedClauses {
    /// The clauses.
    pub cnf: Cnf,
    /// The names.
    pub names: Names,
}

impl Solver {
    /// The rules as clauses, for the [methods on clauses](crate::methods::clauses).
    ///
    /// Rules that are clauses already stay as they are. Other propositional rules go through Tseitin's
    /// transformation, and rules over finite domains through their encoding, so that these have variables
    /// which the rules have not.
    ///
    /// # Errors
    /// [`Error::Stopped`] if a limit is met.
    pub fn to_clauses(&self) -> Result<NamedClauses, Error> {
        let (budget, problem): (Budget, Problem) = (self.budget(), self.to_problem());
        if problem.vocabulary.variables().iter().all(|variable| variable.domain().is_boolean()) {
            if let Some(clauses) = as_written(&problem) {
                return Ok(clauses);
            } else if let Some(clauses) = as_written(&converted(problem, Target::Tseitin, &budget)?)
            {
                return Ok(clauses);
            }
        }
        let mut document: Document = self.document(&budget)?;
        let cnf: Cnf = document.take_cnf();
        let name = |var: Var| {
            document.name(var).map_or_else(|| format!("#{}", var.index() + 1), str::to_owned)
        };
        Ok(NamedClauses { names: Var::first(cnf.var_count()).map(name).collect(), cnf })
    }
}

/// The clauses of a problem over Booleans, if it has nothing else.
fn as_written(problem: &Problem) -> Option<NamedClauses> {
    let mut cnf: Cnf = Cnf::new();
    cnf.ensure_vars(problem.vocabulary.len());
    for clause in problem.rules.iter().flat_map(|rule| conjuncts(&rule.formula)) {
        cnf.add_clause(&clause.as_clause()?.iter().map(lit_of).collect::<Option<Vec<Lit>>>()?);
    }
    Some(NamedClauses { cnf, names: problem.vocabulary.variables().iter().map(name_of).collect() })
}

fn lit_of(literal: &Literal) -> Option<Lit> {
    let Top::Atom(Atom::Is(variable, index)) = literal.atom().top() else { return None };
    Some(Var::new(variable.index()).lit((*index == 1) == literal.is_positive()))
}

/// The number of a DIMACS variable needs no quotes here.
fn name_of(variable: &Variable) -> String {
    match variable.name().parse::<u32>() {
        Ok(_) => variable.name().to_owned(),
        Err(_) => variable.quoted().to_string(),
    }
}
