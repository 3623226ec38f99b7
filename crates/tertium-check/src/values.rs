use tertium_cnf::Lit;

/// A partial assignment, with the order in which it was made.
#[derive(Default)]
pub(crate) struct Values {
    /// For each literal: 1 if true, -1 if false, 0 if open.
    signs: Vec<i8>,
    trail: Vec<Lit>,
}

impl Values {
    pub(crate) fn grow(&mut self, var_count: usize) {
        self.signs.resize(2 * var_count, 0);
    }

    #[inline]
    pub(crate) fn is_true(&self, lit: Lit) -> bool {
        self.signs[lit.index()] > 0
    }

    #[inline]
    pub(crate) fn is_false(&self, lit: Lit) -> bool {
        self.signs[lit.index()] < 0
    }

    /// The true literals, oldest first.
    #[inline]
    pub(crate) fn trail(&self) -> &[Lit] {
        &self.trail
    }

    /// Makes the open literal `lit` true.
    #[inline]
    pub(crate) fn assign(&mut self, lit: Lit) {
        debug_assert_eq!(self.signs[lit.index()], 0);
        self.signs[lit.index()] = 1;
        self.signs[(!lit).index()] = -1;
        self.trail.push(lit);
    }

    /// Keeps the `len` oldest literals.
    pub(crate) fn truncate(&mut self, len: usize) {
        for lit in self.trail.drain(len..) {
            self.signs[lit.index()] = 0;
            self.signs[(!lit).index()] = 0;
        }
    }
}
