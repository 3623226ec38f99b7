use tertium_formula::{Formula, Variable};

use super::Handle;
use crate::{Error, FormulaError};

/// The variables have the values of one of the rows.
///
/// ```
/// use tertium::prelude::*;
///
/// let mut solver = Solver::new();
/// let (turbo, power) = (solver.var::<bool>("turbo")?, solver.int("power", 50..=200)?);
/// solver.require(table((&turbo, &power), [(false, 75), (true, 110), (true, 150)])?)?;
/// assert_eq!(solver.options([turbo.is(true)])?.of(&power), [110, 150]);
/// # Ok::<(), tertium::Error>(())
/// ```
///
/// # Errors
/// If there is no column, a row has the wrong length, or a value is outside its domain.
pub fn table<Row>(
    columns: impl Columns<Row>,
    rows: impl IntoIterator<Item = Row>,
) -> Result<Formula, Error> {
    let mut cells: Vec<u64> = Vec::new();
    rows.into_iter().try_for_each(|row| columns.push_row(row, &mut cells))?;
    Ok(Formula::table_of_indices(columns.variables(), cells)?)
}

/// The variables of a [`table`]: a tuple of up to eight, whose rows are tuples, or a slice, an array
/// or a vector, whose rows are lists.
pub trait Columns<Row> {
    #[doc(hidden)]
    fn variables(&self) -> Vec<Variable>;

    #[doc(hidden)]
    fn push_row(&self, row: Row, cells: &mut Vec<u64>) -> Result<(), Error>;
}

macro_rules! list_columns {
    ($([$($generics:tt)*] $list:ty;)+) => {$(
        impl<H: Handle, Row: IntoIterator<Item = H::Value>, $($generics)*> Columns<Row> for $list {
            fn variables(&self) -> Vec<Variable> {
                self.iter().map(|column| column.variable().clone()).collect()
            }

            fn push_row(&self, row: Row, cells: &mut Vec<u64>) -> Result<(), Error> {
                push_list(&self[..], row.into_iter().collect(), cells)
            }
        }
    )+};
}

list_columns! {
    [] &[H];
    [] &Vec<H>;
    [const N: usize] [H; N];
    [const N: usize] &[H; N];
}

fn push_list<H: Handle>(
    columns: &[H],
    row: Vec<H::Value>,
    cells: &mut Vec<u64>,
) -> Result<(), Error> {
    if row.len() != columns.len() {
        return Err(FormulaError::WrongLength { expected: columns.len(), found: row.len() }.into());
    }
    for (column, value) in columns.iter().zip(row) {
        cells.push(column.index_of(value)?);
    }
    Ok(())
}

macro_rules! tuple_columns {
    ($($($handle:ident $place:tt),+;)+) => {$(
        impl<$($handle: Handle),+> Columns<($($handle::Value,)+)> for ($($handle,)+) {
            fn variables(&self) -> Vec<Variable> {
                vec![$(self.$place.variable().clone()),+]
            }

            fn push_row(&self, row: ($($handle::Value,)+), cells: &mut Vec<u64>) -> Result<(), Error> {
                cells.extend([$(self.$place.index_of(row.$place)?),+]);
                Ok(())
            }
        }
    )+};
}

tuple_columns! {
    A 0, B 1;
    A 0, B 1, C 2;
    A 0, B 1, C 2, D 3;
    A 0, B 1, C 2, D 3, E 4;
    A 0, B 1, C 2, D 3, E 4, F 5;
    A 0, B 1, C 2, D 3, E 4, F 5, G 6;
    A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7;
}
