//! What the user has stated: variables, rules and preferences, in scopes. Nothing here is encoded.

mod clause_file;
mod variables;

use std::sync::Arc;

use rustc_hash::FxHashSet;
use tertium_formula::{Aim, Formula, Preference, Problem};
use tertium_limits::{Budget, Meter, Stop};

pub(crate) use self::clause_file::ClauseFile;
pub(crate) use self::variables::Variables;
use crate::Error;

#[derive(Clone, Debug, Default)]
pub(crate) struct Theory {
    pub(crate) variables: Variables,
    pub(crate) preferences: Vec<Preference>,
    /// The objectives, the most important first.
    pub(crate) aims: Vec<Aim>,
    /// The file that the rules with a line came from.
    pub(crate) origin: Option<Arc<str>>,
    rules: Vec<Statement>,
    /// The names of the rules past the first few, which are faster to scan.
    later_names: FxHashSet<Arc<str>>,
    scopes: Vec<Scope>,
}

/// A rule as it was stated.
#[derive(Clone, Debug)]
pub(crate) struct Statement {
    pub(crate) name: Option<Arc<str>>,
    pub(crate) line: Option<usize>,
    pub(crate) formula: Formula,
}

/// How much had been stated when a scope was opened.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scope {
    pub(crate) variables: usize,
    pub(crate) rules: usize,
    preferences: usize,
}

impl Theory {
    const SCANNED_NAMES: usize = 8;

    pub(crate) fn from_problem(problem: Problem) -> Result<Self, Error> {
        let mut theory = Self {
            aims: problem.aims(),
            variables: Variables::declared(problem.vocabulary),
            preferences: problem.preferences,
            ..Self::default()
        };
        for rule in problem.rules {
            theory.push_rule(rule.name.as_deref(), Some(rule.line), rule.formula)?;
        }
        Ok(theory)
    }

    pub(crate) fn from_file(file: ClauseFile) -> Self {
        let xors = file.xor_rules().collect::<Vec<_>>();
        let mut theory = Self { variables: Variables::of_file(file), ..Self::default() };
        for (name, xor) in xors {
            theory.push_rule(Some(&name), None, xor).expect("each line has its own number");
        }
        theory
    }

    /// The same variables, and nothing said of them but by a DIMACS file's clauses.
    pub(crate) fn without_rules(&self) -> Self {
        Self { variables: self.variables.clone(), ..Self::default() }
    }

    /// The DIMACS file whose clauses hold besides the rules.
    pub(crate) fn file(&self) -> Option<&ClauseFile> {
        self.variables.file()
    }

    pub(crate) fn rules(&self) -> &[Statement] {
        &self.rules
    }

    /// The open scopes, the outermost first.
    pub(crate) fn scopes(&self) -> &[Scope] {
        &self.scopes
    }

    /// The formulas of the rules, without the clauses of a file.
    pub(crate) fn rule_formulas(&self) -> impl Iterator<Item = &Formula> + Clone {
        self.rules.iter().map(|rule| &rule.formula)
    }

    /// All that must hold: a file's clauses, turned into formulas, and the rules.
    pub(crate) fn formulas(&self) -> impl Iterator<Item = Formula> {
        let clauses = self.file().into_iter().flat_map(ClauseFile::formulas);
        clauses.chain(self.rule_formulas().cloned())
    }

    /// As [`formulas`](Self::formulas), for as long as the budget lasts.
    pub(crate) fn formulas_within(&self, budget: &Budget) -> Result<Vec<Formula>, Stop> {
        let mut meter: Meter<'_> = budget.meter();
        self.formulas().map(|formula| meter.spend(1).map(|()| formula)).collect()
    }

    /// Checks that all the variables of `formula` are declared here, and that it can be computed.
    pub(crate) fn admit(&self, formula: &Formula) -> Result<(), Error> {
        Ok(self.variables.vocabulary().check(formula)?)
    }

    pub(crate) fn add_rule(&mut self, name: Option<&str>, formula: Formula) -> Result<(), Error> {
        self.admit(&formula)?;
        self.push_rule(name, None, formula)
    }

    fn push_rule(
        &mut self,
        name: Option<&str>,
        line: Option<usize>,
        formula: Formula,
    ) -> Result<(), Error> {
        let name: Option<Arc<str>> = name.map(Arc::from);
        if let Some(new) = &name {
            let is_later: bool = self.rules.len() >= Self::SCANNED_NAMES;
            if self.rules.iter().take(Self::SCANNED_NAMES).any(|rule| rule.name == name)
                || is_later && !self.later_names.insert(new.clone())
            {
                return Err(Error::RepeatedRule { name: new.to_string() });
            }
        }
        self.rules.push(Statement { name, line, formula });
        Ok(())
    }

    pub(crate) fn push(&mut self) {
        self.scopes.push(Scope {
            variables: self.variables.len(),
            rules: self.rules.len(),
            preferences: self.preferences.len(),
        });
    }

    pub(crate) fn pop(&mut self) -> Result<Scope, Error> {
        let scope: Scope = self.scopes.pop().ok_or(Error::PopWithoutPush)?;
        for name in self.rules.drain(scope.rules..).filter_map(|rule| rule.name) {
            self.later_names.remove(&name);
        }
        self.preferences.truncate(scope.preferences);
        self.variables.truncate(scope.variables);
        Ok(scope)
    }
}
