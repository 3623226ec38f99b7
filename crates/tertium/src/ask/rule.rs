use std::fmt;
use std::sync::Arc;

use tertium_formula::Formula;

use crate::theory::{Statement, Theory};

/// A rule, or a clause of a DIMACS file, as an answer cites it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    name: String,
    formula: Formula,
    file: Option<Arc<str>>,
    line: Option<usize>,
}

impl Rule {
    /// Its own name, or else its place: `line 9` in a text, `clause 17` in DIMACS, `rule 3` in a program.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it says.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The file that it was read from, if the builder was told its [`origin`](crate::SolverBuilder::origin).
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref()
    }

    /// The line on which it starts, if it was read from the text form.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

/// Writes `name (file:line): formula`.
impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, formula, .. } = self;
        match (&self.file, self.line) {
            (Some(file), Some(line)) => write!(f, "{name} ({file}:{line}): {formula}"),
            (None, Some(line)) if *name != format!("line {line}") => {
                write!(f, "{name} (line {line}): {formula}")
            }
            _ => write!(f, "{name}: {formula}"),
        }
    }
}

impl Theory {
    /// How many clauses of a file and rules there are. Answers count them in that order.
    pub(crate) fn statement_count(&self) -> usize {
        self.file().map_or(0, |file| file.clauses().len()) + self.rules().len()
    }

    /// The clauses and rules at these places.
    pub(crate) fn cite(&self, places: impl IntoIterator<Item = usize>) -> Vec<Rule> {
        let numbers: Vec<usize> =
            self.file().iter().flat_map(|file| file.clause_numbers()).collect();
        let cite = |place: usize| match (self.file(), numbers.get(place)) {
            (Some(file), Some(number)) => Rule {
                name: format!("clause {number}"),
                formula: file.clause_formula(file.clauses().clause(place)),
                file: self.origin.clone(),
                line: None,
            },
            _ => self.cite_rule(place - numbers.len()),
        };
        places.into_iter().map(cite).collect()
    }

    fn cite_rule(&self, index: usize) -> Rule {
        let Statement { name, line, formula } = &self.rules()[index];
        let name: String = match (name, line) {
            (Some(name), _) => name.to_string(),
            (None, Some(line)) => format!("line {line}"),
            (None, None) => format!("rule {}", index + 1),
        };
        Rule { name, formula: formula.clone(), file: line.and(self.origin.clone()), line: *line }
    }
}
