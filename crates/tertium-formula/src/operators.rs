//! `!`, `&`, `|` and `^` on owned and borrowed formulas. Each makes one node, and simplifies nothing.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, BitXorAssign, Not};

use smallvec::smallvec;

use crate::Formula;
use crate::formula::Connective;

impl Not for Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        Formula::compound(Connective::Not, smallvec![self])
    }
}

impl Not for &Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        !self.clone()
    }
}

macro_rules! binary_operator {
    ($connective:ident, $operator:ident::$method:ident, $assign:ident::$assign_method:ident) => {
        impl<Right: Into<Formula>> $operator<Right> for Formula {
            type Output = Formula;

            fn $method(self, right: Right) -> Formula {
                Formula::binary(Connective::$connective, self, right.into())
            }
        }

        impl<Right: Into<Formula>> $operator<Right> for &Formula {
            type Output = Formula;

            fn $method(self, right: Right) -> Formula {
                self.clone().$method(right)
            }
        }

        impl<Right: Into<Formula>> $assign<Right> for Formula {
            fn $assign_method(&mut self, right: Right) {
                *self = self.clone().$method(right);
            }
        }
    };
}

binary_operator!(And, BitAnd::bitand, BitAndAssign::bitand_assign);
binary_operator!(Or, BitOr::bitor, BitOrAssign::bitor_assign);
binary_operator!(Xor, BitXor::bitxor, BitXorAssign::bitxor_assign);
