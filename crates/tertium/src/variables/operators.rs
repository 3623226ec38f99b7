//! Rust's operators on numbers and on Boolean variables, owned or borrowed.

use std::iter;
use std::ops::{Add, AddAssign, BitAnd, BitOr, BitXor, Div, DivAssign, Mul, MulAssign};
use std::ops::{Neg, Not, Rem, RemAssign, Sub, SubAssign};

use tertium_formula::{Expression, Formula, Value, Variable};

use super::{Choice, Handle, Int, Sum, Var, sum};

impl<Right: Into<Sum>> AddAssign<Right> for Sum {
    fn add_assign(&mut self, right: Right) {
        self.append(right.into());
    }
}

impl<Right: Into<Sum>> SubAssign<Right> for Sum {
    fn sub_assign(&mut self, right: Right) {
        self.append(-right.into());
    }
}

impl MulAssign<i64> for Sum {
    fn mul_assign(&mut self, factor: i64) {
        self.scale(factor);
    }
}

impl<Right: Into<Sum>> DivAssign<Right> for Sum {
    fn div_assign(&mut self, right: Right) {
        *self = self.joined(&right.into(), Expression::quotient);
    }
}

impl<Right: Into<Sum>> RemAssign<Right> for Sum {
    fn rem_assign(&mut self, right: Right) {
        *self = self.joined(&right.into(), Expression::remainder);
    }
}

impl<Part: Into<Sum>> iter::Sum<Part> for Sum {
    fn sum<I: Iterator<Item = Part>>(parts: I) -> Self {
        sum(parts)
    }
}

macro_rules! operator {
    ([$($generics:tt)*] $number:ty, $operator:ident::$method:ident, $assign:ident) => {
        impl<Right: Into<Sum>, $($generics)*> $operator<Right> for $number {
            type Output = Sum;

            fn $method(self, right: Right) -> Sum {
                let mut result = Sum::from(self);
                result.$assign(right);
                result
            }
        }

        impl<$($generics)*> $operator<$number> for i64 {
            type Output = Sum;

            fn $method(self, right: $number) -> Sum {
                Sum::from(self).$method(right)
            }
        }
    };
}

macro_rules! arithmetic {
    ($([$($generics:tt)*] $number:ty;)+) => {$(
        operator!([$($generics)*] $number, Add::add, add_assign);
        operator!([$($generics)*] $number, Sub::sub, sub_assign);
        operator!([$($generics)*] $number, Div::div, div_assign);
        operator!([$($generics)*] $number, Rem::rem, rem_assign);

        // There is no other `Mul`, so that `&x * weight.into()` infers.
        impl<$($generics)*> Mul<i64> for $number {
            type Output = Sum;

            fn mul(self, factor: i64) -> Sum {
                let mut product = Sum::from(self);
                product *= factor;
                product
            }
        }

        impl<$($generics)*> Mul<$number> for i64 {
            type Output = Sum;

            fn mul(self, number: $number) -> Sum {
                number * self
            }
        }

        impl<$($generics)*> Neg for $number {
            type Output = Sum;

            fn neg(self) -> Sum {
                self * -1
            }
        }
    )+};
}

arithmetic! {
    [] Sum;
    [] &Sum;
    [] Int;
    [] &Int;
    [] Var<bool>;
    [] &Var<bool>;
    [T: Clone + Into<Value>] Choice<T>;
    [T: Clone + Into<Value>] &Choice<T>;
}

macro_rules! summands {
    ($([$($generics:tt)*] $handle:ty;)+) => {$(
        impl<$($generics)*> From<&$handle> for Sum {
            fn from(handle: &$handle) -> Self {
                Self::of_variable(handle.variable())
            }
        }

        impl<$($generics)*> From<$handle> for Sum {
            fn from(handle: $handle) -> Self {
                Self::from(&handle)
            }
        }
    )+};
}

summands! {
    [] Int;
    [] Var<bool>;
    [] Variable;
    [T: Clone + Into<Value>] Choice<T>;
}

macro_rules! connectives {
    ($($flag:ty),+) => {$(
        /// The variable is true.
        impl From<$flag> for Formula {
            fn from(flag: $flag) -> Self {
                flag.is(true)
            }
        }

        impl Not for $flag {
            type Output = Formula;

            fn not(self) -> Formula {
                !self.is(true)
            }
        }

        connectives!(@ $flag: BitAnd::bitand, BitOr::bitor, BitXor::bitxor);
    )+};
    (@ $flag:ty: $($operator:ident::$method:ident),+) => {$(
        impl<Right: Into<Formula>> $operator<Right> for $flag {
            type Output = Formula;

            fn $method(self, right: Right) -> Formula {
                self.is(true).$method(right)
            }
        }
    )+};
}

connectives!(Var<bool>, &Var<bool>);
