//! Writing a solver's rules out.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::io::Write;

use tertium_cnf::dimacs::{Document, Warning};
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
    /// ```
    /// let solver = tertium::Solver::parse("var x: 0..=9; x >= 7")?;
    /// assert_eq!(tertium::Solver::parse(&solver.to_text()?)?.count()?, 3_u8.into());
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Stopped`] if a heavily shared formula is too long when it is written out.
    pub fn to_text(&self) -> Result<String, Error> {
        Ok(self.to_problem().to_text(Notation::Ascii)?)
    }

    /// Writes the rules as DIMACS clauses that have one model for each state that meets them.
    ///
    /// Comments name the variables: `c 1 lamp` for a Boolean, and `c 2 mode=idle` for each value of
    /// any other variable that has at most 4096. A file's `c p show` list, weights, multiplier and unused
    /// variables are kept, so the count stays the same.
    ///
    /// ```
    /// let mut clauses = Vec::new();
    /// tertium::Solver::parse("var x: 0..=9; x >= 7")?.write_dimacs(&mut clauses)?;
    /// assert_eq!(tertium::Solver::read_dimacs(&clauses[..])?.count()?, 3_u8.into());
    /// # Ok::<(), tertium::Error>(())
    /// ```
    ///
    /// # Errors
    /// If a write fails, or a limit is met.
    pub fn write_dimacs(&self, output: impl Write) -> Result<(), Error> {
        Ok(self.document(&self.budget())?.write(output)?)
    }

    /// The variables, rules, preferences and objective, for the [textbook methods](crate::methods).
    pub fn to_problem(&self) -> Problem {
        let mut problem = Problem::new(self.theory.variables.vocabulary().clone());
        if let Some(file) = self.theory.file() {
            problem.rules.extend(file.formulas().map(Rule::from));
            let wish = |(clause, weight)| Preference::new(weight, file.clause_formula(clause));
            problem.preferences.extend(file.soft_clauses().map(wish));
        }
        problem.rules.extend(self.theory.rules().iter().map(|stated| {
            let mut rule = Rule::from(Formula::clone(&stated.formula));
            rule.name = stated.name.as_deref().map(str::to_owned);
            rule.line = stated.line.unwrap_or(0);
            rule
        }));
        problem.preferences.extend(self.theory.preferences.iter().cloned());
        self.theory.aims.iter().for_each(|aim| problem.add_aim(aim.clone()));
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
        let mut document = Document::from(std::mem::take(cnf)).with_names(names);
        if let Some(file) = self.theory.file() {
            document = document.counted_as(file.document())?;
        }
        let has_doubtful_names = self.warnings().iter().any(Warning::is_about_names);
        Ok(if has_doubtful_names { document } else { document.with_helpers() })
    }
}

/// The file's own names, and where its sparse numbers were made dense, names that keep them.
fn file_names(file: &ClauseFile) -> BTreeMap<Var, String> {
    let source: &Document = file.document();
    let renumbered: usize = if source.is_renumbered() { file.clauses().var_count() } else { 0 };
    let numbers =
        Var::first(renumbered).map(|var| (var, format!("x{}", source.number(var.positive()))));
    numbers.chain(source.names().map(|(var, name)| (var, name.to_owned()))).collect()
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
