use std::sync::{Arc, LazyLock};

use tertium_formula::{Domain, Variable, Vocabulary};

use super::ClauseFile;
use crate::FormulaError;

static NONE: LazyLock<Vocabulary> = LazyLock::new(Vocabulary::new);

/// A solver's variables: first those of a DIMACS file, then the declared ones. It is cheap to clone.
#[derive(Clone, Debug, Default)]
pub(crate) struct Variables {
    file: Option<Arc<ClauseFile>>,
    /// All the variables, once one has been declared.
    all: Option<Vocabulary>,
}

impl Variables {
    pub(crate) fn declared(vocabulary: Vocabulary) -> Self {
        Self { file: None, all: Some(vocabulary) }
    }

    pub(super) fn of_file(file: ClauseFile) -> Self {
        Self { file: Some(Arc::new(file)), all: None }
    }

    pub(crate) fn file(&self) -> Option<&ClauseFile> {
        self.file.as_deref()
    }

    /// How many of the variables are a file's.
    pub(crate) fn numbered(&self) -> usize {
        self.file().map_or(0, |file| file.clauses().var_count())
    }

    pub(crate) fn len(&self) -> usize {
        self.all.as_ref().map_or_else(|| self.numbered(), Vocabulary::len)
    }

    /// All the variables. For a file, the first call gives each of them a name.
    pub(crate) fn vocabulary(&self) -> &Vocabulary {
        self.all
            .as_ref()
            .or_else(|| self.file().map(ClauseFile::vocabulary))
            .unwrap_or_else(|| &NONE)
    }

    /// The variables that are not a file's.
    pub(crate) fn unnumbered(&self) -> &[Variable] {
        self.all.as_ref().map_or(&[], |all| &all.variables()[self.numbered()..])
    }

    /// The variable with this name, or with this number in a file.
    pub(crate) fn find(&self, name: &str) -> Option<&Variable> {
        let vocabulary: &Vocabulary = self.vocabulary();
        vocabulary.get(name).or_else(|| {
            vocabulary.variables().get(self.file()?.document().var(name.parse().ok()?)?.index())
        })
    }

    pub(crate) fn declare(&mut self, name: &str, domain: Domain) -> Result<Variable, FormulaError> {
        let of_file =
            || self.file.as_ref().map_or_else(Vocabulary::new, |file| file.vocabulary().clone());
        self.all.get_or_insert_with(of_file).declare(name, domain)
    }

    pub(crate) fn truncate(&mut self, len: usize) {
        self.all.iter_mut().for_each(|all| all.truncate(len));
    }
}
