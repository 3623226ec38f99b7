//! Writing a solver's rules out.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::io::Write;

use tertium_cnf::dimacs::Document;
use tertium_cnf::{ClauseSink, Cnf, Lit, Var};
use tertium_formula::{Formula, Notation, Preference, Problem, Rule, Variable};
use tertium_limits::{Budget, Stop};
use tertium_plfd::{Encoder, Options};

use crate::theory::ClauseFile;
use crate::translation::Translation;
use crate::{Error, Solver};

/// A variable with more values gets no DIMACS variable for each, only the few that determine it.
const MOST_NAMED_VALUES: u128 = 4096;

impl Solver {
    /// The variables, rules, preferences and objective in the text form, which
    /// [`parse`](Self::parse) reads back.
    ///
    /// # Errors
    /// [`Error::Stopped`] if a heavily shared formula is too long when it is written out.
    pub fn to_text(&self) -> Result<String, Error> {
        Ok(self.problem().to_text(Notation::Ascii)?)
    }

    /// Writes the rules as DIMACS clauses that have one model for each state that meets them.
    ///
    /// Comments name the variables: `c 1 lamp` for a Boolean, and `c 2 mode=idle` for each value of
    /// any other variable that has at most 4096.
    ///
    /// # Errors
    /// If a write fails, or a limit is met.
    pub fn write_dimacs(&self, output: impl Write) -> Result<(), Error> {
        Ok(self.document(&self.settings.budget())?.write(output)?)
    }

    /// All that has been stated, with a file's clauses as formulas.
    pub(crate) fn problem(&self) -> Problem {
        let mut problem = Problem::new(self.theory.variables.vocabulary().clone());
        if let Some(file) = self.theory.file() {
            problem.rules.extend(file.formulas().map(Rule::from));
            problem.preferences.extend(file.soft_clauses().map(|(clause, weight)| Preference {
                weight,
                name: None,
                line: 0,
                formula: file.clause_formula(clause),
            }));
        }
        problem.rules.extend(self.theory.rules().iter().map(|rule| Rule {
            name: rule.name.as_deref().map(str::to_owned),
            line: rule.line.unwrap_or(0),
            formula: Formula::clone(&rule.formula),
        }));
        problem.preferences.extend(self.theory.preferences.iter().cloned());
        problem.objective.clone_from(&self.theory.objective);
        problem
    }

    pub(crate) fn document(&self, budget: &Budget) -> Result<Document, Stop> {
        let mut translation =
            Translation::whole(&self.theory, &[], Options::new().exact(true), budget)?;
        let mut names: BTreeMap<Var, String> =
            self.theory.file().map(file_names).unwrap_or_default();
        let (encoder, cnf): (&mut Encoder, &mut Cnf) = translation.open(&self.theory);
        for variable in self.theory.variables.unnumbered() {
            encoder.declare(variable, cnf, budget)?;
            for (index, name) in value_names(variable) {
                let lit: Lit = encoder.value_literal(variable, index, cnf, budget)?;
                match names.entry(lit.var()) {
                    Entry::Vacant(unnamed) if lit.is_positive() => drop(unnamed.insert(name)),
                    _ => drop(names.insert(alias(lit, cnf), name)),
                }
            }
        }
        Ok(Document::from(std::mem::take(cnf)).with_names(names))
    }
}

fn file_names(file: &ClauseFile) -> BTreeMap<Var, String> {
    file.document().names().map(|(var, name)| (var, name.to_owned())).collect()
}

/// The values that get a DIMACS variable, by their indices, with its name.
fn value_names(variable: &Variable) -> Vec<(u64, String)> {
    if variable.domain().is_boolean() {
        vec![(1, variable.name().to_owned())]
    } else if variable.domain().size() <= MOST_NAMED_VALUES {
        (0..).zip(variable.domain().values().map(|value| format!("{variable}={value}"))).collect()
    } else {
        Vec::new()
    }
}

/// A new variable that equals `lit`.
fn alias(lit: Lit, cnf: &mut Cnf) -> Var {
    let var: Var = cnf.new_var();
    cnf.add_clause(&[var.negative(), lit]);
    cnf.add_clause(&[var.positive(), !lit]);
    var
}
