use std::ops::RangeInclusive;

use tertium_formula::Variable;

use crate::{Domain, Error, Handle, Int, Solver, Var};

/// What a field of a [`State`](super::State) can be. Values go by their indices, one for each variable.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be a field of a state",
    note = "a field is a `Domain`, an integer with `#[tertium(range = 0..=9)]`, another `State`, or an array of these"
)]
pub trait Field: Sized {
    /// What `#[tertium(range = ..)]` gives, or `()`.
    type Range;
    /// Its variables.
    type Handle: Clone;

    /// Declares its variables.
    ///
    /// # Errors
    /// If a name is taken or the range is unfit.
    fn declare(solver: &mut Solver, name: &str, range: &Self::Range)
    -> Result<Self::Handle, Error>;

    /// Takes an index for each variable.
    fn from_indices(handle: &Self::Handle, indices: &mut &[u64]) -> Self;

    /// Gives an index for each variable.
    ///
    /// # Errors
    /// If a number is outside its range.
    fn to_indices(&self, handle: &Self::Handle, indices: &mut Vec<u64>) -> Result<(), Error>;
}

#[inline]
fn take(indices: &mut &[u64]) -> u64 {
    *indices.split_off_first().expect("there is an index for each variable")
}

impl<T: Domain> Field for T {
    type Range = ();
    type Handle = Var<T>;

    fn declare(solver: &mut Solver, name: &str, (): &()) -> Result<Var<T>, Error> {
        solver.var(name)
    }

    fn from_indices(handle: &Var<T>, indices: &mut &[u64]) -> T {
        handle.value_at(take(indices))
    }

    fn to_indices(&self, _: &Var<T>, indices: &mut Vec<u64>) -> Result<(), Error> {
        indices.push(self.to_index() as u64);
        Ok(())
    }
}

impl<F: Field, const N: usize> Field for [F; N] {
    type Range = F::Range;
    type Handle = [F::Handle; N];

    fn declare(solver: &mut Solver, name: &str, range: &F::Range) -> Result<Self::Handle, Error> {
        let handles = (0..N).map(|place| F::declare(solver, &format!("{name}.{place}"), range));
        let handles: Vec<F::Handle> = handles.collect::<Result<_, _>>()?;
        Ok(std::array::from_fn(|place| handles[place].clone()))
    }

    fn from_indices(handles: &Self::Handle, indices: &mut &[u64]) -> Self {
        std::array::from_fn(|place| F::from_indices(&handles[place], indices))
    }

    fn to_indices(&self, handles: &Self::Handle, indices: &mut Vec<u64>) -> Result<(), Error> {
        self.iter().zip(handles).try_for_each(|(item, handle)| item.to_indices(handle, indices))
    }
}

fn narrowed(number: impl TryInto<i64>, name: &str) -> Result<i64, Error> {
    number.try_into().map_err(|_| Error::NumberTooLarge { name: name.to_owned() })
}

macro_rules! integer_fields {
    ($($integer:ty),*) => {$(
        impl Field for $integer {
            type Range = RangeInclusive<$integer>;
            type Handle = Int;

            fn declare(solver: &mut Solver, name: &str, range: &Self::Range) -> Result<Int, Error> {
                solver.int(name, narrowed(*range.start(), name)?..=narrowed(*range.end(), name)?)
            }

            #[inline]
            fn from_indices(handle: &Int, indices: &mut &[u64]) -> Self {
                handle.value_at(take(indices)) as Self
            }

            fn to_indices(&self, handle: &Int, indices: &mut Vec<u64>) -> Result<(), Error> {
                let variable: &Variable = handle.variable();
                indices.push(handle.index_of(narrowed(*self, variable.name())?)?);
                Ok(())
            }
        }
    )*};
}

integer_fields!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);
