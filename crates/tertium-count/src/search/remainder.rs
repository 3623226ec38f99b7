//! The clauses of a component that still matter after a decision.

use std::ops::Range;

use tertium_cnf::{Cnf, Lit, Var};

use super::components::Component;
use crate::solver::Solver;

/// A chain of pure literals could take a round for each. The next decision goes on with it.
const PURE_ROUNDS: usize = 8;

/// A clause that was given with more than two literals.
#[derive(Clone, Default)]
pub(super) struct LiveClause {
    pub(super) index: u32,
    pub(super) is_shortened: bool,
    open: Range<u32>,
}

pub(super) struct Remainder {
    pub(super) vars: Vec<Var>,
    pub(super) pairs: Vec<[Lit; 2]>,
    pub(super) longer: Vec<LiveClause>,
    /// The open literals of `longer`, with room for all that were given.
    literals: Vec<Lit>,
    hidden: Vec<Var>,
    /// By literal, and only of use for the variables in `vars`.
    occurs: Vec<bool>,
    /// By literal, and all false between calls.
    is_pure: Vec<bool>,
}

impl LiveClause {
    #[inline]
    fn of<'a>(&self, literals: &'a [Lit]) -> &'a [Lit] {
        &literals[self.open.start as usize..self.open.end as usize]
    }
}

impl Remainder {
    pub(super) fn new(var_count: usize, longer: &Cnf) -> Self {
        Self {
            vars: Vec::new(),
            pairs: Vec::new(),
            longer: Vec::new(),
            literals: vec![Var::new(0).positive(); longer.literal_count()],
            hidden: Vec::new(),
            occurs: vec![false; 2 * var_count],
            is_pure: vec![false; 2 * var_count],
        }
    }

    #[inline]
    pub(super) fn open_literals(&self, clause: &LiveClause) -> &[Lit] {
        clause.of(&self.literals)
    }

    /// Takes what is neither assigned nor true in `whole`, whose longer clauses are in `given`.
    pub(super) fn take(&mut self, whole: &Component, given: &Cnf, solver: &Solver) {
        copy_if(&whole.vars, &mut self.vars, |var| solver.is_open(var));
        copy_if(&whole.pairs, &mut self.pairs, |[first, second]| {
            !solver.is_true(first) & !solver.is_true(second)
        });
        self.longer.resize(whole.longer.len(), LiveClause::default());
        let (mut count, mut start): (usize, usize) = (0, 0);
        for &index in &whole.longer {
            let clause: &[Lit] = given.clause(index as usize);
            // No early exit: the branch would cost more than the loads that it saves.
            let (mut end, mut is_true): (usize, bool) = (start, false);
            for &lit in clause {
                self.literals[end] = lit;
                end += usize::from(!solver.is_false(lit));
                is_true |= solver.is_true(lit);
            }
            let is_shortened: bool = end - start < clause.len();
            self.longer[count] = LiveClause { index, is_shortened, open: start as u32..end as u32 };
            count += usize::from(!is_true);
            start = end;
        }
        self.longer.truncate(count);
    }

    /// A hidden variable that occurs with one sign only can make its clauses true, whatever the others are.
    /// All of them go at once, so that it is in no component, and a key still tells which clauses are meant.
    pub(super) fn drop_pure_hidden(&mut self, is_counted: &[bool]) {
        copy_if(&self.vars, &mut self.hidden, |var| !is_counted[var.index()]);
        for _ in 0..PURE_ROUNDS {
            if self.hidden.is_empty() || !self.mark_pure() {
                return;
            }
            let matters = |clause: &[Lit]| {
                !clause.iter().fold(false, |any, lit| any | self.is_pure[lit.index()])
            };
            self.pairs.retain(|pair| matters(pair));
            self.longer.retain(|clause| matters(clause.of(&self.literals)));
            both_signs(&self.hidden).for_each(|lit| self.is_pure[lit.index()] = false);
        }
    }

    /// Tells whether any hidden literal is pure.
    fn mark_pure(&mut self) -> bool {
        both_signs(&self.hidden).for_each(|lit| self.occurs[lit.index()] = false);
        let longer = self.longer.iter().flat_map(|clause| clause.of(&self.literals));
        self.pairs.iter().flatten().chain(longer).for_each(|lit| self.occurs[lit.index()] = true);
        both_signs(&self.hidden).fold(false, |any, lit| {
            self.is_pure[lit.index()] = self.occurs[lit.index()] & !self.occurs[(!lit).index()];
            any | self.is_pure[lit.index()]
        })
    }
}

fn both_signs(vars: &[Var]) -> impl Iterator<Item = Lit> {
    vars.iter().flat_map(|var| [var.positive(), var.negative()])
}

/// A filter without a branch, which would often be mispredicted.
#[inline]
fn copy_if<T: Copy>(from: &[T], to: &mut Vec<T>, keeps: impl Fn(T) -> bool) {
    to.clear();
    to.extend_from_slice(from);
    let mut count: usize = 0;
    for &item in from {
        to[count] = item;
        count += usize::from(keeps(item));
    }
    to.truncate(count);
}
