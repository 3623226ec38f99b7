//! Variables as the propagators see them. Every bound is a lower bound: on a variable, or on its negation.

use std::ops::{Add, Neg};

use tertium_cnf::Lit;

/// A variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct View(u32);

impl View {
    /// The variable that is always 0, of which constants are offsets.
    pub(crate) const ZERO: Self = Self(0);

    pub(crate) fn of_variable(variable: usize) -> Self {
        Self(2 * variable as u32)
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }

    #[inline]
    pub(crate) fn variable(self) -> usize {
        self.index() / 2
    }

    #[inline]
    pub(crate) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// 1 for a variable, and -1 for its negation.
    #[inline]
    pub(crate) fn sign(self) -> i128 {
        if self.is_negated() { -1 } else { 1 }
    }

    #[inline]
    pub(crate) fn unsigned(self) -> Self {
        Self(self.0 & !1)
    }

    /// The view times the sign of `factor`.
    #[inline]
    pub(crate) fn signed_as(self, factor: i128) -> Self {
        if factor < 0 { -self } else { self }
    }
}

impl Neg for View {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A view plus a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Int {
    pub(crate) view: View,
    pub(crate) offset: i128,
}

impl Int {
    #[inline]
    pub(crate) fn at_least(self, value: i128) -> Fact {
        Fact::AtLeast(self.view, value - self.offset)
    }

    #[inline]
    pub(crate) fn at_most(self, value: i128) -> Fact {
        (-self).at_least(-value)
    }
}

impl From<View> for Int {
    #[inline]
    fn from(view: View) -> Self {
        Self { view, offset: 0 }
    }
}

impl Neg for Int {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { view: -self.view, offset: -self.offset }
    }
}

impl Add<i128> for Int {
    type Output = Self;

    #[inline]
    fn add(self, offset: i128) -> Self {
        Self { view: self.view, offset: self.offset + offset }
    }
}

/// Something that can hold during the search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fact {
    True(Lit),
    AtLeast(View, i128),
    /// All of the stored facts from the first place up to the second. Many reasons can share them so.
    All(u32, u32),
}

impl Fact {
    pub(crate) fn as_literal(self) -> Option<Lit> {
        if let Self::True(lit) = self { Some(lit) } else { None }
    }
}
