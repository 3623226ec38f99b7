use std::slice::ChunksExact;

use crate::{Atom, Error, Formula, Value, Variable};

/// The tuples of values that some variables may take together, as written: a row or a variable may repeat.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Table {
    columns: Box<[Variable]>,
    /// Value indices, row after row.
    cells: Box<[u64]>,
}

impl Table {
    /// The variables; there is at least one.
    pub fn columns(&self) -> &[Variable] {
        &self.columns
    }

    /// The rows, each with one value index for each column.
    pub fn rows(&self) -> ChunksExact<'_, u64> {
        self.cells.chunks_exact(self.columns.len())
    }

    /// Whether a tuple of value indices is a row.
    pub fn contains(&self, tuple: &[u64]) -> bool {
        // Most rows differ early, so a call to compare whole slices would cost more than it saves.
        tuple.len() == self.columns.len()
            && self.rows().any(|row| row.iter().zip(tuple).all(|(a, b)| a == b))
    }
}

impl Formula {
    /// The atom `(x, y, ..) in {rows}`.
    ///
    /// # Errors
    /// [`Error::NoColumns`], [`Error::WrongLength`] or [`Error::OutsideDomain`].
    pub fn table(
        columns: impl IntoIterator<Item = Variable>,
        rows: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Value>>>,
    ) -> Result<Self, Error> {
        let columns: Vec<Variable> = columns.into_iter().collect();
        let mut cells: Vec<u64> = Vec::new();
        for row in rows {
            let mut found: usize = 0;
            for value in row {
                if let Some(variable) = columns.get(found) {
                    cells.push(variable.index_of(&value.into())?);
                }
                found += 1;
            }
            if found != columns.len() {
                return Err(Error::WrongLength { expected: columns.len(), found });
            }
        }
        Self::table_of_indices(columns, cells)
    }

    /// The atom `(x, y, ..) in {rows}`, from value indices that are laid out row after row.
    ///
    /// # Errors
    /// [`Error::NoColumns`], [`Error::WrongLength`] or [`Error::IndexOutsideDomain`].
    pub fn table_of_indices(columns: Vec<Variable>, cells: Vec<u64>) -> Result<Self, Error> {
        if columns.is_empty() {
            return Err(Error::NoColumns);
        }
        for row in cells.chunks(columns.len()) {
            if row.len() != columns.len() {
                return Err(Error::WrongLength { expected: columns.len(), found: row.len() });
            }
            columns
                .iter()
                .zip(row)
                .try_for_each(|(variable, &index)| variable.check_index(index))?;
        }
        Ok(Self::atom(Atom::Table(Table { columns: columns.into(), cells: cells.into() })))
    }
}
