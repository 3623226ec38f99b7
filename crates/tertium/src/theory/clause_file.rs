use std::sync::{Arc, OnceLock};

use tertium_cnf::dimacs::{Document, Weight};
use tertium_cnf::{ClauseSink, Cnf, Lit, Var};
use tertium_formula::{Domain, Formula, Vocabulary, any_of};

/// A DIMACS file. Its clauses stay clauses, and its variables stay numbers until a name is asked for.
///
/// The variable with index *i* in the vocabulary is the [`Var`] with index *i*.
#[derive(Debug)]
pub(crate) struct ClauseFile {
    /// Without its clauses.
    document: Document,
    hard: Arc<Cnf>,
    soft: Cnf,
    vocabulary: OnceLock<Vocabulary>,
}

impl ClauseFile {
    pub(crate) fn new(mut document: Document) -> Self {
        let mut hard: Cnf = document.take_cnf();
        let mut soft = Cnf::new();
        if let Some(weights) = document.weights() {
            let all: Cnf = std::mem::take(&mut hard);
            hard.ensure_vars(all.var_count());
            for (clause, weight) in all.clauses().zip(weights) {
                if *weight == Weight::Hard { &mut hard } else { &mut soft }.add_clause(clause);
            }
        }
        Self { document, hard: Arc::new(hard), soft, vocabulary: OnceLock::new() }
    }

    /// The names, numbers and warnings.
    pub(crate) fn document(&self) -> &Document {
        &self.document
    }

    /// The hard clauses.
    pub(crate) fn clauses(&self) -> &Arc<Cnf> {
        &self.hard
    }

    /// The place of each hard clause among all the file's clauses, counted from 1.
    pub(crate) fn clause_numbers(&self) -> impl Iterator<Item = usize> {
        let is_hard =
            |index: usize| self.document.weights().is_none_or(|all| all[index] == Weight::Hard);
        (0..self.hard.len() + self.soft.len())
            .filter(move |&index| is_hard(index))
            .map(|index| index + 1)
    }

    pub(crate) fn soft_clauses(&self) -> impl Iterator<Item = (&[Lit], u64)> {
        let weights =
            self.document.weights().into_iter().flatten().filter_map(|weight| match weight {
                Weight::Soft(weight) => Some(*weight),
                Weight::Hard => None,
            });
        self.soft.clauses().zip(weights)
    }

    pub(crate) fn vocabulary(&self) -> &Vocabulary {
        self.vocabulary.get_or_init(|| {
            let mut vocabulary = Vocabulary::new();
            for var in Var::first(self.hard.var_count()) {
                let declared = vocabulary.declare(&self.name(var), Domain::boolean());
                declared.expect("a file's names differ, and none of them is a number");
            }
            vocabulary
        })
    }

    fn name(&self, var: Var) -> String {
        // A comment such as `c 100 430` must not take the number of another variable.
        let name: Option<&str> =
            self.document.name(var).filter(|name| name.parse::<u32>().is_err());
        name.map_or_else(|| self.document.number(var.positive()).to_string(), str::to_owned)
    }

    /// The hard clauses as formulas, which share their literals.
    pub(crate) fn formulas(&self) -> impl Iterator<Item = Formula> {
        let mut literals: Vec<Option<Formula>> = vec![None; 2 * self.hard.var_count()];
        self.hard.clauses().map(move |clause| {
            any_of(clause.iter().map(|&lit| {
                literals[lit.index()].get_or_insert_with(|| self.literal_formula(lit)).clone()
            }))
        })
    }

    pub(crate) fn clause_formula(&self, clause: &[Lit]) -> Formula {
        any_of(clause.iter().map(|&lit| self.literal_formula(lit)))
    }

    pub(crate) fn literal_formula(&self, lit: Lit) -> Formula {
        let variable = &self.vocabulary().variables()[lit.var().index()];
        let atom: Formula = variable.is(true).expect("a file's variables are Boolean");
        if lit.is_positive() { atom } else { !atom }
    }
}
