//! What can be said of any number: a [`Sum`], or a variable whose values are numbers.

use tertium_formula::{Comparison, Expression, Formula, Value};

use super::{Choice, Int, Sum, Task, Var};

/// What a number can be compared with: a variable, a [`Sum`], or any of Rust's integers.
pub trait Comparand: sealed::Side {}

impl<T: sealed::Side> Comparand for T {}

mod sealed {
    use super::{Comparison, Formula, Sum};

    pub trait Side {
        /// The formula with this as its right side.
        fn compared(self, left: Sum, comparison: Comparison) -> Formula;
    }
}

impl<T: Into<Sum>> sealed::Side for T {
    fn compared(self, left: Sum, comparison: Comparison) -> Formula {
        left.compare(comparison, self.into())
    }
}

/// Compares with a number that no `i64` holds. It is still false where `left` has no value.
fn beyond_i64(left: Sum, comparison: Comparison, is_above: bool) -> Formula {
    let holds = comparison.holds(0, if is_above { 1 } else { -1 });
    left.compare(if holds { Comparison::AtMost } else { Comparison::Greater }, i64::MAX.into())
}

macro_rules! integers {
    ($($integer:ty),+) => {$(
        impl sealed::Side for $integer {
            fn compared(self, left: Sum, comparison: Comparison) -> Formula {
                match TryInto::<i64>::try_into(self).ok() {
                    Some(number) => number.compared(left, comparison),
                    None => beyond_i64(left, comparison, self > 0),
                }
            }
        }

        impl sealed::Side for &$integer {
            fn compared(self, left: Sum, comparison: Comparison) -> Formula {
                (*self).compared(left, comparison)
            }
        }
    )+};
}

integers!(i8, i16, i32, i128, isize, u8, u16, u32, u64, u128, usize);

macro_rules! comparisons {
    ($($name:ident, $comparison:ident, $sign:literal;)+) => {$(
        #[doc = concat!("The formula `self ", $sign, " other`. It is false where a side has no value.")]
        pub fn $name(&self, other: impl Comparand) -> Formula {
            other.compared(self.into(), Comparison::$comparison)
        }
    )+};
}

macro_rules! numbers {
    ($([$($generics:tt)*] $number:ty;)+) => {$(
        impl<$($generics)*> $number {
            comparisons! {
                lt, Less, "<";
                le, AtMost, "<=";
                gt, Greater, ">";
                ge, AtLeast, ">=";
                eq, Equal, "=";
                ne, NotEqual, "!=";
            }

            /// The product with any number; `*` takes only a constant.
            pub fn times(&self, factor: impl Into<Sum>) -> Sum {
                Sum::from(self).product(factor.into())
            }

            /// The number without its sign.
            pub fn abs(&self) -> Sum {
                Sum::of(Expression::abs(Sum::from(self).expression()))
            }

            /// A task that starts at this time. The length must be such that it cannot be negative.
            pub fn lasting(&self, length: impl Into<Sum>) -> Task {
                Task::new(self.into(), length.into())
            }
        }
    )+};
}

numbers! {
    [] Sum;
    [] Int;
    [] Var<bool>;
    [T: Clone + Into<Value>] Choice<T>;
}
