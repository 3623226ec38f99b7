//! The literals that are true on the current branch, in the order in which they became so.

use tertium_cnf::{Assignment, Lit, Var};

use super::work::Halt;

/// What a literal adds to its clause's tally: a tally of 0 is an untouched clause, and one of
/// `TRUE` or more a satisfied one. Any other is the number of false literals.
pub(super) const FALSE: u64 = 1;
pub(super) const TRUE: u64 = 1 << 32;

#[derive(Clone, Debug)]
pub(super) struct Trail {
    literals: Vec<Lit>,
    /// By literal: 0, `FALSE` or `TRUE`.
    values: Vec<u64>,
}

impl Trail {
    pub(super) fn new(var_count: usize) -> Self {
        Self { literals: Vec::new(), values: vec![0; 2 * var_count] }
    }

    pub(super) fn len(&self) -> usize {
        self.literals.len()
    }

    #[inline]
    pub(super) fn value(&self, lit: Lit) -> u64 {
        self.values[lit.index()]
    }

    #[inline]
    pub(super) fn is_free(&self, var: Var) -> bool {
        self.value(var.positive()) == 0
    }

    /// Makes `lit` true, unless it is false.
    #[inline]
    pub(super) fn assign(&mut self, lit: Lit) -> Result<(), Halt> {
        match self.value(lit) {
            FALSE => return Err(Halt::Refuted),
            TRUE => {}
            _ => {
                (self.values[lit.index()], self.values[(!lit).index()]) = (TRUE, FALSE);
                self.literals.push(lit);
            }
        }
        Ok(())
    }

    pub(super) fn get(&self, position: usize) -> Option<Lit> {
        self.literals.get(position).copied()
    }

    pub(super) fn truncate(&mut self, len: usize) {
        for lit in self.literals.drain(len..) {
            (self.values[lit.index()], self.values[(!lit).index()]) = (0, 0);
        }
    }

    /// Makes the free variables false.
    pub(super) fn to_model(&self) -> Assignment {
        self.values.iter().step_by(2).map(|&value| value == TRUE).collect::<Vec<bool>>().into()
    }
}
