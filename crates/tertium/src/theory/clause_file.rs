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
    xors: Cnf,
    vocabulary: OnceLock<Vocabulary>,
}

/// What a line of literals in a file is.
#[derive(PartialEq, Eq)]
enum Kind {
    Hard,
    Soft,
    Xor,
}

impl Kind {
    fn at(index: usize, document: &Document) -> Self {
        match document.weights().map(|weights| weights[index]) {
            Some(Weight::Soft(_)) => Self::Soft,
            _ if document.xors().binary_search(&index).is_ok() => Self::Xor,
            _ => Self::Hard,
        }
    }
}

impl ClauseFile {
    pub(crate) fn new(mut document: Document) -> Self {
        let mut hard: Cnf = document.take_cnf();
        let (mut soft, mut xors) = (Cnf::new(), Cnf::new());
        if document.weights().is_some() || !document.xors().is_empty() {
            let all: Cnf = std::mem::take(&mut hard);
            hard.ensure_vars(all.var_count());
            for (index, clause) in all.clauses().enumerate() {
                match Kind::at(index, &document) {
                    Kind::Hard => hard.add_clause(clause),
                    Kind::Soft => soft.add_clause(clause),
                    Kind::Xor => xors.add_clause(clause),
                }
            }
        }
        Self { document, hard: Arc::new(hard), soft, xors, vocabulary: OnceLock::new() }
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
        (0..self.hard.len() + self.soft.len() + self.xors.len())
            .filter(|&index| Kind::at(index, &self.document) == Kind::Hard)
            .map(|index| index + 1)
    }

    /// Each XOR line as a named rule. As rules, their helper variables stay out of sight.
    pub(crate) fn xor_rules(&self) -> impl Iterator<Item = (String, Formula)> {
        self.document.xors().iter().zip(self.xors.clauses()).map(|(index, literals)| {
            let parity = literals.iter().map(|&lit| self.literal_formula(lit)).reduce(|a, b| a ^ b);
            (format!("clause {}", index + 1), parity.expect("the reader refuses an empty XOR"))
        })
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
                declared.expect("a file's names differ, and none is the number of a variable");
            }
            vocabulary
        })
    }

    /// The variable with this number, or else with this number as its name.
    pub(crate) fn var(&self, number: u32) -> Option<Var> {
        let named = || Some(Var::new(self.vocabulary().get(&number.to_string())?.index()));
        self.document.var(number).or_else(named)
    }

    fn name(&self, var: Var) -> String {
        // A program may give a variable the number of another as its name.
        let is_taken = |name: &str| name.parse().is_ok_and(|it| self.document.var(it).is_some());
        let name = self.document.name(var).filter(|name| !is_taken(name));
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
