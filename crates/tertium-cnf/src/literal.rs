use std::fmt;
use std::ops::{BitXor, Not};

/// A Boolean variable, counted from 0. It prints as in DIMACS, counted from 1.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Var(u32);

impl Var {
    /// How many variables there can be.
    pub const LIMIT: usize = 1 << 28;

    /// The variable with this index.
    ///
    /// # Panics
    /// If `index` is not below [`Var::LIMIT`].
    #[inline]
    pub const fn new(index: usize) -> Self {
        assert!(index < Self::LIMIT, "a variable's index must be below 2^28");
        Self(index as u32)
    }

    /// The first `count` variables, in order.
    pub fn first(count: usize) -> impl DoubleEndedIterator<Item = Var> + ExactSizeIterator + Clone {
        (0..count.min(Self::LIMIT) as u32).map(Var)
    }

    /// Its place in a table with an entry for each variable.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The literal that is true when the variable has `value`.
    #[inline]
    pub const fn lit(self, value: bool) -> Lit {
        Lit(self.0 << 1 | !value as u32)
    }

    /// The literal that is true when the variable is.
    #[inline]
    pub const fn positive(self) -> Lit {
        self.lit(true)
    }

    /// The literal that is true when the variable is false.
    #[inline]
    pub const fn negative(self) -> Lit {
        self.lit(false)
    }
}

/// A variable or its negation. `!lit` is the complement, and `lit ^ flip` is the complement if `flip`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Lit(u32);

impl Lit {
    /// The literal that DIMACS writes as `number`; none for 0 or a variable past [`Var::LIMIT`].
    pub const fn from_dimacs(number: i32) -> Option<Self> {
        let magnitude = number.unsigned_abs() as usize;
        if magnitude == 0 || magnitude > Var::LIMIT {
            return None;
        }
        Some(Var::new(magnitude - 1).lit(number > 0))
    }

    /// The number that DIMACS writes for it.
    #[inline]
    pub const fn to_dimacs(self) -> i32 {
        let magnitude = (self.0 >> 1).wrapping_add(1) as i32;
        if self.is_positive() { magnitude } else { magnitude.wrapping_neg() }
    }

    /// The literal with this [`code`](Self::code). Engines pack other words among their literals, so any
    /// code is taken; one of a variable past [`Var::LIMIT`] is refused where it is used.
    #[inline]
    pub const fn from_code(code: u32) -> Self {
        Self(code)
    }

    /// Twice its variable's index, plus 1 if it is negative.
    #[inline]
    pub const fn code(self) -> u32 {
        self.0
    }

    /// Its place in a table with an entry for each literal.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// Its variable.
    #[inline]
    pub const fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    /// Whether it is the variable itself.
    #[inline]
    pub const fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// Whether it is the variable's negation.
    #[inline]
    pub const fn is_negative(self) -> bool {
        !self.is_positive()
    }
}

impl Not for Lit {
    type Output = Lit;

    #[inline]
    fn not(self) -> Lit {
        Lit(self.0 ^ 1)
    }
}

impl BitXor<bool> for Lit {
    type Output = Lit;

    #[inline]
    fn bitxor(self, flip: bool) -> Lit {
        Lit(self.0 ^ u32::from(flip))
    }
}

impl fmt::Display for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.positive(), f)
    }
}

impl fmt::Debug for Var {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Lit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.to_dimacs(), f)
    }
}

impl fmt::Debug for Lit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dimacs_numbers_go_there_and_back() {
        for number in [1, -1, 7, -7, 1 << 28, -(1 << 28)] {
            let lit = Lit::from_dimacs(number).unwrap();
            assert_eq!((lit.to_dimacs(), (!lit).to_dimacs()), (number, -number));
            assert_eq!(lit.var().lit(number > 0), lit);
            assert_eq!((lit ^ false, lit ^ true), (lit, !lit));
        }
        for number in [0, (1 << 28) + 1, i32::MAX, i32::MIN] {
            assert_eq!(Lit::from_dimacs(number), None);
        }
    }
}
